/** The options shared by the tests of one benchmark against one rival. */
import { choice, option } from '../../contract/options.ts';
import { forecastSetOptions, createForecastsOption } from './forecast-set.ts';

const { actual, ...otherSetOptions } = forecastSetOptions;

export const pairOptions = {
  actual,
  forecasts: createForecastsOption(2, 2, 'The benchmark, then its rival.'),
  ...otherSetOptions,
};

export const lossOption = option(
  choice({ squared: 'Squared error', absolute: 'Absolute error' }).default('squared'),
  'Loss',
  'The loss function for forecast errors.',
);
