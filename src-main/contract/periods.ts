/**
 * A period is an integer whose meaning depends on the frequency: the year; 4 × year + quarter − 1;
 * 12 × year + month − 1; days since 1970-01-01; or, in an undated table, the row number from 1.
 */
export type Frequency = 'annual' | 'quarterly' | 'monthly' | 'daily' | 'undated';

/** The frequencies whose periods follow one another without holes, and how many make a year. */
export const periodsPerYear = { annual: 1, quarterly: 4, monthly: 12 } as const;
export type RegularFrequency = keyof typeof periodsPerYear;

export const millisecondsPerDay = 86_400_000;

export function isRegular(frequency: Frequency): frequency is RegularFrequency {
  return frequency in periodsPerYear;
}

/** `1959`, `1959Q1`, `1959-01`, `1959-01-31`, or the row number. */
export function formatPeriod(period: number, frequency: Frequency): string {
  switch (frequency) {
    case 'quarterly':
      return `${Math.floor(period / 4)}Q${(period % 4) + 1}`;
    case 'monthly':
      return `${Math.floor(period / 12)}-${String((period % 12) + 1).padStart(2, '0')}`;
    case 'daily':
      return new Date(period * millisecondsPerDay).toISOString().slice(0, 10);
    default:
      return String(period);
  }
}

export interface Period {
  readonly frequency: Frequency;
  readonly period: number;
}

/** The daily period of a calendar date, or undefined if there is no such date. */
export function toDailyPeriod(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / millisecondsPerDay : undefined;
}

/** Reads the spellings that state their own frequency, year first: `1959`, `1959Q1`, `1959-01`, `1959M1`, `1959-01-31`. */
export function readPeriod(text: string): Period | undefined {
  const [, digits, rest] = /^(\d{4})(.*)$/.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  const year = Number(digits);
  if (rest === '') return { frequency: 'annual', period: year };
  const quarter = /^[-:/_ ]?q0?([1-4])$/i.exec(rest);
  if (quarter) return { frequency: 'quarterly', period: 4 * year + Number(quarter[1]) - 1 };
  const month = /^(?:[-:/_ ]?m|[-:/])(0?[1-9]|1[0-2])$/i.exec(rest);
  if (month) return { frequency: 'monthly', period: 12 * year + Number(month[1]) - 1 };
  const date = /^([-/.])(\d\d?)\1(\d\d?)(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?$/.exec(rest);
  const day = date ? toDailyPeriod(year, Number(date[2]), Number(date[3])) : undefined;
  return day === undefined ? undefined : { frequency: 'daily', period: day };
}

const nouns = { annual: 'year', quarterly: 'quarter', monthly: 'month', daily: 'day', undated: 'observation' };

/** `quarter` or `quarters`, as `count` requires. */
export function getPeriodNoun(frequency: Frequency, count = 2): string {
  return count === 1 ? nouns[frequency] : `${nouns[frequency]}s`;
}

/** `1 quarter`, `80 quarters`. */
export function formatPeriodCount(count: number, frequency: Frequency): string {
  return `${count} ${getPeriodNoun(frequency, count)}`;
}
