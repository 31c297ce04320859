import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  createDrawsOption,
  horizonList,
  numericColumnName,
  option,
  period,
  preparationOptions,
} from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { benchmarkOption, directRegressionOptions } from '../direct-regressions.ts';
import { forecastSetOptions, createForecastsOption } from '../forecast-set.ts';
import { nestedSampleOptions } from '../nested-inputs.ts';

export const realTimeModelOptions = {
  benchmark: benchmarkOption,
  rival: option(
    directRegressionOptions.optional(),
    'Rival',
    'The regression that is compared with the benchmark. It may or may not nest the benchmark.',
  ),
  horizons: option(horizonList.default([1]), 'Horizons', 'Periods ahead, unless one horizon is given.'),
  outcome: option(
    choice({
      value: 'The value at the horizon',
      average: 'The mean up to the horizon',
      'average-change': 'That mean, less the value at the origin',
    }).default('value'),
    'What is forecast',
    'It is always computed within a single vintage.',
  ),
  firstOrigin: option(
    period.optional(),
    'First origin',
    'Default: the first at which a vintage ends, with 40 periods of data or more.',
  ),
  transforms: preparationOptions.transforms,
};

const release = z.union([z.int().min(1).max(1000), choice({ latest: 'The latest vintage' })]);
const span = z.strictObject({
  from: option(period.optional(), 'From', 'The first date forecast.'),
  to: option(period.optional(), 'To', 'The last date forecast.'),
});

export const realTimeAccuracyOptions = z.strictObject({
  actual: option(numericColumnName, 'Target', 'The series forecast.'),
  forecasts: option(
    createForecastsOption(2, 2, '').optional(),
    "A competition's models",
    'The benchmark, then its rival. They replace the options that describe models.',
  ),
  horizon: forecastSetOptions.horizon,
  ...realTimeModelOptions,
  releases: option(
    distinct(release).min(1).max(12).optional(),
    'Outturns',
    "The releases that forecasts are scored against, where 1 is the first. Default: a competition's own, else the first.",
  ),
  spans: option(
    z.array(span).max(12).default([]),
    'Parts of the sample',
    'Each part is tested in addition to the whole sample.',
    advanced,
  ),
  inference: inferenceOption,
  bartlettLags: option(
    z.int().min(0).optional(),
    'Newey–West lags',
    'Applies to the asymptotic tests. Default: twice the horizon.',
    advanced,
  ),
  draws: createDrawsOption(
    20_000,
    'Draws',
    'The number of simulated paths for the limiting distributions of the nested tests that assume no revisions.',
  ),
  ...nestedSampleOptions,
});

export type RealTimeAccuracyOptions = z.infer<typeof realTimeAccuracyOptions>;
export type OutturnReleaseOption = z.infer<typeof release>;
