/**
 * Extreme periods in direct quantile regressions. Tails are the subject here, so such a period is not down-weighted but
 * limited to 5 standard deviations: a recession such as 2008 keeps its size, and a shock such as 2020 counts as one more
 * severe recession. A quantile does not depend on how far beyond it an outcome lies, so the limit moves only the shortfall.
 */
import { correlation, dropMissing, range, standardDeviation, sum } from '../../numerics/statistics.ts';
import { getForecastScale, winsoriseExtremes, type SeriesVolatility } from '../time-series/volatility-scales.ts';
import { fitExactQuantile } from './exact.ts';
import type { QuantileSample } from './growth-at-risk.ts';

const maxDeviationCount = 5;
const minScale = 1.01;

const clamp = (value: number, limit: number): number => Math.min(limit, Math.max(-limit, value));

/** `winsoriseExtremes` with its limit of 3 standard deviations raised to about 5. */
export function limitPredictor(values: Float64Array, volatility: SeriesVolatility): Float64Array {
  const winsorised = winsoriseExtremes(values, volatility);
  const margin = (maxDeviationCount - 3) * standardDeviation(dropMissing(winsorised));
  return winsorised.map((value, t) => value + clamp(values[t] - value, margin));
}

/** The periods from `first` to `last` after the origin make up the outcome. */
export interface OutcomeWindow {
  readonly first: number;
  readonly last: number;
}

/**
 * Limits the residuals from the median regression, in rows whose origin or outcome is in a scaled period.
 * @param addedRows Periods that the user declared extreme. An outcome that contains one is limited to 1 standard deviation.
 */
export function limitOutcomes(
  sample: QuantileSample,
  { scales, extremeRows }: SeriesVolatility,
  { first, last }: OutcomeWindow,
  addedRows: readonly number[],
): QuantileSample {
  if (extremeRows.length === 0) return sample;
  const limits = Array.from(sample.origins, (origin) => {
    if (addedRows.some((row) => row >= origin + first && row <= origin + last)) return 1;
    return scales.subarray(origin, origin + last + 1).some((scale) => scale > minScale) ? maxDeviationCount : Infinity;
  });
  const { residuals } = fitExactQuantile(sample, 0.5);
  const deviation = standardDeviation(residuals.filter((_, i) => limits[i] === Infinity));
  if (!(deviation > 0)) return sample;
  return {
    ...sample,
    y: sample.y.map((value, i) => value + (clamp(residuals[i], limits[i] * deviation) - residuals[i])),
  };
}

/**
 * For each origin, the factor by which earlier extreme periods widen the outcome's distribution: the root mean square of
 * the coming innovations' scales, weighted by their effect on the outcome under an AR(1).
 */
export function computeOutcomeScales(
  values: Float64Array,
  volatility: SeriesVolatility,
  { first, last }: OutcomeWindow,
): Float64Array {
  const { scales, extremeRows } = volatility;
  if (extremeRows.length === 0) return scales;
  const ordinaryRows = range(1, values.length - 1).filter(
    (t) => Math.max(scales[t], scales[t - 1]) < 2 && Number.isFinite(values[t] + values[t - 1]),
  );
  const [current, lagged] = [0, 1].map((lag) => ordinaryRows.map((t) => values[t - lag]));
  const persistence = Math.max(0, correlation(current, lagged) || 0);
  const weights = range(1, last).map(
    (step) => sum(range(Math.max(step, first), last).map((period) => persistence ** (period - step))) ** 2,
  );
  const computeScale = (origin: number): number => {
    const known = { ...volatility, scales: scales.subarray(0, origin + 1) };
    return Math.sqrt(sum(weights.map((weight, i) => weight * getForecastScale(known, i + 1) ** 2)) / sum(weights));
  };
  // The result depends on the origin only through its scale, which is 1 at most origins.
  let ordinaryScale: number | undefined;
  return scales.map((scale, origin) => (scale === 1 ? (ordinaryScale ??= computeScale(origin)) : computeScale(origin)));
}
