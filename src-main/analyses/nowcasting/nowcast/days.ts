/** The days of a nowcast: its own, that of the previous one, and those of its path through the quarter. */
import { formatPeriod } from '../../../contract/periods.ts';
import { convertDayToPeriod, getFirstDay, getMiddleDay, parseDate } from '../../../series/calendar.ts';
import { convertMonthRange, type MonthRange } from '../../../series/mixed-frequency/as-of.ts';
import type { MixedSeries } from '../../../series/mixed-frequency/mixed-data.ts';
import { listReleases, listVintageDays } from '../../../series/mixed-frequency/release-calendar.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { NowcastOptions } from './options.ts';

/** The path starts this many days before the quarter. */
const pathLeadDays = 31;
const maxPathDays = 20;

export function parseDay(options: NowcastOptions, name: 'asOf' | 'previousAsOf'): number | undefined {
  const text = options[name];
  return text === undefined ? undefined : getMiddleDay(parseDate(text, name));
}

export const formatDay = (day: number): string => formatPeriod(day, 'daily');

/** The ascending days on which the data changed: those of the vintages, and of the sample's releases by publication lag. */
export function listChangeDays(series: readonly MixedSeries[], months: MonthRange): number[] {
  const lagged = listReleases(series.filter(({ vintages }) => !vintages)).filter(
    ({ period, frequency }) => period <= convertMonthRange(months, frequency).last,
  );
  const days = [...listVintageDays(series.filter(({ vintages }) => vintages)), ...lagged.map(({ day }) => day)];
  return [...new Set(days)].sort((a, b) => a - b);
}

/** Whether `to` ends the sample well before the day, so that the day says nothing about the data's ragged edge. */
export function isSampleCutEarly(months: MonthRange, day: number): boolean {
  return convertDayToPeriod(day, 'monthly') > months.last + 3;
}

/** @throws {AnalysisError} If `previousAsOf` is after the nowcast's day, or would not be used. */
export function checkPreviousDay(options: NowcastOptions, previousDay: number, day: number): void {
  if (options.explain === 'none')
    throw createInvalidOptionError(
      'previousAsOf',
      'previousAsOf is set, but explain="none" computes no news.',
      'Remove one of them.',
    );
  if (previousDay > day) {
    const message = `previousAsOf=${formatDay(previousDay)} is after the day of the nowcast, ${formatDay(day)}.`;
    throw createInvalidOptionError('previousAsOf', message, 'Choose an earlier day.');
  }
}

/** Those of the change days from a month before the quarter, evenly thinned. The first is kept. */
export function selectPathDays(changeDays: readonly number[], quarter: number): number[] {
  const start = getFirstDay({ frequency: 'quarterly', period: quarter }) - pathLeadDays;
  const days = changeDays.filter((day) => day >= start);
  const count = Math.min(maxPathDays, days.length);
  return Array.from({ length: count }, (_, i) => days[Math.floor((i * days.length) / count)]);
}
