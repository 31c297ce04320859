import { z } from 'zod';
import {
  advanced,
  choice,
  horizonList,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { regressorOptions } from '../../../models/quantile/regressors.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { covarianceOption } from '../covariance.ts';

export const growthAtRiskOptions = z.strictObject({
  target: option(
    numericColumnName,
    'Target',
    'Output growth, or any other stationary series, after its transformation.',
  ),
  tau: option(
    z.number().gt(0).max(0.5).default(0.05),
    'Tail',
    'Growth-at-risk is this quantile, and expected shortfall the mean below it.',
  ),
  horizons: option(
    horizonList.max(40).default([1, 2, 3, 4]),
    'Horizons',
    'Periods ahead. The shortest and the longest are also shown through time.',
  ),
  measure: option(
    choice({ period: 'The value in that period', average: 'The average up to that period' }).default('period'),
    'Outcome',
    'What is forecast at each horizon.',
  ),
  threshold: option(
    z.number().default(0),
    'Threshold',
    'The probability of an outcome below this is reported.',
    advanced,
  ),
  ...regressorOptions,
  ...volatilityOptions,
  covariance: covarianceOption,
  ...preparationOptions,
});
export type GrowthAtRiskOptions = z.output<typeof growthAtRiskOptions>;
