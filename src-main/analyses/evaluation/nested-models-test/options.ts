import { z } from 'zod';
import {
  advanced,
  choice,
  createDrawsOption,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { benchmarkOption, directRegressionOptions } from '../direct-regressions.ts';
import { forecastSetOptions, createForecastsOption } from '../forecast-set.ts';
import { nestedSampleOptions, createWindowOption } from '../nested-inputs.ts';

const maxAlternatives = 12;

export const nestedModelOptions = {
  benchmark: benchmarkOption,
  alternatives: option(
    z.array(directRegressionOptions).max(maxAlternatives).default([]),
    'Alternatives',
    "Each must have all the benchmark's regressors, and more.",
  ),
  window: createWindowOption({ expanding: 'Expanding', rolling: 'Rolling' }),
  transforms: preparationOptions.transforms,
};

export const nestedModelsTestOptions = z.strictObject({
  actual: option(numericColumnName, 'Target', 'The series forecast.'),
  forecasts: option(
    createForecastsOption(2, maxAlternatives + 1, '').optional(),
    'Forecasts already made',
    "The benchmark, then the alternatives: a competition's models, or columns. They replace the options that describe models.",
  ),
  horizon: forecastSetOptions.horizon,
  ...nestedModelOptions,
  structure: option(
    z
      .union([
        choice({ detect: 'From the regressors', chain: 'A chain', unrelated: 'Unrelated' }),
        z.array(z.int().min(1)).min(1),
      ])
      .default('detect'),
    'Structure',
    'How the alternatives nest one another: in one chain from small to large, not at all, or in consecutive chains of these lengths.',
    advanced,
  ),
  inference: option(
    choice({
      all: 'Normal and bootstrap',
      normal: 'From the forecasts alone',
      limit: 'Normal, bootstrap and simulated limit',
    }).default('all'),
    'P-values',
    '"normal" needs only the forecasts, and is the only choice for columns of forecasts. It uses the normal approximation one step ahead, and a rotation test at longer horizons.',
  ),
  adjusted: option(
    z.boolean().default(true),
    'Clark–West adjustment',
    'Removes the noise of estimating coefficients that are zero.',
    advanced,
  ),
  variance: option(
    choice({ bartlett: 'Bartlett', truncated: 'Truncated' }).default('bartlett'),
    'Variance',
    'The weights on the h − 1 autocovariances.',
    advanced,
  ),
  draws: createDrawsOption(
    999,
    'Bootstrap draws',
    'This also sets the number of rotations, and of draws from the limiting distribution.',
  ),
  normalDraws: createDrawsOption(100_000, 'Normal draws', 'The number of draws for the normal approximation.'),
  datedBy: forecastSetOptions.datedBy,
  ...nestedSampleOptions,
});

export type NestedModelsTestOptions = z.infer<typeof nestedModelsTestOptions>;
