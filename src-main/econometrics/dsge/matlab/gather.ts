/** Rearranges the elements of arrays of any kind: the one operation behind indexing, concatenation and reshaping. */
import { reserveElements } from './budget.ts';
import { createOperationError, createSubsetError } from './errors.ts';
import {
  buildArray,
  countElements,
  createCell,
  createComplex,
  createTraced,
  describeValue,
  emptyArray,
  getShape,
  hasKind,
  simplifyArray,
  splitComplex,
  toArray,
  toNodes,
  type RealArray,
  type Shape,
  type Value,
} from './values.ts';

/** Maps an index of the result to an index into the sources' elements, listed one source after another. −1 is padding. */
type IndexMap = (index: number) => number;

function gatherReal(sources: readonly RealArray[], shape: Shape, mapIndex: IndexMap, padding = 0): RealArray {
  let pool = sources[0].data;
  if (sources.length > 1) {
    pool = new Float64Array(sources.reduce((total, { data }) => total + data.length, 0));
    sources.reduce((offset, { data }) => (pool.set(data, offset), offset + data.length), 0);
  }
  const types = new Set(sources.filter(({ data }) => data.length > 0).map(({ type }) => type));
  const type = types.has('char')
    ? 'char'
    : types.has('double')
      ? 'double'
      : types.size > 0
        ? 'logical'
        : sources[0].type;
  return buildArray(shape, (i) => pool[mapIndex(i)] ?? padding, type);
}

function listItems(value: Value): readonly Value[] {
  if (!hasKind(value, 'cell')) return countElements(value) === 0 ? [] : [value];
  return value.items;
}

/** With a cell array or a struct among the sources, each of the others must count as at most one element. */
export function gatherElements(sources: readonly Value[], shape: Shape, mapIndex: IndexMap): Value {
  const { rows, columns } = shape;
  if (sources.some((source) => hasKind(source, 'cell') || hasKind(source, 'struct'))) {
    const pool = sources.length === 1 ? listItems(sources[0]) : sources.flatMap(listItems);
    const items = Array.from({ length: reserveElements(rows, columns) }, (_, i) => pool[mapIndex(i)] ?? emptyArray);
    const cell = createCell(items, rows, columns);
    if (sources.some((source) => hasKind(source, 'cell') && source.role !== 'structs')) return cell;
    return items.length === 1 ? items[0] : { ...cell, role: 'structs' };
  }
  const tracer = sources.find((source) => hasKind(source, 'traced'))?.tracer;
  if (tracer) {
    const nodes = sources.map((source) => toNodes(source, tracer));
    return createTraced(gatherReal(nodes, shape, mapIndex, tracer.graph.addConstant(0)), tracer);
  }
  if (!sources.some((source) => hasKind(source, 'complex')))
    return simplifyArray(gatherReal(sources.map(toArray), shape, mapIndex));
  const parts = sources.map(splitComplex);
  const gatherPart = (part: number): RealArray =>
    gatherReal(
      parts.map((pair) => pair[part]),
      shape,
      mapIndex,
    );
  return createComplex(gatherPart(0), gatherPart(1));
}

export function transposeValue(value: Value): Value {
  if (typeof value === 'number') return value;
  const { rows, columns } = getShape(value);
  return gatherElements(
    [value],
    { rows: columns, columns: rows },
    (i) => (i % columns) * rows + Math.floor(i / columns),
  );
}

/** `[a, b]` or `[a; b]`. Empty parts are left out. */
export function concatenateValues(values: readonly Value[], isVertical: boolean): Value {
  if (values.length === 1) return values[0];
  if (!isVertical && values.length > 0 && values.every((value) => typeof value === 'string')) {
    reserveElements(values.reduce((length, text) => length + text.length, 0));
    return values.join('');
  }
  const hasCell = values.some((value) => hasKind(value, 'cell') && value.role !== 'structs');
  const parts = values
    .filter((value) => countElements(value) > 0)
    .map((value) => (hasCell && !hasKind(value, 'cell') ? createCell([value]) : value));
  if (parts.length === 0) return hasCell ? createCell([], 0, 0) : emptyArray;
  const shapes = parts.map(getShape);
  const [shared, summed] = isVertical ? (['columns', 'rows'] as const) : (['rows', 'columns'] as const);
  const mismatch = shapes.findIndex((shape) => shape[shared] !== shapes[0][shared]);
  if (mismatch >= 0)
    throw createOperationError(
      `Concatenation requires equal numbers of ${shared}; the parts are ${describeValue(parts[0])} and ${describeValue(parts[mismatch])}.`,
    );
  if (!hasCell && parts.some((part) => hasKind(part, 'struct')) && parts.some((part) => typeof part !== 'object'))
    throw createSubsetError('the concatenation of a MATLAB struct with other values');
  const [width, length] = [shapes[0][shared], shapes.reduce((total, shape) => total + shape[summed], 0)];
  if (!isVertical) return gatherElements(parts, { rows: width, columns: length }, (i) => i);
  const indices = new Int32Array(reserveElements(length, width));
  let [firstRow, next] = [0, 0];
  for (const { rows } of shapes) {
    for (let j = 0; j < width; j++) for (let i = 0; i < rows; i++) indices[j * length + firstRow + i] = next++;
    firstRow += rows;
  }
  return gatherElements(parts, { rows: length, columns: width }, (i) => indices[i]);
}
