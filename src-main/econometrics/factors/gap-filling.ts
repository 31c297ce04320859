/**
 * Stock and Watson's (2002) EM iteration: replace each missing value by its series' mean plus its common component,
 * estimate both again, and repeat. The estimation step is one sweep of alternating least squares from the last
 * loadings. It lowers the same sum of squares as a new eigendecomposition would, and has the same fixed point.
 */
import { padColumns } from '../../numerics/linear-algebra/blocks.ts';
import { cholesky, choleskySolve } from '../../numerics/linear-algebra/cholesky.ts';
import {
  addMatrixProduct,
  crossProduct,
  dot,
  multiply,
  roundUpToTile,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, concatenate, maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import { createAndersonExtrapolator } from '../../numerics/optimization/anderson.ts';
import { computePrincipalComponents } from './principal-components.ts';

export interface Filling {
  readonly factors: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** The outcome of one EM step. */
interface Step {
  /** The filled values, and then the loadings. */
  readonly state: Float64Array;
  /** The largest change in a filled value, in standard deviations. */
  readonly change: number;
  /** The residual sum of squares, less a constant. */
  readonly loss: number;
}

/** Returns undefined if the factors or the loadings are collinear. */
type StepFunction = (state: Float64Array) => Step | undefined;

/** On `Step.change`. */
const tolerance = 1e-5;
const maxIterations = 1000;
/** Extrapolation starts only below this change, so that it leads to the limit of the plain iteration. */
const extrapolationThreshold = 0.02;
const [extrapolationDepth, maxExtrapolatedSteps] = [12, 100];
/** Extrapolation may move a filled value as far as this many plain steps of the last size would. */
const maxStepMultiple = 200;

/** B (A′A)⁻¹ in the first `count` columns, or undefined if those columns of A are collinear. The others hold zeros. */
function multiplyByInverseGram(b: Matrix, a: Matrix, count: number): Matrix | undefined {
  const gram = crossProduct(a);
  for (let j = count; j < gram.columns; j++) gram.data[j * gram.columns + j] = 1;
  const root = cholesky(gram);
  return root && multiply(b, choleskySolve(root));
}

/** Writes (X − 1 μ′) W to `factors`. */
function projectCentredRows(x: Matrix, means: Float64Array, weights: Matrix, factors: Matrix): void {
  const { data, columns } = factors;
  const offsets = multiply({ rows: 1, columns: x.columns, data: means }, weights).data;
  for (let j = 0; j < columns; j++) data[j] = -offsets[j];
  for (let length = columns; length < data.length; length *= 2) data.copyWithin(length, 0, length);
  addMatrixProduct(x, weights, factors);
}

/** Writes the values into the gaps of X, whose other elements sum to zero in each column. Returns the columns' means. */
function writeGaps({ rows, columns, data }: Matrix, gaps: Int32Array, values: Float64Array): Float64Array {
  const means = new Float64Array(columns);
  for (let k = 0; k < gaps.length; k++) means[gaps[k] % columns] += (data[gaps[k]] = values[k]) / rows;
  return means;
}

/** For each gap, its series' mean plus its common component. */
function predictGaps(gaps: Int32Array, means: Float64Array, factors: Matrix, loadings: Matrix): Float64Array {
  const [values, width] = [new Float64Array(gaps.length), factors.columns];
  for (let k = 0; k < gaps.length; k++) {
    const i = gaps[k] % means.length;
    const t = ((gaps[k] - i) / means.length) | 0;
    let value = means[i];
    for (let j = 0; j < width; j++) value += factors.data[t * width + j] * loadings.data[i * width + j];
    values[k] = value;
  }
  return values;
}

/** The function writes to the gaps of X, and never centres it: the factors sum to zero, so X′F is the same either way. */
function createStepFunction(x: Matrix, gaps: Int32Array, count: number): StepFunction {
  const factors = zeros(x.rows, roundUpToTile(count));
  return (state) => {
    const loadings = { rows: x.columns, columns: factors.columns, data: state.subarray(gaps.length) };
    const weights = multiplyByInverseGram(loadings, loadings, count);
    if (!weights) return undefined;
    const previousMeans = writeGaps(x, gaps, state);
    projectCentredRows(x, previousMeans, weights, factors);
    const values = predictGaps(gaps, previousMeans, factors, loadings);
    const means = writeGaps(x, gaps, values);
    const covariances = crossProduct(x, factors);
    const nextLoadings = multiplyByInverseGram(covariances, factors, count);
    if (!nextLoadings) return undefined;
    return {
      state: concatenate([values, nextLoadings.data]),
      change: maxAbsoluteValue(addScaledVector(values, state, -1)),
      loss: dot(values, values) - x.rows * dot(means, means) - dot(covariances.data, nextLoadings.data),
    };
  };
}

/** Plain steps, until the change is at most `maxChange` or `maxIterations` have been taken in all. */
function iterate(takeStep: StepFunction, from: Step & { iterations: number }, maxChange: number): typeof from {
  let current = from;
  while (current.change > maxChange && current.iterations < maxIterations) {
    const next = takeStep(current.state);
    if (!next) break;
    current = { ...next, iterations: current.iterations + 1 };
  }
  return current;
}

/**
 * Steps from extrapolated states, none of which may raise the loss.
 * @returns Undefined unless they converge near `from`. In a panel whose gaps are poorly determined they may not.
 */
function iterateWithExtrapolation(
  takeStep: StepFunction,
  from: Step & { iterations: number },
  gapCount: number,
): typeof from | undefined {
  let extrapolate = createAndersonExtrapolator(from.state.length, extrapolationDepth);
  let [accepted, point]: [Step, Float64Array] = [from, from.state];
  for (let steps = 1; steps <= maxExtrapolatedSteps; steps++) {
    const next = takeStep(point);
    if (!next || next.loss > accepted.loss + 1e-13 * Math.abs(accepted.loss)) {
      [point, extrapolate] = [accepted.state, createAndersonExtrapolator(from.state.length, extrapolationDepth)];
    } else if (next.change > tolerance) {
      [accepted, point] = [next, extrapolate(point, next.state)];
    } else {
      const distance = maxAbsoluteValue(addScaledVector(next.state.subarray(0, gapCount), from.state, -1));
      return distance <= maxStepMultiple * from.change ? { ...next, iterations: from.iterations + steps } : undefined;
    }
  }
  return undefined;
}

/**
 * @param x Periods × series, standardised, with zeros in the gaps. It is modified, and then restored.
 * @param gapList Indices into `x.data`.
 * @returns Also the value for each gap.
 */
export function fillGaps(x: Matrix, gapList: readonly number[], count: number): Filling & { values: Float64Array } {
  const gaps = new Int32Array(gapList);
  const loadings = padColumns(computePrincipalComponents(x, count).loadings, roundUpToTile(count));
  const takeStep = createStepFunction(x, gaps, count);
  const state = concatenate([new Float64Array(gaps.length), loadings.data]);
  const near = iterate(takeStep, { state, change: Infinity, loss: Infinity, iterations: 0 }, extrapolationThreshold);
  const isExtrapolated = near.change > tolerance && near.change <= extrapolationThreshold;
  const extrapolated = isExtrapolated ? iterateWithExtrapolation(takeStep, near, gaps.length) : undefined;
  const last = extrapolated ?? iterate(takeStep, near, tolerance);
  for (const gap of gaps) x.data[gap] = 0;
  return {
    values: last.state.subarray(0, gaps.length),
    factors: count,
    iterations: last.iterations,
    converged: last.change <= tolerance,
  };
}
