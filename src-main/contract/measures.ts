/** The views of a series that a forecast is reported and scored in, whatever transformation the model used. */
import { isFilterTransform, type Column, type Transform } from './data.ts';
import { isRegular, periodsPerYear, type Frequency } from './periods.ts';

/** Rates are exact percentages, not log differences. */
export const measureTitles = {
  level: 'Level',
  growth: 'Growth, per cent at an annual rate',
  'year-on-year': 'Growth on a year earlier, per cent',
  'calendar-year-level': 'Calendar-year average',
  'calendar-year-growth': 'Growth of the calendar-year average, per cent',
} as const;
export type Measure = keyof typeof measureTitles;
export const measureNames = Object.keys(measureTitles) as Measure[];

export const isCalendarYear = (measure: Measure): boolean => measure.startsWith('calendar-year');
export const isRate = (measure: Measure): boolean => !measure.endsWith('level');

/** Daily and undated data have no years of a fixed length. */
export function listMeasures(frequency: Frequency): Measure[] {
  return isRegular(frequency) ? measureNames : ['level'];
}

/** The usual growth rate: on a year earlier for monthly data, whose annualised changes are noisy. */
export function getGrowthMeasure(frequency: Frequency): Measure {
  return !isRegular(frequency) ? 'level' : frequency === 'monthly' ? 'year-on-year' : 'growth';
}

/** The measure that a transformation implies; undefined if it depends on whether the series trends. */
export function getImpliedMeasure(transform: Transform, frequency: Frequency): Measure | undefined {
  if (transform === 'year-on-year') return 'year-on-year';
  if (['annualised', 'compound-annual', 'adjusted-annualised'].includes(transform)) return 'growth';
  if (isFilterTransform(transform)) return transform === 'seasonally-adjusted' ? undefined : 'level';
  return ['level', 'diff', 'diff2', 'log'].includes(transform) ? undefined : getGrowthMeasure(frequency);
}

/** Output, prices and employment rise in most years; rates, ratios and balances do so in about half. */
const minShareOfRisingYears = 0.72;

/** Whether an untransformed series is positive, is not in per cent, and is a chained volume or rises in most years. */
export function isTrending({ values, unit = '' }: Column, frequency: Frequency): boolean {
  if (!isRegular(frequency) || /per ?cent|%/i.test(unit) || values.some((value) => value <= 0)) return false;
  if (/chain(?:ed|.linked)/i.test(unit)) return true;
  const rowsPerYear = periodsPerYear[frequency];
  const changes = values
    .subarray(rowsPerYear)
    .map((value, t) => value - values[t])
    .filter((change) => !Number.isNaN(change));
  const riseCount = changes.filter((change) => change > 0).length;
  return changes.length >= 5 * rowsPerYear && riseCount / changes.length >= minShareOfRisingYears;
}

/**
 * The growth rate in which a target is better forecast, if it trends and has no transformation, or if its dataset
 * differences its growth rate. FRED does that to price indices, whose fans then widen without bound.
 */
export function suggestGrowthTransform(column: Column, frequency: Frequency): Transform | undefined {
  const isSuitable = column.transform === undefined ? isTrending(column, frequency) : column.transform === 'dlog2';
  if (!isSuitable) return undefined;
  return frequency === 'quarterly' ? 'annualised' : 'log-diff';
}
