import { z } from 'zod';
import { choice, distinct, formulaTerm, option, preparationOptions } from '../../../contract/options.ts';
import { covarianceOptions, excludeOption } from '../covariance.ts';
import { waldTestsOption } from '../wald-restrictions.ts';

export const binaryRegressionOptions = z.strictObject({
  response: option(formulaTerm, 'Event', 'A series of zeros and ones, or a condition such as dlog(GDP) < 0.'),
  predictors: option(
    distinct(formulaTerm).min(1).max(200),
    'Predictors',
    'Series or formulas, as in a linear regression. An intercept is added.',
  ),
  horizon: option(
    z.int().min(0).max(120).default(0),
    'Horizon',
    'The number of periods by which the predictors precede the event.',
  ),
  link: option(
    choice({ probit: 'Probit', logit: 'Logit' }).default('probit'),
    'Model',
    'The normal or the logistic distribution function.',
  ),
  ...covarianceOptions,
  waldTests: waldTestsOption,
  exclude: excludeOption,
  ...preparationOptions,
});

export type BinaryRegressionOptions = z.output<typeof binaryRegressionOptions>;
