import { z } from 'zod';
import { advanced, option } from '../../../contract/options.ts';
import { combineOption, createResamplesOption, splitOption } from '../../../models/selection/predictor-rules.ts';

export const selectionRiskOptions = z.strictObject({
  candidates: option(z.int().min(1).max(20).default(3), 'Candidates', 'The number of predictors to choose among.'),
  relevant: option(
    z.int().min(1).max(20).default(1),
    'Relevant',
    'How many have the coefficient b / √T. The others have 0.',
  ),
  largest: option(z.number().positive().max(50).default(5), 'Largest b', 'b is about the t statistic to be expected.'),
  steps: option(
    z.int().min(2).max(100).default(10),
    'Steps',
    'The number of steps from b = 0 to the largest b.',
    advanced,
  ),
  correlation: option(
    z.number().min(0).max(0.99).default(0),
    'Correlation',
    'The correlation between any two predictors. A value above 0 is slow, and allows at most 8 candidates.',
    advanced,
  ),
  combine: combineOption,
  split: splitOption,
  drift: option(
    z.number().min(0).max(50).default(0),
    'Drift',
    "The standard deviation of each coefficient's change over the sample, in the units of b.",
    advanced,
  ),
  longRun: option(
    z.number().positive().max(100).default(1),
    'Long-run variance',
    'The long-run variance of the errors divided by their variance. It exceeds 1 when forecasts overlap.',
    advanced,
  ),
  draws: option(
    z.int().min(100).max(1_000_000).default(5000),
    'Draws',
    'The number of draws for each value of b.',
    advanced,
  ),
  resamples: createResamplesOption(100),
});

export type SelectionRiskOptions = z.infer<typeof selectionRiskOptions>;
