/** Fits a transport map to draws, one layer after another. A nonlinear term enters only if it is significant. */
import { cholesky, choleskySolve, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  column,
  crossProduct,
  dot,
  fromRows,
  multiply,
  row,
  selectRows,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { mean, range, sum } from '../../../numerics/statistics.ts';
import type { Shape } from '../kernel.ts';
import { fitMarginalMap, mapValueToScore } from './marginal-map.ts';
import { createLinearMap, saturate, type Conditional, type TransportMap } from './transport-map.ts';

/** The t statistics at which a term enters. A shift has far more candidates than a scale. */
const shiftThreshold = 3.5;
const scaleThreshold = 2;
const maxTermCount = 8;
/** Multiplies every conditional variance: a proposal that is too narrow costs far more than one that is too wide. */
const varianceInflation = 1.06;
/** The prior correlations count as this many effective draws for each coordinate. */
const priorDrawsPerCoordinate = 12;

/** Subtracts the mean and divides by the standard deviation, in place, and returns both. */
function standardiseInPlace(values: Float64Array): { mean: number; sd: number } {
  const centre = mean(values);
  for (let t = 0; t < values.length; t++) values[t] -= centre;
  const sd = Math.sqrt(dot(values, values) / values.length) || 1;
  for (let t = 0; t < values.length; t++) values[t] /= sd;
  return { mean: centre, sd };
}

function multiplyElements(
  a: Float64Array,
  b: Float64Array,
  product: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let t = 0; t < a.length; t++) product[t] = a[t] * b[t];
  return product;
}

/**
 * Coordinates that determine the variance of others come first, since a conditional depends only on earlier ones.
 * @param scores A row for each coordinate, like `features`.
 */
function chooseOrder(scores: Matrix, features: Matrix, precision: Matrix): number[] {
  const squares = multiply(precision, scores);
  multiplyElements(squares.data, squares.data, squares.data);
  const indices = range(0, scores.rows - 1);
  for (const i of indices) standardiseInPlace(row(squares, i));
  const effects = multiply(features, transpose(squares));
  const priorities = indices.map((i) => sum(indices.map((j) => at(effects, i, j) ** 2 - at(effects, j, i) ** 2)));
  return indices.sort((a, b) => priorities[b] - priorities[a]);
}

/** Forward selection among the products of two features. It subtracts the fitted terms from `residuals`. */
function fitShiftTerms(residuals: Float64Array, features: Matrix, minCorrelation: number): Conditional['shiftTerms'] {
  const { rows: count, columns: drawCount } = features;
  const weighted = zeros(count, drawCount);
  for (let j = 0; j < count; j++) multiplyElements(row(features, j), residuals, row(weighted, j));
  const moments = multiply(weighted, transpose(features));
  const candidates = range(0, count - 1)
    .flatMap((first) =>
      range(0, first).map((second) => ({ first, second, size: Math.abs(at(moments, first, second)) })),
    )
    .sort((a, b) => b.size - a.size)
    .slice(0, 2 * maxTermCount);
  const terms = [];
  const product = new Float64Array(drawCount);
  for (const { first, second, size } of candidates) {
    if (terms.length === maxTermCount || size < 0.5 * minCorrelation * drawCount) break;
    const moment = standardiseInPlace(multiplyElements(row(features, first), row(features, second), product));
    const slope = dot(product, residuals) / drawCount;
    if (Math.abs(slope) < minCorrelation) continue;
    for (let t = 0; t < drawCount; t++) residuals[t] -= slope * (product[t] + moment.mean / moment.sd);
    terms.push({ first, second, coefficient: slope / moment.sd });
  }
  return terms;
}

/** Forward selection by scoring steps of the normal likelihood. It divides `residuals` by the fitted scales. */
function fitScaleTerms(residuals: Float64Array, features: Matrix, minCorrelation: number): Conditional['scaleTerms'] {
  const terms = [];
  const squares = new Float64Array(residuals.length);
  while (terms.length < maxTermCount) {
    standardiseInPlace(multiplyElements(residuals, residuals, squares));
    const moments = range(0, features.rows - 1).map((j) => dot(row(features, j), squares) / squares.length);
    const sizes = moments.map(Math.abs);
    const index = sizes.indexOf(Math.max(...sizes));
    if (index < 0 || sizes[index] < minCorrelation) break;
    const [feature, coefficient] = [row(features, index), 0.8 * moments[index]];
    for (let t = 0; t < residuals.length; t++) residuals[t] *= Math.exp(-coefficient * feature[t]);
    terms.push({ index, coefficient });
  }
  return terms;
}

/** @param features A row for each earlier coordinate. */
function fitConditional(innovations: Float64Array, features: Matrix, effectiveSize: number): Conditional {
  const residuals = innovations.slice();
  const standardError = 1 / Math.sqrt(effectiveSize);
  const linear = standardiseInPlace(residuals);
  const terms = features.rows > 0 ? fitShiftTerms(residuals, features, shiftThreshold * standardError) : [];
  const curved = standardiseInPlace(residuals);
  const scaleTerms = fitScaleTerms(residuals, features, scaleThreshold * standardError);
  const variance = (linear.sd * curved.sd) ** 2 * (dot(residuals, residuals) / residuals.length);
  // The residuals of a fit understate the variance out of sample.
  const overfit = (features.rows + 2 * (terms.length + scaleTerms.length)) / effectiveSize;
  return {
    shift: linear.mean + linear.sd * curved.mean,
    shiftTerms: terms.map((term) => ({ ...term, coefficient: linear.sd * term.coefficient })),
    logScale: Math.log(varianceInflation * variance * (1 + Math.min(0.25, overfit))) / 2,
    scaleTerms,
  };
}

/**
 * Undefined if a coordinate never varies.
 * @param draws A row for each draw.
 * @param effectiveSize The effective sample size of `draws`.
 * @param prior The fitted correlations are shrunk towards its correlations.
 */
export function fitTransportMap(draws: Matrix, effectiveSize: number, prior: Shape): TransportMap | undefined {
  const n = draws.columns;
  const columns = range(0, n - 1).map((j) => column(draws, j));
  if (columns.some((values) => values.every((value) => value === values[0]))) return undefined;
  const marginals = columns.map((values) => fitMarginalMap(values, effectiveSize));
  const scores = fromRows(columns.map((values, j) => values.map((value) => mapValueToScore(marginals[j], value))));
  const features = { ...scores, data: scores.data.map(saturate) };
  const sampled = crossProduct(transpose(scores));
  const expected = crossProduct(transpose(createLinearMap(prior).factor));
  const weight = effectiveSize / (effectiveSize + priorDrawsPerCoordinate * n);
  const factorInOrder = (order: readonly number[]): Matrix | undefined =>
    cholesky(
      buildMatrix(n, n, (i, j) => {
        const [a, b] = [order[i], order[j]];
        return (weight * at(sampled, a, b)) / draws.rows + (1 - weight) * at(expected, a, b);
      }),
    );
  const unordered = factorInOrder(range(0, n - 1));
  const order = unordered && chooseOrder(scores, features, choleskySolve(unordered));
  const factor = order && factorInOrder(order);
  if (!factor) return undefined;
  const innovations = multiply(
    solveLower(
      factor,
      buildMatrix(n, n, (i, j) => Number(order[i] === j)),
    ),
    scores,
  );
  const ordered = selectRows(features, order);
  return {
    order,
    marginals: order.map((j) => marginals[j]),
    factor,
    conditionals: order.map((_, i) => fitConditional(row(innovations, i), sliceRows(ordered, 0, i), effectiveSize)),
  };
}
