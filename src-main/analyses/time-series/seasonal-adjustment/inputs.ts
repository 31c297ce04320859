import type { Frame } from '../../../contract/data.ts';
import { isMultiplicative } from '../../../numerics/stl.ts';
import { getSeasonalPeriod, listFilterRows, minSeasonalYears } from '../../../series/filters.ts';
import { findNumericColumn, formatRowPeriod, requireVariation, sliceFrame } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { SeasonalAdjustmentOptions } from './options.ts';

export interface SeasonalInputs {
  readonly options: SeasonalAdjustmentOptions;
  /** From the series' first observation in the sample to its last. */
  readonly frame: Frame;
  readonly period: number;
  readonly usesLogarithms: boolean;
}

export function prepareSeasonalInputs(options: SeasonalAdjustmentOptions, data: Frame): SeasonalInputs {
  const { series, decomposition } = options;
  findNumericColumn(data, series, 'series');
  const period = getSeasonalPeriod(data.frequency);
  const sample = prepareSeries(data, [series], {
    ...options,
    transforms: { [series]: 'level', ...options.transforms },
  });
  const limits = { title: 'seasonal adjustment', minLength: minSeasonalYears * period, maxLength: 10_000 };
  const rows = listFilterRows(limits, sample, sample.columns[0]);
  const frame = sliceFrame(sample, rows[0], rows[0] + rows.length);
  requireVariation(frame, series, 'series');
  const [{ values }] = frame.columns;
  const row = values.findIndex((value) => value <= 0);
  if (decomposition === 'multiplicative' && row >= 0) {
    const message = `decomposition="multiplicative" requires positive values; "${series}" is ${values[row]} in ${formatRowPeriod(frame, row)}.`;
    throw createInvalidOptionError('decomposition', message, 'Use "additive".');
  }
  const usesLogarithms =
    decomposition === 'auto' ? isMultiplicative(values, period) : decomposition === 'multiplicative';
  return { options, frame, period, usesLogarithms };
}
