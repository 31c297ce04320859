import { z } from 'zod';
import type { WindowTest } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import { advanced, choice, distinct, createDrawsOption, numericColumnName, option } from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { lossOption } from '../pairwise-options.ts';
import { createRobustTestOptions } from '../robust-inputs.ts';
import { createNeweyWestLagsOption } from '../resampling-options.ts';

export const windowTestTitles = {
  'non-nested': 'Equal accuracy, non-nested models',
  nested: 'Equal accuracy, nested models',
  encompassing: 'Encompassing',
  unbiasedness: 'Unbiasedness',
  efficiency: 'Efficiency (Mincer–Zarnowitz)',
  'serial-correlation': 'No serial correlation',
} as const satisfies Record<WindowTest, string>;

export const windowRobustOptions = z.strictObject({
  ...createRobustTestOptions('The benchmark and its rival; or the one forecast whose rationality is tested.'),
  test: option(
    choice(windowTestTitles).optional(),
    'Null hypothesis',
    'The first three take two forecasts. Default: by their nesting; for one forecast, efficiency.',
  ),
  scheme: option(
    choice({ rolling: 'Rolling', expanding: 'Expanding' }).optional(),
    'Scheme',
    'Default: a competition\'s own, else rolling. With forecasts already made, only "expanding" is possible: their first date moves.',
  ),
  trimming: option(
    z.number().min(0.05).max(0.45).default(0.15),
    'Trimming',
    'The window sizes range from this share of the sample to one minus this share. Choose it before seeing the results.',
  ),
  windowSize: option(
    z.int().min(1).optional(),
    'Your own window size',
    "For the ordinary test at one window, shown for comparison. Default: a competition's own.",
  ),
  loss: lossOption,
  instruments: option(
    distinct(numericColumnName).default([]),
    'Instruments',
    'For efficiency: series known at the origin that should not predict the error, besides the forecast.',
  ),
  form: option(
    choice({ moment: 'Moments', coefficient: 'Regression coefficients' }).optional(),
    'Form of the regression-based tests',
    'Applies to the asymptotic tests. Default: "moment". They differ only in whether the moments are centred in their covariance.',
    advanced,
  ),
  inference: inferenceOption,
  lags: createNeweyWestLagsOption(
    'Applies to the asymptotic tests. Default: none one step ahead, else one less than 1.5 times the horizon.',
  ),
  earlierObservations: option(
    z.int().min(0).max(1_000_000).default(0),
    'Observations behind the first forecast',
    'For columns of forecasts from estimated models. They count towards the sample that is trimmed.',
    advanced,
  ),
  draws: createDrawsOption(
    50_000,
    'Draws',
    'The number of draws under the null hypothesis, which are either random signs or 1,000-step paths of the limiting process.',
  ),
  coverage: option(
    z.number().min(0.5).max(0.999).default(0.9),
    'Coverage',
    'The coverage of the interval around the averaged forecast.',
    advanced,
  ),
  forecastError: option(
    choice({ regression: 'Standard error of the regression', 'out-of-sample': 'Out-of-sample RMSE' }).default(
      'regression',
    ),
    'Width of that interval',
    'Either measure is computed at the largest window.',
    advanced,
  ),
});

export type WindowRobustOptions = z.infer<typeof windowRobustOptions>;
