/** What a cell of the conditions' grid can hold: `2.5`, `2.5 ± 0.3`, `2..3`, `> 0` or `< 4`. */
import { readPeriod, type Frequency } from '../../../src-main/contract/periods.ts';
import { getNumberError, readNumber } from '../../form/notation.ts';

/** Text that cannot be read is kept in `value`, so that it is not lost and validation can quote it. */
export interface CellEntry {
  readonly value?: number | string;
  readonly sd?: number;
  readonly lower?: number;
  readonly upper?: number;
}

/** As `readNumber`, and also as a spreadsheet shows it: `4,25%`, `20 150,5`, `20.150,5` or `20,150.5`. */
function readSpreadsheetNumber(text: string): number | undefined {
  const bare = text.trim().replace(/\s*%$/, '');
  const [, whole, , fraction = ''] =
    /^([+−-]?[1-9]\d{0,2}(?:([\s'’])\d{3})+)([.,]\d+)?$/.exec(bare) ??
    /^([+−-]?[1-9]\d{0,2}(?:([.,])\d{3})+)((?!\2)[.,]\d+)$/.exec(bare) ??
    [];
  const number = readNumber(whole ? whole.replace(/[\s'’.,]/g, '') + fraction.replace(',', '.') : bare);
  return typeof number === 'number' ? number : undefined;
}

const notations: readonly (readonly [pattern: RegExp, fields: readonly (keyof CellEntry)[]])[] = [
  [/^(.+)$/, ['value']],
  [/^(.+?)(?:±|\+\/?-)(.+)$/, ['value', 'sd']],
  [/^(.+?)(?:\.\.| to )(.+)$/, ['lower', 'upper']],
  [/^(?:>=?|≥)(.+)$/, ['lower']],
  [/^(?:<=?|≤)(.+)$/, ['upper']],
];

export function parseCell(text: string): CellEntry {
  if (text.trim() === '') return {};
  for (const [pattern, fields] of notations) {
    const numbers = pattern.exec(text.trim())?.slice(1).map(readSpreadsheetNumber);
    if (numbers?.every((number) => number !== undefined))
      return Object.fromEntries(fields.map((field, i) => [field, numbers[i]]));
  }
  return { value: text };
}

export function formatCell({ value, sd, lower, upper }: CellEntry): string {
  if (value !== undefined) return sd ? `${value} ± ${sd}` : String(value);
  if (lower !== undefined) return upper === undefined ? `≥ ${lower}` : `${lower}..${upper}`;
  return upper === undefined ? '' : `≤ ${upper}`;
}

/** Why the text of a cell cannot be read; undefined if it can. */
export function getCellError({ value }: CellEntry): string | undefined {
  if (typeof value !== 'string') return undefined;
  const numberError = getNumberError({ type: 'number' }, value);
  return `"${value}": ${/^[^,]*\d,\d{3}\s*$/.test(value) ? numberError : 'Type a number, 2.5 ± 0.3, 2..3, > 0 or < 4.'}`;
}

/**
 * Cells copied from a spreadsheet, with a row for each path. A single column is one path. Dates in the first row or
 * column say where each value belongs.
 * @returns `periods` has the period of each column, if the text has dates.
 */
export function parsePastedCells(text: string, frequency: Frequency): { rows: CellEntry[][]; periods?: number[] } {
  const lines = text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((line) => line.split(/[\t;]/));
  const columns = lines[0].map((_, j) => lines.map((line) => line[j] ?? ''));
  const readDates = ([first, ...others]: string[][]): number[] | undefined => {
    const dates = first.map((cell) => readPeriod(cell.trim().replace(/^(q[1-4])[ /-]?(\d{4})$/i, '$2$1')));
    const areDates = others.length > 0 && dates.every((date) => date?.frequency === frequency);
    return areDates ? dates.map((date) => date?.period ?? NaN) : undefined;
  };
  const dated = [lines, columns].find(readDates);
  const rows = dated ? dated.slice(1) : columns.length === 1 ? columns : lines;
  return { rows: rows.map((row) => row.map(parseCell)), periods: dated && readDates(dated) };
}
