import { z } from 'zod';
import { choice, createDrawsOption, option } from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { blockOptions, createNeweyWestLagsOption } from '../resampling-options.ts';
import { createRobustTestOptions } from '../robust-inputs.ts';

export const outOfSampleBootstrapOptions = z.strictObject({
  ...createRobustTestOptions('One regression, or two of which neither nests the other.'),
  moment: option(
    choice({
      accuracy: 'Equal MSE',
      encompassing: 'Encompassing',
      bias: 'No bias',
      efficiency: 'Efficiency',
    }).optional(),
    'Null hypothesis',
    'The first two compare two models, and the others judge one. Default: "accuracy" for two, "bias" for one.',
  ),
  scheme: option(
    choice({ expanding: 'Expanding', rolling: 'Rolling', fixed: 'Estimated once' }).optional(),
    'Scheme',
    "Default: a competition's own, else expanding.",
  ),
  windowSize: option(
    z.int().min(2).optional(),
    'Window size',
    "Observations in the (first) regression. Default: a competition's own, else half the sample.",
  ),
  draws: createDrawsOption(999, 'Draws', 'The number of bootstrap draws.'),
  ...blockOptions,
  inference: inferenceOption,
  lags: createNeweyWestLagsOption(
    "Applies to West's asymptotic test. Default: none one step ahead, else 1.5 times the horizon.",
  ),
});
