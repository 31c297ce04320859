/** Where each record of delimited text starts. */
import { limits } from '../../contract/limits.ts';
import { checkGridSize, maxNonDataLines } from './grid.ts';

const [lineFeed, carriageReturn, space, quote, minus] = [10, 13, 32, 34, 45];

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

export interface RecordOffsets {
  /** One more than there are records. */
  readonly starts: Int32Array;
  readonly lines: Int32Array;
  /** The line of a quotation mark that is never closed. */
  readonly unclosed?: number;
}

/** The position of the quotation mark that closes the one at `open`, or -1. */
function findClosingQuote(text: Buffer, open: number): number {
  for (let offset = open + 1; offset < text.length; offset++) {
    if (text[offset] === quote && text[++offset] !== quote) return offset - 1;
  }
  return -1;
}

/** Returns a function that finds the next offset of `byte`, or the text's length. It caches the last match. */
function createByteSearch(text: Buffer, byte: number): (from: number) => number {
  let found = -1;
  return (from) => {
    if (found < from) found = text.indexOf(byte, from);
    return found < 0 ? (found = text.length) : found;
  };
}

/** A growable list of 32-bit integers, in half the memory of an array. */
class Int32List {
  length = 0;
  #buffer = new Int32Array(1024);

  get values(): Int32Array {
    return this.#buffer.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.#buffer.length) {
      const previousBuffer = this.#buffer;
      this.#buffer = new Int32Array(2 * previousBuffer.length);
      this.#buffer.set(previousBuffer);
    }
    this.#buffer[this.length++] = value;
  }
}

export function findRecords(text: Buffer, separator: string): RecordOffsets {
  const separatorByte = separator.charCodeAt(0);
  const [starts, lines] = [new Int32List(), new Int32List()];
  let [start, line, dataRowCount, cellCount, isAtCellStart] = [0, 1, 0, 1, true];
  starts.push(start);
  lines.push(line);
  const [nextFeed, nextReturn, nextQuote] = [lineFeed, carriageReturn, quote].map((byte) =>
    createByteSearch(text, byte),
  );
  for (let offset = 0; offset < text.length; offset++) {
    // Skip the scan of a line that has no quotation marks and is too short to exceed the column limit.
    if (offset === start) {
      const end = Math.min(nextFeed(offset), nextReturn(offset));
      // Beneath the first line, one that starts and ends with a digit is no title or note, and counts towards the limit.
      if (
        offset > 0 &&
        isDigit(text[text[offset] === minus ? offset + 1 : offset]) &&
        isDigit(text[end - 1]) &&
        ++dataRowCount > limits.rows.max
      )
        checkGridSize(dataRowCount, 0);
      if (end < nextQuote(offset) && end - offset < limits.columns.max) offset = end;
    }
    const byte = text[offset];
    if (byte === separatorByte) {
      if (separatorByte !== space || !isAtCellStart) cellCount++;
      if (cellCount > limits.columns.max + 2) checkGridSize(0, cellCount - 1);
      isAtCellStart = true;
    } else if (byte === lineFeed || byte === carriageReturn) {
      if (byte === carriageReturn && text[offset + 1] === lineFeed) offset++;
      starts.push((start = offset + 1));
      lines.push(++line);
      if (starts.length > limits.rows.max + maxNonDataLines) checkGridSize(starts.length - maxNonDataLines, 0);
      cellCount = 1;
      isAtCellStart = true;
    } else if (byte === quote && isAtCellStart) {
      const end = findClosingQuote(text, offset);
      if (end < 0) return { starts: starts.values, lines: lines.values, unclosed: line };
      for (; offset < end; offset++) if (text[offset] === lineFeed) line++;
      isAtCellStart = false;
    } else if (byte !== space) isAtCellStart = false;
  }
  if (start < text.length) starts.push(text.length);
  return { starts: starts.values, lines: lines.values };
}
