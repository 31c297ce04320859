/** Functions that create, inspect, rearrange and reduce arrays. */
import { reserveElements } from '../budget.ts';
import { createOperationError, createSubsetError } from '../errors.ts';
import { concatenateValues, gatherElements, transposeValue } from '../gather.ts';
import { indexValue } from '../indexing.ts';
import { createIdentity, defineElementwise, getBinaryOperator, type BinaryFunction } from '../operators.ts';
import {
  allocateArray,
  buildArray,
  countElements,
  createCell,
  createColumn,
  createRow,
  describeValue,
  emptyArray,
  getShape,
  hasKind,
  simplifyArray,
  toArray,
  toCount,
  type ElementType,
  type Shape,
  type Value,
} from '../values.ts';
import type { Callable } from '../workspace.ts';
import { defineBuiltin, defineUnary, type Builtins } from './define.ts';

/** From `()`, `(n)`, `(rows, columns)` or `([rows, columns])`. */
function readShape(args: readonly Value[]): Shape {
  const [rows = 1, columns = rows, ...rest] = (args.length === 1 ? [...toArray(args[0]).data] : args).map(toCount);
  if (rest.some((length) => length !== 1)) throw createSubsetError('MATLAB arrays with more than two dimensions');
  return { rows, columns };
}

const defineFilled = (value: number, type?: ElementType): Callable =>
  defineBuiltin(0, 3, (args) => simplifyArray(buildArray(readShape(args), () => value, type)));

/** Applies `compute` to the columns, or to the rows if `dimension` is 2, which is the default for a row vector. */
function applyAlong(value: Value, dimension: Value | undefined, compute: (columns: Value) => Value[]): Value[] {
  if (dimension !== undefined && dimension !== 1 && dimension !== 2)
    throw createSubsetError('a dimension argument other than 1 or 2 in this MATLAB call');
  const { rows, columns } = getShape(value);
  const isByRow = dimension === undefined ? rows === 1 : dimension === 2;
  if (dimension === undefined && rows + columns === 0) return compute(allocateArray(0, 1));
  return isByRow ? compute(transposeValue(value)).map(transposeValue) : compute(value);
}

/** Folds the rows with an operator, and so can be traced. */
function defineFold(operator: string, initial: number, isCumulative = false): Callable {
  const combine = getBinaryOperator(operator);
  const foldRows = (value: Value): Value[] => {
    const { rows, columns } = getShape(value);
    const type = operator === '&' || operator === '|' ? 'logical' : 'double';
    const totals = [simplifyArray(buildArray({ rows: 1, columns }, () => initial, type))];
    for (let i = 1; i <= rows; i++)
      totals.push(combine(totals[i - 1], indexValue(value, columns === 1 ? [i] : [i, ':'])));
    return [isCumulative ? concatenateValues(totals.slice(1), true) : totals[rows]];
  };
  return defineBuiltin(1, 2, (args) =>
    args[1] === 'all' ? foldRows(indexValue(args[0], [':'])) : applyAlong(args[0], args.at(1), foldRows),
  );
}

/** The sorted columns and their one-based permutations, with NaN last. Only the first `count` rows are kept. */
function sortColumns(value: Value, direction: number, count = Infinity): Value[] {
  const { rows, columns, data } = toArray(value);
  reserveElements(rows, columns);
  const shape = { rows: Math.min(rows, count), columns };
  const orders = Array.from({ length: columns }, (_, j) => {
    const column = data.subarray(j * rows, (j + 1) * rows);
    const isMissing = (i: number): number => Number(Number.isNaN(column[i]));
    return [...column.keys()].sort((a, b) => isMissing(a) - isMissing(b) || direction * (column[a] - column[b]) || 0);
  });
  const getRow = (k: number): number => orders[Math.floor(k / shape.rows)][k % shape.rows];
  return [
    simplifyArray(buildArray(shape, (k) => data[Math.floor(k / shape.rows) * rows + getRow(k)])),
    simplifyArray(buildArray(shape, (k) => getRow(k) + 1)),
  ];
}

function defineExtremum(name: 'min' | 'max'): Callable {
  const choose: BinaryFunction = defineElementwise(
    (a, b) => (Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math[name](a, b)),
    name,
  );
  return defineBuiltin(1, 3, (args) =>
    args.length === 2
      ? choose(args[0], args[1])
      : applyAlong(args[0], args.at(2), (value) => sortColumns(value, name === 'min' ? 1 : -1, 1)),
  );
}

function reshapeValue([value, ...sizes]: readonly Value[]): Value {
  const count = countElements(value);
  const given = sizes.map((size, i) =>
    sizes.length === 2 && countElements(size) === 0 ? count / toCount(sizes[1 - i]) : size,
  );
  const shape = readShape(given);
  if (shape.rows * shape.columns === count) return gatherElements([value], shape, (i) => i);
  throw createOperationError(`reshape cannot turn ${describeValue(value)} into ${shape.rows} × ${shape.columns}.`);
}

function repeatValue([value, ...sizes]: readonly Value[]): Value {
  const [{ rows, columns }, times] = [getShape(value), readShape(sizes)];
  const shape = { rows: rows * times.rows, columns: columns * times.columns };
  return gatherElements([value], shape, (k) => (Math.floor(k / shape.rows) % columns) * rows + (k % rows));
}

function extractOrBuildDiagonal(value: Value): Value {
  const { rows, columns } = getShape(value);
  if (rows !== 1 && columns !== 1)
    return gatherElements([value], { rows: Math.min(rows, columns), columns: 1 }, (i) => i * (rows + 1));
  const size = rows * columns;
  return gatherElements([value], { rows: size, columns: size }, (k) => (k % (size + 1) === 0 ? k / (size + 1) : -1));
}

function findNonzero([value, limit, direction]: readonly Value[], outputCount: number): Value[] {
  const { rows, data } = toArray(value);
  const all = [...data.keys()].filter((i) => data[i] !== 0);
  const count = limit === undefined ? all.length : toCount(limit);
  const found = direction === 'last' ? all.slice(Math.max(0, all.length - count)) : all.slice(0, count);
  const collect = (convert: (index: number) => number): Value =>
    (rows === 1 ? createRow : createColumn)(found.map(convert));
  return outputCount < 2
    ? [collect((i) => i + 1)]
    : [collect((i) => (i % rows) + 1), collect((i) => Math.floor(i / rows) + 1)];
}

export const arrayBuiltins: Builtins = {
  zeros: defineFilled(0),
  ones: defineFilled(1),
  NaN: defineFilled(NaN),
  nan: defineFilled(NaN),
  Inf: defineFilled(Infinity),
  inf: defineFilled(Infinity),
  true: defineFilled(1, 'logical'),
  false: defineFilled(0, 'logical'),
  pi: defineBuiltin(0, 0, () => Math.PI),
  eps: defineBuiltin(0, 0, () => Number.EPSILON),
  realmax: defineBuiltin(0, 0, () => Number.MAX_VALUE),
  realmin: defineBuiltin(0, 0, () => 2 ** -1022),
  eye: defineBuiltin(0, 2, (args) => createIdentity(readShape(args).rows, readShape(args).columns)),
  cell: defineBuiltin(0, 2, (args) => {
    const { rows, columns } = readShape(args);
    return createCell(new Array<Value>(reserveElements(rows, columns)).fill(emptyArray), rows, columns);
  }),
  size: defineBuiltin(1, 2, (args, outputCount) => {
    const { rows, columns } = getShape(args[0]);
    if (args.length === 2) return [rows, columns][toCount(args[1]) - 1] ?? 1;
    return outputCount > 1 ? [rows, columns, 1] : createRow([rows, columns]);
  }),
  numel: defineUnary(countElements),
  length: defineUnary((value) =>
    countElements(value) === 0 ? 0 : Math.max(getShape(value).rows, getShape(value).columns),
  ),
  isempty: defineUnary((value) => countElements(value) === 0),
  horzcat: defineBuiltin(0, Infinity, (args) => concatenateValues(args, false)),
  vertcat: defineBuiltin(0, Infinity, (args) => concatenateValues(args, true)),
  reshape: defineBuiltin(2, 3, reshapeValue),
  repmat: defineBuiltin(2, 3, repeatValue),
  diag: defineUnary(extractOrBuildDiagonal),
  find: defineBuiltin(1, 3, findNonzero),
  sum: defineFold('+', 0),
  prod: defineFold('.*', 1),
  cumsum: defineFold('+', 0, true),
  cumprod: defineFold('.*', 1, true),
  any: defineFold('|', 0),
  all: defineFold('&', 1),
  min: defineExtremum('min'),
  max: defineExtremum('max'),
  sort: defineBuiltin(1, 3, ([value, ...options]) => {
    if (hasKind(value, 'cell')) throw createSubsetError('sort of a MATLAB cell array');
    const dimension = options.find((option) => typeof option !== 'string');
    return applyAlong(value, dimension, (columns) => sortColumns(columns, options.includes('descend') ? -1 : 1));
  }),
};
