import { AnalysisError } from '../contract/errors.ts';
import {
  formatPeriod,
  isRegular,
  millisecondsPerDay,
  periodsPerYear,
  readPeriod,
  type Frequency,
  type Period,
  type RegularFrequency,
} from '../contract/periods.ts';

/** The year, quarter or month in which a day falls. */
export function convertDayToPeriod(day: number, frequency: RegularFrequency): number {
  const date = new Date(day * millisecondsPerDay);
  return Math.floor(((date.getUTCFullYear() * 12 + date.getUTCMonth()) * periodsPerYear[frequency]) / 12);
}

export function getFirstDay({ frequency, period }: Period): number {
  if (!isRegular(frequency)) return period;
  const month = (period * 12) / periodsPerYear[frequency];
  return Date.UTC(Math.floor(month / 12), month % 12) / millisecondsPerDay;
}

/** The 15th of a month, or of a quarter's second month; 1 July of a year; a day itself. */
export function getMiddleDay({ frequency, period }: Period): number {
  if (frequency === 'annual') return getFirstDay({ frequency: 'monthly', period: 12 * period + 6 });
  if (!isRegular(frequency)) return period;
  return getFirstDay({ frequency: 'monthly', period: frequency === 'quarterly' ? 3 * period + 1 : period }) + 14;
}

/** The period of any frequency in which a day falls. */
export function getContainingPeriod(day: number, frequency: Frequency): number {
  return isRegular(frequency) ? convertDayToPeriod(day, frequency) : day;
}

/**
 * The period that an option names, in data of the given frequency. A full date names the period that holds it.
 * @throws {AnalysisError} If it is not a period of that frequency.
 */
export function parsePeriod(text: string | number, frequency: Frequency, option?: string): number {
  const spelling = String(text).trim();
  if (frequency === 'undated' && /^\d+$/.test(spelling)) return Number(spelling);
  const read = readPeriod(spelling);
  if (read?.frequency === frequency) return read.period;
  if (read?.frequency === 'daily' && frequency !== 'daily' && frequency !== 'undated') {
    return convertDayToPeriod(read.period, frequency);
  }
  const example = { annual: 2008, quarterly: 8034, monthly: 24104, daily: 14137, undated: 100 }[frequency];
  throw new AnalysisError({
    code: 'bad-period',
    message: `"${spelling}" is not a period of these data, which are ${frequency}.`,
    remedy: `Write it like ${formatPeriod(example, frequency)}.`,
    ...(option && { place: { option } }),
  });
}

/**
 * The inclusive range that an option names: one period, a longer one (`2020` in quarterly data), or `FROM..TO`.
 * @throws {AnalysisError} If an end is not a period, or the range is reversed.
 */
export function parsePeriodRange(
  text: string | number,
  frequency: Frequency,
  option: string,
): { first: number; last: number } {
  const [, from = String(text), to = from] = /^(.+?)(?:\.\.| to )(.+)$/.exec(String(text)) ?? [];
  const parseEnd = (spelling: string, isLast: boolean): number => {
    const read = frequency === 'undated' ? undefined : readPeriod(spelling);
    if (!read) return parsePeriod(spelling, frequency, option);
    return getContainingPeriod(
      isLast ? getFirstDay({ ...read, period: read.period + 1 }) - 1 : getFirstDay(read),
      frequency,
    );
  };
  const [first, last] = [parseEnd(from, false), parseEnd(to, true)];
  if (first <= last) return { first, last };
  throw new AnalysisError({
    code: 'bad-period',
    message: `The range "${text}" ends before it starts.`,
    remedy: 'Write the earlier period first.',
    place: { option },
  });
}

/**
 * The date of a vintage, at the frequency of its own spelling.
 * @throws {AnalysisError} If it is not a date.
 */
export function parseDate(text: string | number, option?: string): Period {
  const date = readPeriod(String(text));
  if (date) return date;
  throw new AnalysisError({
    code: 'bad-period',
    message: `"${text}" is not a date.`,
    remedy: 'Write it like 2008Q4, 2008-11 or 2008-11-25.',
    ...(option && { place: { option } }),
  });
}
