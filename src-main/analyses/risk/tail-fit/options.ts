import { z } from 'zod';
import { distinct, option } from '../../../contract/options.ts';
import { createInferenceOption } from '../../risk-inference-option.ts';
import { lossOptions, lossSampleOptions } from '../loss-sample.ts';
import { tailHelp, createTailProbabilitySchema } from '../tails.ts';

export const tailFitOptions = z.strictObject({
  ...lossOptions,
  tails: option(
    distinct(createTailProbabilitySchema(1e-6)).min(1).max(20).default([0.01, 0.025, 0.001]),
    'Tail probabilities',
    `The summary is about the first. ${tailHelp}`,
  ),
  exceedances: option(
    z.int().min(1).optional(),
    'Losses in the tail',
    'How many of the largest losses are fitted. Default: 5% of the sample, and at least 30.',
  ),
  threshold: option(
    z.number().optional(),
    'Threshold',
    'Instead of a number of losses, the size of the loss at which the tail begins, whatever its sign in the results.',
  ),
  inference: createInferenceOption(
    'The default intervals are by profile likelihood. The published ones are bootstrap percentiles, which have less than their stated coverage for the shortfall and the rarest losses.',
  ),
  ...lossSampleOptions,
});
