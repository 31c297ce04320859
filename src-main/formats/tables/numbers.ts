/** Numbers and missing values as people and agencies write them. */
import type { Cell } from '../grids/grid.ts';

export type DecimalMark = 'point' | 'comma';

const missingTokens = [
  'na',
  'n/a',
  'n.a.',
  'n.a',
  'nan',
  'null',
  'none',
  'nd',
  'n.d.',
  'n/d',
  'missing',
  '<na>',
  'nat',
];
const missingMarks = new Set([...missingTokens, 'k.a.', 'not available', '\\n', '?', '#na', '#n/a n/a', '[x]', '(na)']);
/** Dots, dashes and colons, perhaps with a flag, and the error values of a spreadsheet. */
const missingPattern = /^(?:[.…\-–—−]{1,8}|:(?: ?@?[a-z]{1,3})?|#(?:n\/a|nv|div\/0!|value!|ref!|num!|name\?|null!))$/;

export function isMissingMark(text: string): boolean {
  if (text.length > 13) return false;
  const lowerCase = text.toLowerCase();
  return text === '' || missingMarks.has(lowerCase) || missingPattern.test(lowerCase);
}

const plain = {
  point: /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/,
  comma: /^[-+]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][-+]?\d+)?$/,
};
/** Groups of three, or India's groups of two before the last. */
const grouped = {
  point: /^[-+]?[1-9]\d{0,2}(?:([,'’\s])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};
/** Status flags (provisional, estimated, break…) and footnote marks. Letters of scale, such as k and m, are not flags. */
const flag = /(?:\s+[bcdefprsu]{1,3}|\s+[EPR]|[pr]|(?<=[.,]\d+)E|\s*[([][a-zA-Z]{1,2}[)\]]|\s*[*†‡]+)$/;
const maxNumberLength = 400;

/** A number with nothing around it; else undefined. This is the path of nearly every cell. */
export function parsePlainNumber(text: string, mark: DecimalMark): number | undefined {
  if (!plain[mark].test(text)) return undefined;
  const value = Number(mark === 'point' ? text : text.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export interface FormattedNumber {
  readonly value: number;
  readonly flagged: boolean;
  readonly grouped: boolean;
  /** `%` or a currency sign. */
  readonly unit?: string;
}

/** A number with any of thousands separators, a true minus, accountants' brackets, a unit sign and a flag. */
export function parseFormattedNumber(written: string, mark: DecimalMark): FormattedNumber | undefined {
  if (written.length > maxNumberLength || !/[\d０-９]/.test(written) || /^\d+[-/:]\d/.test(written)) return undefined;
  const text = written.replace(/[！-ｚ]/g, (wide) => wide.normalize('NFKC'));
  const unflagged = text.replace(flag, '');
  const unit = /[%$€£¥]/.exec(unflagged)?.[0];
  const bare = unflagged
    .replace(/^'|[\u200b-\u200f]/g, '')
    .replace(/[−–‐‑]/g, '-')
    .replace(/^\((.+)\)$/, '-$1')
    .replace(/\s*[%$€£¥]$|(?<=^[-+]?)[$€£¥]\s*/, '')
    .replace(/^([\d.,]+)-$/, '-$1');
  const digits = grouped[mark].test(bare) ? bare.replace(mark === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '') : bare;
  const value = parsePlainNumber(digits, mark);
  return value === undefined ? undefined : { value, flagged: unflagged !== text, grouped: digits !== bare, unit };
}

export function isNumber(cell: Cell): boolean {
  if (typeof cell === 'number' || plain.point.test(cell)) return true;
  return (parseFormattedNumber(cell, 'point') ?? parseFormattedNumber(cell, 'comma')) !== undefined;
}

/** The only mark under which the text is a number; `either` if it is two different numbers, as 1,234 is. */
export function inferDecimalMark(text: string): DecimalMark | 'either' | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const [point, comma] = [parseFormattedNumber(text, 'point'), parseFormattedNumber(text, 'comma')];
  if (point && comma) return 'either';
  return point ? 'point' : comma && 'comma';
}
