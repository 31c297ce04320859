import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import type { Filtered } from '../../../econometrics/risk/garch.ts';
import type { Bands } from '../../../econometrics/risk/simultaneous-bands.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits } from '../formatting.ts';
import {
  hasSerialCorrelation,
  minHeavyTailIndex,
  formatSerialCorrelationWarning,
  computeSerialPValues,
} from '../warnings.ts';
import { tailSides } from './curves.ts';
import type { BandSample } from './inputs.ts';

function listTailWarnings({ options }: BandSample, fit: Bands, side: (typeof tailSides)[number]): Warning[] {
  const { index, count, share, search } = fit[side];
  const indexText = `The ${side} tail index is ${index.toFixed(2)}`;
  const minCount = search.distances ? search.counts[0] : count;
  return [
    ...warnIf(
      index >= 1,
      'tail-too-heavy',
      `${indexText}. At 1 or more the tail is too heavy for an expected shortfall to exist, so none is given.`,
    ),
    ...warnIf(
      index >= 0.5 && index < 1,
      'very-heavy-tail',
      `${indexText}. At 0.5 or more the residuals have no variance, which the volatility model assumes.`,
    ),
    ...warnIf(index < minHeavyTailIndex, 'light-tail', `${indexText}, and the method assumes a heavy tail.`),
    ...warnIf(
      minCount < 10,
      'few-exceedances',
      `The ${side} tail may be fitted to as few as ${minCount} residuals; the method was studied with 10 or more.`,
    ),
    ...warnIf(
      options.highestTail > share,
      'tail-below-threshold',
      `The ${side} tail holds ${formatThreeDigits(100 * share)}% of the days, so a tail of ${formatLevelPercent(options.highestTail)} lies outside it.`,
    ),
    ...warnIf(
      search.distances !== undefined && [search.counts[0], search.counts.at(-1)].includes(count),
      'count-on-bound',
      `The ${side} tail takes ${count} residuals, which is an end of the range searched. See whether another number changes the result.`,
    ),
  ];
}

export function listRiskBandWarnings(sample: BandSample, filtered: Filtered, fit: Bands): Warning[] {
  const { options, returns } = sample;
  return [
    ...warnIf(
      options.inference === 'published' && !sample.given,
      'bands-under-cover',
      'With inference="published", the downside and upside bands leave out the error in the volatility, and cover less than they claim.',
    ),
    ...warnIf(options.order > 1, 'high-order', 'A moment order above 1 narrows the bands and lowers their coverage.'),
    ...tailSides.flatMap((side) => listTailWarnings(sample, fit, side)),
    ...warnIf(
      returns.length < 500,
      'short-sample',
      `The sample has ${returns.length} days; the method was studied with 500 or more.`,
    ),
    ...warnIf(
      returns.length * options.lowestTail < 1,
      'far-extrapolation',
      `Less than one day in the sample is expected in the ${formatLevelPercent(options.lowestTail)} tail. The bands are meant for probabilities inside the data.`,
    ),
    ...warnIf(
      hasSerialCorrelation(computeSerialPValues(filtered.residuals)),
      'serial-dependence',
      formatSerialCorrelationWarning(options.series),
    ),
    ...warnIf(
      !filtered.converged,
      'not-converged',
      'The volatility model did not converge. Try a longer sample or a simpler model.',
    ),
    ...sample.warnings,
  ];
}
