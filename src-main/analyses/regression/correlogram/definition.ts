import { z } from 'zod';
import { numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import { volatilityChoice } from '../../../models/volatility.ts';
import { requireVariation } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { defineAnalysis } from '../../definition.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { findCompleteRows, requireRowCount } from '../sample.ts';
import { buildCorrelogramResult } from './result.ts';

export const correlogram = defineAnalysis({
  id: 'correlogram',
  title: 'Correlogram',
  group: 'regression',
  help: 'How persistent is a series, and does another lead or lag it? Gives autocorrelations, partial autocorrelations and Ljung–Box tests, and the cross-correlations with a second series.',
  references: [],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    series: option(numericColumnName, 'Series', 'The series, after its transformation.'),
    other: option(numericColumnName.optional(), 'Second series', 'For cross-correlations.'),
    lags: option(
      z.int().min(1).max(1000).optional(),
      'Lags',
      'Default: 10 log₁₀ n, and at most a quarter of the sample.',
    ),
    volatility: option(
      volatilityChoice
        .meta({ labels: { auto: 'Leave them out', constant: 'Treat them as any other period' } })
        .default('auto'),
      'Extreme periods',
      '"auto" leaves out the periods in which a series lies more than 5 standard deviations from both its forecast and its median, since one such period can hide all correlation.',
    ),
    ...preparationOptions,
  }),
  presets: [
    {
      id: 'growth',
      title: 'US growth, and the change in unemployment',
      description: 'The persistence of GDP growth, and the lag with which unemployment follows it.',
      data: ['example:us-quarterly'],
      options: { series: 'GDPC1', other: 'UNRATE', transforms: { GDPC1: 'annualised', UNRATE: 'diff' } },
    },
  ],
  prepare(options, resources) {
    const names = [options.series, ...(options.other === undefined ? [] : [options.other])];
    const frame = prepareSeries(resources.data(), names, options);
    for (const name of names) requireVariation(frame, name, 'series');
    const sample = findCompleteRows(frame);
    const count = sample.rows.length;
    requireRowCount({ ...frame, periods: sample.periods }, 8, 'A correlogram');
    const lags = options.lags ?? Math.floor(Math.min(10 * Math.log10(count), count / 4));
    if (lags > count / 2)
      throw createInvalidOptionError(
        'lags',
        `lags=${lags} exceeds half of the ${count} observations.`,
        'Use fewer lags.',
      );
    return { frame, sample, lags, volatility: options.volatility };
  },
  run: buildCorrelogramResult,
});
