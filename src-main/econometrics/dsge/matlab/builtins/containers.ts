/** Functions of structs, cell arrays and function handles, and tests of a value's class. */
import { reserveElements, spendSteps } from '../budget.ts';
import { createNamedHandle, takeFirst } from '../compile-expression.ts';
import { createOperationError, createSubsetError } from '../errors.ts';
import { gatherElements } from '../gather.ts';
import { indexCell, indexValue } from '../indexing.ts';
import {
  countElements,
  createCell,
  createStruct,
  describeValue,
  emptyArray,
  getClassName,
  getShape,
  hasKind,
  isTrue,
  resolveStored,
  toArray,
  toStruct,
  toText,
  toTextList,
  type FunctionHandle,
  type Value,
} from '../values.ts';
import type { Callable, Workspace } from '../workspace.ts';
import { defineBinary, defineBuiltin, defineUnary, mapBuiltins, type Builtins } from './define.ts';

/** From a handle, a function's name, or the text of an anonymous function. */
export function toHandle(value: Value, caller: Workspace): FunctionHandle {
  if (hasKind(value, 'function')) return value;
  const text = toText(value).trim();
  if (!text.startsWith('@')) return createNamedHandle(caller, text);
  const [handle] = caller.environment.evaluateText(text, caller, 1);
  if (hasKind(handle, 'function')) return handle;
  throw createOperationError(`"${text.slice(0, 40)}" is not a function.`);
}

function isEqual(a: Value, b: Value): boolean {
  spendSteps(10);
  const [left, right] = [getShape(a), getShape(b)];
  if (left.rows !== right.rows || left.columns !== right.columns) return false;
  if (hasKind(a, 'cell') && hasKind(b, 'cell')) return a.items.every((item, i) => isEqual(item, b.items[i]));
  if (hasKind(a, 'struct') && hasKind(b, 'struct')) {
    const hasEqualField = (name: string): boolean =>
      b.fields.has(name) && isEqual(resolveStored(a.fields.get(name) ?? NaN), resolveStored(b.fields.get(name) ?? NaN));
    return a.fields.size === b.fields.size && a.fields.keys().every(hasEqualField);
  }
  if ([a, b].some((value) => /^(cell|struct|function)/.test(getClassName(value)))) return a === b;
  const { data } = toArray(b);
  return toArray(a).data.every((element, i) => element === data[i]);
}

function buildStruct(args: readonly Value[]): Value {
  if (args.length === 1 && countElements(args[0]) === 0) return emptyArray;
  if (args.length % 2 === 1) throw createOperationError(`struct requires pairs of arguments; it has ${args.length}.`);
  const unwrapCell = (value: Value): Value => {
    if (!hasKind(value, 'cell')) return value;
    if (value.items.length === 1) return value.items[0];
    throw createSubsetError('a MATLAB struct array that is built from cell arrays');
  };
  return createStruct(
    args.flatMap((name, i) => (i % 2 === 0 ? [[toText(name), unwrapCell(args[i + 1])] as const] : [])),
  );
}

function defineMap(getElement: (container: Value, index: number) => Value): Callable {
  return defineBuiltin(2, Infinity, ([callee, ...rest], _, caller) => {
    const hasOption =
      /^un/i.test(typeof rest.at(-2) === 'string' ? toText(rest[rest.length - 2]) : '') && rest.length > 2;
    const inputs = hasOption ? rest.slice(0, -2) : rest;
    const [handle, shape] = [toHandle(callee, caller), getShape(inputs[0])];
    const results = Array.from({ length: reserveElements(shape.rows, shape.columns) }, (_unused, i) =>
      takeFirst(
        handle.call(
          inputs.map((input) => getElement(input, i + 1)),
          1,
        ),
      ),
    );
    if (hasOption && !isTrue(rest[rest.length - 1])) return createCell(results, shape.rows, shape.columns);
    const nonScalar = results.find((result) => countElements(result) !== 1);
    if (nonScalar !== undefined)
      throw createOperationError(`Each result must be a scalar; one is ${describeValue(nonScalar)}.`);
    return gatherElements([...results, emptyArray], shape, (i) => i);
  });
}

const testedClasses = {
  ischar: 'char',
  iscell: 'cell',
  isstruct: 'struct',
  isnumeric: 'double',
  isfloat: 'double',
  islogical: 'logical',
};

export const containerBuiltins: Builtins = {
  ...mapBuiltins(testedClasses, (name) => defineUnary((value) => getClassName(value) === name)),
  class: defineUnary(getClassName),
  isa: defineBinary((value, name) => getClassName(value) === toText(name).replace(/^(numeric|float)$/, 'double')),
  isequal: defineBuiltin(2, Infinity, ([first, ...rest]) => rest.every((value) => isEqual(first, value))),
  struct: defineBuiltin(0, Infinity, buildStruct),
  fieldnames: defineUnary((value) => {
    const { fields } = toStruct(value);
    return createCell([...fields.keys()], fields.size, 1);
  }),
  isfield: defineBinary((value, name) => hasKind(value, 'struct') && value.fields.has(toText(name))),
  rmfield: defineBinary((value, names) => {
    const [{ fields, subsetOf }, removed] = [toStruct(value), new Set(toTextList(names))];
    return createStruct(
      [...fields].filter(([name]) => !removed.has(name)),
      subsetOf,
    );
  }),
  struct2cell: defineUnary((value) => {
    const { fields } = toStruct(value);
    return createCell([...fields.values()].map(resolveStored), fields.size, 1);
  }),
  deal: defineBuiltin(1, Infinity, (args, outputCount) =>
    args.length === 1 ? new Array<Value>(Math.max(1, outputCount)).fill(args[0]) : args,
  ),
  feval: defineBuiltin(1, Infinity, ([callee, ...args], outputCount, caller) =>
    toHandle(callee, caller).call(args, outputCount),
  ),
  str2func: defineBuiltin(1, 1, ([text], _, caller) => toHandle(text, caller)),
  cellfun: defineMap((cell, index) => takeFirst(indexCell(cell, [index]))),
  arrayfun: defineMap((array, index) => indexValue(array, [index])),
};
