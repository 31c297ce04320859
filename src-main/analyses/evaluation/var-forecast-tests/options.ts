import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  createDrawsOption,
  horizonList,
  numericColumnName,
  option,
  preparationOptions,
} from '../../../contract/options.ts';
import { createForecastsOption } from '../forecast-set.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { nestedSampleOptions, createWindowOption } from '../nested-inputs.ts';

export const varModelOptions = {
  series: option(distinct(numericColumnName).max(30).default([]), 'Series', 'The series in the VAR.'),
  lags: option(z.int().min(1).max(24).default(4), 'Lags', "The VAR's lags."),
  estimator: option(
    choice({ 'least-squares': 'Least squares', bayesian: 'Bayesian' }).default('least-squares'),
    'Estimator',
    'The Bayesian VAR has the Minnesota prior. The benchmark is always by least squares.',
  ),
  method: option(
    choice({ iterated: 'Iterated', direct: 'Direct' }).default('iterated'),
    'Method',
    'Iterated: the one-step model run forward. Direct: one regression for each horizon.',
  ),
  horizons: option(horizonList.default([1, 2, 4, 8]), 'Horizons', 'Periods ahead, unless one horizon is given.'),
  window: createWindowOption({ expanding: 'Expanding', rolling: 'Rolling', fixed: 'Fixed' }),
  benchmarkLags: option(
    z.int().min(0).max(24).optional(),
    "Benchmark's lags",
    "0 is the mean. Default: the VAR's.",
    advanced,
  ),
  benchmarkSeries: option(
    distinct(numericColumnName).max(30).default([]),
    "Benchmark's other series",
    'Makes the benchmark a VAR in the targets and these. Default: an autoregression of each target.',
    advanced,
  ),
  tightness: option(
    z.number().positive().max(1e6).default(0.5),
    'Tightness',
    'For the Bayesian VAR: the prior standard deviation of an own first lag.',
    advanced,
  ),
  ownLag: option(
    z.number().min(-1).max(1).default(0),
    'Prior mean of the own first lag',
    'For the Bayesian VAR: 0 for growth rates, 1 for levels.',
    advanced,
  ),
  densityDraws: option(
    z
      .int()
      .min(0)
      .max(100_000)
      .refine((draws) => draws === 0 || draws >= 100, 'Use 0, or at least 100')
      .default(2000),
    'Density draws',
    'Simulated paths at each origin, for the log scores and the fan charts. 0 leaves both out.',
    advanced,
  ),
  transforms: preparationOptions.transforms,
};

export const varTestOptions = z.strictObject({
  actual: option(
    numericColumnName.optional(),
    'Target',
    "The series forecast. Default: each of the VAR's, or a competition's first target.",
  ),
  forecasts: option(
    createForecastsOption(2, 2, '').optional(),
    "A competition's models",
    'The benchmark, then its rival. They replace the options that describe models.',
  ),
  horizon: option(
    z.int().min(1).max(1000).optional(),
    'Horizon',
    "One horizon to test. Default for a competition's models: its first.",
  ),
  ...varModelOptions,
  bootstrap: option(
    choice({ 'restricted-var': 'Restricted VAR', 'fixed-regressor': 'Fixed regressor' }).default('restricted-var'),
    'Bootstrap',
    'For nested models. The restricted VAR keeps its size better; the other allows for heteroskedasticity.',
  ),
  draws: createDrawsOption(499, 'Bootstrap draws', 'More draws make the p-values more precise.'),
  inference: inferenceOption,
  ...nestedSampleOptions,
});

export type VarTestOptions = z.infer<typeof varTestOptions>;
