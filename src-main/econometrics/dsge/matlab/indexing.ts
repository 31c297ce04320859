/** Reads, assigns and deletes by subscripts and field names. A subscript that is the string ":" selects everything. */
import { reserveElements, spendSteps } from './budget.ts';
import { createOperationError, createSubsetError } from './errors.ts';
import { gatherElements } from './gather.ts';
import {
  buildArray,
  countElements,
  createCell,
  createStruct,
  describeValue,
  emptyArray,
  getClassName,
  getShape,
  hasKind,
  resolveStored,
  toArray,
  toStruct,
  type RealArray,
  type Shape,
  type Value,
} from './values.ts';

/** One step of `a(…){…}.field`, with its subscripts evaluated. */
export type Selector =
  | { readonly kind: 'parentheses' | 'braces'; readonly subscripts: readonly Value[] }
  | { readonly kind: 'field'; readonly name: string };

/** The zero-based indices that a subscript selects, in the subscript's shape. */
function resolveSubscript(subscript: Value, extent: number): RealArray {
  if (subscript === ':') return buildArray({ rows: extent, columns: 1 }, (i) => i);
  const array = toArray(subscript);
  if (array.type === 'logical') {
    const selected = [...array.data.keys()].filter((i) => array.data[i] !== 0);
    const { length } = selected;
    return buildArray(
      array.rows === 1 ? { rows: 1, columns: length } : { rows: length, columns: 1 },
      (i) => selected[i],
    );
  }
  const invalid = array.data.find((index) => !Number.isInteger(index) || index < 1);
  if (invalid !== undefined) throw createOperationError(`A subscript must be a positive integer; it is ${invalid}.`);
  return buildArray(array, (i) => array.data[i] - 1);
}

const findExtent = ({ data }: RealArray): number => data.reduce((max, index) => Math.max(max, index + 1), 0);

function resolveWithin(subscript: Value, extent: number, value: Value): RealArray {
  const indices = resolveSubscript(subscript, extent);
  if (findExtent(indices) <= extent) return indices;
  throw createOperationError(`The subscript ${findExtent(indices)} is out of range for ${describeValue(value)}.`);
}

function requireTwoDimensions(subscripts: readonly Value[]): void {
  if (subscripts.slice(2).some((subscript) => subscript !== 1 && subscript !== ':'))
    throw createSubsetError('MATLAB arrays with more than two dimensions');
}

/** The offset of the one element that numeric subscripts select, or −1 if they select anything else. */
export function findScalarOffset({ rows, columns }: Shape, subscripts: readonly Value[]): number {
  const i = subscripts[0];
  if (typeof i !== 'number' || !Number.isInteger(i) || i < 1) return -1;
  if (subscripts.length === 1) return i <= rows * columns ? i - 1 : -1;
  const j = subscripts[1];
  const isValid = subscripts.length === 2 && typeof j === 'number' && Number.isInteger(j) && j >= 1 && j <= columns;
  return isValid && i <= rows ? (j - 1) * rows + i - 1 : -1;
}

function selectElements(value: Value, subscripts: readonly Value[]): Value {
  if (subscripts.length === 0) return value;
  requireTwoDimensions(subscripts);
  const { rows, columns } = getShape(value);
  if (subscripts.length === 1) {
    const indices = resolveWithin(subscripts[0], rows * columns, value);
    const { length } = indices.data;
    // A vector that is indexed by a vector keeps its orientation.
    const isOriented =
      subscripts[0] !== ':' && (rows === 1) !== (columns === 1) && Math.min(indices.rows, indices.columns) <= 1;
    const shape = !isOriented ? indices : rows === 1 ? { rows, columns: length } : { rows: length, columns };
    return gatherElements([value], shape, (i) => indices.data[i]);
  }
  const [i, j] = [rows, columns].map((extent, k) => resolveWithin(subscripts[k], extent, value).data);
  const shape = { rows: i.length, columns: j.length };
  return gatherElements([value], shape, (k) => j[Math.floor(k / i.length)] * rows + i[k % i.length]);
}

/** `value(subscripts)` */
export function indexValue(value: Value, subscripts: readonly Value[]): Value {
  if (hasKind(value, 'array') && value.type === 'double') {
    const offset = findScalarOffset(value, subscripts);
    if (offset >= 0) return value.data[offset];
  } else if (hasKind(value, 'cell') && value.role === 'names' && subscripts[1] === ':') {
    const offset = findScalarOffset(value, [subscripts[0]]);
    if (offset >= 0) return value.items[offset];
  }
  return selectElements(value, subscripts);
}

/** `value{subscripts}` */
export function indexCell(value: Value, subscripts: readonly Value[]): readonly Value[] {
  if (!hasKind(value, 'cell'))
    throw createOperationError(`Braces require a cell array, but this is ${describeValue(value)}.`);
  const offset = findScalarOffset(value, subscripts);
  if (offset >= 0) return [value.items[offset]];
  const selected = selectElements(value, subscripts);
  return hasKind(selected, 'cell') ? selected.items : [selected];
}

export function getField(value: Value, name: string): Value {
  const { fields, subsetOf } = toStruct(value);
  const field = fields.get(name);
  if (field !== undefined) return resolveStored(field);
  if (subsetOf) throw createSubsetError(`the field ${subsetOf}.${name} in MATLAB code`);
  throw createOperationError(`The struct has no field "${name}".`);
}

function deleteElements(target: Value, subscripts: readonly Value[]): Value {
  const { rows, columns } = getShape(target);
  const listKept = (subscript: Value, extent: number): Value => {
    const deleted = new Set(resolveWithin(subscript, extent, target).data);
    return buildArray({ rows: 1, columns: extent }, (i) => Number(!deleted.has(i)), 'logical');
  };
  if (subscripts.length === 1) return selectElements(target, [listKept(subscripts[0], rows * columns)]);
  if (subscripts[1] === ':') return selectElements(target, [listKept(subscripts[0], rows), ':']);
  if (subscripts[0] === ':') return selectElements(target, [':', listKept(subscripts[1], columns)]);
  throw createOperationError('A deletion from a matrix requires ":" as one of its subscripts.');
}

/** The shape of the target after an assignment, and the offsets in it that are assigned. */
function planAssignment(target: Value, subscripts: readonly Value[], source: Value): [Shape, Float64Array] {
  const { rows, columns } = getShape(target);
  if (subscripts.length === 1) {
    const indices = resolveSubscript(subscripts[0], rows * columns);
    const extent = findExtent(indices);
    if (extent <= rows * columns) return [{ rows, columns }, indices.data];
    if (rows <= 1) return [{ rows: 1, columns: extent }, indices.data];
    if (columns === 1) return [{ rows: extent, columns }, indices.data];
    throw createOperationError(`The subscript ${extent} is out of range for ${describeValue(target)}.`);
  }
  // In an empty target, ":" takes its extent from the source.
  const isVectorSlot = subscripts.some((subscript) => typeof subscript === 'number');
  const inferred = isVectorSlot ? { rows: countElements(source), columns: countElements(source) } : getShape(source);
  const extents = rows + columns === 0 ? inferred : { rows, columns };
  const [i, j] = [extents.rows, extents.columns].map((extent, k) => resolveSubscript(subscripts[k], extent));
  const shape = { rows: Math.max(rows, findExtent(i)), columns: Math.max(columns, findExtent(j)) };
  const [height, width] = [i.data.length, j.data.length];
  const given = getShape(source);
  if (Math.min(height, width) > 1 && countElements(source) > 1 && given.rows !== height)
    throw createOperationError(
      `The left side is ${height} × ${width}, but the right side is ${describeValue(source)}.`,
    );
  const getOffset = (k: number): number => j.data[Math.floor(k / height)] * shape.rows + i.data[k % height];
  return [shape, buildArray({ rows: height, columns: width }, getOffset).data];
}

/** `target(subscripts) = source` */
function assignElements(target: Value, subscripts: readonly Value[], given: Value): Value {
  if (typeof given === 'number' && hasKind(target, 'array') && target.type === 'double') {
    const offset = findScalarOffset(target, subscripts);
    if (offset >= 0) {
      const { rows, columns, data } = target;
      reserveElements(rows, columns);
      return { kind: 'array', type: 'double', rows, columns, data: data.with(offset, given) };
    }
  }
  if (subscripts.length === 0) throw createOperationError('An indexed assignment requires a subscript.');
  requireTwoDimensions(subscripts);
  const source = getClassName(target) === 'cell' && !hasKind(given, 'cell') ? createCell([given]) : given;
  const isContainer = (value: Value): boolean => /^(cell|struct)$/.test(getClassName(value));
  const [targetCount, sourceCount] = [target, source].map(countElements);
  if (targetCount > 0 && isContainer(target) !== isContainer(source))
    throw createOperationError(`An element of ${describeValue(target)} cannot be assigned ${describeValue(source)}.`);
  const [shape, offsets] = planAssignment(target, subscripts, source);
  if (sourceCount !== 1 && sourceCount !== offsets.length)
    throw createOperationError(
      `The left side has ${offsets.length} elements, but the right side is ${describeValue(source)}.`,
    );
  const indices = new Int32Array(reserveElements(shape.rows, shape.columns)).fill(-1);
  const { rows } = getShape(target);
  for (let k = 0; k < targetCount; k++) indices[Math.floor(k / rows) * shape.rows + (k % rows)] = k;
  offsets.forEach((offset, k) => (indices[offset] = targetCount + (sourceCount === 1 ? 0 : k)));
  return gatherElements([target, source], shape, (k) => indices[k]);
}

/** The element that a nested assignment modifies; empty if the assignment creates it. */
function findElement(target: Value, subscripts: readonly Value[]): Value {
  if (!subscripts.every((subscript) => typeof subscript === 'number'))
    throw createSubsetError('a nested MATLAB assignment to several elements');
  const offset = findScalarOffset(getShape(target), subscripts);
  return offset < 0 ? emptyArray : hasKind(target, 'cell') ? target.items[offset] : target;
}

/**
 * A copy of `target` in which the part that `selectors` name is `source`.
 * @param source Undefined for the literal `[]`, which deletes the elements that parentheses select.
 */
export function assignSelected(target: Value, selectors: readonly Selector[], source: Value | undefined): Value {
  if (selectors.length === 0) return source ?? emptyArray;
  const [selector, rest] = [selectors[0], selectors.slice(1)];
  if (selector.kind === 'field') {
    const { fields, subsetOf } = countElements(target) === 0 ? createStruct([]) : toStruct(target);
    const current = rest.length > 0 ? resolveStored(fields.get(selector.name) ?? emptyArray) : emptyArray;
    spendSteps(3 * fields.size);
    const changed = new Map(fields).set(selector.name, assignSelected(current, rest, source));
    return { kind: 'struct', fields: changed, subsetOf };
  }
  const { kind, subscripts } = selector;
  if (kind === 'parentheses' && rest.length === 0)
    return source === undefined ? deleteElements(target, subscripts) : assignElements(target, subscripts, source);
  const element = assignSelected(rest.length > 0 ? findElement(target, subscripts) : emptyArray, rest, source);
  return assignElements(target, subscripts, kind === 'braces' ? createCell([element]) : element);
}
