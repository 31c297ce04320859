/** MATLAB's operators on real, complex and traced values. */
import { multiply } from '../../../numerics/linear-algebra/matrix.ts';
import { getOperation, type Builder, type Node } from '../language/operations.ts';
import { reserveElements, spendSteps } from './budget.ts';
import { createOperationError, createSubsetError } from './errors.ts';
import { transposeValue } from './gather.ts';
import { indexValue } from './indexing.ts';
import { solveLinearSystem } from './linear-algebra.ts';
import {
  buildArray,
  countElements,
  createComplex,
  createTraced,
  describeValue,
  fromMatrix,
  getShape,
  hasKind,
  simplifyArray,
  splitComplex,
  toArray,
  toMatrix,
  toNodes,
  toScalar,
  type ElementType,
  type RealArray,
  type Value,
} from './values.ts';

export type BinaryFunction = (a: Value, b: Value) => Value;
type ScalarFunction = (a: number, b: number) => number;

/** Applies `compute` to each pair of elements, repeating an operand along any dimension in which it has length 1. */
export function broadcastArrays(a: RealArray, b: RealArray, compute: ScalarFunction, type?: ElementType): RealArray {
  const [rows, columns] = (['rows', 'columns'] as const).map((dimension) => {
    if (a[dimension] === b[dimension] || b[dimension] === 1) return a[dimension];
    if (a[dimension] === 1) return b[dimension];
    throw createOperationError(`The operands have incompatible sizes: ${describeValue(a)} and ${describeValue(b)}.`);
  });
  const getElement = (array: RealArray, k: number): number =>
    array.data[(array.columns === 1 ? 0 : Math.floor(k / rows)) * array.rows + (array.rows === 1 ? 0 : k % rows)];
  return buildArray({ rows, columns }, (k) => compute(getElement(a, k), getElement(b, k)), type);
}

/** An elementwise function. It can be traced if `operation` names its counterpart in the expression graph. */
export function defineElementwise(
  compute: ScalarFunction,
  operation?: string,
  type: ElementType = 'double',
): BinaryFunction {
  return (a, b) => {
    if (typeof a === 'number' && typeof b === 'number') return type === 'logical' ? compute(a, b) !== 0 : compute(a, b);
    const tracer = hasKind(a, 'traced') ? a.tracer : hasKind(b, 'traced') ? b.tracer : undefined;
    if (!tracer || !operation) return simplifyArray(broadcastArrays(toArray(a), toArray(b), compute, type));
    const addNode = (x: Node, y: Node): Node => tracer.graph.apply(operation, x, y);
    return createTraced(broadcastArrays(toNodes(a, tracer), toNodes(b, tracer), addNode, type), tracer);
  };
}

const defineGraphOperation = (operation: string, type?: ElementType): BinaryFunction =>
  defineElementwise(getOperation(operation).value, operation, type);

const [addReal, subtractReal, multiplyReal, divideElements, raiseElements] = ['+', '-', '*', '/', '^'].map((name) =>
  defineGraphOperation(name),
);
const [isEqualReal, isUnequalReal] = ['==', '!='].map((name) => defineGraphOperation(name, 'logical'));

type ComplexRule = (a: Value, b: Value, c: Value, d: Value) => Value;

/** @param rule Computes the operation on a + bi and c + di. */
function extendToComplex(real: BinaryFunction, rule: ComplexRule): BinaryFunction {
  return (x, y) =>
    hasKind(x, 'complex') || hasKind(y, 'complex') ? rule(...splitComplex(x), ...splitComplex(y)) : real(x, y);
}

const joinParts = (real: Value, imaginary: Value): Value => createComplex(toArray(real), toArray(imaginary));

const defineSum = (add: BinaryFunction): BinaryFunction =>
  extendToComplex(add, (a, b, c, d) => joinParts(add(a, c), add(b, d)));

const defineProduct = (times: BinaryFunction): BinaryFunction =>
  extendToComplex(times, (a, b, c, d) =>
    joinParts(subtractReal(times(a, c), times(b, d)), addReal(times(a, d), times(b, c))),
  );

/** As in MATLAB, an order compares the real parts. */
function defineOrder(operation: string): BinaryFunction {
  const compare = defineGraphOperation(operation, 'logical');
  return extendToComplex(compare, (a, _, c) => compare(a, c));
}

const toLogical = (value: Value): Value =>
  hasKind(value, 'traced') && value.nodes.type === 'logical' ? value : isUnequalReal(value, 0);

const [multiplyLogical, subtractLogical] = ['*', '-'].map((name) => defineGraphOperation(name, 'logical'));
export const negateLogical = (value: Value): Value =>
  typeof value === 'boolean' ? !value : subtractLogical(1, toLogical(value));
const conjoin: BinaryFunction = (a, b) => multiplyLogical(toLogical(a), toLogical(b));
const disjoin: BinaryFunction = (a, b) => negateLogical(conjoin(negateLogical(a), negateLogical(b)));

function multiplyMatrices(a: Value, b: Value): Value {
  if (countElements(a) === 1 || countElements(b) === 1) return multiplyReal(a, b);
  const [left, right] = [getShape(a), getShape(b)];
  if (left.columns !== right.rows)
    throw createOperationError(`The operands of a matrix product are ${describeValue(a)} and ${describeValue(b)}.`);
  spendSteps((reserveElements(left.rows, right.columns) * left.columns) / 16);
  const isPlain = !hasKind(a, 'traced') && !hasKind(b, 'traced') && countElements(a) * countElements(b) > 0;
  if (isPlain) return fromMatrix(multiply(toMatrix(a), toMatrix(b)));
  let total: Value = buildArray({ rows: left.rows, columns: right.columns }, () => 0);
  for (let k = 1; k <= left.columns; k++)
    total = addReal(total, multiplyReal(indexValue(a, [':', k]), indexValue(b, [k, ':'])));
  return total;
}

export const createIdentity = (rows: number, columns = rows): Value =>
  simplifyArray(buildArray({ rows, columns }, (k) => Number(k % rows === Math.floor(k / rows))));

function raiseMatrix(base: Value, exponent: Value): Value {
  if (countElements(base) === 1 && countElements(exponent) === 1) return raiseElements(base, exponent);
  const [{ rows, columns }, power] = [getShape(base), countElements(exponent) === 1 ? toScalar(exponent) : NaN];
  if (rows !== columns || !Number.isInteger(power))
    throw createSubsetError(
      'a MATLAB matrix power other than an integer power of a square matrix',
      'For an elementwise power, write .^',
    );
  let result = createIdentity(rows);
  let factor = power < 0 ? solveLinearSystem(base, result) : base;
  for (let rest = Math.abs(power); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = multiplyMatrices(result, factor);
    if (rest > 1) factor = multiplyMatrices(factor, factor);
  }
  return result;
}

const isEqual = extendToComplex(isEqualReal, (a, b, c, d) => conjoin(isEqualReal(a, c), isEqualReal(b, d)));

const binaryOperators: ReadonlyMap<string, BinaryFunction> = new Map(
  Object.entries({
    '+': defineSum(addReal),
    '-': defineSum(subtractReal),
    '.*': defineProduct(multiplyReal),
    '*': defineProduct(multiplyMatrices),
    './': divideElements,
    '.\\': (a, b) => divideElements(b, a),
    '/': (a, b) =>
      countElements(b) === 1
        ? divideElements(a, b)
        : transposeValue(solveLinearSystem(transposeValue(b), transposeValue(a))),
    '\\': (a, b) => (countElements(a) === 1 ? divideElements(b, a) : solveLinearSystem(a, b)),
    '.^': raiseElements,
    '^': raiseMatrix,
    '==': isEqual,
    '~=': extendToComplex(isUnequalReal, (a, b, c, d) => disjoin(isUnequalReal(a, c), isUnequalReal(b, d))),
    '<': defineOrder('<'),
    '>': defineOrder('>'),
    '<=': defineOrder('<='),
    '>=': defineOrder('>='),
    '&': conjoin,
    '|': disjoin,
  } satisfies Record<string, BinaryFunction>),
);

export function getBinaryOperator(symbol: string): BinaryFunction {
  const operator = binaryOperators.get(symbol);
  if (!operator) throw new Error(`Unknown MATLAB operator "${symbol}".`);
  return operator;
}

/** An elementwise function of one argument. It can be traced if `addNode` adds it to the expression graph. */
export function mapElements(
  value: Value,
  compute: (x: number) => number,
  addNode?: (graph: Builder, node: Node) => Node,
): Value {
  if (typeof value === 'number') return compute(value);
  if (hasKind(value, 'traced') && addNode) {
    const { nodes, tracer } = value;
    return createTraced(
      buildArray(nodes, (i) => addNode(tracer.graph, nodes.data[i])),
      tracer,
    );
  }
  const array = toArray(value);
  return simplifyArray(buildArray(array, (i) => compute(array.data[i])));
}

export const conjugateValue = (value: Value): Value =>
  hasKind(value, 'complex') ? joinParts(value.real, multiplyReal(-1, value.imaginary)) : value;

/** `start:step:stop` */
export function createRange(start: number, step: number, stop: number): Value {
  // The tolerance keeps the last element of 0:0.1:0.3.
  const count = step === 0 ? 0 : Math.floor(((stop - start) / step) * (1 + 4 * Number.EPSILON)) + 1;
  return simplifyArray(buildArray({ rows: 1, columns: count > 0 ? count : 0 }, (i) => start + i * step));
}
