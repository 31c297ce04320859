import type { Frame } from '../../../contract/data.ts';
import type { Warning } from '../../../contract/result.ts';
import { computeExcesses, fitPareto } from '../../../econometrics/risk/generalised-pareto.ts';
import { estimateHillTail } from '../../../econometrics/risk/hill.ts';
import { formatCount } from '../../../presentation/text.ts';
import { findColumn } from '../../../series/frame.ts';
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { toDisplayedInterval } from '../signs.ts';
import { formatThreeDigits } from '../formatting.ts';
import { listPowerLawWarnings } from '../warnings.ts';
import { getLpQuantileName, type ExpectileInputs } from './inputs.ts';

/** From p = 1 + 1/2γ the sample Lp-quantile has no variance, and Theorems 2 and 4 fail. */
export function hasInfiniteEstimatorVariance({ settings, figures }: ExpectileInputs): boolean {
  return settings.order >= 1 + 1 / (2 * figures.index);
}

export function listExpectileWarnings(inputs: ExpectileInputs, rolling: Frame | undefined): Warning[] {
  const { options, sample, settings, figures, share } = inputs;
  const { order, baseOrder, count, tail } = settings;
  const fit = estimateHillTail(sample.sorted, count);
  const { shape } = fitPareto(computeExcesses(sample.sorted, fit.threshold));
  const gains =
    catchAnalysisError(() => estimateHillTail(sample.sorted.map((loss) => -loss).reverse(), count))?.index ?? 0;
  const hasHeavierGains = gains - fit.index > (1.96 * Math.hypot(gains, fit.index)) / Math.sqrt(count);
  const extremeLossCount = sample.sorted.filter((loss) => loss > figures.extremeBase).length;
  const missingWindowCount = rolling ? findColumn(rolling, 'limit').values.filter(Number.isNaN).length : 0;
  const consistent = [figures.benchmark, figures.fromQuantile, figures.byIntermediate, figures.byLimit];
  const [minEstimate, maxEstimate] = [Math.min(...consistent), Math.max(...consistent)];
  const span = toDisplayedInterval(options, [minEstimate, maxEstimate]).map(formatThreeDigits).join(' to ');
  const warnings = listActiveWarnings(
    [
      maxEstimate > 1.2 * minEstimate,
      'estimators-disagree',
      `The extrapolations run from ${span}, though they have one limit. That is bias, which the intervals leave out. It grows with the size of the tail, and with the distance of the mean loss from zero.`,
    ],
    [
      hasInfiniteEstimatorVariance(inputs),
      'erratic-estimates',
      `The order is not below ${formatThreeDigits(1 + 1 / (2 * fit.index))}, so the benchmark and ExtraM-I are erratic and their intervals unreliable. Prefer ExtraM-III.`,
    ],
    [
      tail >= share,
      'nothing-extrapolated',
      `A tail of ${formatLevelPercent(tail)} lies within the data, whose threshold is at ${formatThreeDigits(100 * share)}%, so the sample's own ${getLpQuantileName(order)} is given.`,
    ],
    [
      extremeLossCount < 5,
      'few-extreme-losses',
      `The sample has ${formatCount(extremeLossCount, 'loss', 'losses')} beyond the ${formatLevelPercent(tail)} ${getLpQuantileName(baseOrder)}, so the multiplier at the extreme level and ExtraM-II are ${extremeLossCount === 0 ? 'not available' : 'unreliable'}.`,
    ],
    [
      (figures.intermediate - 1) * (figures.limit - 1) < 0,
      'transition-not-reached',
      `At the threshold the multiplier is ${formatThreeDigits(figures.intermediate)}, on the other side of 1 from its limit of ${formatThreeDigits(figures.limit)}. The sample does not reach the region where the two measures keep their order.`,
    ],
    [
      hasHeavierGains || order >= 1 + 1 / gains,
      'heavy-gains',
      `The gains have a heavier tail than the losses, with an index of ${formatThreeDigits(gains)}. The ${getLpQuantileName(order)} depends on them too, and exists only if that index is below ${formatThreeDigits(1 / (order - 1))}.`,
    ],
    [
      options.intervals === 'asymptotic' && tail < share,
      'narrow-intervals',
      "The paper's intervals for the extreme loss count only the error in the index, and cover less than they claim. The bootstrap counts the rest.",
    ],
    [
      missingWindowCount > 0,
      'windows-without-estimate',
      `In ${formatCount(missingWindowCount, 'window')} the threshold is no loss, or the tail is too heavy for the ${getLpQuantileName(order)} to exist. The charts leave gaps there.`,
    ],
  );
  return [...warnings, ...listPowerLawWarnings(fit, shape, 'All the extrapolations'), ...sample.warnings];
}
