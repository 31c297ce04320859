/** The options that `covar` and `covar-backtest` share. */
import { z } from 'zod';
import type { CovarMethod } from '../../econometrics/risk/systemic/covar.ts';
import {
  advanced,
  choice,
  datasetReference,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../contract/options.ts';
import { positionOptions } from './position.ts';
import { showLossesOption } from './signs.ts';
import { tailHelp } from './tails.ts';

export const familyTitles = {
  logistic: 'Logistic',
  'husler-reiss': 'Hüsler–Reiss',
  'asymmetric-logistic': 'Asymmetric logistic',
  t: 'Student t',
  empirical: 'Empirical',
};
export const methodTitles: Record<CovarMethod, string> = {
  ...familyTitles,
  'skew-t': 'Skew-t',
  'skew-t-limit': 'Skew-t limit',
};

export const covarReference =
  'Nolde, N., C. Zhou and M. Zhou (2025). Tail risk in the tail: estimating high quantiles when a related variable is extreme. Working paper.';
export const covarExampleData = { data: ['example:simulated-bank-returns'] };

const probability = z
  .number()
  .min(0.001)
  .max(0.25, `Give a probability of at most 0.25: ${tailHelp.slice(0, -1)}`);
const count = z.int().min(10).optional();

export const seriesOptions = {
  system: option(numericColumnName, 'System', 'An index of the market or of the financial sector.'),
  institutions: option(
    distinct(numericColumnName).max(200).default([]),
    'Institutions',
    'Default: every other series, unless institutions come from datasets of their own.',
  ),
  datasets: option(
    distinct(datasetReference).max(200).default([]),
    'Institutions in their own datasets',
    "One dataset for each institution, as downloaded. Its column must have the same name as the system's, such as Adj Close.",
  ),
  holds: positionOptions.holds,
  position: positionOptions.position,
  direction: option(
    choice({
      contribution: "The system's loss",
      exposure: "Each institution's loss",
    }).default('contribution'),
    'Measure',
    "The system's loss when an institution is in distress shows who matters most. The reverse shows who is most at risk.",
  ),
  distress: option(
    probability.default(0.02),
    'Distress probability',
    'Distress is a loss among this share of the worst days.',
  ),
  tail: option(
    probability.default(0.05),
    'Tail probability',
    'CoVaR is exceeded on this share of the days of distress.',
  ),
  filter: option(
    choice({ garch: 'GARCH(1,1)', gjr: 'GJR', egarch: 'EGARCH', none: 'None: the data are independent' }).default(
      'garch',
    ),
    'Volatility',
    'Fitted to each series, with one lag in the mean and skewed t errors.',
  ),
  showLosses: showLossesOption,
};

export const tuningOptions = {
  jointCount: option(count, 'Days for the dependence (m)', 'Default: 3% to 14% of the days, by family.', advanced),
  indexRule: option(
    choice({ share: '5% of the days', bootstrap: 'Double bootstrap' }).default('share'),
    'Rule for the tail index',
    "How many losses Hill's estimate takes. The bootstrap tends to take very few.",
    advanced,
  ),
  indexCount: option(count, 'Losses for the tail index (k1)', 'Overrides the rule.', advanced),
  quantileCount: option(count, 'Losses above the threshold (k2)', 'Overrides the rule.', advanced),
};

export const createQuantileRuleOption = (
  defaultRule: 'share' | 'score',
): z.ZodDefault<z.ZodEnum<{ share: 'share'; score: 'score' }>> =>
  option(
    choice({ share: 'A twelfth of the days', score: 'The best score in the sample' }).default(defaultRule),
    'Rule for the threshold',
    'The score chooses between a fifteenth and a tenth of the days.',
    advanced,
  );

export const covarSampleOptions = { from: preparationOptions.from, to: preparationOptions.to };

export type PanelOptions = z.infer<
  z.ZodObject<typeof seriesOptions & typeof tuningOptions & typeof covarSampleOptions>
> & {
  readonly quantileRule: 'share' | 'score';
};
