import { z } from 'zod';
import { createDrawsOption, option } from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { createNeweyWestLagsOption } from '../resampling-options.ts';
import { createRobustTestOptions } from '../robust-inputs.ts';

export const gmmAccuracyOptions = z.strictObject({
  ...createRobustTestOptions('Two regressions, of which neither nests the other.'),
  windowSize: option(
    z.int().min(2).optional(),
    'First window size',
    "Observations in the first regression; the window then expands. Default: a competition's own, else three quarters of the sample.",
  ),
  moments: option(
    z
      .int()
      .refine((count) => count === 4 || count === 13, 'Give 4 or 13')
      .default(4),
    'Moments',
    'The verdict uses 4 or 13 moments. Thirteen require more forecasts, and a shared regressor besides the constant.',
  ),
  level: option(
    z.number().min(0.001).max(0.5).default(0.1),
    'Level',
    'The significance level of the two-sided verdict and of the intervals.',
  ),
  inference: inferenceOption,
  lags: createNeweyWestLagsOption(
    "Applies to the asymptotic test. Default: by Newey and West's rule, and at least h − 1.",
  ),
  overlapTest: option(
    z.boolean().default(true),
    'Test for overlap first',
    'Tests at 5% whether the regressors that the models do not share matter at all. If they do not, the GMM test is not valid.',
  ),
  draws: createDrawsOption(4999, 'Draws', 'The number of bootstrap draws in the test for overlap.'),
});
