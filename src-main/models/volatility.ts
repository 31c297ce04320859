/** The options for extreme periods, and the rule applied to the columns of a frame. */
import { z } from 'zod';
import { advanced, choice, option, period } from '../contract/options.ts';
import type { Frame } from '../contract/data.ts';
import { isRegular, periodsPerYear } from '../contract/periods.ts';
import {
  createConstantVolatility,
  estimateVolatility,
  type SeriesVolatility,
  type VolatilityRule,
} from '../econometrics/time-series/volatility-scales.ts';
import { findColumn, findRowsInPeriods } from '../series/frame.ts';

export const volatilityChoice = choice({ auto: 'Scale them', constant: 'Treat them as any other period' });

export const periodListHelp = 'Periods such as 2020Q2, whole years such as 2020, or ranges such as 2020Q1..2021Q2.';

export const volatilityOptions = {
  volatility: option(
    volatilityChoice.default('auto'),
    'Extreme periods',
    '"auto" finds the periods in which a series moves by more than 5 standard deviations, gives them less weight, and widens the bands that follow them. "constant" switches this off.',
  ),
  addExtremePeriods: option(
    z.array(period).default([]),
    'Also extreme',
    `These periods are scaled by the size of their own residuals, even below 5 standard deviations. ${periodListHelp}`,
    advanced,
  ),
  excludeExtremePeriods: option(z.array(period).default([]), 'Never extreme', periodListHelp, advanced),
};

export interface VolatilityOptions {
  readonly volatility: 'auto' | 'constant';
  readonly addExtremePeriods: readonly (string | number)[];
  readonly excludeExtremePeriods: readonly (string | number)[];
}

/** One series in one period in which its residual was extreme. */
export interface ExtremePeriod {
  readonly period: number;
  readonly series: string;
  /** The multiple of the usual standard deviation. */
  readonly scale: number;
}

/**
 * Daily and weekly data decay per observation as monthly data do, and undated rows as quarters.
 * @throws {AnalysisError} If a listed period cannot be parsed at the frame's frequency.
 */
export function createVolatilityRule(frame: Frame, options: VolatilityOptions): VolatilityRule {
  const { frequency } = frame;
  const rowsPerYear = isRegular(frequency) ? periodsPerYear[frequency] : frequency === 'daily' ? 12 : 4;
  return {
    rowsPerYear,
    addedRows: findRowsInPeriods(frame, options.addExtremePeriods, 'addExtremePeriods'),
    excludedRows: findRowsInPeriods(frame, options.excludeExtremePeriods, 'excludeExtremePeriods'),
  };
}

/** One for each name, from this frame's rows alone. With `volatility: "constant"` every scale is 1. */
export function estimateFrameVolatility(
  frame: Frame,
  names: readonly string[],
  options: VolatilityOptions,
): SeriesVolatility[] {
  if (options.volatility === 'constant') return names.map(() => createConstantVolatility(frame.periods.length));
  const rule = createVolatilityRule(frame, options);
  return names.map((name) => estimateVolatility(findColumn(frame, name).values, rule));
}

/** @param volatilities One for each name, on the frame's rows. */
export function listExtremePeriods(
  { periods }: Frame,
  names: readonly string[],
  volatilities: readonly SeriesVolatility[],
): ExtremePeriod[] {
  return volatilities.flatMap(({ extremeRows, scales }, i) =>
    extremeRows.map((row) => ({ period: periods[row], series: names[i], scale: scales[row] })),
  );
}
