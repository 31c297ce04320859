import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { fitArima } from '../../../models/arima/fit.ts';
import { arimaOptions, arimaReference, validateArimaOptions } from '../../../models/arima/options.ts';
import { volatilityChoice, volatilityOptions } from '../../../models/volatility.ts';
import { estimateRowsPerYear } from '../../../series/filters.ts';
import {
  findNumericColumn,
  findRowAtOrAfter,
  findSampleRows,
  formatRowPeriod,
  sliceFrame,
} from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { defineAnalysis } from '../../definition.ts';
import { dropHolidays, listFuturePeriods } from '../../forecasting/calendar.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { buildArimaResult } from './result.ts';

const maxRowCount = 50_000;
const maxDefaultHorizon = 24;

export const arima = defineAnalysis({
  id: 'arima',
  title: 'ARIMA',
  group: 'time-series',
  help: 'What does a series say about its own future? Estimates a seasonal ARIMA model, with regressors if you name any, by exact maximum likelihood. It chooses the order unless you give one, checks the residuals, and forecasts with bands.',
  references: [arimaReference],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    series: option(numericColumnName, 'Series', 'The series, after its transformation.'),
    ...arimaOptions,
    horizon: option(
      z.int().min(1).max(240).optional(),
      'Horizon',
      'Periods ahead. Default: two years, and at most 24.',
    ),
    ...volatilityOptions,
    volatility: option(
      volatilityChoice.optional(),
      'Extreme periods',
      '"auto" gives less weight to periods in which the differenced series moves by more than 5 standard deviations. Default: "constant" if order is given, so that the estimates are the textbook ones, and otherwise "auto".',
    ),
    ...preparationOptions,
  }),
  presets: [
    {
      id: 'inflation',
      title: 'US core inflation',
      description: 'The order is chosen automatically.',
      data: ['example:us-quarterly'],
      options: { series: 'PCEPILFE', transforms: { PCEPILFE: 'annualised' } },
    },
    {
      id: 'airline',
      title: 'The airline model of producer prices',
      description: 'ARIMA(0,1,1)(0,1,1) for the logarithm of a monthly index that is not seasonally adjusted.',
      data: ['example:us-monthly'],
      options: {
        series: 'PPIACO',
        order: [0, 1, 1],
        seasonalOrder: [0, 1, 1],
        volatility: 'auto',
        transforms: { PPIACO: 'log' },
      },
    },
  ],
  prepare(options, resources) {
    const { series, regressors, order, addExtremePeriods, excludeExtremePeriods } = options;
    findNumericColumn(resources.data(), series, 'series');
    for (const name of regressors) findNumericColumn(resources.data(), name, 'regressors');
    const data = dropHolidays(resources.data(), [series]);
    validateArimaOptions(options, [series], data.frequency);
    const frame = prepareSeries(data, [series, ...regressors], options);
    if (frame.periods.length > maxRowCount) {
      const message = `The sample has ${frame.periods.length} rows; an ARIMA model allows ${maxRowCount}.`;
      throw createInvalidOptionError('from', message, 'Choose a shorter sample.');
    }
    const isScaled = !order || addExtremePeriods.length + excludeExtremePeriods.length > 0;
    const volatility = { ...options, volatility: options.volatility ?? (isScaled ? 'auto' : 'constant') };
    const fitted = fitArima(frame, series, options, volatility);
    const horizon = options.horizon ?? Math.min(maxDefaultHorizon, 2 * estimateRowsPerYear(frame));
    // The regressors' later values are used even beyond `to`, so that a forecast can be conditional on them.
    const end = findRowAtOrAfter(data, fitted.frame.periods[fitted.frame.periods.length - 1]) + 1;
    const { start } = findSampleRows(data, options);
    const extended: Frame = prepareSeries(data, regressors, {
      ...options,
      to: formatRowPeriod(data, Math.min(data.periods.length, end + horizon) - 1),
    });
    return {
      series,
      fitted,
      later: sliceFrame(extended, end - start),
      horizon,
      volatilityOptions: volatility,
      futurePeriods: listFuturePeriods(data, end, horizon),
      isPlainByDefault: options.volatility === undefined && !isScaled,
    };
  },
  run: (inputs, runner) => buildArimaResult(inputs, runner.random),
});
