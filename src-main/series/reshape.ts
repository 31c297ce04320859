/** Changes to a series' values or time axis that are made in each of its vintages too. */
import type { Column, Frame, Transform } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { findRowAtOrAfter, findSampleRows, type Sample } from './frame.ts';
import { transformColumn } from './transform.ts';
import { assembleVintages, listVintageVersions } from './vintage-assembly.ts';

export type Axis = Pick<Frame, 'frequency' | 'periods'>;

/** A new time axis, and a function that converts values to it. */
export interface Reshaping extends Axis {
  convert(values: Float64Array): Float64Array;
}

/** Vintages that are left empty are dropped. */
export function reshapeColumn(frame: Axis, column: Column, reshaping: (from: Axis) => Reshaping): Column {
  const values = reshaping(frame).convert(column.values);
  if (!column.vintages) return { ...column, values };
  const { frequency, periods, convert } = reshaping({ frequency: frame.frequency, periods: column.vintages.periods });
  const versions = listVintageVersions(column.vintages).map((each) => ({
    ...each,
    periods,
    values: convert(each.values),
  }));
  const frequencies = { data: frequency, vintages: column.vintages.frequency };
  return { ...column, values, vintages: assembleVintages(column.name, frequencies, versions) };
}

/** Unlike `restrictSample`, it keeps the vintages. */
export function cutSample(frame: Frame, sample: Sample): Frame {
  const { start, end } = findSampleRows(frame, sample);
  const [first, last] = [sample.from === undefined ? -Infinity : frame.periods[start], frame.periods[end - 1]];
  const cut = (axis: Axis): Reshaping => {
    const rows = [first, last + 1].map((period) => findRowAtOrAfter({ ...axis, columns: [] }, period));
    return { ...axis, periods: axis.periods.slice(...rows), convert: (values) => values.slice(...rows) };
  };
  const columns = frame.columns.map((column) => reshapeColumn(frame, column, cut));
  return { frequency: frame.frequency, periods: frame.periods.slice(start, end), columns };
}

/**
 * The column and its vintages, transformed. Categories stay as they are.
 * @param lenient Gives NaN instead of throwing where the transformation is undefined.
 */
export function transformWithinVintages(
  frame: Frame,
  column: Column,
  transform: Transform,
  { lenient = false } = {},
): Column {
  if (column.levels) return column;
  const isUsable = (value: number): boolean =>
    ['growth-change', 'percent-change'].includes(transform) ? value !== 0 : value > 0;
  const createReshaping = (axis: Axis): Reshaping => {
    const apply = (values: Float64Array): Float64Array =>
      transformColumn({ ...axis, columns: [] }, { name: column.name, values }, transform).values;
    const convert = (values: Float64Array): Float64Array => {
      try {
        return apply(values);
      } catch (error) {
        if (!(lenient && error instanceof AnalysisError && error.code === 'transform-undefined')) throw error;
        return apply(values.map((value) => (isUsable(value) ? value : NaN)));
      }
    };
    return { ...axis, convert };
  };
  const { unit } = transformColumn(frame, column, transform, { start: 0, end: 0 });
  return { ...reshapeColumn(frame, column, createReshaping), transform: undefined, unit };
}
