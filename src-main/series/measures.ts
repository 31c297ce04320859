/** Levels, growth rates and calendar years, from the untransformed values of a series. */
import type { Column, Frame, Transform } from '../contract/data.ts';
import {
  getGrowthMeasure,
  getImpliedMeasure,
  isRate,
  isTrending,
  measureTitles,
  type Measure,
} from '../contract/measures.ts';
import { isRegular, periodsPerYear, type Frequency } from '../contract/periods.ts';

/** 1 for daily and undated data, whose only measure is the level. */
export function countRowsPerYear(frequency: Frequency): number {
  return isRegular(frequency) ? periodsPerYear[frequency] : 1;
}

function computeGrowth(later: number, earlier: number, power = 1): number {
  return later > 0 && earlier > 0 ? 100 * ((later / earlier) ** power - 1) : NaN;
}

/**
 * The measure at one row. It is NaN where a value that it needs is missing, for growth between values that are not
 * positive, and for a calendar year in every period but the year's last.
 */
export function computeMeasure(
  measure: Measure,
  levels: Float64Array,
  row: number,
  period: number,
  rowsPerYear: number,
): number {
  if (measure === 'level') return levels[row];
  if (measure === 'growth') return computeGrowth(levels[row], levels[row - 1], rowsPerYear);
  if (measure === 'year-on-year') return computeGrowth(levels[row], levels[row - rowsPerYear]);
  if ((period + 1) % rowsPerYear !== 0) return NaN;
  let [year, previousYear] = [0, 0];
  for (let t = row + 1 - rowsPerYear; t <= row; t++) {
    year += levels[t];
    previousYear += levels[t - rowsPerYear];
  }
  return measure === 'calendar-year-level' ? year / rowsPerYear : computeGrowth(year, previousYear);
}

function getMeasureUnit({ unit }: Pick<Column, 'unit'>, measure: Measure): string {
  if (isRate(measure) || !unit) return measureTitles[measure];
  return measure === 'level' ? unit : `${unit}, calendar-year average`;
}

/** An untransformed column of the frame as a measure, for the rows from `start` up to `end`. */
export function computeMeasureColumn(
  frame: Frame,
  column: Column,
  measure: Measure,
  { start, end } = { start: 0, end: frame.periods.length },
): Column {
  const rowsPerYear = countRowsPerYear(frame.frequency);
  const values = Float64Array.from(frame.periods.subarray(start, end), (period, i) =>
    computeMeasure(measure, column.values, start + i, period, rowsPerYear),
  );
  return { ...column, values, transform: undefined, vintages: undefined, unit: getMeasureUnit(column, measure) };
}

/** What an economist expects to read: growth for a series that trends or is modelled in growth rates, else its level. */
export function chooseDefaultMeasure(column: Column, transform: Transform, frequency: Frequency): Measure {
  const implied = getImpliedMeasure(transform, frequency);
  if (implied) return implied;
  return isTrending(column, frequency) ? getGrowthMeasure(frequency) : 'level';
}
