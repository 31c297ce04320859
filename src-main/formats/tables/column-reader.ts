import type { Cell } from '../grids/grid.ts';
import { parseFormattedNumber, isMissingMark, parsePlainNumber, type DecimalMark } from './numbers.ts';
import { Levels } from './table.ts';

export interface NumberStyle {
  readonly decimal: DecimalMark;
  /** Texts and numbers that stand for a missing value, besides the usual marks. */
  readonly missing: ReadonlySet<Cell>;
}

/** Reads a column cell by cell into typed arrays, keeping numbers and texts apart until it is known which it holds. */
export class ColumnReader {
  readonly numbers: Float64Array;
  /** Indices into `levels`; made when the first text is met. */
  codes: Float64Array | undefined;
  readonly levels = new Levels();
  readonly counts = { numbers: 0, texts: 0, flagged: 0, grouped: 0, marks: 0, errors: 0, dots: 0, plusSigns: 0 };
  /** The rows that hold a lone dash. */
  readonly dashRows: number[] = [];
  unit: string | undefined;
  readonly #style: NumberStyle;

  constructor(rowCount: number, style: NumberStyle) {
    this.numbers = new Float64Array(rowCount).fill(NaN);
    this.#style = style;
  }

  read(row: number, cell: Cell): void {
    if (cell === '') return;
    const { decimal, missing } = this.#style;
    if (missing.size > 0 && missing.has(cell)) return;
    const value = typeof cell === 'number' ? cell : (parsePlainNumber(cell, decimal) ?? this.#readUnusual(row, cell));
    if (value === undefined || (missing.size > 0 && missing.has(value))) return;
    this.numbers[row] = value;
    this.counts.numbers++;
    if (typeof cell === 'string' && cell.startsWith('+')) this.counts.plusSigns++;
  }

  #readUnusual(row: number, text: string): number | undefined {
    if (isMissingMark(text)) {
      if (/^[a-z]+$/i.test(text)) this.counts.marks++;
      else if (/^[.…]+$/.test(text)) this.counts.dots++;
      else if (/^[-–—−]$/.test(text)) this.dashRows.push(row);
      if (/^#.*[!?]$/.test(text)) this.counts.errors++;
      return undefined;
    }
    const formatted = parseFormattedNumber(text, this.#style.decimal);
    if (formatted) {
      this.counts.flagged += Number(formatted.flagged);
      this.counts.grouped += Number(formatted.grouped);
      this.unit ??= formatted.unit;
      return formatted.value;
    }
    this.codes ??= new Float64Array(this.numbers.length).fill(NaN);
    this.codes[row] = this.levels.encode(text);
    this.counts.texts++;
    return undefined;
  }
}
