import { z } from 'zod';
import { preparationOptions } from '../../../contract/options.ts';
import { targetOptions } from '../../../models/selection/common.ts';
import { predictorOptions, createResamplesOption } from '../../../models/selection/predictor-rules.ts';
import { volatilityOptions } from '../../../models/volatility.ts';

export const predictorSelectionOptions = z.strictObject({
  ...targetOptions,
  ...predictorOptions.shape,
  resamples: createResamplesOption(1000),
  ...volatilityOptions,
  ...preparationOptions,
});
