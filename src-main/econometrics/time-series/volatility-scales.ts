/**
 * Extreme periods of one series, and the scale s(t) of its innovations: a data-dated variant of Lenza and Primiceri
 * (2022). With z(t) the absolute residual of an AR(2) divided by its standard deviation,
 *
 *     s(t) = max(1, max over τ ≤ t with z(τ) > 5 of 1 + (z(τ) − 1) ρ^(t − τ))
 *
 * The AR(2) is refitted with weights 1 / s² until s converges. Nothing but the given values is used.
 */
import { bindKernel } from '../../numerics/native.ts';
import { summariseObservedValues } from '../../numerics/observed-summary.ts';
import { mean, dropMissing, standardDeviation } from '../../numerics/statistics.ts';

export interface VolatilityRule {
  readonly rowsPerYear: number;
  /** Rows that count as extreme whatever their z. */
  readonly addedRows?: readonly number[];
  /** Rows that never count as extreme. */
  readonly excludedRows?: readonly number[];
}

export interface SeriesVolatility {
  /** s(t) ≥ 1, one for each row. */
  readonly scales: Float64Array;
  /** Ascending. Empty if and only if every scale is 1. */
  readonly extremeRows: readonly number[];
  /** ρ, per row. */
  readonly decay: number;
  /** No future scale is lower. Above 1 while the residuals that follow an extreme period stay large. */
  readonly minForecastScale: number;
}

const extremeThreshold = 5;
const quarterlyDecay = 0.2;
/** For this many years after an extreme period, the last year's z, each capped at `maxRecentZ`, set a floor on the scale. */
const [aftermathYears, maxRecentZ] = [3, 2];
/** A series with a larger share of extreme periods moves in steps, as a policy rate does, and is not scaled. */
const maxExtremeShare = 0.1;

export function createConstantVolatility(rowCount: number): SeriesVolatility {
  return { scales: new Float64Array(rowCount).fill(1), extremeRows: [], decay: 0, minForecastScale: 1 };
}

const scalesKernel =
  bindKernel<
    [
      length: number,
      values: Float64Array,
      centre: number,
      minDeviation: number,
      decay: number,
      thresholds: Float64Array,
      addedCount: number,
      maxExtremeShare: number,
      scales: Float64Array,
      sizes: Float64Array,
      extremeRows: Int32Array,
      workspace: Float64Array,
    ]
  >('estimateVolatilityScales');

/** @param sizes z for each row, NaN where it has no residual. */
function computeMinForecastScale(
  sizes: Float64Array,
  extremeRows: readonly number[],
  { rowsPerYear }: VolatilityRule,
): number {
  if (sizes.length - (extremeRows.at(-1) ?? -Infinity) > aftermathYears * rowsPerYear) return 1;
  const recent = dropMissing(sizes.subarray(-rowsPerYear)).map((size) => Math.min(maxRecentZ, size) ** 2);
  return recent.length > 0 ? Math.max(1, Math.sqrt(mean(recent))) : 1;
}

function createBuffers(
  length: number,
): Record<'thresholds' | 'sizes' | 'workspace', Float64Array> & { rows: Int32Array } {
  return {
    thresholds: new Float64Array(length),
    sizes: new Float64Array(length),
    workspace: new Float64Array(7 * (length + 3)),
    rows: new Int32Array(length),
  };
}

/** Allocating a short series' temporary arrays would take longer than the estimation. */
let buffers = createBuffers(0);

/** @param values NaN is missing. */
export function estimateVolatility(values: Float64Array, rule: VolatilityRule): SeriesVolatility {
  const { length } = values;
  if (buffers.rows.length < length) buffers = createBuffers(length);
  const { thresholds, sizes, workspace, rows } = buffers;
  const { addedRows = [], excludedRows = [] } = rule;
  thresholds.fill(extremeThreshold, 0, length);
  for (const row of addedRows) thresholds[row] = 1;
  for (const row of excludedRows) thresholds[row] = Infinity;
  const summary = summariseObservedValues(values);
  const roundingError = 1e-9 * summary.sd;
  const decay = quarterlyDecay ** (4 / rule.rowsPerYear);
  const scales = new Float64Array(length);
  const extremeCount = scalesKernel(
    length,
    values,
    summary.mean,
    roundingError,
    decay,
    thresholds,
    addedRows.length,
    maxExtremeShare,
    scales,
    sizes,
    rows,
    workspace,
  );
  if (extremeCount < 0) return createConstantVolatility(length);
  const extremeRows = [...rows.subarray(0, extremeCount)];
  const minForecastScale = computeMinForecastScale(sizes.subarray(0, length), extremeRows, rule);
  return { scales, extremeRows, decay, minForecastScale };
}

/** The scale of the innovation `horizon` periods after the last row. */
export function getForecastScale({ scales, decay, minForecastScale }: SeriesVolatility, horizon: number): number {
  return Math.max(minForecastScale, 1 + (scales[scales.length - 1] - 1) * decay ** horizon);
}

/** For each row, the mean of s² over the series: the relative variance of that row in a joint model. */
export function poolVariances(volatilities: readonly SeriesVolatility[]): Float64Array {
  const variances = new Float64Array(volatilities[0].scales.length);
  for (const { scales } of volatilities) for (let t = 0; t < scales.length; t++) variances[t] += scales[t] ** 2;
  return variances.map((total) => total / volatilities.length);
}

/** The slope of an AR(1) with weights 1 / s²; 1 if the lagged values are constant. */
function estimatePersistence(values: Float64Array, scales: Float64Array): number {
  const centre = summariseObservedValues(values).mean;
  let [weights, currentSum, laggedSum, products, laggedSquares] = [0, 0, 0, 0, 0];
  for (let t = 1; t < values.length; t++) {
    const current = values[t] - centre;
    const lagged = values[t - 1] - centre;
    if (Number.isNaN(current + lagged)) continue;
    const weight = 1 / (scales[t] * scales[t]);
    weights += weight;
    currentSum += weight * current;
    laggedSum += weight * lagged;
    products += weight * lagged * current;
    laggedSquares += weight * lagged * lagged;
  }
  const variation = laggedSquares - laggedSum ** 2 / weights;
  return variation > 1e-13 * laggedSquares ? (products - (laggedSum * currentSum) / weights) / variation : 1;
}

/**
 * The values with those of scaled periods clipped at mean ± 3 standard deviations, for use as a forecast's lags.
 * A persistent series (weighted AR(1) coefficient of 0.9 or more) is returned unchanged: its level is information.
 */
export function winsoriseExtremes(values: Float64Array, { scales, extremeRows }: SeriesVolatility): Float64Array {
  if (extremeRows.length === 0) return values;
  if (estimatePersistence(values, scales) >= 0.9) return values;
  const winsorised = values.slice();
  for (let t = 0; t < values.length; t++) if (scales[t] >= 2) winsorised[t] = NaN;
  const ordinary = dropMissing(winsorised);
  const [centre, limit] = [mean(ordinary), 3 * standardDeviation(ordinary)];
  for (let t = 0; t < values.length; t++) {
    winsorised[t] = scales[t] > 1.01 ? Math.min(centre + limit, Math.max(centre - limit, values[t])) : values[t];
  }
  return winsorised;
}
