import { z } from 'zod';
import { advanced, choice, option } from '../../../contract/options.ts';
import { covarianceOption } from '../covariance.ts';
import { confidenceOption, designSampleOptions, variableOptions } from '../design-options.ts';

const share = z.number().min(0).max(1);
const band = z
  .strictObject({
    lower: option(share.default(0), 'From quantile', '0 for the lower tail.'),
    upper: option(share.default(1), 'To quantile', '1 for the upper tail.'),
  })
  .refine(({ lower, upper }) => lower < upper, 'A band must end above its start');

export const interquantileOptions = z.strictObject({
  ...variableOptions,
  bands: option(
    z
      .array(band)
      .min(1)
      .max(20)
      .refine(
        (bands) => new Set(bands.map(({ lower, upper }) => `${lower} ${upper}`)).size === bands.length,
        'Name each one only once',
      )
      .default([{ lower: 0, upper: 0.1 }]),
    'Tails and bands',
    'Each is the outcomes between two quantiles. From 0 to 0.1 is the worst tenth, whose mean is expected shortfall.',
  ),
  horizon: option(
    z.int().min(0).max(1000).default(0),
    'Horizon',
    'How many rows after the predictors the response is taken. Above 0, the last row gives a forecast.',
  ),
  lags: option(
    z.int().min(0).max(24).default(0),
    'Lags of the response',
    'How many of its latest known values join the predictors.',
  ),
  covariance: covarianceOption,
  firstStage: option(
    choice({ exact: 'Exact quantile regression', gmm: 'GMM' }).default('exact'),
    'Quantile stage',
    'The two differ only in small samples.',
    advanced,
  ),
  densityConstant: option(
    z.number().positive().optional(),
    'Density constant',
    "Setting this selects the paper's standard errors for the quantiles. The paper uses 0.05, in the response's units. Default: an estimate that needs no constant.",
    advanced,
  ),
  confidence: confidenceOption,
  ...designSampleOptions,
});
export type InterquantileOptions = z.output<typeof interquantileOptions>;
