import type { Column, Frame } from './data.ts';

/**
 * For a column of a monthly table whose values, in every vintage, all lie in the same month of their quarters: that
 * month, from 0 to 2. Otherwise, and for a column with one value, undefined.
 */
export function findQuarterlyMonth(frame: Pick<Frame, 'frequency' | 'periods'>, column: Column): number | undefined {
  if (frame.frequency !== 'monthly' || column.levels) return undefined;
  const { periods, values } = column.vintages ?? { periods: frame.periods, values: column.values };
  let firstPeriod: number | undefined;
  let hasSecondPeriod = false;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const period = periods[i % periods.length];
    firstPeriod ??= period;
    if ((period - firstPeriod) % 3 !== 0) return undefined;
    hasSecondPeriod ||= period !== firstPeriod;
  }
  return hasSecondPeriod ? (firstPeriod as number) % 3 : undefined;
}
