/** The loss sample of `tail-fit` and `extreme-expectiles`: its options, filtering and warnings. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { isRegular } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import { runLjungBoxTest } from '../../econometrics/revisions/statistics.ts';
import { computeClusteredCriticalValue } from '../../econometrics/risk/clustering.ts';
import { errorDistributions } from '../../econometrics/risk/error-distributions.ts';
import { fitGarch } from '../../econometrics/risk/garch.ts';
import { varianceEquations } from '../../econometrics/risk/variance-equations.ts';
import { getDefaultBlockLength } from '../../econometrics/regression/bootstrap.ts';
import { normalCriticalValue } from '../../numerics/distributions/distributions.ts';
import { orderStatistic } from '../../numerics/optimization/quantile-kernels.ts';
import { formatCount } from '../../presentation/text.ts';
import { findSampleRows, sliceFrame, formatFrameSpan } from '../../series/frame.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { createOptionError } from '../option-errors.ts';
import { advanced, choice, option, preparationOptions } from '../../contract/options.ts';
import { describeLossConvention, listMissingDayWarnings, positionOptions, computePositionReturns } from './position.ts';
import { showLossesOption } from './signs.ts';

export const lossOptions = {
  ...positionOptions,
  weekly: option(
    z.boolean().default(false),
    'Weekly losses',
    'Adds up daily returns by calendar week, or undated ones in fives, which weakens their dependence.',
  ),
  filter: option(
    choice({ none: 'As they were', garch: "Rescaled to the next period's GARCH volatility" }).default('none'),
    'Take the losses',
    'Unscaled losses give the risk of an average period. Rescaled losses give the risk of the next period.',
  ),
  showLosses: showLossesOption,
};

export const bootstrapOptions = {
  confidence: option(
    z.number().min(0.5).max(0.99).default(0.9),
    'Confidence',
    'The coverage of intervals and bands.',
    advanced,
  ),
  draws: option(
    z.int().min(50).max(100_000).default(999),
    'Bootstrap draws',
    'The number of draws for the intervals.',
    advanced,
  ),
};

export const lossSampleOptions = {
  ...bootstrapOptions,
  blockLength: option(
    z.int().min(1).optional(),
    'Block length',
    '1 treats the losses as independent. Default: 1, or the cube root of the sample size if large losses cluster.',
    advanced,
  ),
  from: preparationOptions.from,
  to: preparationOptions.to,
};

export const minTailExceedances = 20;
export const minDefaultTailCount = 30;
const minReturnCount = 100;

export type LossOptions = z.infer<z.ZodObject<typeof lossOptions & typeof lossSampleOptions>>;

export interface ReturnHistory {
  readonly returns: Float64Array;
  /** The periods of the returns, without columns. */
  readonly calendar: Frame;
  readonly warnings: readonly Warning[];
}

/** Weeks begin on Monday and are dated by their last day. The first week is dropped, since it may be partial. */
function aggregateByWeek({ returns, calendar, warnings }: ReturnHistory): ReturnHistory {
  const { frequency, periods } = calendar;
  if (isRegular(frequency))
    throw createOptionError(
      'weekly',
      'not-daily',
      `weekly=true requires daily or undated data; the frequency is ${frequency}.`,
      'Turn weekly off.',
    );
  const getWeekIndex = (t: number): number =>
    Math.floor(frequency === 'daily' ? (periods[t] + 3) / 7 : (t - periods.length) / 5);
  const [totals, ends]: number[][] = [[], []];
  returns.forEach((value, t) => {
    if (t === 0 || getWeekIndex(t) !== getWeekIndex(t - 1)) totals.push(0);
    totals[totals.length - 1] += value;
    ends[totals.length - 1] = periods[t];
  });
  const weeks = { ...calendar, periods: Int32Array.from(ends.slice(1)) };
  return { returns: Float64Array.from(totals.slice(1)), calendar: weeks, warnings };
}

export function readReturnHistory(options: LossOptions, frame: Frame): ReturnHistory {
  const { start, end } = findSampleRows(frame, options);
  const { returns, rows, calendar, warnings } = computePositionReturns(options, frame, start, end);
  const daily = { returns, calendar, warnings: [...listMissingDayWarnings(options, rows), ...warnings] };
  const history = options.weekly ? aggregateByWeek(daily) : daily;
  if (history.returns.length >= minReturnCount) return history;
  const message = `A tail fit requires at least ${minReturnCount} returns; "${options.series}" has ${history.returns.length} in the sample.`;
  throw createOptionError('series', 'too-few-observations', message, 'Widen the sample.');
}

/** Rounded to ten digits, so that equal changes of a quoted level are equal losses. */
export function computeFilteredLosses(
  returns: Float64Array,
  filter: LossOptions['filter'],
): { losses: Float64Array; converged: boolean; getVolatilityError(): number } {
  if (filter === 'none') {
    const large = orderStatistic(returns.map(Math.abs), 0.99) || 1;
    const factor = 10 ** (10 - Math.ceil(Math.log10(large)));
    return {
      losses: returns.map((x) => Math.round(-x * factor) / factor),
      converged: true,
      getVolatilityError: () => 0,
    };
  }
  const fit = fitGarch(returns, varianceEquations.garch, errorDistributions.normal);
  return { ...fit, losses: fit.residuals.map((residual) => -fit.mean - fit.nextVolatility * residual) };
}

export interface LossSample {
  /** `losses` is in time order; `sorted` holds the same values in ascending order. */
  readonly losses: Float64Array;
  readonly sorted: Float64Array;
  readonly blockLength: number;
  /** The standard error of the log of the volatility to which the losses were rescaled; 0 if they were not. */
  readonly volatilityError: number;
  /** For a table's note. */
  readonly description: string;
  readonly warnings: readonly Warning[];
}

/** The last `length` periods of a history. */
export function buildLossSample(
  options: LossOptions,
  history: ReturnHistory,
  length = history.returns.length,
): LossSample {
  const { weekly, filter } = options;
  const filtered = computeFilteredLosses(history.returns.slice(-length), filter);
  const { losses, converged } = filtered;
  const isClustered = (runLjungBoxTest(losses.map(Math.abs))?.pValue ?? 1) < 0.01;
  const blockLength = options.blockLength ?? (isClustered ? getDefaultBlockLength(length) : 1);
  if (blockLength > length / 10) {
    const message = `blockLength=${blockLength} exceeds a tenth of the sample size of ${length} losses.`;
    throw createOptionError('blockLength', 'block-too-long', message, `Take at most ${Math.floor(length / 10)}.`);
  }
  const span = formatFrameSpan(sliceFrame(history.calendar, history.returns.length - length));
  const description = `${formatCount(length, weekly ? 'week' : 'observation')}, ${history.calendar.frequency === 'undated' ? 'rows ' : ''}${span}. ${describeLossConvention(options)}${filter === 'garch' ? " They are rescaled to the next period's volatility under GARCH(1,1)." : ''}`;
  const warnings = listActiveWarnings(
    [
      isClustered,
      'volatility-clustering',
      `Large losses cluster in time (Ljung–Box on their sizes, p < 0.01). ${filter === 'garch' ? 'The GARCH filter has not removed it.' : `The figures describe an average period, not the next one. Rescale the losses by GARCH${weekly ? '' : ', or use weekly ones'}.`}`,
    ],
    [!converged, 'not-converged', 'The GARCH filter did not converge. Try another sample, or the losses as they were.'],
  );
  return {
    losses,
    sorted: losses.toSorted(),
    blockLength,
    volatilityError: filtered.getVolatilityError(),
    description,
    warnings: [...warnings, ...history.warnings],
  };
}

export interface TailStatistic {
  readonly threshold: number;
  /** The effect of one excess on the statistic, up to a factor. Default: the excess, as for the size of a loss. */
  readonly computeInfluence?: (excess: number) => number;
}

/**
 * How many standard errors make the half-width of a tail statistic's interval.
 * @param resampledLength The block length that those standard errors allow for.
 */
export function getCriticalValue(
  { losses, blockLength }: Pick<LossSample, 'losses' | 'blockLength'>,
  { threshold, computeInfluence = (excess) => excess }: TailStatistic,
  confidence: number,
  resampledLength = 1,
): number {
  if (blockLength === 1) return normalCriticalValue(confidence);
  const influence = losses.map((loss) => (loss > threshold ? computeInfluence(loss - threshold) : 0));
  return computeClusteredCriticalValue(influence, confidence, resampledLength);
}

/** Sentences for a table's note, each with a leading space. */
export function describeAllowances({ blockLength, volatilityError }: LossSample): string {
  return (
    (blockLength > 1 ? ' Intervals are widened for the clustering of losses.' : '') +
    (volatilityError > 0 ? ' Intervals for losses include the error in the volatility forecast.' : '')
  );
}

/** The number of losses in the tail: the user's, or a share of the sample and at least 30. */
export function resolveTailCount(requestedCount: number | undefined, length: number, share: number): number {
  const count = requestedCount ?? Math.max(minDefaultTailCount, Math.round(share * length));
  if (count < length) return count;
  const message = `exceedances=${count} must be less than the sample size of ${length} losses.`;
  throw createOptionError('exceedances', 'too-many-exceedances', message, 'Take a few per cent of the sample.');
}
