import { z } from 'zod';
import { distinct, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { covarianceOption } from '../covariance.ts';
import { confidenceOption } from '../design-options.ts';

export const harOptions = z.strictObject({
  returns: option(numericColumnName, 'Returns', 'Daily, with losses negative.'),
  volatility: option(
    numericColumnName,
    'Realised volatility',
    "The square root of realised variance, in the returns' units.",
  ),
  levels: option(
    distinct(z.number().gt(0).max(0.5)).min(1).max(6).default([0.025, 0.05, 0.1]),
    'Tails',
    'The share of days in each tail.',
  ),
  covariance: covarianceOption,
  confidence: confidenceOption,
  ...preparationOptions,
});

export type HarOptions = z.output<typeof harOptions>;
