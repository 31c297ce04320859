/** The periods in which a model's shocks do not have their usual covariance. */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { HeteroskedasticShock } from '../model/heteroskedastic-shocks.ts';
import type { Model } from '../model/model.ts';

/** What a sample adds to a model file to determine each period's covariances. Plain data. */
export interface SampleVolatility {
  /** The number that `heteroskedastic_shocks` gives the sample's first row. */
  readonly firstObservation: number;
  /**
   * Multiplies the standard deviation of every shock and measurement error. Element t is for row t of the sample, and
   * elements after the last row are for the forecast. Beyond its end, and without it, the scale is 1.
   */
  readonly scales?: Float64Array;
}

export interface PeriodVolatility {
  /** A row of the sample, or a later period. */
  readonly period: number;
  readonly scale: number;
  /** The file's entries for this period. */
  readonly entries: readonly HeteroskedasticShock[];
}

/** The entries of `heteroskedastic_shocks` that cover a row of the sample. */
export function findFileEntries({ estimation }: Model, firstObservation: number, row: number): HeteroskedasticShock[] {
  const observation = firstObservation + row;
  return estimation.heteroskedasticShocks.filter(
    (entry) => entry.firstObservation <= observation && observation <= entry.lastObservation,
  );
}

/**
 * In ascending order. As in Dynare, row 0 uses the filter's initial condition, and the file's entries end with the sample.
 * @param rowCount The number of rows in the sample.
 */
export function listVolatilePeriods(
  model: Model,
  { firstObservation, scales }: SampleVolatility,
  rowCount: number,
): PeriodVolatility[] {
  const periods: PeriodVolatility[] = [];
  for (let period = 1; period < Math.max(rowCount, scales?.length ?? 0); period++) {
    const entries = period < rowCount ? findFileEntries(model, firstObservation, period) : [];
    const scale = scales?.[period] ?? 1;
    if (scale !== 1 || entries.length > 0) periods.push({ period, scale, entries });
  }
  return periods;
}

/** Dynare's threshold below which a shock has no variance that an entry with `values` could rescale. */
const zeroVariance = 1e-14;

/** Writes one period's covariance of the shocks to `target`, from `offset`. Correlations are kept. */
export function writeShockCovariance(
  { scale, entries }: PeriodVolatility,
  { rows: size, data: baseline }: Matrix,
  target: Float64Array,
  offset = 0,
): void {
  for (let i = 0; i < baseline.length; i++) target[offset + i] = scale * scale * baseline[i];
  for (const { shockIndex, kind, amount } of entries) {
    const diagonalIndex = shockIndex * (size + 1);
    if (kind === 'value' && baseline[diagonalIndex] <= zeroVariance) {
      target[offset + diagonalIndex] = (scale * amount) ** 2;
      continue;
    }
    const factor = kind === 'scale' ? amount : amount / Math.sqrt(baseline[diagonalIndex]);
    for (let k = 0; k < size; k++) {
      target[offset + shockIndex * size + k] *= factor;
      target[offset + k * size + shockIndex] *= factor;
    }
  }
}
