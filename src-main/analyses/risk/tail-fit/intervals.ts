/** The default intervals of `tail-fit`. */
import {
  paretoExcessQuantile,
  paretoTailMean,
  type ParetoDistribution,
} from '../../../econometrics/risk/generalised-pareto.ts';
import {
  addRelativeError,
  combineIntervals,
  computeProfileInterval,
  extendInterval,
  traceLikelihoodRegion,
} from '../../../econometrics/risk/pareto-profile.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { createIntervalEstimate, type IntervalEstimate } from '../interval-estimates.ts';
import { describeAllowances, getCriticalValue } from '../loss-sample.ts';
import { computeIndexInterval, computeParameterInterval } from '../parameter-intervals.ts';
import { computeTailStatistics, type TailStatisticName, type TailFitInputs } from './inputs.ts';

/**
 * Profile likelihood, plus the errors in the share of losses beyond the threshold and in the volatility. Weissman's
 * estimate has a bias of unknown size, so it gets the same interval, extended to contain it.
 */
export function computeProfileEstimates(inputs: TailFitInputs): {
  estimates: Record<TailStatisticName, IntervalEstimate>;
  note: string;
} {
  const { options, sample, fit } = inputs;
  const statistics = computeTailStatistics(inputs, sample.sorted);
  const critical = getCriticalValue(sample, fit, options.confidence);
  const region = traceLikelihoodRegion(fit.excesses, fit.pareto, critical);
  const shareMargin = critical * Math.sqrt((1 - fit.share) / fit.excesses.length);
  const volatilityMargin = normalCriticalValue(options.confidence) * sample.volatilityError;
  const shapes = computeParameterInterval(sample, fit, 'shape', options.confidence);
  const scales = computeParameterInterval(sample, fit, 'scale', options.confidence);
  const estimates: Record<TailStatisticName, IntervalEstimate> = {
    shape: createIntervalEstimate(statistics.shape, shapes),
    scale: createIntervalEstimate(statistics.scale, addRelativeError(statistics.scale, scales, volatilityMargin)),
    index: createIntervalEstimate(statistics.index, computeIndexInterval(sample, fit.count, options.confidence)),
  };
  for (const tail of options.tails) {
    for (const measure of ['valueAtRisk', 'shortfall'] as const) {
      const computeLoss = (distribution: ParetoDistribution, share = fit.share): number => {
        const excess = paretoExcessQuantile(distribution, tail / share);
        return fit.threshold + (measure === 'valueAtRisk' ? excess : paretoTailMean(distribution, excess));
      };
      const [pareto, weissman] = [statistics[`pareto ${measure} ${tail}`], statistics[`weissman ${measure} ${tail}`]];
      const fromShare = [-shareMargin, shareMargin].map((move) => computeLoss(fit.pareto, fit.share * Math.exp(move)));
      const fromTail = combineIntervals(pareto, computeProfileInterval(region, computeLoss), fromShare);
      const interval = addRelativeError(pareto, fromTail, volatilityMargin);
      estimates[`pareto ${measure} ${tail}`] = createIntervalEstimate(pareto, interval);
      estimates[`weissman ${measure} ${tail}`] = createIntervalEstimate(weissman, extendInterval(interval, weissman));
    }
  }
  const unbounded = region.some(({ shape }) => shape >= 1)
    ? ' A dash for one limit alone means that it is unbounded.'
    : '';
  return {
    estimates,
    note: `Intervals are ${formatLevelPercent(options.confidence)} profile-likelihood intervals of the generalised Pareto fit, extended where necessary to contain Weissman's estimate. Hill's index is biased, and may lie outside its interval, which is from the very largest losses.${describeAllowances(sample)}${unbounded}`,
  };
}
