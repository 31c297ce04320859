/** MATLAB's MAT-file, level 5: what `save` writes with -v6 or -v7, in MATLAB and in Octave. */
import { buildMatrix, type Matrix } from '../numerics/linear-algebra/matrix.ts';
import { decompressBytes } from './archives.ts';
import { asBuffer, createDamagedFileError, runParser } from './import-context.ts';
import { checkCellCount } from './cell-limit.ts';

export interface MatFile {
  /** By name. A field of a structure is `name.field`. Dimensions past the second are folded into the columns. */
  readonly arrays: Map<string, Matrix>;
  /** The rows of a character matrix, or a cell array of strings. */
  readonly texts: Map<string, string[]>;
  /** Variables of any other kind: complex, sparse, objects. */
  readonly skipped: string[];
}

interface Element {
  readonly type: number;
  readonly data: Buffer;
}

const types = { matrix: 14, compressed: 15, utf8: 16 };
const classes = { cell: 1, structure: 2, character: 4, firstNumeric: 6, lastNumeric: 15, opaque: 17 };
const complexFlag = 0x800;
const maxStructureDepth = 8;

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

/** By element type, the width of a number and how to read it. */
const numberTypes: Partial<Record<number, readonly [number, Getter]>> = {
  1: [1, (view, offset) => view.getInt8(offset)],
  2: [1, (view, offset) => view.getUint8(offset)],
  3: [2, (view, offset, little) => view.getInt16(offset, little)],
  4: [2, (view, offset, little) => view.getUint16(offset, little)],
  5: [4, (view, offset, little) => view.getInt32(offset, little)],
  6: [4, (view, offset, little) => view.getUint32(offset, little)],
  7: [4, (view, offset, little) => view.getFloat32(offset, little)],
  9: [8, (view, offset, little) => view.getFloat64(offset, little)],
  12: [8, (view, offset, little) => Number(view.getBigInt64(offset, little))],
  13: [8, (view, offset, little) => Number(view.getBigUint64(offset, little))],
  17: [2, (view, offset, little) => view.getUint16(offset, little)],
  18: [4, (view, offset, little) => view.getUint32(offset, little)],
};

class MatReader {
  readonly file: MatFile = { arrays: new Map(), texts: new Map(), skipped: [] };
  readonly #littleEndian: boolean;
  #unpackedBytes = 0;
  #cells = 0;

  constructor(littleEndian: boolean) {
    this.#littleEndian = littleEndian;
  }

  readVariables(bytes: Buffer): void {
    for (const element of this.#readElements(bytes)) {
      const [variable] = element.type === types.compressed ? this.#readElements(this.#unpack(element.data)) : [element];
      if (variable.type !== types.matrix) throw createDamagedFileError('MAT-file');
      this.#readVariable(variable, undefined, 0);
    }
  }

  #unpack(data: Buffer): Buffer {
    const bytes = decompressBytes('zlib', data, this.#unpackedBytes);
    this.#unpackedBytes += bytes.length;
    return bytes;
  }

  /** An element of up to four bytes shares its tag's eight; others are padded to eight, unless compressed. */
  *#readElements(bytes: Buffer): Generator<Element> {
    const readWord = (offset: number): number =>
      this.#littleEndian ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
    for (let offset = 0; offset < bytes.length;) {
      const isSmall = readWord(offset) >>> 16 !== 0;
      const [type, size, start] = isSmall
        ? [readWord(offset) & 0xffff, readWord(offset) >>> 16, offset + 4]
        : [readWord(offset), readWord(offset + 4), offset + 8];
      if (type === 0 || start + size > bytes.length) throw createDamagedFileError('MAT-file');
      yield { type, data: bytes.subarray(start, start + size) };
      offset = isSmall ? offset + 8 : start + (type === types.compressed ? size : 8 * Math.ceil(size / 8));
    }
  }

  #readNumbers({ type, data }: Element): Float64Array {
    const format = numberTypes[type];
    if (!format) throw createDamagedFileError('MAT-file');
    const [width, get] = format;
    const count = Math.floor(data.length / width);
    this.#cells += count;
    checkCellCount(this.#cells, 1);
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    return new Float64Array(count).map((_, i) => get(view, i * width, this.#littleEndian));
  }

  #parseMatrixHeader({ data }: Element): { kind: number; rows: number; size: number; name: string; parts: Element[] } {
    if (data.length === 0) return { kind: 0, rows: 0, size: 0, name: '', parts: [] };
    const [flags, shape, name, ...parts] = this.#readElements(data);
    const [word] = this.#readNumbers(flags);
    // Tables, strings and dates are objects, which have a name where others have their shape.
    if ((word & 0xff) === classes.opaque) return { kind: 0, rows: 0, size: 0, name: shape.data.toString(), parts };
    const dimensions = this.#readNumbers(shape);
    const size = dimensions.reduce((a, b) => a * b, 1);
    if (dimensions.some((length) => length < 0)) throw createDamagedFileError('MAT-file');
    return { kind: word & complexFlag ? 0 : word & 0xff, rows: dimensions[0], size, name: name.data.toString(), parts };
  }

  #readLines(characters: Element | undefined, rows: number): string[] {
    if (!characters || characters.data.length === 0) return [''];
    const letters =
      characters.type === types.utf8
        ? [...characters.data.toString()]
        : Array.from(this.#readNumbers(characters), (code) => String.fromCodePoint(code));
    const lines = new Array<string>(Math.min(rows, letters.length)).fill('');
    letters.forEach((letter, i) => (lines[i % lines.length] += letter));
    return lines.map((line) => line.trim());
  }

  #readVariable(element: Element, field: string | undefined, depth: number): void {
    const { kind, rows, size, parts, ...header } = this.#parseMatrixHeader(element);
    const name = field ?? header.name;
    const { arrays, texts, skipped } = this.file;
    const cells = kind === classes.cell ? parts.map((part) => this.#parseMatrixHeader(part)) : undefined;
    if (kind >= classes.firstNumeric && kind <= classes.lastNumeric) {
      const values = size === 0 ? new Float64Array() : this.#readNumbers(parts[0]);
      if (values.length !== size) throw createDamagedFileError('MAT-file');
      const [height, width] = size === 0 ? [0, 0] : [rows, size / rows];
      arrays.set(
        name,
        buildMatrix(height, width, (i, j) => values[j * height + i]),
      );
    } else if (kind === classes.character) {
      texts.set(name, this.#readLines(parts[0], rows));
    } else if (cells?.every((cell) => cell.kind === classes.character)) {
      texts.set(
        name,
        cells.map((cell) => this.#readLines(cell.parts[0], cell.rows).join(' ')),
      );
    } else if (kind === classes.structure && size === 1 && depth < maxStructureDepth) {
      const [width] = this.#readNumbers(parts[0]);
      parts.slice(2).forEach((part, i) => {
        const [key] = parts[1].data.toString('latin1', i * width, (i + 1) * width).split('\0');
        this.#readVariable(part, `${name}.${key}`, depth + 1);
      });
    } else if (name) skipped.push(name);
  }
}

export function readMatFile(bytes: Uint8Array): MatFile {
  return runParser('MAT-file', () => {
    const file = asBuffer(bytes);
    const order = file.toString('latin1', 126, 128);
    if (order !== 'IM' && order !== 'MI') throw createDamagedFileError('MAT-file');
    const reader = new MatReader(order === 'IM');
    reader.readVariables(file.subarray(128));
    return reader.file;
  });
}
