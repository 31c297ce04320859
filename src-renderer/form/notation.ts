/** Parses and formats typed values. Unparseable text is passed through, so that validation can quote it. */
import type { OptionSchema } from '../../src-main/contract/catalogue.ts';

const maxRangeLength = 10_000;

/** `1,500` may be 1.5 or 1500. */
const ambiguousCommaPattern = /^\s*[+−-]?[1-9]\d{0,2},\d{3}\s*$/;

/** Takes a decimal point or a decimal comma, but no comma that could separate thousands. */
export function readNumber(text: string): number | string {
  const spelling = text
    .trim()
    .replace('−', '-')
    .replace(/(?<=\d),(?=\d)/, '.');
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(spelling) && Number.isFinite(Number(spelling));
  return isNumber && !ambiguousCommaPattern.test(text) ? Number(spelling) : text;
}

function readNumberOrRange(token: string): (number | string)[] {
  const [, from, to] = /^(\d+)[-–:](\d+)$/.exec(token)?.map(Number) ?? [];
  // A leading zero is what a decimal comma leaves behind, as in 0,05.
  if (from === undefined) return [/^0\d/.test(token) ? token : readNumber(token)];
  return to < from || to - from >= maxRangeLength ? [token] : Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

/** Undefined if a comma between two digits could be a decimal mark or a separator. */
function splitList(text: string, isInteger: boolean): string[] | undefined {
  if (text.includes(';')) return text.split(/[\s;]+/);
  const tokens = text.trim().split(/\s+/);
  const hasInnerComma = /\d,\d/.test(text);
  if (isInteger || !hasInnerComma || text.includes('.')) return text.split(/[\s,]+/);
  if (tokens.length > 1) return tokens;
  return /,.*\d,\d/.test(text) ? text.split(',') : undefined;
}

/**
 * `1-4, 8`, `0.05 0.5 0.95` or `4,25; 4,5`. Commas are decimal marks where semicolons or spaces separate the numbers.
 * @param isInteger Whether the list takes whole numbers only, so that `1,4` is two of them.
 */
export function parseNumberList(text: string, isInteger = false): number[] | string {
  const tokens = splitList(text.replace(/(?<=\d)(\s+[-–:]\s+|\s*to\s*)(?=\d)/g, '-'), isInteger);
  const numbers = tokens?.filter(Boolean).flatMap(readNumberOrRange);
  return numbers?.every((number) => typeof number === 'number') ? numbers : text;
}

export function formatNumberList(numbers: readonly number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (Number.isInteger(number) && number > 0 && run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  return runs.flatMap((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.map(String))).join(', ');
}

export function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The validation message for a number; undefined if it is valid. */
export function getNumberError(schema: OptionSchema, value: unknown): string | undefined {
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema;
  if (typeof value === 'string' && ambiguousCommaPattern.test(value))
    return `The comma is ambiguous. Type ${value.replace(',', '')}${type === 'integer' ? '' : ` or ${value.replace(',', '.')}`}.`;
  if (typeof value !== 'number') return type === 'integer' ? 'Give a whole number.' : 'Give a number, such as 0.5.';
  if (type === 'integer' && !Number.isInteger(value)) return 'Give a whole number.';
  if (minimum !== undefined && value < minimum) return `Give at least ${minimum}.`;
  if (maximum !== undefined && value > maximum) return `Give at most ${maximum}.`;
  if (exclusiveMinimum !== undefined && value <= exclusiveMinimum) return `Give more than ${exclusiveMinimum}.`;
  if (exclusiveMaximum !== undefined && value >= exclusiveMaximum) return `Give less than ${exclusiveMaximum}.`;
  return undefined;
}

export function getNumberListError(items: OptionSchema, value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map((item) => getNumberError(items, item)).find(Boolean);
  if (items.type !== 'integer' && /\d,\d/.test(String(value)))
    return 'The commas are ambiguous. Use decimal points, as in 4.25, 4.5, or semicolons, as in 4,25; 4,5.';
  return `Give numbers, such as ${items.type === 'integer' ? '1-4, 8' : '0.05, 0.5'}.`;
}
