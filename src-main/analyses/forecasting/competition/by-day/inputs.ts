/** The design of a competition by day of the quarter: which quarters are nowcast, on which days, from which windows. */
import { AnalysisError } from '../../../../contract/errors.ts';
import { formatPeriodCount } from '../../../../contract/periods.ts';
import type { RunResources } from '../../../../models/run-resources.ts';
import { quantiles, range } from '../../../../numerics/statistics.ts';
import { getFirstDay, getMiddleDay } from '../../../../series/calendar.ts';
import { formatFrameSpan } from '../../../../series/frame.ts';
import { findLastPublishedPeriod } from '../../../../series/mixed-frequency/as-of.ts';
import { findSeries } from '../../../../series/mixed-frequency/mixed-data.ts';
import { findVintageInForce, listVintageColumns } from '../../../../series/vintage-calendar.ts';
import { createInvalidOptionError } from '../../../option-errors.ts';
import type { MixedSetup } from '../../mixed-setup.ts';
import type { ForecastWindow } from '../../replay.ts';
import { createForecastSetup, requireRows, type ForecastSetup } from '../../setup.ts';
import {
  chooseTableHorizons,
  findBenchmarkIndex,
  getWindowRows,
  resolveOriginRow,
  resolveScoredPeriods,
  type CompetitionDesign,
} from '../inputs.ts';
import type { CompetitionOptions } from '../options.ts';

export interface DayOfQuarter {
  readonly unit: 'month' | 'day';
  /** From 1. */
  readonly number: number;
  /** The usual number of quarters from the targets' last published one to the quarter at horizon 0. */
  readonly lag: number;
}

export interface DayWindow extends ForecastWindow {
  readonly day: number;
  readonly dayIndex: number;
  readonly quarter: number;
}

export interface ByDayDesign extends Omit<CompetitionDesign, 'fanOrigin'> {
  /** Its horizons count from the last published quarter, and reach every horizon of the design on every day. */
  readonly setup: ForecastSetup;
  /** Consecutive rows of the setup's frame: the quarters at horizon 0. */
  readonly origins: readonly number[];
  /** Ascending, from 0. */
  readonly horizons: readonly number[];
  /** Ascending. */
  readonly days: readonly DayOfQuarter[];
  /** In the order of their days. */
  readonly windows: readonly DayWindow[];
}

/** Targets that end more quarters than this before the one at horizon 0 lack a vintage for that day. */
const maxLag = 4;

export function isByDay({ horizons, monthsOfQuarter, daysOfQuarter }: CompetitionOptions): boolean {
  return horizons.includes(0) || monthsOfQuarter !== undefined || daysOfQuarter !== undefined;
}

/** `Month 2`, `Day 45`. */
export function formatDayOfQuarter({ unit, number }: Omit<DayOfQuarter, 'lag'>): string {
  return `${unit === 'month' ? 'Month' : 'Day'} ${number}`;
}

function listDaysOfQuarter({
  monthsOfQuarter,
  daysOfQuarter,
  fanOrigin,
}: CompetitionOptions): Omit<DayOfQuarter, 'lag'>[] {
  if (monthsOfQuarter && daysOfQuarter)
    throw createInvalidOptionError(
      'daysOfQuarter',
      'monthsOfQuarter and daysOfQuarter are both given.',
      'Leave one out.',
    );
  if (fanOrigin !== undefined)
    throw createInvalidOptionError(
      'fanOrigin',
      'fanOrigin does not apply to a competition with horizon 0.',
      'Leave it out.',
    );
  const numbers = (daysOfQuarter ?? monthsOfQuarter ?? [1, 2, 3]).toSorted((a, b) => a - b);
  return numbers.map((number) => ({ unit: daysOfQuarter ? 'day' : 'month', number }));
}

function getAsOfDay(quarter: number, { unit, number }: Omit<DayOfQuarter, 'lag'>): number {
  return unit === 'month'
    ? getMiddleDay({ frequency: 'monthly', period: 3 * quarter + number - 1 })
    : getFirstDay({ frequency: 'quarterly', period: quarter }) + number - 1;
}

/** The window of each day of a quarter; undefined if on one of them the data are too short, or have no vintage. */
function listQuarterWindows(
  options: CompetitionOptions,
  { frame, mixed }: ForecastSetup,
  days: readonly Omit<DayOfQuarter, 'lag'>[],
  row: number,
): DayWindow[] | undefined {
  const { data } = mixed as MixedSetup;
  const [quarter, monthly] = [frame.periods[row], listVintageColumns(data.monthly)];
  const windows = days.flatMap((dayOfQuarter, dayIndex) => {
    const day = getAsOfDay(quarter, dayOfQuarter);
    const ends = options.targets.map((name) => findLastPublishedPeriod(findSeries(data, name), day) ?? -Infinity);
    const originRow = Math.min(Math.min(...ends) - frame.periods[0], frame.periods.length - 1);
    const hasMonthlyVintage = monthly.length === 0 || monthly.some(({ vintages }) => findVintageInForce(vintages, day));
    return hasMonthlyVintage && originRow >= Math.max(options.window.length - 1, row - maxLag)
      ? [{ ...getWindowRows({ options }, originRow), day, dayIndex, quarter }]
      : [];
  });
  return windows.length === days.length ? windows : undefined;
}

export function prepareByDayDesign(options: CompetitionOptions, resources: RunResources): ByDayDesign {
  const requestedDays = listDaysOfQuarter(options);
  const horizons = [...new Set([0, ...options.horizons])].sort((a, b) => a - b);
  // The models' horizons depend on the calendar, so that is found first, with the simplest model.
  const calendar = createForecastSetup({ ...options, models: [{ type: 'mean' }], horizons: [1] }, resources, {
    isByDay: true,
  });
  const { frame } = calendar;
  const { length } = options.window;
  requireRows(calendar, length, length + 1, 'window.length');
  const byRow = Array.from(frame.periods, (_, row) => listQuarterWindows(options, calendar, requestedDays, row));
  const possible = [...byRow.keys()].filter((row) => byRow[row]);
  if (possible.length === 0) {
    throw new AnalysisError({
      code: 'no-real-time-origin',
      message: `No quarter from ${formatFrameSpan(frame)} has a vintage, and a published window of ${formatPeriodCount(length, 'quarterly')}, on every chosen day.`,
      remedy: 'Shorten the window, or add vintages. To use the latest vintage throughout, set "realTime" to false.',
      place: { option: 'window.length' },
    });
  }
  const [context, lastPossible] = [{ options, frame }, possible[possible.length - 1]];
  const from = resolveOriginRow(context, 'firstOrigin', possible[0], lastPossible) ?? 0;
  const first = possible.find((row) => row >= from) as number;
  const last = resolveOriginRow(context, 'lastOrigin', first, lastPossible) ?? lastPossible;
  const windows = byRow.slice(first, last + 1).flatMap((own) => own ?? []);
  const getLag = ({ quarter, end }: DayWindow): number => quarter - frame.periods[end - 1];
  const days = requestedDays.map((day, index) => {
    const lag = Math.ceil(quantiles(windows.filter(({ dayIndex }) => dayIndex === index).map(getLag), [0.5])[0]);
    if (lag > 0) return { ...day, lag };
    throw createInvalidOptionError(
      day.unit === 'month' ? 'monthsOfQuarter' : 'daysOfQuarter',
      `By ${formatDayOfQuarter(day).toLowerCase()} the quarter has usually been published, so there is nothing to nowcast.`,
      `Choose an earlier ${day.unit}.`,
    );
  });
  const longest = horizons[horizons.length - 1];
  const steps = range(1, longest + Math.max(...new Set(windows.map(getLag))));
  const setup = createForecastSetup({ ...options, horizons: steps }, resources, { isByDay: true });
  return {
    options,
    setup,
    origins: range(first, last),
    horizons,
    days,
    windows: windows.sort((a, b) => a.day - b.day),
    benchmark: findBenchmarkIndex(setup, options.benchmark),
    tableHorizons: chooseTableHorizons(horizons, options.tableHorizons),
    ...resolveScoredPeriods(options, frame, first, Math.min(frame.periods.length - 1, last + longest)),
  };
}
