import type { Column } from '../../contract/data.ts';
import type { AnalysisError, SourceLocation } from '../../contract/errors.ts';
import { resolveNameIndex } from '../import-context.ts';

export interface TableColumn extends Column {
  /** In the file, from 1. */
  readonly position: number;
  /** Set if the file gives it no name. */
  readonly unnamed?: boolean;
  /** Its cells in the lines around the header, nearest first. */
  readonly otherHeadings?: readonly string[];
  /** Set if it is not a series or a label of one: it holds status flags, or an SDMX attribute of the observations. */
  readonly role?: 'flag' | 'attribute';
  /** For numbers with some text among them: the error to throw, unless they turn out to be the dates. */
  readonly nonNumericCellError?: AnalysisError;
}

/** The columns of a file as they stand, before any is taken for the dates. */
export interface Table {
  readonly rowCount: number;
  readonly columns: readonly TableColumn[];
  readonly headerLine?: number;
  /** How many were skipped between the first row and the last. */
  readonly emptyLineCount: number;
  /** A row's line in the file. */
  getLineNumber(row: number): number;
  /** A row as it is written, untrimmed; empty if the format has no such text. */
  getRawText(row: number): string;
}

export function getCellLocation(table: Table, row: number, column: TableColumn): SourceLocation {
  return { line: table.getLineNumber(row), column: column.position };
}

/** The column that a setting names, by its name or its number in the file. */
export function resolveTableColumn({ columns }: Table, requested: string): TableColumn {
  const names: string[] = [];
  for (const { name, position } of columns) names[position - 1] = name;
  const position = resolveNameIndex('column', requested, names) + 1;
  return columns.find((column) => column.position === position) as TableColumn;
}

/**
 * The column as a frame holds it.
 * @throws {AnalysisError} If it is numbers with text among them.
 */
export function toFrameColumn({
  name,
  values,
  levels,
  transform,
  description,
  unit,
  nonNumericCellError,
}: TableColumn): Column {
  if (nonNumericCellError) throw nonNumericCellError;
  const about = Object.entries({ levels, transform, description, unit }).filter(([, value]) => value);
  return { name, values, ...Object.fromEntries(about) };
}

/** Assigns integer codes to texts in order of first appearance. */
export class Levels {
  readonly #texts: string[] = [];
  /** Built only once the texts stop being monotonic, which saves memory for a long sorted column of dates. */
  #codes: Map<string, number> | undefined;

  encode(text: string): number {
    const texts = this.#texts;
    const last = texts.length - 1;
    if (text === texts[last]) return last;
    const known = this.#codes?.get(text);
    if (known !== undefined) return known;
    // Composed and decomposed Unicode forms of a text get the same code.
    const composed = text.normalize();
    if (composed !== text) return this.encode(composed);
    if (!this.#codes && last > 0 && text > texts[last] !== texts[1] > texts[0]) {
      this.#codes = new Map();
      for (let code = 0; code <= last; code++) this.#codes.set(texts[code], code);
      return this.encode(text);
    }
    this.#codes?.set(text, last + 1);
    return texts.push(text) - 1;
  }

  get size(): number {
    return this.#texts.length;
  }

  listTexts(): string[] {
    return [...this.#texts];
  }
}

/** Any column as categorical. */
export function toCategorical(column: Column): { levels: readonly string[]; values: Float64Array } {
  if (column.levels) return { levels: column.levels, values: column.values };
  const levels = new Levels();
  const values = column.values.map((value) => (Number.isNaN(value) ? NaN : levels.encode(String(value))));
  return { levels: levels.listTexts(), values };
}

export function isEmpty({ values }: Column): boolean {
  return values.every(Number.isNaN);
}
