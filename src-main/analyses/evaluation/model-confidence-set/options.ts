import { z } from 'zod';
import {
  advanced,
  anyColumnName,
  choice,
  datasetReference,
  distinct,
  numericColumnName,
  option,
  period,
} from '../../../contract/options.ts';
import { forecastName, forecastSetOptions } from '../forecast-set.ts';
import { inferenceOption } from '../../../models/inference-option.ts';

const columns = distinct(numericColumnName).min(2).max(200);
const regimeName = option(z.string().trim().min(1).max(60), 'Name', 'Its name in the results.');
const { actual, ...sampleOptions } = forecastSetOptions;

const datedRegime = z.strictObject({
  name: regimeName,
  from: option(period, 'First origin', 'The first origin in the range.'),
  to: option(period, 'Last origin', 'The last origin in the range.'),
});

const stressRegime = z.strictObject({
  name: regimeName,
  factors: option(distinct(numericColumnName).min(1), 'Risk factors', 'Series that are high under stress.'),
  length: option(z.int().min(10).default(252), 'Length', 'The periods in the stress window.'),
  liquidityHorizon: option(
    z.int().min(1).optional(),
    'Liquidity horizon',
    'In days, for the regulatory aggregate of expected shortfall.',
  ),
});

export const confidenceSetOptions = z.strictObject({
  actual: option(actual.optional(), 'Outturn', "The column of outturns. Default: a competition's first target."),
  forecasts: option(
    distinct(forecastName).min(2).max(200).optional(),
    'Forecasts',
    "Columns, or the names of a competition's models. Default: all of its models.",
  ),
  losses: option(
    columns.optional(),
    'Losses',
    'Columns of ready-made losses, lower being better, in place of the outturn and the forecasts.',
  ),
  ...sampleOptions,
  loss: option(
    choice({
      squared: 'Squared error',
      absolute: 'Absolute error',
      shortfall: 'Value at risk and expected shortfall',
    }).default('squared'),
    'Loss',
    'The loss function for forecast errors. With "shortfall" the outturn is a return in per cent, and the forecasts are values at risk of either sign.',
  ),
  shortfalls: option(
    columns.optional(),
    'Expected shortfalls',
    'For the loss "shortfall": one column for each forecast, in the same order.',
    advanced,
  ),
  tail: option(z.number().gt(0).lt(0.5).default(0.025), 'Tail probability', 'For the loss "shortfall".', advanced),
  regime: option(anyColumnName.optional(), 'Regime', 'A column of labels, or a series to split at the threshold.'),
  threshold: option(z.number().optional(), 'Threshold', 'Splits the regime series into values above it, and the rest.'),
  regimeTiming: option(
    choice({ lagged: "Read in the origin's row", aligned: "Read in the outturn's row" }).default('lagged'),
    'Timing of the regime',
    'Choose "aligned" only if each row already holds the regime of the origin from which it was forecast.',
    advanced,
  ),
  regimeData: option(
    datasetReference.optional(),
    'Data for the regimes',
    'Another dataset that holds the regime or the risk factors.',
    advanced,
  ),
  regimePeriods: option(
    z.array(datedRegime).max(100).default([]),
    'Regimes by date',
    'Ranges of origins. Ranges with the same name form one regime.',
    advanced,
  ),
  stress: option(
    z.array(stressRegime).max(10).default([]),
    'Stress windows',
    'Each is the run of consecutive origins in which its risk factors were highest.',
    advanced,
  ),
  alpha: option(
    z.number().gt(0).max(0.5).default(0.05),
    'Significance level',
    'The set holds the best methods with probability 1 − α or more.',
  ),
  statistic: option(
    choice({ max: 'Largest t against the mean', range: 'Range' }).default('max'),
    'Statistic',
    'The range keeps more power when a poor method has very noisy losses.',
    advanced,
  ),
  draws: option(
    z.int().min(200).max(100_000).default(5000),
    'Draws',
    'Draws under the null, for each regime.',
    advanced,
  ),
  inference: inferenceOption,
  blockLength: option(
    z.int().min(1).optional(),
    'Block length',
    "Applies to the asymptotic procedure's bootstrap. Default: the cube root of the regime's observations, and at least the horizon.",
    advanced,
  ),
  waldKernel: option(
    choice({ bartlett: 'Bartlett', truncated: 'Truncated' }).optional(),
    'Kernel of the Wald test',
    'Applies to the asymptotic procedure. Default: Bartlett. Equal weights can give a covariance that is not positive definite.',
    advanced,
  ),
  waldLags: option(
    z.int().min(0).max(5000).optional(),
    'Lags of the Wald test',
    'Applies to the asymptotic procedure. Default: the horizon less 1.',
    advanced,
  ),
  rollingWindow: option(
    z.int().min(10).optional(),
    'Rolling window',
    'Also find the sets at each origin from this many past losses, and average the forecasts of their members.',
    advanced,
  ),
  rollingDraws: option(
    z.int().min(200).max(100_000).default(500),
    'Draws in a rolling window',
    'Draws for each origin and regime.',
    advanced,
  ),
});

export type ConfidenceSetOptions = z.infer<typeof confidenceSetOptions>;
