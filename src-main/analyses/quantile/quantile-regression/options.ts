import { z } from 'zod';
import { advanced, choice, distinct, option } from '../../../contract/options.ts';
import { methodChoice } from '../../../models/quantile/regressors.ts';
import { confidenceOption, quantileLevel, designSampleOptions, variableOptions } from '../design-options.ts';

export const kernelTitles = {
  gaussian: 'Gaussian',
  logistic: 'Logistic',
  uniform: 'Uniform',
  epanechnikov: 'Epanechnikov',
  triangular: 'Triangular',
} as const;

const bandwidthRules = {
  scaled: "The paper's rule, times the residuals' scale",
  paper: "The paper's rule, which ignores units",
  amse: 'Least asymptotic mean squared error',
} as const;

const intervalTitles = {
  auto: 'Automatic',
  'small-sample': 'Sandwich, corrected for small samples and dependence',
  sandwich: 'Sandwich, asymptotic',
  percentile: 'Bootstrap, percentile',
  pivotal: 'Bootstrap, pivotal',
  normal: 'Bootstrap, normal',
} as const;

export const quantileRegressionOptions = z.strictObject({
  ...variableOptions,
  tau: option(
    z.union([quantileLevel, distinct(quantileLevel).min(1).max(99)]).default(0.5),
    'Quantile',
    'A level between 0 and 1, such as 0.5 for the median, or a list of them.',
  ),
  method: option(
    methodChoice.default('exact'),
    'Method',
    'Exact minimises the check loss. Smoothed is faster on large data and a little less noisy, but is biased outwards in the tails.',
  ),
  bandwidth: option(
    z.union([z.number().positive(), choice(bandwidthRules)]).optional(),
    'Bandwidth',
    "For the smoothed method: a number in the response's units, or a rule. Default: scaled.",
  ),
  kernel: option(choice(kernelTitles).default('gaussian'), 'Kernel', 'For the smoothed method.', advanced),
  process: option(
    z.boolean().optional(),
    'All quantiles',
    'Charts the coefficients at 5%, 10%, …, 95%. Default: yes, if fewer than three quantiles are asked for and rows × coefficients is at most 100,000.',
  ),
  intervals: option(
    choice(intervalTitles).default('auto'),
    'Intervals',
    'Automatic is the corrected sandwich, which allows for serial dependence in dated data. Undated data with rows × coefficients of at most 10,000 get the percentile bootstrap.',
  ),
  draws: option(
    z.int().min(50).max(100_000).default(1000),
    'Bootstrap draws',
    'The number of draws for each quantile.',
    advanced,
  ),
  multiplier: option(
    choice({ rademacher: '0 or 2, equally likely', exponential: 'Exponential' }).default('rademacher'),
    'Bootstrap weights',
    'Exponential weights drop no row, which suits rare categories.',
    advanced,
  ),
  hacLags: option(
    z.int().min(0).max(1000).optional(),
    'Newey–West lags',
    'Default: serial dependence is estimated in dated data, and undated rows are independent. Above 0 says that the rows are a time series; 0 says that they are independent.',
    advanced,
  ),
  confidence: confidenceOption,
  hypothesis: option(
    z.record(z.string().min(1), z.number()).default({}),
    'Linear hypothesis',
    'For each coefficient, its weight in a sum to be tested: 1 and −1 test that two are equal.',
    advanced,
  ),
  hypothesisValue: option(z.number().default(0), 'Value under the hypothesis', 'What that sum equals.', advanced),
  sensitivity: option(
    z.boolean().default(false),
    'Compare estimators',
    "Refits the first quantile exactly, at several bandwidths, by Horowitz's loss and with a bias correction.",
    advanced,
  ),
  ...designSampleOptions,
});

export type QuantileRegressionOptions = z.output<typeof quantileRegressionOptions>;
