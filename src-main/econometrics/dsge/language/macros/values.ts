/** The values of the macro language, with its operators and functions. */
import { AnalysisError } from '../../../../contract/errors.ts';
import { checkLimit } from '../../../../contract/limits.ts';
import { operations } from '../operations.ts';
import { pluralize } from '../pluralize.ts';

export interface Sequence {
  readonly kind: 'array' | 'tuple';
  readonly items: readonly Value[];
  /** `weight` counts the values at all nesting levels, and `depth` counts the levels. */
  readonly weight: number;
  readonly depth: number;
}

export type Value = number | boolean | string | Sequence;

/** The expander adds the source location, with `withContext`. */
export function createMacroError(message: string, remedy = 'Correct this macro expression.'): AnalysisError {
  return new AnalysisError({ code: 'macro-error', message, remedy });
}

const maxSteps = 3_000_000;

/** Limits the number of evaluation steps, since a loop can run indefinitely without producing output. */
export class StepCounter {
  #steps = 0;

  addSteps(steps: number): void {
    this.#steps += steps;
    if (this.#steps <= maxSteps) return;
    throw new AnalysisError({
      code: 'limit-exceeded',
      message: `Macro expansion exceeds the limit of ${maxSteps.toLocaleString('en')} steps.`,
      remedy: 'Shorten the loops and arrays.',
    });
  }
}

const isSequence = (value: Value): value is Sequence => typeof value === 'object';
const isArray = (value: Value): value is Sequence => isSequence(value) && value.kind === 'array';
const getTypeName = (value: Value): string => (isSequence(value) ? value.kind : typeof value);

export function getValueWeight(value: Value): number {
  return isSequence(value) ? value.weight : typeof value === 'string' ? 1 + (value.length >> 4) : 1;
}

export function createSequence(items: readonly Value[], kind: Sequence['kind'] = 'array'): Sequence {
  const depth = 1 + items.reduce<number>((maxDepth, item) => Math.max(maxDepth, isSequence(item) ? item.depth : 0), 0);
  checkLimit('nesting', depth, 'Use flatter arrays.');
  return { kind, items, depth, weight: items.reduce<number>((sum, item) => sum + getValueWeight(item), 1) };
}

/** As `@{…}` writes it. */
export function formatMacroValue(value: Value): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  if (!isSequence(value)) return String(value);
  const inner = value.items.map(formatMacroValue).join(', ');
  return value.kind === 'array' ? `[${inner}]` : `(${inner})`;
}

function createTypeError(expected: string, value: Value): AnalysisError {
  return createMacroError(
    `Expected ${expected}, but found the ${getTypeName(value)} ${formatMacroValue(value).slice(0, 40)}.`,
  );
}

export function requireMacroNumber(value: Value): number {
  if (typeof value === 'number') return value;
  throw createTypeError('a number', value);
}

export function requireMacroString(value: Value): string {
  if (typeof value === 'string') return value;
  throw createTypeError('a string in double quotes', value);
}

export function requireMacroItems(value: Value): readonly Value[] {
  if (isSequence(value)) return value.items;
  throw createTypeError('an array', value);
}

export function isTrue(value: Value): boolean {
  if (typeof value === 'number' || typeof value === 'boolean') return Boolean(value);
  throw createTypeError('true, false or a number', value);
}

/** A key that is identical for equal values. As in Dynare, values of different types are never equal: `true` is not 1. */
function getValueKey(value: Value): string {
  if (isSequence(value)) return `${value.kind}(${value.items.map(getValueKey).join()})`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

function createMembershipTest(items: readonly Value[]): (value: Value) => boolean {
  const keys = new Set(items.map(getValueKey));
  return (value) => keys.has(getValueKey(value));
}

export function createMacroRange(first: number, step: number, last: number, stepCounter: StepCounter): Sequence {
  const length = step === 0 ? 0 : Math.max(0, Math.floor((last - first) / step + 1e-10) + 1) || 0;
  stepCounter.addSteps(length);
  return createSequence(Array.from({ length }, (_, i) => first + i * step));
}

function computeCartesianProduct(a: Sequence, b: Sequence, stepCounter: StepCounter): Sequence {
  stepCounter.addSteps(a.weight * b.weight);
  const getItems = (value: Value): readonly Value[] => (isSequence(value) ? value.items : [value]);
  return createSequence(
    a.items.flatMap((x) => b.items.map((y) => createSequence([...getItems(x), ...getItems(y)], 'tuple'))),
  );
}

function applyArrayOperator(operator: string, a: Sequence, b: Value, stepCounter: StepCounter): Sequence {
  if (operator === '^') {
    let power = a;
    for (let n = requireMacroNumber(b); n > 1; n--) power = computeCartesianProduct(power, a, stepCounter);
    return power;
  }
  if (!isArray(b)) throw createTypeError('an array', b);
  if (operator === '+') return createSequence([...a.items, ...b.items]);
  if (operator === '*') return computeCartesianProduct(a, b, stepCounter);
  const [inA, inB] = [createMembershipTest(a.items), createMembershipTest(b.items)];
  if (operator === '-') return createSequence(a.items.filter((item) => !inB(item)));
  if (operator === '&') return createSequence(b.items.filter(inA));
  if (operator === '|') return createSequence([...a.items, ...b.items.filter((item) => !inA(item))]);
  throw createTypeError('a number', a);
}

export function applyMacroOperator(operator: string, a: Value, b: Value, stepCounter: StepCounter): Value {
  stepCounter.addSteps(getValueWeight(a) + getValueWeight(b));
  if (operator === '==' || operator === '!=') return (getValueKey(a) === getValueKey(b)) === (operator === '==');
  if (operator === 'in') return createMembershipTest(requireMacroItems(b))(a);
  if (isArray(a)) return applyArrayOperator(operator, a, b, stepCounter);
  const operation = operations.get(operator);
  if (!operation) throw createTypeError('an array', a);
  const isComparison = /^[<>]/.test(operator);
  if (typeof a === 'string' && operator === '+') return a + requireMacroString(b);
  if (typeof a === 'string' && isComparison)
    return operation.value(a < requireMacroString(b) ? -1 : Number(a !== b), 0) === 1;
  const result = operation.value(requireMacroNumber(a), requireMacroNumber(b));
  return isComparison ? result === 1 : result;
}

/** Indices count from 1. Several give an array, or a string. */
export function selectMacroElements(value: Value, indices: readonly Value[]): Value {
  const items = typeof value === 'string' ? value : requireMacroItems(value);
  const selected = indices
    .flatMap((index) => (isSequence(index) ? index.items : [index]))
    .map((index) => {
      const item: Value | undefined = items[requireMacroNumber(index) - 1];
      if (item === undefined)
        throw createMacroError(
          `Index ${formatMacroValue(index)} is out of range for a macro ${getTypeName(value)} of length ${items.length}.`,
        );
      return item;
    });
  if (typeof value === 'string') return selected.map(formatMacroValue).join('');
  return selected.length === 1 ? selected[0] : createSequence(selected);
}

const unwrapSingleton = (value: Value): Value =>
  isSequence(value) && value.items.length === 1 ? value.items[0] : value;
const getLength = (value: Value): number => (typeof value === 'string' ? value : requireMacroItems(value)).length;

function toReal(value: Value): number {
  const real = isSequence(value) || value === '' ? NaN : Number(value);
  if (Number.isNaN(real)) throw createTypeError('a number', value);
  return real;
}

export const casts = new Map<string, (value: Value) => Value>([
  [
    'bool',
    (value) =>
      /^true$/i.test(formatMacroValue(value)) ||
      (!/^false$/i.test(formatMacroValue(value)) && toReal(unwrapSingleton(value)) !== 0),
  ],
  ['real', (value) => toReal(unwrapSingleton(value))],
  ['string', formatMacroValue],
  ['array', (value) => createSequence(isSequence(value) ? value.items : [value])],
  ['tuple', (value) => createSequence(isSequence(value) ? value.items : [value], 'tuple')],
]);

const functions = new Map<string, (...values: Value[]) => Value>([
  ['length', getLength],
  ['isempty', (value) => getLength(value) === 0],
  ['isboolean', (value) => typeof value === 'boolean'],
  ['isreal', (value) => typeof value === 'number'],
  ['isstring', (value) => typeof value === 'string'],
  ['istuple', (value) => getTypeName(value) === 'tuple'],
  ['isarray', isArray],
  ['sum', (value) => requireMacroItems(value).reduce<number>((sum, item) => sum + requireMacroNumber(item), 0)],
  ['mod', (a, b) => requireMacroNumber(a) % requireMacroNumber(b)],
  ['floor', (value) => Math.floor(requireMacroNumber(value))],
  ['ceil', (value) => Math.ceil(requireMacroNumber(value))],
  ['trunc', (value) => Math.trunc(requireMacroNumber(value))],
  ['round', (value) => Math.sign(requireMacroNumber(value)) * Math.round(Math.abs(requireMacroNumber(value)))],
]);

export function callBuiltIn(name: string, values: readonly Value[]): Value {
  const [macroFunction, modelOperation] = [functions.get(name.toLowerCase()), operations.get(name.toLowerCase())];
  if (macroFunction?.length === values.length) return macroFunction(...values);
  if (modelOperation?.arity === values.length)
    return modelOperation.value(requireMacroNumber(values[0]), requireMacroNumber(values[values.length - 1]));
  const arity = macroFunction?.length ?? modelOperation?.arity;
  if (arity !== undefined)
    throw createMacroError(
      `The macro function ${name} takes ${pluralize(arity, 'argument')}, but is called with ${values.length}.`,
    );
  throw createMacroError(
    `The macro function "${name}" is not defined.`,
    'Define it with @#define, or check its spelling.',
  );
}
