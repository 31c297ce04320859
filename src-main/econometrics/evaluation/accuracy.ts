import { mean, dropMissing } from '../../numerics/statistics.ts';

export interface Accuracy {
  readonly count: number;
  readonly msfe: number;
  readonly rmse: number;
  readonly mae: number;
  /** The mean of outturn less forecast: positive when forecasts are too low. */
  readonly bias: number;
}

/** Of the errors that are not missing; undefined if all are. */
export function computeAccuracy(errors: Float64Array): Accuracy | undefined {
  const present = dropMissing(errors);
  if (present.length === 0) return undefined;
  const msfe = mean(present.map((error) => error ** 2));
  return { count: present.length, msfe, rmse: Math.sqrt(msfe), mae: mean(present.map(Math.abs)), bias: mean(present) };
}

/**
 * Keeps the dates at which every model has an error, since scores from different dates cannot be compared.
 * A model with no error at all does not count, and stays empty.
 */
export function restrictToCommonSample(errors: readonly Float64Array[]): Float64Array[] {
  const competing = errors.filter((modelErrors) => modelErrors.some((error) => !Number.isNaN(error)));
  return errors.map((modelErrors) =>
    modelErrors.map((error, t) => (competing.some((other) => Number.isNaN(other[t])) ? NaN : error)),
  );
}

/** The first's squared error less the second's: positive where the second did better. */
export function computeSquaredLossDifference(first: Float64Array, second: Float64Array): Float64Array {
  return first.map((error, t) => {
    // Forecasts that differ only by rounding are the same forecast, and must not be tested on that noise.
    const same = Math.abs(error - second[t]) <= 1e-11 * Math.abs(error);
    return same ? 0 : error ** 2 - second[t] ** 2;
  });
}
