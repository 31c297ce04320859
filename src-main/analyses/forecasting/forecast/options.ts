import { z } from 'zod';
import { volatilityOptions } from '../../../models/volatility.ts';
import { range } from '../../../numerics/statistics.ts';
import { horizonList, option, preparationOptions } from '../../../contract/options.ts';
import { createMeasuresOption, forecastSetupOptions } from '../setup.ts';

export const forecastOptions = z.strictObject({
  ...forecastSetupOptions,
  measures: createMeasuresOption(
    'For each target, the measure of its headline and fans. Default: growth for a series that trends, else its level. Every measure is in the tables.',
  ),
  horizons: option(
    horizonList.default(range(1, 8)),
    'Horizons',
    'Periods ahead; 1 is the first after the last period that has every target.',
  ),
  windowLength: option(
    z.int().min(2).optional(),
    'Window length',
    'Use only this many of the latest periods. Default: all.',
  ),
  ...volatilityOptions,
  ...preparationOptions,
});

export type ForecastOptions = z.infer<typeof forecastOptions>;
