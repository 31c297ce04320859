/**
 * The log likelihood of likelihood.ts by a Kalman filter, whose time does not grow with the number of dummies. After
 * φ(L) is applied, a column is θ(L) e(t) + φ(L) δ(L) γ(t) plus the presample terms, where γ is the disturbance of a
 * noisy period. Element i of the state is the sum of the past terms that enter i periods ahead.
 */
import { choleskyInPlace } from '../../../numerics/linear-algebra/cholesky.ts';
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../../numerics/statistics.ts';
import { createInitialStateFactoriser } from './initial-state.ts';
import type { ArimaProblem } from './likelihood.ts';
import { buildDifferencePolynomial, createPolynomialExpander, listGroupSizes, type ArimaOrder } from './polynomials.ts';

/** Moves the lower triangle one row up and one column left, and subtracts gains · cross′. */
function shiftCovariance(covariance: Float64Array, gains: Float64Array, cross: Float64Array, size: number): void {
  const width = gains.length;
  for (let i = 0; i < size; i++) {
    const gain = gains[i];
    const target = i * width;
    const source = target + width + 1;
    for (let j = 0; j <= i; j++) covariance[target + j] = covariance[source + j] - gain * cross[j];
  }
}

/** The function returned equals `ArimaLikelihood.evaluate` wherever the regression is identified. */
export function createArimaFilter(problem: ArimaProblem, model: ArimaOrder): (coefficients: Float64Array) => number {
  const { noiseVariances, scales } = problem;
  const [p, q, seasonalP, seasonalQ] = listGroupSizes(model);
  const [arDegree, maDegree] = [p + seasonalP * model.period, q + seasonalQ * model.period];
  const [expand, factoriseState] = [createPolynomialExpander(model), createInitialStateFactoriser(arDegree, maDegree)];
  const difference = buildDifferencePolynomial(model);
  const stateCount = Math.max(arDegree + difference.length - 1, maDegree);
  // A dummy in a period that is lost to differencing stays a column, like the regressors and the response.
  const columns = problem.columns.filter(({ start }) => start === 0).map(({ values }) => values);
  const columnVariances = noiseVariances.filter((_, j) => problem.columns[j].start === 0);
  const noiseByRow = new Float64Array(scales.length);
  noiseVariances.forEach((variance, j) => {
    if (j >= columnVariances.length) noiseByRow[problem.columns[j].start] = variance;
  });
  const observationCount = scales.length - noiseVariances.filter((variance) => variance === Infinity).length;
  const constantTerms =
    observationCount * (1 + Math.log(2 * Math.PI)) + sum(columnVariances.filter(Number.isFinite).map(Math.log));

  // Each has a last element that stays zero, so that shifting the state needs no bounds check.
  const width = stateCount + 1;
  const createVector = (): Float64Array => new Float64Array(width);
  const [theta, noiseLoadings, cross, gains, remainders] = Array.from({ length: 5 }, createVector);
  const means = columns.map(createVector);
  /** Only the lower triangle is used. */
  const covariance = new Float64Array(width * width);
  const [errors, products] = [new Float64Array(columns.length), zeros(columns.length, columns.length)];

  function resetState({ rows: size, data: root }: Matrix): void {
    for (const values of [covariance, products.data, ...means]) values.fill(0);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++)
        for (let k = 0; k <= j; k++) covariance[i * width + j] += root[i * size + k] * root[j * size + k];
    columnVariances.forEach((variance, j) => (products.data[j * columns.length + j] = 1 / variance));
  }

  /**
   * Advances the first `size` elements of the state's covariance past row t, and writes `gains`.
   * @returns The variance of the prediction error, which is infinite for a missing value.
   */
  function updateCovariance(t: number, size: number): number {
    const innovationVariance = scales[t] * scales[t];
    const variance = covariance[0] + innovationVariance;
    for (let i = 0; i < size; i++) {
      cross[i] = covariance[(i + 1) * width] + theta[i] * innovationVariance;
      gains[i] = cross[i] / variance;
    }
    shiftCovariance(covariance, gains, cross, size);
    for (let i = 0; i < size; i++) {
      const loading = theta[i] * innovationVariance;
      for (let j = 0; loading !== 0 && j <= i; j++) covariance[i * width + j] += loading * theta[j];
    }
    if (noiseByRow[t] === 0) return variance;
    const noiseShare = 1 / (1 + variance / noiseByRow[t]);
    for (let i = 0; i < size; i++) {
      remainders[i] = noiseLoadings[i] - gains[i];
      gains[i] += noiseShare * remainders[i];
      for (let j = 0; j <= i; j++) covariance[i * width + j] += noiseShare * variance * remainders[i] * remainders[j];
    }
    return variance + noiseByRow[t];
  }

  return (coefficients) => {
    const { ar, ma } = expand(coefficients);
    const root = factoriseState({ ar, ma });
    if (!root) return -Infinity;
    resetState(root);
    theta.set(ma.subarray(1));
    noiseLoadings.fill(0);
    for (let i = 0; i <= arDegree; i++)
      for (let j = i === 0 ? 1 : 0; j < difference.length; j++) noiseLoadings[i + j - 1] += ar[i] * difference[j];
    const arLags = Int32Array.from(ar.keys()).filter((lag) => ar[lag] !== 0);
    let logDeterminant = 0;
    // The state is zero from element `size` on.
    for (let t = 0, size = stateCount; t < scales.length; t++) {
      if (noiseByRow[t] > 0) size = stateCount;
      const variance = updateCovariance(t, size);
      if (variance !== Infinity) logDeterminant += Math.log(variance);
      for (let j = 0; j < columns.length; j++) {
        const mean = means[j];
        const values = columns[j];
        let error = -mean[0];
        for (let k = 0; k < arLags.length && arLags[k] <= t; k++) error += ar[arLags[k]] * values[t - arLags[k]];
        for (let i = 0; i < size; i++) mean[i] = mean[i + 1] + gains[i] * error;
        errors[j] = error;
        for (let k = 0; k <= j; k++) products.data[j * columns.length + k] += (error * errors[k]) / variance;
      }
      if (size > maDegree && noiseByRow[t] === 0) size--;
    }
    if (!(logDeterminant < Infinity) || !choleskyInPlace(products, 1e-15)) return -Infinity;
    for (let j = 0; j < columnVariances.length; j++)
      logDeterminant += 2 * Math.log(products.data[j * columns.length + j]);
    const residualVariance = products.data[products.data.length - 1] ** 2 / observationCount;
    return -0.5 * (constantTerms + logDeterminant + observationCount * Math.log(residualVariance));
  };
}
