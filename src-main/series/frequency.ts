/** From a higher frequency to a lower one. */
import type { Aggregation } from '../contract/data-operations.ts';
import type { Frame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { periodsPerYear, type RegularFrequency } from '../contract/periods.ts';
import { mean, sum } from '../numerics/statistics.ts';
import { getFirstDay, convertDayToPeriod } from './calendar.ts';
import { buildTimeAxis } from './join.ts';
import { reshapeColumn, type Axis, type Reshaping } from './reshape.ts';
import { getCoarserFrequency } from './vintage-calendar.ts';

export interface Conversion {
  readonly frequency: RegularFrequency;
  readonly method: Aggregation;
  /** Whether a period that is only partly observed gets a value. */
  readonly partial?: boolean;
}

const aggregate: Readonly<Record<Aggregation, (values: readonly number[]) => number>> = {
  mean,
  sum,
  first: (values) => values[0],
  last: (values) => values[values.length - 1],
};

/** Day 0 was a Thursday. */
const isWeekend = (day: number): boolean => ((day % 7) + 12) % 7 < 2;

/**
 * Whether the days observed in a period cover it. Daily data skip weekends and holidays, so they do unless they leave a
 * week out, start more than one holiday late, or stop while another observation was due in it.
 */
function createCoveragePredicate(
  all: readonly number[],
  to: RegularFrequency,
): (days: number[], period: number) => boolean {
  const gaps = all.slice(1).map((day, i) => day - all[i]);
  const spacing = gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? 1;
  const skipsWeekends = !all.some(isWeekend);
  const findAdjacentDay = (day: number, direction: number): number => {
    let other = day + direction * spacing;
    while (skipsWeekends && isWeekend(other)) other += direction;
    return other;
  };
  const before = findAdjacentDay(skipsWeekends && spacing === 1 ? findAdjacentDay(all[0], -1) : all[0], -1);
  const after = findAdjacentDay(all[all.length - 1], 1);
  return (days, period) => {
    const [start, end] = [period, period + 1].map((each) => getFirstDay({ frequency: to, period: each }));
    if (before >= start || after < end) return false;
    return [...days, end].every((day, i) => day - (days[i - 1] ?? start - 1) < spacing + 7);
  };
}

/**
 * The lower-frequency axis, and a function that aggregates a series onto it.
 * @throws {AnalysisError} If the data have no dates, or their frequency is lower already.
 */
function createConverter(from: Axis, { frequency, method, partial = false }: Conversion): Reshaping {
  const source = from.frequency;
  if (source === 'undated' || getCoarserFrequency(source, frequency) !== frequency) {
    throw new AnalysisError({
      code: 'cannot-convert',
      message: `These data are ${source}, so they cannot be converted to ${frequency} frequency.`,
      remedy: 'Convert dated data to a lower frequency: Hindcast does not interpolate.',
      place: { option: 'frequency' },
    });
  }
  const parts = source === 'daily' ? NaN : periodsPerYear[source] / periodsPerYear[frequency];
  const targets = from.periods.map((period) =>
    source === 'daily' ? convertDayToPeriod(period, frequency) : Math.floor(period / parts),
  );
  const periods = buildTimeAxis(targets, frequency);
  function convert(values: Float64Array): Float64Array {
    const groups = Array.from(periods, (): number[] => []);
    values.forEach((value, row) => Number.isNaN(value) || groups[targets[row] - periods[0]].push(row));
    const getDay = (row: number): number => from.periods[row];
    const covers = source === 'daily' ? createCoveragePredicate(groups.flat().map(getDay), frequency) : undefined;
    return Float64Array.from(groups, (rows, i) => {
      if (rows.length === 0) return NaN;
      const isUsable = partial || (covers ? covers(rows.map(getDay), periods[i]) : rows.length === parts);
      return isUsable ? aggregate[method](rows.map((row) => values[row])) : NaN;
    });
  }
  return { frequency, periods, convert };
}

/**
 * The frame at a lower frequency, each vintage on its own. Categories cannot be added up, so they take their last value.
 * @throws {AnalysisError} If the data have no dates, or their frequency is lower already.
 */
export function convertFrequency(frame: Frame, conversion: Conversion): Frame {
  if (frame.frequency === conversion.frequency) return frame;
  const { frequency, periods } = createConverter(frame, conversion);
  const columns = frame.columns.map((column) => {
    const method = column.levels && conversion.method !== 'first' ? 'last' : conversion.method;
    return reshapeColumn(frame, column, (axis) => createConverter(axis, { ...conversion, method }));
  });
  return { frequency, periods, columns };
}
