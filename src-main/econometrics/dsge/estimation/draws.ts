import { at, row, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import type { Predictive } from '../../forecasting/predictive.ts';
import type { ParameterSpace } from './parameter-space.ts';
import type { Posterior } from './posterior.ts';

export type Mixture = Extract<Predictive, { kind: 'normal-mixture' }>;

/** Converts draws from free (unconstrained) coordinates to parameter values. */
export function convertDrawsToValues(space: ParameterSpace, free: Matrix): Matrix {
  const values = zeros(free.rows, free.columns);
  for (let i = 0; i < free.rows; i++) space.fromFree(row(free, i), row(values, i));
  return values;
}

export function convertDrawsToFree(space: ParameterSpace, values: Matrix): Matrix {
  const free = zeros(values.rows, values.columns);
  for (let i = 0; i < values.rows; i++) row(free, i).set(space.toFree(row(values, i)));
  return free;
}

/**
 * The posterior predictive distribution, by observed series and then by horizon from 1. Given the parameters the
 * forecast is exactly normal, so each draw contributes one normal and no future shocks need be simulated.
 */
export function computePosteriorPredictive(
  posterior: Posterior,
  draws: readonly Float64Array[],
  horizons: number,
): Mixture[][] {
  const { likelihood } = posterior;
  const forecasts = draws.map((values) => likelihood.forecast(posterior.getCalibration(values), horizons));
  return likelihood.model.observed.map((_, j) =>
    Array.from({ length: horizons }, (_, h) => ({
      kind: 'normal-mixture',
      means: Float64Array.from(forecasts, ({ means }) => at(means, h, j)),
      sds: Float64Array.from(forecasts, ({ variances }) => Math.sqrt(at(variances, h, j))),
    })),
  );
}

/** Replaces each `size` neighbouring components by one normal with their mean and variance. `size` divides their number. */
export function condenseMixture({ means, sds }: Mixture, size: number): Mixture {
  const sliceGroup = (values: Float64Array, i: number): Float64Array => values.subarray(i * size, (i + 1) * size);
  const centres = Float64Array.from({ length: means.length / size }, (_, i) => mean(sliceGroup(means, i)));
  const groupSds = centres.map((centre, i) =>
    Math.sqrt(mean(sliceGroup(means, i).map((value, k) => (value - centre) ** 2 + sds[i * size + k] ** 2))),
  );
  return { kind: 'normal-mixture', means: centres, sds: groupSds };
}
