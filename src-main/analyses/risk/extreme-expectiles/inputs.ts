import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { withContext } from '../../../contract/errors.ts';
import {
  estimateLevelTransition,
  type TransitionEstimates,
  type TransitionSettings,
  type Extrapolation,
} from '../../../econometrics/risk/level-transition.ts';
import { createOptionError } from '../../option-errors.ts';
import { formatThreeDigits } from '../formatting.ts';
import {
  minTailExceedances,
  readReturnHistory,
  buildLossSample,
  resolveTailCount,
  type ReturnHistory,
  type LossSample,
} from '../loss-sample.ts';
import { expectileOptions } from './options.ts';

export interface ExpectileInputs {
  readonly options: z.infer<typeof expectileOptions>;
  readonly history: ReturnHistory;
  readonly sample: LossSample;
  readonly settings: TransitionSettings;
  readonly figures: TransitionEstimates;
  /** k/n */
  readonly share: number;
}

export function getLpQuantileName(order: number): string {
  return order === 1 ? 'value at risk' : order === 2 ? 'expectile' : `L${order}-quantile`;
}

export function prepareExpectileInputs(options: ExpectileInputs['options'], frame: Frame): ExpectileInputs {
  const { order, baseOrder, tail } = options;
  if (baseOrder >= order) {
    const message = `baseOrder=${baseOrder} must be less than order=${order}.`;
    throw createOptionError('baseOrder', 'bad-orders', message, 'Use 2 and 1 for the expectile from value at risk.');
  }
  const history = readReturnHistory(options, frame);
  const { window = history.returns.length } = options;
  if (window > history.returns.length) {
    const message = `window=${window} exceeds the sample size of ${history.returns.length} periods.`;
    throw createOptionError('window', 'too-few-observations', message, 'Shorten the window, or widen the sample.');
  }
  const sample = buildLossSample(options, history, window);
  const count = resolveTailCount(options.exceedances, window, 0.03);
  if (count < minTailExceedances) {
    const message = `Hill's estimator requires at least ${minTailExceedances} exceedances; exceedances=${count}.`;
    throw createOptionError('exceedances', 'too-few-exceedances', message, 'Take more losses as the tail.');
  }
  const settings = { order, baseOrder, tail, count };
  const figures = withContext({ place: { option: 'exceedances' } }, () =>
    estimateLevelTransition(sample.sorted, settings),
  );
  if (tail < count / window && Number.isNaN(figures.benchmark + figures.byLimit)) {
    const message = `With exceedances=${count}, the ${getLpQuantileName(order)} or the ${getLpQuantileName(baseOrder)} at the threshold is not a positive loss, so it cannot be extrapolated.`;
    throw createOptionError(
      'exceedances',
      'threshold-not-positive',
      message,
      'Take fewer losses as the tail, and look for errors among the largest gains.',
    );
  }
  if (figures.limit < Infinity) return { options, history, sample, settings, figures, share: count / window };
  throw createOptionError(
    'order',
    'tail-too-heavy',
    `The tail is too heavy for the ${getLpQuantileName(order)} to exist: an extreme value index of ${formatThreeDigits(figures.index)} requires an order below ${formatThreeDigits(1 + 1 / figures.index)}, but order=${order}.`,
    'Lower the order, or look for errors among the largest losses.',
  );
}

export const extrapolationTitles: Readonly<Record<Extrapolation, string>> = {
  benchmark: 'Benchmark',
  fromQuantile: 'From the quantile',
  byIntermediate: 'ExtraM-I',
  byExtreme: 'ExtraM-II',
  byLimit: 'ExtraM-III',
};

export const coefficientTitles = { limit: 'Limit', intermediate: 'At the threshold', extreme: 'At the extreme level' };
