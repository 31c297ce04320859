import { z } from 'zod';
import { periodListHelp, volatilityOptions } from '../../../models/volatility.ts';
import { advanced, choice, distinct, option, period, preparationOptions } from '../../../contract/options.ts';
import { publicationLagsOption } from '../../pseudo-real-time.ts';
import { createMeasuresOption, forecastSetupOptions } from '../setup.ts';

export const scoreNames = {
  rmse: { short: 'RMSE', long: 'root mean squared error', loss: 'squared error' },
  mae: { short: 'MAE', long: 'mean absolute error', loss: 'absolute error' },
  crps: { short: 'CRPS', long: 'mean continuous ranked probability score', loss: 'CRPS' },
};

const horizonList = distinct(z.int().min(0).max(1000)).min(1);

export const competitionOptions = z.strictObject({
  ...forecastSetupOptions,
  measures: createMeasuresOption(
    'For each target, the measure that is scored. Default: the target as it is transformed. A calendar year is scored at the horizons that end one.',
  ),
  window: option(
    z
      .strictObject({
        scheme: option(
          choice({ rolling: 'Rolling', expanding: 'Expanding' }).default('rolling'),
          'Scheme',
          'A rolling window keeps its length; an expanding one keeps its start.',
        ),
        length: option(z.int().min(2).default(80), 'Length', 'Periods in the (first) window, lags included.'),
      })
      .default({ scheme: 'rolling', length: 80 }),
    'Window',
    'All the data that a model sees at an origin.',
  ),
  horizons: option(
    horizonList.default([1, 2, 3, 4]),
    'Horizons',
    'Periods ahead; 1 is the first after the origin. Horizon 0 makes it a race of nowcasts, whose origin is the quarter in progress.',
  ),
  monthsOfQuarter: option(
    distinct(z.int().min(1).max(6)).min(1).optional(),
    'Months of the quarter',
    'Nowcast on the 15th of these months; 4 is the month after the quarter. It adds horizon 0. Default with horizon 0: 1, 2 and 3.',
  ),
  daysOfQuarter: option(
    distinct(z.int().min(1).max(180)).min(1).optional(),
    'Days of the quarter',
    'Instead of months: nowcast on these days, where 1 is the first of the quarter and about 92 its last. It adds horizon 0.',
  ),
  benchmark: option(
    z.string().min(1).optional(),
    'Benchmark',
    'The name, or else the type, of the model that the others are measured against. Default: the first.',
  ),
  firstOrigin: option(
    period.optional(),
    'First origin',
    'The last period of the first window; with horizon 0, the first quarter nowcast. Default: as early as the window allows.',
  ),
  lastOrigin: option(
    period.optional(),
    'Last origin',
    'The last period of the last window; with horizon 0, the last quarter nowcast. Default: the last with an outturn.',
  ),
  score: option(
    choice({ rmse: 'RMSE', mae: 'MAE', crps: 'CRPS' }).default('rmse'),
    'Score',
    'What the models are ranked and tested by. The CRPS scores the whole predictive distribution.',
  ),
  excludePeriods: option(
    z.array(period).default([]),
    'Periods not scored',
    `Their outturns enter no score or test; the models still see them. ${periodListHelp}`,
  ),
  subperiods: option(
    z.array(period).max(20).default([]),
    'Sub-periods',
    `Each gets a table of scores on its own outturns. ${periodListHelp}`,
  ),
  ...volatilityOptions,
  realTime: option(
    z.boolean().default(true),
    'Use vintages',
    'Where the data have vintages, each origin sees its own. If this is off, every origin sees the latest vintage, truncated at that origin.',
  ),
  outturnRelease: option(
    z.union([z.int().min(1).max(1000), choice({ latest: 'The latest vintage' })]).default('latest'),
    'Outturn',
    'For targets with vintages: the release that forecasts are scored against, where 1 is the first, or "latest".',
  ),
  publicationLags: publicationLagsOption,
  ...preparationOptions,
  tableHorizons: option(
    horizonList.optional(),
    'Horizons in the test tables',
    'Default: all, or four of them if there are more. All are tested.',
    advanced,
  ),
  fanOrigin: option(
    period.optional(),
    'Origin of the fan charts',
    'Default: the last origin that has an outturn at every horizon.',
    advanced,
  ),
  inference: option(
    choice({ 'small-sample': 'Small-sample (fixed-b)', asymptotic: 'Asymptotic' }).default('small-sample'),
    'Inference',
    'Applies to the tests. "asymptotic" is the paper\'s test, with h − 1 Newey–West lags and normal p-values. Beyond one step ahead it rejects too often.',
    advanced,
  ),
});

export type CompetitionOptions = z.infer<typeof competitionOptions>;
