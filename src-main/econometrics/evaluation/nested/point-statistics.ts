/** The statistics of Clark and McCracken (2013, section 4.1). Each is positive when the rival is the better. */
import { longRunVariance } from '../../regression/hac.ts';
import { dot, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { computeHarveyFactor } from '../diebold-mariano.ts';
import { computeSystemErrors } from './system-errors.ts';
import type { VarComparison } from './system.ts';

/** k √n z̄ / √S, with Harvey's factor k. S has equal weights on h − 1 lags, or Bartlett's if those leave it negative. */
export function computeHarveyMeanStatistic(
  values: Float64Array,
  horizon: number,
): { statistic: number; usedBartlett: boolean } {
  const centre = mean(values);
  const truncated = longRunVariance(values, horizon - 1, 'truncated', centre);
  const usedBartlett = !(truncated > 0);
  const variance = usedBartlett ? longRunVariance(values, horizon - 1, 'bartlett', centre) : truncated;
  const statistic = (computeHarveyFactor(values.length, horizon) * centre) / Math.sqrt(variance / values.length);
  return { statistic, usedBartlett };
}

export const pointStatisticNames = ['mseF', 'mseT', 'encF', 'encT'] as const;
export type PointStatisticName = (typeof pointStatisticNames)[number];
export type PointStatistics = Readonly<Record<PointStatisticName, number>> & { readonly usedBartlett: boolean };

/** With d = e₁² − e₂² and c = e₁ (e₁ − e₂): MSE-F = Σd / MSE₂, ENC-F = Σc / MSE₂, and the t-statistics of d and c. */
export function computePointStatistics(benchmark: Float64Array, rival: Float64Array, horizon: number): PointStatistics {
  const [loss, encompassing] = [new Float64Array(rival.length), new Float64Array(rival.length)];
  for (let t = 0; t < rival.length; t++) {
    loss[t] = benchmark[t] ** 2 - rival[t] ** 2;
    encompassing[t] = benchmark[t] * (benchmark[t] - rival[t]);
  }
  const rivalMse = dot(rival, rival) / rival.length;
  const [mseT, encT] = [computeHarveyMeanStatistic(loss, horizon), computeHarveyMeanStatistic(encompassing, horizon)];
  return {
    mseF: sum(loss) / rivalMse,
    mseT: mseT.statistic,
    encF: sum(encompassing) / rivalMse,
    encT: encT.statistic,
    usedBartlett: mseT.usedBartlett || encT.usedBartlett,
  };
}

/** For each target, and within it each horizon. `responses` are as in `computeSystemErrors`. */
export function computeComparisonStatistics(
  comparison: VarComparison,
  responses?: readonly Matrix[],
): PointStatistics[] {
  const benchmark = computeSystemErrors(comparison.benchmark, comparison, responses);
  const rival = computeSystemErrors([comparison.rival], comparison, responses);
  return benchmark.flatMap((byHorizon, i) =>
    byHorizon.map((errors, h) => computePointStatistics(errors, rival[i][h], comparison.horizons[h])),
  );
}
