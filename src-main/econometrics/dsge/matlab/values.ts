/** MATLAB's values. They are immutable, and all names are keys of a `Map`, so that no code can reach a prototype. */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Builder, Node } from '../language/operations.ts';
import { reserveElements, spendSteps } from './budget.ts';
import { createOperationError, createRaisedError, createSubsetError } from './errors.ts';

export type ElementType = 'double' | 'logical' | 'char';

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

export interface RealArray extends Shape {
  readonly kind: 'array';
  readonly type: ElementType;
  /** In column-major order. */
  readonly data: Float64Array;
  /** Set while only one variable refers to it, so that an element can be assigned without a copy. */
  isUnshared?: boolean;
}

/** Only `roots` and `eig` create one. Any other complex result is NaN. */
interface ComplexArray extends Shape {
  readonly kind: 'complex';
  readonly real: RealArray;
  readonly imaginary: RealArray;
}

export interface Tracer {
  readonly graph: Builder;
  /** The branch to take at a condition whose value is not known until the graph is evaluated. */
  chooseBranch(condition: Node): boolean;
}

/** An array of nodes of an expression graph: an external function is differentiated by running it on these. */
interface TracedArray extends Shape {
  readonly kind: 'traced';
  readonly nodes: RealArray;
  readonly tracer: Tracer;
}

export interface Cell extends Shape {
  readonly kind: 'cell';
  readonly items: readonly Value[];
  /**
   * `names`: as in `M_.endo_names`, a character matrix until Dynare 4.5, so `(i, :)` gives a string too.
   * `structs`: a struct array.
   */
  readonly role?: 'names' | 'structs';
}

export interface Struct {
  readonly kind: 'struct';
  readonly fields: ReadonlyMap<string, StoredValue>;
  /** The name of the structure of Dynare's of which this has only some fields. */
  readonly subsetOf?: string;
}

export interface FunctionHandle {
  readonly kind: 'function';
  call(args: readonly Value[], outputCount: number): readonly Value[];
}

/** A variable or field that is computed when it is read, or that throws the error which left it without a value. */
interface Deferred {
  readonly kind: 'deferred';
  readonly isUnavailable?: boolean;
  compute(): Value;
}

/** A real scalar is a `number`, a logical scalar a `boolean`, and a row of characters a `string`. */
export type Value = number | boolean | string | RealArray | ComplexArray | TracedArray | Cell | Struct | FunctionHandle;
export type StoredValue = Value | Deferred;

export const emptyArray: RealArray = { kind: 'array', type: 'double', rows: 0, columns: 0, data: new Float64Array(0) };

export function hasKind<Kind extends Exclude<StoredValue, number | boolean | string>['kind']>(
  value: StoredValue | undefined,
  kind: Kind,
): value is Extract<StoredValue, { kind: Kind }> {
  return typeof value === 'object' && value.kind === kind;
}

export const resolveStored = (value: StoredValue): Value => (hasKind(value, 'deferred') ? value.compute() : value);

export function deferValue(compute: () => Value): Deferred {
  let value: Value | undefined;
  return { kind: 'deferred', compute: () => (value ??= compute()) };
}

export function createUnavailable(error: unknown): Deferred {
  return {
    kind: 'deferred',
    isUnavailable: true,
    compute() {
      throw error;
    },
  };
}

export function allocateArray(rows: number, columns: number, type: ElementType = 'double'): RealArray {
  return { kind: 'array', type, rows, columns, data: new Float64Array(reserveElements(rows, columns)) };
}

export function buildArray(
  { rows, columns }: Shape,
  getElement: (index: number) => number,
  type: ElementType = 'double',
): RealArray {
  const array = allocateArray(rows, columns, type);
  for (let i = 0; i < array.data.length; i++) array.data[i] = getElement(i);
  return array;
}

export const createColumn = (values: ArrayLike<number>): Value =>
  simplifyArray(buildArray({ rows: values.length, columns: 1 }, (i) => values[i]));

export const createRow = (values: ArrayLike<number>): Value =>
  simplifyArray(buildArray({ rows: 1, columns: values.length }, (i) => values[i]));

export function createCell(items: readonly Value[], rows = 1, columns = items.length): Cell {
  reserveElements(rows, columns);
  return { kind: 'cell', rows, columns, items };
}

export const createNameList = (names: readonly string[]): Cell => ({
  ...createCell(names, names.length, 1),
  role: 'names',
});

export function createStruct(fields: Iterable<readonly [string, StoredValue]>, subsetOf?: string): Struct {
  const struct: Struct = { kind: 'struct', fields: new Map(fields), subsetOf };
  spendSteps(3 * struct.fields.size + 10);
  return struct;
}

const decodeCharacters = (codes: Float64Array): string =>
  Array.from(codes, (code) => String.fromCharCode(code)).join('');

/** The canonical form of an array: a primitive if it is a scalar or a row of characters. */
export function simplifyArray(array: RealArray): Value {
  if (array.type === 'char') return array.rows === 1 || array.data.length === 0 ? decodeCharacters(array.data) : array;
  if (array.data.length !== 1) return array;
  return array.type === 'logical' ? array.data[0] !== 0 : array.data[0];
}

export function createComplex(real: RealArray, imaginary: RealArray): Value {
  if (imaginary.data.every((part) => part === 0)) return simplifyArray(real);
  return { kind: 'complex', rows: real.rows, columns: real.columns, real, imaginary };
}

export function splitComplex(value: Value): readonly [real: RealArray, imaginary: RealArray] {
  if (hasKind(value, 'complex')) return [value.real, value.imaginary];
  const real = toArray(value);
  return [real, allocateArray(real.rows, real.columns)];
}

export function createTraced(nodes: RealArray, tracer: Tracer): TracedArray {
  // A node takes far more time and memory than a number.
  spendSteps(100 * nodes.data.length);
  return { kind: 'traced', rows: nodes.rows, columns: nodes.columns, nodes, tracer };
}

export function toNodes(value: Value, { graph }: Tracer): RealArray {
  if (hasKind(value, 'traced')) return value.nodes;
  const array = toArray(value);
  return buildArray(array, (i) => graph.addConstant(array.data[i]), array.type);
}

const scalarShape: Shape = { rows: 1, columns: 1 };

export function getShape(value: Value): Shape {
  if (typeof value === 'string') return { rows: Math.min(1, value.length), columns: value.length };
  return typeof value === 'object' && 'rows' in value ? value : scalarShape;
}

export function countElements(value: Value): number {
  const { rows, columns } = getShape(value);
  return rows * columns;
}

export function getClassName(value: Value): string {
  if (typeof value !== 'object')
    return typeof value === 'number' ? 'double' : typeof value === 'string' ? 'char' : 'logical';
  if (value.kind === 'array') return value.type;
  if (value.kind === 'cell') return value.role === 'structs' ? 'struct' : 'cell';
  return value.kind === 'function' ? 'function_handle' : value.kind === 'struct' ? 'struct' : 'double';
}

export function describeValue(value: Value): string {
  const { rows, columns } = getShape(value);
  return `a ${rows} × ${columns} ${getClassName(value)}`;
}

export function toArray(value: Value): RealArray {
  if (typeof value === 'string') return buildArray(getShape(value), (i) => value.charCodeAt(i), 'char');
  if (typeof value !== 'object')
    return buildArray(scalarShape, () => Number(value), typeof value === 'number' ? 'double' : 'logical');
  if (value.kind === 'array') {
    spendSteps(value.data.length);
    return value;
  }
  if (value.kind === 'complex') throw createSubsetError('this MATLAB operation on complex numbers');
  if (value.kind === 'traced') throw createSubsetError("this MATLAB operation on an external function's arguments");
  throw createOperationError(`A numeric value is required, but this is ${describeValue(value)}.`);
}

export function toScalar(value: Value): number {
  if (typeof value === 'number') return value;
  const { data } = toArray(value);
  if (data.length === 1) return data[0];
  throw createOperationError(`A scalar is required, but this is ${describeValue(value)}.`);
}

/** A size or a dimension. As in MATLAB, a negative one counts as zero. */
export function toCount(value: Value): number {
  const count = toScalar(value);
  if (Number.isInteger(count)) return Math.max(0, count);
  throw createOperationError(`A size must be an integer; it is ${count}.`);
}

export function toText(value: Value): string {
  if (typeof value !== 'string' && countElements(value) > 0)
    throw createOperationError(`A string is required, but this is ${describeValue(value)}.`);
  const text = typeof value === 'string' ? value : '';
  spendSteps(text.length);
  return text;
}

/** The strings of a cell array, or the rows of a character matrix without their padding. */
export function toTextList(value: Value): string[] {
  if (hasKind(value, 'cell')) return value.items.map(toText);
  if (!hasKind(value, 'array') || value.type !== 'char') return [toText(value)];
  const { data, columns } = toMatrix(value);
  return Array.from({ length: value.rows }, (_, i) =>
    decodeCharacters(data.subarray(i * columns, (i + 1) * columns)).trimEnd(),
  );
}

export function toStruct(value: Value): Struct {
  if (hasKind(value, 'struct')) return value;
  throw createOperationError(`A struct is required, but this is ${describeValue(value)}.`);
}

/** The condition of an `if`: it holds if there are elements and none is zero. */
export function isTrue(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  if (hasKind(value, 'traced')) {
    const { nodes, tracer } = value;
    const toCondition = (node: Node): Node =>
      nodes.type === 'logical' ? node : tracer.graph.apply('!=', node, tracer.graph.addConstant(0));
    return nodes.data.length > 0 && nodes.data.every((node) => tracer.chooseBranch(toCondition(node)));
  }
  const { data } = toArray(value);
  if (data.some(Number.isNaN)) throw createRaisedError('A MATLAB condition is NaN, which is neither true nor false.');
  return data.length > 0 && !data.includes(0);
}

/** A copy in row-major order. */
export function toMatrix(value: Value): Matrix {
  const { rows, columns, data } = toArray(value);
  return { rows, columns, data: data.map((_, i) => data[(i % columns) * rows + Math.floor(i / columns)]) };
}

export function fromMatrix(matrix: Matrix, type: ElementType = 'double'): Value {
  const { rows, columns, data } = matrix;
  return simplifyArray(buildArray(matrix, (i) => data[(i % rows) * columns + Math.floor(i / rows)], type));
}
