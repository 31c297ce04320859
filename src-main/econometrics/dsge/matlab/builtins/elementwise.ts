/** Mathematical functions that apply to each element. */
import {
  betaCdf,
  betaQuantile,
  gammaProbability,
  gammaQuantile,
  logGamma,
  studentTCdf,
  studentTQuantile,
} from '../../../../numerics/distributions/distributions.ts';
import { getOperation } from '../../language/operations.ts';
import { spendSteps } from '../budget.ts';
import { broadcastArrays, conjugateValue, defineElementwise, mapElements } from '../operators.ts';
import { buildArray, countElements, hasKind, simplifyArray, splitComplex, toArray, type Value } from '../values.ts';
import { defineBinary, defineBuiltin, defineUnary, mapBuiltins, type Builtins } from './define.ts';

/** The cost of a special function, which sums a series or iterates. */
const specialFunctionSteps = 200;

function defineTraceable(operation: string): (value: Value) => Value {
  const { value: compute } = getOperation(operation);
  return (value) =>
    mapElements(
      value,
      (x) => compute(x, x),
      (graph, node) => graph.apply(operation, node),
    );
}

const sharedNames = 'exp log log10 sqrt cbrt sign sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc';
const traceableOperations = {
  ...Object.fromEntries(sharedNames.split(' ').map((name) => [name, name])),
  stdnormal_cdf: 'normcdf',
  stdnormal_pdf: 'normpdf',
  stdnormal_inv: 'norminv',
};

function computeGamma(x: number): number {
  if (x < 0) return Number.isInteger(x) ? Infinity : Math.PI / (Math.sin(Math.PI * x) * computeGamma(1 - x));
  const value = Math.exp(logGamma(x));
  return Number.isInteger(x) ? Math.round(value) : value;
}

const realFunctions: Record<string, (x: number) => number> = {
  floor: Math.floor,
  ceil: Math.ceil,
  fix: Math.trunc,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  log2: Math.log2,
  log1p: Math.log1p,
  expm1: Math.expm1,
  gamma: computeGamma,
  gammaln: logGamma,
};

const tests: Record<string, (x: number) => boolean> = {
  isnan: Number.isNaN,
  isinf: (x) => Math.abs(x) === Infinity,
  isfinite: Number.isFinite,
  logical: (x) => x !== 0,
};

const binaryFunctions: Record<string, (a: number, b: number) => number> = {
  atan2: Math.atan2,
  mod: (a, b) => (b === 0 ? a : a - Math.floor(a / b) * b),
  rem: (a, b) => a % b,
};

const specialFunctions: Record<string, (...args: number[]) => number> = {
  gammainc: (x, shape) => (x === 0 ? 0 : gammaProbability(x, shape, 'lower')),
  gammaincinv: (probability, shape) => gammaQuantile(probability, shape, 1),
  betainc: (x, a, b) => betaCdf(x, a, b),
  betaincinv: (probability, a, b) => betaQuantile(probability, a, b),
  tcdf: (x, degrees) => studentTCdf(x, degrees),
  tinv: (probability, degrees) => studentTQuantile(probability, degrees),
};

function applySpecialFunction(compute: (...args: number[]) => number, args: readonly Value[]): Value {
  const arrays = args.map(toArray);
  const shape = arrays.reduce((a, b) => broadcastArrays(a, b, () => 0));
  const expanded = arrays.map((array) => broadcastArrays(array, shape, (x) => x).data);
  spendSteps(specialFunctionSteps * countElements(shape));
  const computeElement = (values: number[]): number =>
    // The series need not converge in reasonable time for larger shapes.
    values.slice(1).every((value) => value > 0 && value < 1e9) && !Number.isNaN(values[0]) ? compute(...values) : NaN;
  return simplifyArray(buildArray(shape, (i) => computeElement(expanded.map((data) => data[i]))));
}

const computeRealAbs = defineTraceable('abs');
const computeModulus = defineElementwise(Math.hypot);

export const elementwiseBuiltins: Builtins = {
  ...mapBuiltins(traceableOperations, (operation) => defineUnary(defineTraceable(operation))),
  ...mapBuiltins(realFunctions, (compute) => defineUnary((value) => mapElements(value, compute))),
  ...mapBuiltins(binaryFunctions, (compute) => defineBinary(defineElementwise(compute))),
  ...mapBuiltins(specialFunctions, (compute) =>
    defineBuiltin(compute.length, compute.length, (args) => applySpecialFunction(compute, args)),
  ),
  ...mapBuiltins(tests, (test) =>
    defineUnary((value) => {
      const array = toArray(value);
      return simplifyArray(buildArray(array, (i) => Number(test(array.data[i])), 'logical'));
    }),
  ),
  abs: defineUnary((value) =>
    hasKind(value, 'complex') ? computeModulus(value.real, value.imaginary) : computeRealAbs(value),
  ),
  double: defineUnary((value) => mapElements(value, Number, (_, node) => node)),
  conj: defineUnary(conjugateValue),
  real: defineUnary((value) => (hasKind(value, 'complex') ? simplifyArray(value.real) : value)),
  // NaN also stands for the complex value of a root or logarithm of a negative number.
  imag: defineUnary((value) =>
    hasKind(value, 'complex')
      ? simplifyArray(splitComplex(value)[1])
      : mapElements(value, (x) => (Number.isNaN(x) ? x : 0)),
  ),
  isreal: defineUnary((value) => !hasKind(value, 'complex') && !toArray(value).data.some(Number.isNaN)),
};
