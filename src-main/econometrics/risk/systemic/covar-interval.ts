import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { computeExcesses, fitPareto, paretoExcessQuantile, type ParetoDistribution } from '../generalised-pareto.ts';
import {
  addRelativeError,
  combineIntervals,
  computeProfileInterval,
  extendInterval,
  traceLikelihoodRegion,
  type Interval,
} from '../pareto-profile.ts';
import type { CovarFit, CovarSettings } from './covar.ts';
import type { Margin } from './tail-copula.ts';

/**
 * A 95% interval for CoVaR, which is the target's quantile at p₂ η. Hill's estimate has a bias of unknown size, so the
 * interval is the generalised Pareto profile-likelihood one for that quantile, extended to contain the estimate. It adds
 * the errors in the threshold's tail share, in η and in the volatility forecast.
 */
export function computeCovarInterval(
  { ascending }: Margin,
  fit: Omit<CovarFit, 'fitted'>,
  { distress, tail }: CovarSettings,
  volatilityError: number,
): Interval {
  const critical = normalCriticalValue(0.95);
  const threshold = ascending[ascending.length - 1 - fit.quantileCount];
  const excesses = computeExcesses(ascending, threshold);
  const pareto = fitPareto(excesses);
  const share = (tail * fit.adjustment * ascending.length) / excesses.length;
  const computeLoss = (distribution: ParetoDistribution, factor = 1): number =>
    threshold + paretoExcessQuantile(distribution, share * factor);
  // R(1, s) = p₂ rests on m p₂ joint losses, out of the m s largest of the target: a binomial share.
  const dependenceVariance = Math.max(0, 1 - distress / fit.adjustment) / (fit.jointCount * tail);
  const margin = critical * Math.sqrt(1 / excesses.length + dependenceVariance);
  const estimate = computeLoss(pareto);
  const interval = combineIntervals(
    estimate,
    computeProfileInterval(traceLikelihoodRegion(excesses, pareto, critical), computeLoss),
    [margin, -margin].map((move) => computeLoss(pareto, Math.exp(move))),
  );
  return extendInterval(addRelativeError(estimate, interval, critical * volatilityError), fit.covar);
}
