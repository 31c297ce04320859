/** Stata's .dta, releases 113 to 115 (Stata 8 to 12) and 117 to 119 (Stata 13 on). */
import { isAscii } from 'node:buffer';
import { formatPeriod, millisecondsPerDay } from '../../contract/periods.ts';
import { asBuffer, createDamagedFileError, createImportError, runParser } from '../import-context.ts';
import { decodeText, detectEncoding, tableEncodings } from '../text.ts';
import { checkGridSize, type Cell, type Grid } from './grid.ts';

/** Storage types as release 117 numbers them. Up to 2045, a type is a string of that length. */
const types = { longString: 32768, double: 65526, float: 65527, long: 65528, int: 65529, byte: 65530 };
const widths: Partial<Record<number, number>> = { 32768: 8, 65526: 8, 65527: 4, 65528: 4, 65529: 2, 65530: 1 };

class Cursor {
  offset = 0;
  littleEndian = true;
  readonly bytes: Buffer;
  /** Undefined if it must be detected: only releases from 118 on declare it. */
  encoding: string | undefined;

  constructor(bytes: Buffer, encoding?: string) {
    this.bytes = bytes;
    this.encoding = encoding;
  }

  readBytes(length: number): Buffer {
    if (this.offset + length > this.bytes.length) throw createDamagedFileError('Stata file');
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  readUnsigned(width: number): number {
    const digits = [...this.readBytes(width)];
    return (this.littleEndian ? digits.reverse() : digits).reduce((value, digit) => 256 * value + digit, 0);
  }

  readText(width: number): string {
    const field = this.readBytes(width);
    const text = field.subarray(0, field.includes(0) ? field.indexOf(0) : undefined);
    if (isAscii(text)) return text.toString('latin1').trim();
    return decodeText(text, this.encoding ?? detectEncoding(text, tableEncodings)).trim();
  }

  readTexts(count: number, width: number): string[] {
    return Array.from({ length: count }, () => this.readText(width));
  }

  /** Moves past the next tag of that name. */
  seekPastTag(tag: string): this {
    const found = this.bytes.indexOf(`<${tag}>`, this.offset, 'latin1');
    if (found < 0) throw createDamagedFileError('Stata file');
    this.offset = found + tag.length + 2;
    return this;
  }
}

interface StataHeader {
  readonly release: number;
  readonly rowCount: number;
  readonly storage: readonly number[];
  readonly names: readonly string[];
  readonly formats: readonly string[];
  readonly labels: readonly string[];
}

/** Leaves the cursor at the first record, as `readLegacyHeader` does. */
function readTaggedHeader(cursor: Cursor): StataHeader {
  const release = Number(cursor.seekPastTag('release').readBytes(3).toString());
  if (!(release >= 117 && release <= 119)) {
    throw createImportError(
      'unsupported-format',
      `Stata file format ${release} is not supported; formats 113 to 115 and 117 to 119 are.`,
      'In Stata, use saveold or export delimited.',
    );
  }
  if (release >= 118) cursor.encoding ??= 'utf-8';
  cursor.littleEndian = cursor.seekPastTag('byteorder').readBytes(3).toString() === 'LSF';
  const count = cursor.seekPastTag('K').readUnsigned(release === 119 ? 4 : 2);
  const rowCount = cursor.seekPastTag('N').readUnsigned(release === 117 ? 4 : 8);
  checkGridSize(rowCount, count);
  const [nameWidth, formatWidth, labelWidth] = release === 117 ? [33, 49, 81] : [129, 57, 321];
  cursor.seekPastTag('variable_types');
  const storage = Array.from({ length: count }, () => cursor.readUnsigned(2));
  const names = cursor.seekPastTag('varnames').readTexts(count, nameWidth);
  const formats = cursor.seekPastTag('formats').readTexts(count, formatWidth);
  const labels = cursor.seekPastTag('variable_labels').readTexts(count, labelWidth);
  cursor.seekPastTag('/characteristics').seekPastTag('data');
  return { release, rowCount, storage, names, formats, labels };
}

function readLegacyHeader(cursor: Cursor): StataHeader {
  const [release, order] = cursor.readBytes(4);
  cursor.littleEndian = order === 2;
  const [count, rowCount] = [cursor.readUnsigned(2), cursor.readUnsigned(4)];
  checkGridSize(rowCount, count);
  cursor.readBytes(81 + 18);
  const storage = Array.from(cursor.readBytes(count), (type) => (type > 250 ? types.byte - (type - 251) : type));
  const names = cursor.readTexts(count, 33);
  cursor.readBytes(2 * (count + 1));
  const formats = cursor.readTexts(count, release === 113 ? 12 : 49);
  cursor.readBytes(33 * count);
  const labels = cursor.readTexts(count, 81);
  // Expansion fields, up to one of type 0.
  for (let type = 1; type !== 0; cursor.readBytes(cursor.readUnsigned(4))) type = cursor.readUnsigned(1);
  return { release, rowCount, storage, names, formats, labels };
}

/** Long strings (strL) follow the records, keyed by the variable and observation of their first occurrence. */
function readLongStrings(cursor: Cursor, release: number): Map<string, string> {
  const strings = new Map<string, string>();
  cursor.seekPastTag('strls');
  while (cursor.readBytes(3).toString() === 'GSO') {
    const key = [cursor.readUnsigned(4), cursor.readUnsigned(release === 117 ? 4 : 8)].join();
    cursor.readBytes(1);
    strings.set(key, cursor.readText(cursor.readUnsigned(4)));
  }
  return strings;
}

/** The top of each type's range holds the missing values `.` and `.a` to `.z`. */
function readNumber(view: DataView, offset: number, type: number, littleEndian: boolean): number {
  const maskMissing = (value: number, missing: number): number =>
    Math.abs(value) < Infinity && value < missing ? value : NaN;
  if (type === types.byte) return maskMissing(view.getInt8(offset), 101);
  if (type === types.int) return maskMissing(view.getInt16(offset, littleEndian), 32_741);
  if (type === types.long) return maskMissing(view.getInt32(offset, littleEndian), 2_147_483_621);
  if (type === types.float) return maskMissing(view.getFloat32(offset, littleEndian), 2 ** 127);
  return maskMissing(view.getFloat64(offset, littleEndian), 2 ** 1023);
}

/** Stata counts time from the start of 1960, in the unit that the display format names. */
function createDateFormatter(format: string): ((value: number) => Cell) | undefined {
  const formatDay = (days: number): Cell =>
    Math.abs(days) < 3e6 ? formatPeriod(Math.floor(days) - 3653, 'daily') : days;
  const formatters: Partial<Record<string, (value: number) => Cell>> = {
    d: formatDay,
    c: (value) => formatDay(value / millisecondsPerDay),
    w: (value) =>
      formatDay(
        Date.UTC(1960 + Math.floor(value / 52), 0, 1 + 7 * (((value % 52) + 52) % 52)) / millisecondsPerDay + 3653,
      ),
    m: (value) => formatPeriod(value + 12 * 1960, 'monthly'),
    q: (value) => formatPeriod(value + 4 * 1960, 'quarterly'),
    h: (value) => `${1960 + Math.floor(value / 2)}H${(value & 1) + 1}`,
  };
  return formatters[/^%-?(?:t|(?=d))(.)/.exec(format)?.[1].toLowerCase() ?? ''];
}

export function readStata(bytes: Uint8Array, encoding?: string): Grid {
  return runParser('Stata file', () => {
    const cursor = new Cursor(asBuffer(bytes), encoding);
    const { release, rowCount, storage, names, formats, labels } = (
      bytes[0] === 0x3c ? readTaggedHeader : readLegacyHeader
    )(cursor);
    if (storage.some((type) => type === 0 || (type > 2045 && !widths[type])))
      throw createDamagedFileError('Stata file');
    const offsets = [0];
    for (const type of storage) offsets.push(offsets[offsets.length - 1] + (widths[type] ?? type));
    const recordWidth = offsets[storage.length];
    const start = cursor.offset;
    cursor.readBytes(rowCount * recordWidth);
    const longStrings = storage.includes(types.longString) ? readLongStrings(cursor, release) : undefined;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const formatters = formats.map(createDateFormatter);
    const readCell = (row: number, j: number): Cell => {
      cursor.offset = start + row * recordWidth + offsets[j];
      if (storage[j] < types.longString) return cursor.readText(storage[j]);
      if (storage[j] === types.longString) {
        const variableWidth = [4, 2, 3][release - 117];
        return (
          longStrings?.get([cursor.readUnsigned(variableWidth), cursor.readUnsigned(8 - variableWidth)].join()) ?? ''
        );
      }
      const value = readNumber(view, cursor.offset, storage[j], cursor.littleEndian);
      return Number.isNaN(value) ? '' : (formatters[j]?.(value) ?? value);
    };
    return {
      name: '',
      isOneTable: true,
      descriptions: labels,
      rowCount: rowCount + 1,
      getRow: (index, maxCells) =>
        index === 0 ? names : names.slice(0, maxCells).map((_, j) => readCell(index - 1, j)),
      getLineNumber: (index) => index,
    };
  });
}
