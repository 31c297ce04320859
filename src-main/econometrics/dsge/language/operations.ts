/** The operators and built-in functions of the model language: each operation's value and its exact derivatives. */
import { normalCdf, normalDensity, normalQuantile } from '../../../numerics/distributions/distributions.ts';

/** A node of an expression graph. */
export type Node = number;

export interface Builder {
  addConstant(value: number): Node;
  apply(operation: string, a: Node, b?: Node): Node;
  isVarying(node: Node): boolean;
}

export interface Operation {
  readonly arity: 1 | 2;
  value(a: number, b: number): number;
  /** The derivative of y = f(a, b) with respect to each operand. Empty if it is zero almost everywhere. */
  readonly partials: readonly ((graph: Builder, y: Node, a: Node, b: Node) => Node)[];
}

type Partial = Operation['partials'][number];

const defineUnary = (value: Operation['value'], ...partials: Partial[]): Operation => ({ arity: 1, value, partials });
const defineBinary = (value: Operation['value'], ...partials: Partial[]): Operation => ({ arity: 2, value, partials });
const defineComparison = (test: (a: number, b: number) => boolean): Operation =>
  defineBinary((a, b) => Number(test(a, b)));

const divideConstant = (g: Builder, numerator: number, a: Node): Node => g.apply('/', g.addConstant(numerator), a);
const buildSquare = (g: Builder, a: Node): Node => g.apply('*', a, a);
const buildOnePlusSquare = (g: Builder, a: Node): Node => g.apply('+', g.addConstant(1), buildSquare(g, a));
const buildOneMinusSquare = (g: Builder, a: Node): Node => g.apply('-', g.addConstant(1), buildSquare(g, a));
const buildOne: Partial = (g) => g.addConstant(1);
const buildMinusOne: Partial = (g) => g.addConstant(-1);
const buildErfDerivative: Partial = (g, _, a) =>
  g.apply('*', g.addConstant(2 / Math.sqrt(Math.PI)), g.apply('exp', g.apply('unary-', buildSquare(g, a))));

/** b · a^(b−1). A fixed exponent of zero stays zero, so that the derivatives of a whole power are finite at a = 0. */
const buildPowerDerivative: Partial = (g, _, a, b) => {
  const decrement = g.isVarying(b) ? g.addConstant(1) : g.apply('!=', b, g.addConstant(0));
  return g.apply('*', b, g.apply('^', a, g.apply('-', b, decrement)));
};

// prettier-ignore
export const operations: ReadonlyMap<string, Operation> = new Map(Object.entries({
  '+': defineBinary((a, b) => a + b, buildOne, buildOne),
  '-': defineBinary((a, b) => a - b, buildOne, buildMinusOne),
  '*': defineBinary((a, b) => a * b, (_g, _y, _a, b) => b, (_g, _y, a) => a),
  '/': defineBinary((a, b) => a / b, (g, _y, _a, b) => divideConstant(g, 1, b), (g, y, _a, b) => g.apply('unary-', g.apply('/', y, b))),
  '^': defineBinary(
    Math.pow,
    buildPowerDerivative,
    (g, y, a) => g.apply('*', y, g.apply('log', a)),
  ),
  'unary-': defineUnary((a) => -a, buildMinusOne),
  '<': defineComparison((a, b) => a < b),
  '>': defineComparison((a, b) => a > b),
  '<=': defineComparison((a, b) => a <= b),
  '>=': defineComparison((a, b) => a >= b),
  '==': defineComparison((a, b) => a === b),
  '!=': defineComparison((a, b) => a !== b),
  // At a tie, Dynare takes the derivative of the second operand.
  max: defineBinary(Math.max, (g, _, a, b) => g.apply('>', a, b), (g, _, a, b) => g.apply('<=', a, b)),
  min: defineBinary(Math.min, (g, _, a, b) => g.apply('<', a, b), (g, _, a, b) => g.apply('>=', a, b)),
  // b where the indicator a is not zero, and otherwise 0, even if b is not finite.
  when: defineBinary((a, b) => (a === 0 ? 0 : b), (g) => g.addConstant(0), (_g, _y, a) => a),
  // The list a of a numerical function's arguments, with b appended. It records the dependence, and has no value of its own.
  'argument-list': defineBinary(() => 0),
  exp: defineUnary(Math.exp, (_, y) => y),
  log: defineUnary(Math.log, (g, _, a) => divideConstant(g, 1, a)),
  ln: defineUnary(Math.log, (g, _, a) => divideConstant(g, 1, a)),
  // log(a) − log(b). It is real for two negative operands too, since the imaginary parts cancel.
  'log-log': defineBinary(
    (a, b) => (a < 0 && b < 0 ? Math.log(-a) - Math.log(-b) : Math.log(a) - Math.log(b)),
    (g, _, a) => divideConstant(g, 1, a),
    (g, _y, _a, b) => divideConstant(g, -1, b),
  ),
  log10: defineUnary(Math.log10, (g, _, a) => divideConstant(g, Math.LOG10E, a)),
  sqrt: defineUnary(Math.sqrt, (g, y) => divideConstant(g, 0.5, y)),
  cbrt: defineUnary(Math.cbrt, (g, y) => divideConstant(g, 1 / 3, buildSquare(g, y))),
  abs: defineUnary(Math.abs, (g, _, a) => g.apply('sign', a)),
  sign: defineUnary(Math.sign),
  sin: defineUnary(Math.sin, (g, _, a) => g.apply('cos', a)),
  cos: defineUnary(Math.cos, (g, _, a) => g.apply('unary-', g.apply('sin', a))),
  tan: defineUnary(Math.tan, (g, y) => buildOnePlusSquare(g, y)),
  asin: defineUnary(Math.asin, (g, _, a) => divideConstant(g, 1, g.apply('sqrt', buildOneMinusSquare(g, a)))),
  acos: defineUnary(Math.acos, (g, _, a) => divideConstant(g, -1, g.apply('sqrt', buildOneMinusSquare(g, a)))),
  atan: defineUnary(Math.atan, (g, _, a) => divideConstant(g, 1, buildOnePlusSquare(g, a))),
  sinh: defineUnary(Math.sinh, (g, _, a) => g.apply('cosh', a)),
  cosh: defineUnary(Math.cosh, (g, _, a) => g.apply('sinh', a)),
  tanh: defineUnary(Math.tanh, (g, y) => buildOneMinusSquare(g, y)),
  asinh: defineUnary(Math.asinh, (g, y) => divideConstant(g, 1, g.apply('cosh', y))),
  acosh: defineUnary(Math.acosh, (g, y) => divideConstant(g, 1, g.apply('sinh', y))),
  atanh: defineUnary(Math.atanh, (g, _, a) => divideConstant(g, 1, buildOneMinusSquare(g, a))),
  erfc: defineUnary((a) => 2 * normalCdf(-Math.SQRT2 * a), (g, y, a, b) => g.apply('unary-', buildErfDerivative(g, y, a, b))),
  erf: defineUnary((a) => 2 * normalCdf(Math.SQRT2 * a) - 1, buildErfDerivative),
  normcdf: defineUnary(normalCdf, (g, _, a) => g.apply('normpdf', a)),
  norminv: defineUnary(normalQuantile, (g, y) => divideConstant(g, 1, g.apply('normpdf', y))),
  normpdf: defineUnary((a) => normalDensity(a), (g, y, a) => g.apply('unary-', g.apply('*', a, y))),
}));

export function getOperation(name: string): Operation {
  const operation = operations.get(name);
  if (!operation) throw new Error(`Unknown operation name "${name}".`);
  return operation;
}

/** Whether a model can call `name`, in lower case, without declaring it. Any other call is of a MATLAB function. */
export const isBuiltinName = (name: string): boolean =>
  (operations.has(name) && name !== 'when') || /^(steady_state|diff|expectation|adl|(var|pac)_expectation)$/.test(name);
