/**
 * The exact likelihood of a regression with ARIMA errors, as a weighted least-squares problem. Applied with zero
 * presample values, the filter δ(L) φ(L) / θ(L) gives innovations that are linear in three sets of unknowns:
 *
 * - the presample terms, which have their stationary distribution;
 * - a disturbance in each noisy period, whose variance is infinite for a missing value (Gómez, Maravall and Peña 1999);
 * - the regression coefficients.
 *
 * One Cholesky factor integrates out the first two and maximises over the third. A forecast is a missing value.
 */
import { choleskyInPlace } from '../../../numerics/linear-algebra/cholesky.ts';
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createInitialStateFactoriser } from './initial-state.ts';
import { createPolynomialExpander, listGroupSizes, type ArimaOrder } from './polynomials.ts';

interface DifferencedColumn {
  readonly values: Float64Array;
  /** The values before this row are zero. */
  readonly start: number;
}

/** All of it is differenced. */
export interface ArimaProblem {
  /** The dummies of the noisy periods, then the regressors, then the response. */
  readonly columns: readonly DifferencedColumn[];
  /** One for each dummy, relative to the innovation variance. */
  readonly noiseVariances: readonly number[];
  /** The relative standard deviation of each innovation. */
  readonly scales: Float64Array;
}

/** Each evaluation overwrites what the previous one left in `factor` and for the other methods. */
export interface ArimaLikelihood {
  /** Maximised over the regression coefficients and the innovation variance; −∞ if the model is not stationary. */
  evaluate(coefficients: Float64Array): number;
  /** The Cholesky factor of the cross products of the standardised presample terms and the columns. */
  readonly factor: Matrix;
  readonly stateCount: number;
  /** Differenced observations that are not missing. */
  readonly observationCount: number;
  /** @param unknowns One for each row of `factor` but the last. */
  computeInnovations(unknowns: Float64Array): Float64Array;
}

/** The response to an impulse counts as zero once it stays below this. */
const negligibleWeight = 1e-11;

/** The lags that a polynomial can have, and so the only ones that its filter visits. */
function listLags(count: number, seasonalCount: number, period: number): Int32Array {
  const lags = new Set<number>();
  for (let j = 0; j <= seasonalCount; j++) for (let i = 0; i <= count; i++) lags.add(i + j * period);
  return Int32Array.from(lags).sort().subarray(1);
}

function sumProducts(x: Float64Array, xOffset: number, y: Float64Array, yOffset: number, count: number): number {
  let even = 0;
  let odd = 0;
  let t = 0;
  for (; t + 1 < count; t += 2) {
    even += x[xOffset + t] * y[yOffset + t];
    odd += x[xOffset + t + 1] * y[yOffset + t + 1];
  }
  return even + odd + (t < count ? x[xOffset + t] * y[yOffset + t] : 0);
}

function addDelayed(output: Float64Array, input: Float64Array, lag: number, weight: number, first: number): void {
  for (let t = first; t < output.length; t++) output[t] += weight * input[t - lag];
}

/** Applies the inverse of 1 + Σ weights · L^lags in place, from index `first`. It flushes tiny values, since subnormals are slow. */
function divideByPolynomial(series: Float64Array, lags: Int32Array, weights: Float64Array, first: number): void {
  for (let t = first; lags.length > 0 && t < series.length; t++) {
    let value = series[t];
    for (let k = lags.length - 1; k >= 0; k--) value -= weights[k] * series[t - lags[k]];
    series[t] = Math.abs(value) < 1e-100 ? 0 : value;
  }
}

export function createArimaLikelihood(problem: ArimaProblem, model: ArimaOrder): ArimaLikelihood {
  const { columns, noiseVariances, scales } = problem;
  const [p, q, seasonalP, seasonalQ] = listGroupSizes(model);
  const [arLags, maLags] = [listLags(p, seasonalP, model.period), listLags(q, seasonalQ, model.period)];
  const [arDegree, maDegree] = [arLags.at(-1) ?? 0, maLags.at(-1) ?? 0];
  const [rowCount, stateCount] = [scales.length, Math.max(arDegree, maDegree)];
  const size = stateCount + columns.length;
  const [expand, factoriseState] = [createPolynomialExpander(model), createInitialStateFactoriser(arDegree, maDegree)];
  // Every series has `stateCount` zeros before row 0, so that no lag needs a bounds check.
  const width = stateCount + rowCount;
  const createSeries = (): Float64Array => new Float64Array(width);
  const [inputs, filtered] = [columns.map(createSeries), columns.map(createSeries)];
  columns.forEach(({ values }, j) => inputs[j].set(values, stateCount));
  const [impulse, weighted, backward] = [createSeries(), createSeries(), createSeries()];
  /** The coefficients at `arLags` and at `maLags`. */
  const [arWeights, maWeights] = [new Float64Array(arLags.length), new Float64Array(maLags.length)];
  const [factor, raw] = [zeros(size, size), new Float64Array(size * stateCount)];
  const scaledRows = Int32Array.from(scales.keys()).filter((t) => scales[t] !== 1);
  const weights = scales.map((scale) => scale ** -2);
  const observationCount = rowCount - noiseVariances.filter((variance) => variance === Infinity).length;
  const constantTerms =
    observationCount * (1 + Math.log(2 * Math.PI)) +
    [...scales.map((scale) => scale * scale), ...noiseVariances.filter(Number.isFinite)].reduce(
      (total, variance) => total + Math.log(variance),
      0,
    );
  let stateFactor: Matrix | undefined;

  function filterColumn(j: number): void {
    const first = stateCount + columns[j].start;
    const [input, output] = [inputs[j], filtered[j]];
    output.set(input);
    for (let k = 0; k < arLags.length; k++) addDelayed(output, input, arLags[k], arWeights[k], first);
    divideByPolynomial(output, maLags, maWeights, first);
  }

  /** Writes the weights of 1 / θ(L), and returns how many are not negligible. */
  function computeImpulse(): number {
    impulse.fill(0)[stateCount] = 1;
    let length = 1;
    for (let t = stateCount + 1; t < width && t - stateCount < length + maDegree; t++) {
      let value = 0;
      for (let k = maLags.length - 1; k >= 0; k--) value -= maWeights[k] * impulse[t - maLags[k]];
      impulse[t] = value;
      if (Math.abs(value) > negligibleWeight) length = t - stateCount + 1;
    }
    return length;
  }

  /**
   * Writes into row `row` of `raw` the products of `series` with each delayed impulse, by applying 1 / θ(L) backwards.
   * @param length Of the impulse.
   */
  function computeImpulseProducts(series: Float64Array, length: number, row: number): void {
    const end = Math.min(rowCount, length + stateCount);
    backward.fill(0, end, end + stateCount);
    for (let t = end - 1; t >= 0; t--) {
      let value = series[stateCount + t];
      for (let k = maLags.length - 1; k >= 0; k--) value -= maWeights[k] * backward[t + maLags[k]];
      backward[t] = value;
    }
    for (let j = 0; j < stateCount; j++) raw[row * stateCount + j] = backward[j];
  }

  /** Row i of `raw` gets the products of unknown i with each presample term, which enters as a delayed impulse. */
  function computeStateProducts(length: number): void {
    computeImpulseProducts(impulse, length, 0);
    for (let i = 1; i < stateCount; i++) raw[i * stateCount] = raw[i];
    for (let i = 1; i < stateCount; i++)
      for (let j = 1; j <= i; j++)
        raw[i * stateCount + j] = raw[(i - 1) * stateCount + j - 1] - impulse[width - i] * impulse[width - j];
    for (let k = 0; k < scaledRows.length && scaledRows[k] < length + stateCount; k++) {
      const t = stateCount + scaledRows[k];
      for (let i = 0; i < stateCount; i++) {
        const excess = (1 - weights[scaledRows[k]]) * impulse[t - i];
        for (let j = 0; j <= i; j++) raw[i * stateCount + j] -= excess * impulse[t - j];
      }
    }
    for (let i = 0; i < stateCount; i++) for (let j = 0; j < i; j++) raw[j * stateCount + i] = raw[i * stateCount + j];
  }

  function computeColumnProducts(i: number, length: number): void {
    const row = stateCount + i;
    weighted.set(filtered[i]);
    for (let k = 0; k < scaledRows.length; k++) weighted[stateCount + scaledRows[k]] *= weights[scaledRows[k]];
    computeImpulseProducts(weighted, length, row);
    for (let j = 0; j <= i; j++) {
      const first = stateCount + Math.max(columns[i].start, columns[j].start);
      factor.data[row * size + stateCount + j] = sumProducts(weighted, first, filtered[j], first, width - first);
    }
    if (i < noiseVariances.length) factor.data[row * size + row] += 1 / noiseVariances[i];
  }

  /** Changes from the presample terms u to independent standard normal z, where u = `root` · z. */
  function standardiseState(root: Float64Array): void {
    const { data } = factor;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < stateCount && j <= i; j++) {
        let total = 0;
        for (let k = j; k < stateCount; k++) total += raw[i * stateCount + k] * root[k * stateCount + j];
        data[i * size + j] = total;
      }
    }
    for (let i = 0; i < stateCount; i++) {
      for (let j = 0; j <= i; j++) {
        let total = i === j ? 1 : 0;
        for (let k = i; k < stateCount; k++) total += root[k * stateCount + i] * data[k * size + j];
        data[i * size + j] = total;
      }
    }
  }

  function evaluate(coefficients: Float64Array): number {
    const polynomials = expand(coefficients);
    stateFactor = factoriseState(polynomials);
    if (!stateFactor) return -Infinity;
    for (let k = 0; k < arLags.length; k++) arWeights[k] = polynomials.ar[arLags[k]];
    for (let k = 0; k < maLags.length; k++) maWeights[k] = polynomials.ma[maLags[k]];
    const length = computeImpulse();
    computeStateProducts(length);
    for (let j = 0; j < columns.length; j++) {
      filterColumn(j);
      computeColumnProducts(j, length);
    }
    standardiseState(stateFactor.data);
    if (!choleskyInPlace(factor, 1e-15)) return -Infinity;
    let total = 0.5 * observationCount * Math.log(factor.data[size * size - 1] ** 2 / observationCount);
    for (let i = 0; i < stateCount + noiseVariances.length; i++) total += Math.log(factor.data[i * size + i]);
    return -0.5 * constantTerms - total;
  }

  function computeInnovations(unknowns: Float64Array): Float64Array {
    const innovations = filtered[columns.length - 1].slice(stateCount);
    const subtract = (series: Float64Array, offset: number, weight: number): void => {
      for (let t = 0; t < rowCount; t++) innovations[t] -= weight * series[offset + t];
    };
    for (let i = 0; stateFactor && i < stateCount; i++)
      subtract(impulse, stateCount - i, sumProducts(stateFactor.data, i * stateCount, unknowns, 0, i + 1));
    for (let j = 0; j < columns.length - 1; j++) subtract(filtered[j], stateCount, unknowns[stateCount + j]);
    return innovations;
  }

  return { evaluate, factor, stateCount, observationCount, computeInnovations };
}
