/** The options, titles and warnings of the rules that choose among predictors. */
import { z } from 'zod';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { buildLaggedRegressors } from '../../econometrics/forecasting/direct-regression.ts';
import {
  isBaggingApplicable,
  PredictorSearch,
  type Bagging,
  type Strategy,
} from '../../econometrics/forecasting/selection/bagging.ts';
import {
  buildDirectSample,
  weightSample,
  fitFromRow,
  type DirectSample,
} from '../../econometrics/forecasting/selection/direct-sample.ts';
import type { SubsetRule } from '../../econometrics/forecasting/selection/subset-rules.ts';
import type { ScaledWindow } from './scaled-window.ts';
import { column } from '../../numerics/linear-algebra/matrix.ts';
import { correlation } from '../../numerics/statistics.ts';
import { formatList } from '../../presentation/text.ts';
import { findColumn } from '../../series/frame.ts';
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';
import { listDirectSampleWarnings } from './common.ts';

export const subsetRuleTitles: Record<SubsetRule, string> = {
  all: 'All predictors',
  none: 'No predictors',
  'james-stein': 'James–Stein',
  aic: 'AIC',
  bic: 'BIC',
  mallows: "Mallows's Cp",
  'leave-one-out': 'Leave one out',
  'out-of-sample': 'Out of sample',
  'split-sample': 'Split sample',
  'bates-granger': 'Bates–Granger',
};

const baggingTitles: Record<Bagging, string> = {
  none: 'None',
  standard: 'Standard',
  scores: 'Alternative, by scores',
  bridge: 'Alternative, by a bridge',
};
const baggingSuffixes: Record<Bagging, string> = {
  none: '',
  standard: ', bagged',
  scores: ', score-bagged',
  bridge: ', bridge-bagged',
};

export const splitOption = option(
  z.number().min(0.1).max(0.9).default(0.5),
  'Split',
  'The share of the sample in its first part.',
  advanced,
);
export const combineOption = option(
  z.boolean().default(false),
  'Combine',
  'Weights the models by their criterion instead of choosing one.',
);

export function createResamplesOption(defaultValue: number): z.ZodDefault<z.ZodInt> {
  return option(
    z.int().min(10).max(100_000).default(defaultValue),
    'Resamples',
    'The number of resamples in bagging.',
    advanced,
  );
}

export const predictorOptions = z.object({
  predictors: option(
    distinct(numericColumnName).min(1).max(20),
    'Candidates',
    'Weak predictors, at most 20. Each doubles the work.',
  ),
  always: option(distinct(numericColumnName).default([]), 'Always in', 'Strong predictors, which every model keeps.'),
  lags: option(z.int().min(0).max(24).default(1), 'Own lags', 'Lags of the target, which every model keeps.'),
  constant: option(z.boolean().default(true), 'Constant', 'Whether every model has a constant.', advanced),
  rule: option(choice(subsetRuleTitles).default('out-of-sample'), 'Rule', 'How to choose or shrink.'),
  bagging: option(
    choice(baggingTitles).optional(),
    'Bagging',
    'Default: by scores for the rules that depend on the order of the data, else none.',
  ),
  combine: combineOption,
  split: splitOption,
  blockLength: option(
    z.int().min(1).optional(),
    'Block length',
    'Consecutive observations that are resampled together. Default: 2 × horizon − 1. The paper uses 1.',
    advanced,
  ),
  subsets: option(
    z.array(distinct(numericColumnName)).min(1).optional(),
    'Models',
    'The lists of candidates to choose among. Default: every subset.',
    advanced,
  ),
});

export type PredictorOptions = z.infer<typeof predictorOptions>;

export function resolveSelectionStrategy({ rule, bagging, combine, split }: PredictorOptions): Strategy {
  return {
    rule,
    combine,
    split,
    bagging: bagging ?? (isBaggingApplicable({ rule, bagging: 'scores' }) ? 'scores' : 'none'),
  };
}

export function formatStrategyTitle({ rule, bagging, combine }: Omit<Strategy, 'split'>): string {
  const weighs = combine && !['all', 'none', 'james-stein', 'bates-granger'].includes(rule);
  return `${subsetRuleTitles[rule]}${weighs ? ' weights' : ''}${baggingSuffixes[bagging]}`;
}

/** @throws {AnalysisError} If the options contradict one another. */
export function checkPredictorOptions(options: PredictorOptions, targets: readonly string[]): void {
  const { predictors, always, subsets = [], rule } = options;
  const duplicateNames = [
    ...predictors.filter((name) => always.includes(name)),
    ...[...predictors, ...always].filter((name) => options.lags > 0 && targets.includes(name)),
  ];
  const unknownNames = subsets.flat().filter((name) => !predictors.includes(name));
  const checks = [
    [
      duplicateNames.length > 0,
      'predictors',
      `${formatList(duplicateNames)} would be a duplicate regressor: a series may be in only one of predictors, always and the target's lags (lags=${options.lags}).`,
      'Name each series once, or set the own lags to 0.',
    ],
    [
      unknownNames.length > 0,
      'subsets',
      `subsets contains ${formatList(unknownNames)}, which predictors does not.`,
      'Add it to predictors, or remove it from subsets.',
    ],
    [
      rule === 'james-stein' && predictors.length < 3,
      'rule',
      `James–Stein shrinkage needs at least 3 candidates; there are ${predictors.length}.`,
      'Add candidates, or choose another rule.',
    ],
    [
      !isBaggingApplicable(resolveSelectionStrategy(options)),
      'bagging',
      `bagging="${options.bagging}" does not apply to rule="${rule}".`,
      'Choose standard bagging, or none.',
    ],
  ] as const;
  const failedCheck = checks.find(([hasFailed]) => hasFailed);
  if (failedCheck)
    throw new AnalysisError({
      code: 'invalid-option',
      place: { option: failedCheck[1] },
      message: failedCheck[2],
      remedy: failedCheck[3],
    });
}

/** Whether the squared residuals correlate with their first lag, the date or a squared regressor: n r² beyond χ²(1) at 0.1%. */
function isHeteroskedastic(sample: DirectSample): boolean {
  const squares = fitFromRow(sample).residuals.data.map((residual) => residual ** 2);
  const drivers = [
    squares.map((_, t) => squares[Math.max(0, t - 1)]),
    sample.dates,
    ...sample.names.map((_, j) => column(sample.x, j).map((value) => value ** 2)),
  ];
  return drivers.some((driver) => squares.length * correlation(squares, driver) ** 2 > 10.83);
}

/** Their criteria assume independent errors with a constant variance. */
const penalisedRules: readonly SubsetRule[] = ['james-stein', 'aic', 'bic', 'mallows', 'leave-one-out', 'split-sample'];

export interface PredictorProblem {
  readonly sample: DirectSample;
  readonly search: PredictorSearch;
  readonly warnings: readonly Warning[];
}

export function createPredictorProblem(
  { frame, variances }: ScaledWindow,
  target: string,
  horizon: number,
  options: PredictorOptions,
): PredictorProblem {
  const { predictors, always, split } = options;
  const [own, ...others] = [target, ...always, ...predictors].map((name) => findColumn(frame, name));
  const sample = weightSample(
    buildDirectSample(
      own.values,
      [...buildLaggedRegressors([own], options.lags), ...others],
      horizon,
      options.constant,
    ),
    variances,
  );
  const { rows, columns } = sample.x;
  const subsets = options.subsets?.map((names) => names.map((name) => predictors.indexOf(name)));
  const blockLength = Math.min(rows, options.blockLength ?? 2 * horizon - 1);
  const search = new PredictorSearch(sample, columns - predictors.length, subsets, blockLength);
  const strategy = resolveSelectionStrategy(options);
  const title = formatStrategyTitle(strategy);
  const assumesWhiteNoise = penalisedRules.includes(strategy.rule) || strategy.bagging === 'bridge';
  const strong = predictors.filter((_, j) => Math.abs(search.tStatistics[j]) > 4);
  const warnings = listActiveWarnings(
    [
      strong.length > 0,
      'strong-predictor',
      `The t statistic of ${formatList(strong)} is beyond 4, and the theory is for weak predictors. Put it among those always in.`,
    ],
    [
      assumesWhiteNoise && isHeteroskedastic(sample),
      'heteroskedastic-errors',
      `The errors' variance changes, which "${title}" ignores. The default rule allows for it.`,
    ],
    [
      assumesWhiteNoise && horizon > 1,
      'overlapping-errors',
      `Past one step the errors overlap, which "${title}" ignores. The default rule allows for it.`,
    ],
    [
      search.candidates.models.length > 2 ** 12,
      'many-models',
      `There are ${search.candidates.models.length} models, so the work is slow.`,
    ],
    [
      Math.min(split, 1 - split) * rows < 3 * columns,
      'few-rows-per-coefficient',
      'A part of the split sample has under three observations for each coefficient.',
    ],
  );
  return { sample, search, warnings: [...warnings, ...listDirectSampleWarnings([own, ...others], sample)] };
}
