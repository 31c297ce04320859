/** The Monte Carlo error of a forecast that averages over parameter draws. */
import { mean, range, variance } from '../../numerics/statistics.ts';
import { diagnoseChains } from './convergence.ts';

/** The mean and standard deviation of one forecast at each parameter draw. */
export interface ConditionalMoments {
  readonly means: Float64Array;
  readonly sds: Float64Array;
}

/**
 * The Monte Carlo standard error of a predictive mean, as a share of the predictive standard deviation.
 * @param moments in the order in which they were drawn, chain after chain.
 */
export function computeRelativeSimulationError({ means, sds }: ConditionalMoments): number {
  const between = variance(means);
  const ess = Math.min(means.length, Math.max(1, diagnoseChains([means]).ess));
  return Math.sqrt(between / ess / (between + mean(sds.map((sd) => sd * sd))));
}

/**
 * The largest gap between one chain's predictive mean and that of all, as a share of the predictive standard deviation.
 * @param moments chain after chain, equally many from each.
 */
export function computeRelativeDisagreement({ means, sds }: ConditionalMoments, chains: number): number {
  const [size, centre] = [means.length / chains, mean(means)];
  const gaps = range(1, chains).map((chain) =>
    Math.abs(mean(means.subarray((chain - 1) * size, chain * size)) - centre),
  );
  return Math.max(...gaps) / Math.sqrt(variance(means) + mean(sds.map((sd) => sd * sd)));
}
