/** One record of delimited text as cells. */
import type { Cell } from './grid.ts';

const [space, quote, minus, zero] = [32, 34, 45, 48];

function splitQuoted(record: string, separator: string, maxCells: number): string[] {
  const cells = [];
  for (let offset = 0; offset <= record.length && cells.length < maxCells;) {
    while (record[offset] === ' ') offset++;
    let inside = '';
    if (record[offset] === '"') {
      let close = record.indexOf('"', offset + 1);
      while (close >= 0 && record[close + 1] === '"') close = record.indexOf('"', close + 2);
      if (close < 0) close = record.length;
      inside = record.slice(offset + 1, close).replaceAll('""', '"');
      offset = close + 1;
    }
    const next = record.indexOf(separator, offset);
    const end = next < 0 ? record.length : next;
    cells.push(inside + record.slice(offset, end));
    offset = end + 1;
  }
  return cells;
}

export function splitRecord(record: string, separator: string, maxCells = 2 ** 31): string[] {
  // Fixed-width exports pad with zero bytes.
  const unpadded = record.includes('\0') ? record.replaceAll('\0', '') : record;
  const text = separator === ' ' ? unpadded.trim() : unpadded;
  const cells = text.includes('"')
    ? splitQuoted(text, separator, maxCells)
    : text.split(separator === ' ' ? /[ \t]+/ : separator, maxCells);
  for (let j = 0; j < cells.length; j++) cells[j] = cells[j].trim();
  return cells;
}

/**
 * With up to 15 digits, the mantissa and the power of ten are exact doubles, so their quotient is correctly rounded.
 */
const exactDigits = 15;
const powersOfTen = Array.from({ length: exactDigits + 1 }, (_, power) => Number(`1e${power}`));

/**
 * Equivalent to `splitRecord`, but reads the bytes directly, which avoids allocating most strings.
 * @param decimal The byte of the decimal mark, to have short numbers as numbers.
 * @returns Undefined if the record has quotation marks or zero bytes, which require `splitRecord`.
 */
export function splitBytes(
  text: Buffer,
  [start, next]: readonly [number, number],
  separator: number,
  maxCells = Infinity,
  decimal?: number,
): Cell[] | undefined {
  if (separator === space) return undefined;
  let end = next;
  while (end > start && text[end - 1] <= space && text[end - 1] !== separator) end--;
  const cells: Cell[] = [];
  for (let from = start; from <= end && cells.length < maxCells;) {
    // One pass finds the cell's end, and reads it as a number such as -12.5 in case it is one.
    const first = from < end && text[from] === minus ? from + 1 : from;
    let to = first;
    let mantissa = 0;
    let point = -1;
    let isNumber = decimal !== undefined;
    for (; to < end; to++) {
      const byte = text[to];
      if (byte >= zero && byte <= zero + 9) mantissa = 10 * mantissa + (byte - zero);
      else if (byte === separator) break;
      else if (byte === decimal && point < 0) point = to;
      else if (byte === quote || byte === 0) return undefined;
      else isNumber = false;
    }
    const digits = to - first - Number(point >= 0);
    if (isNumber && digits >= 1 && digits <= exactDigits) {
      const value = point < 0 ? mantissa : mantissa / powersOfTen[to - point - 1];
      cells.push(first > from ? -value : value);
    } else cells.push(text.toString('utf8', from, to).trim());
    from = to + 1;
  }
  return cells;
}
