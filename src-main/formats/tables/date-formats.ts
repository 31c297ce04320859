/** Parses a single date. Ambiguities that need the whole column are resolved in dates.ts. */
import type { RegularFrequency } from '../../contract/periods.ts';
import { parseMonthName } from './month-names.ts';
import { createHalfYearPattern, createQuarterPattern } from './year-parts.ts';

export interface DateParts {
  readonly frequency: RegularFrequency | 'half-yearly' | 'daily';
  /** Under 100 if written with two digits. */
  readonly year: number;
  /** The half-year, quarter or month, from 1. */
  readonly part: number;
  readonly day?: number;
  /** For a date such as 01/02/2024, given here month first: the mark between its numbers. */
  readonly eitherOrder?: string;
  /** Set if the month is written as a name. */
  readonly monthName?: string;
}

const year = '(?<year>[12]\\d{3})';
const anyYear = "'?(?<year>[12]\\d{3}|\\d\\d)";
const gap = '[-:/_., ]{0,2}';
const name = '(?<name>\\p{L}{3,14})';
const day = '(?<day>\\d\\d?)(?:st|nd|rd|th)?';
const clock = '(?:[T ]\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)? ?(?:[ap]m|Z|UTC|[-+]\\d\\d:?\\d\\d)?)?';

const patterns = [
  `(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>${day}${clock}`,
  `(?<month>\\d\\d?)(?<either>[-/.]) ?${day}\\k<either> ?${anyYear}${clock}`,
  `(?:YR?|FY ?)?${year}(?:[-: ]?[AY](?:0?1)?|年| \\[YR\\d{4}\\])?`,
  `${anyYear}${gap}(?:Q|T|K|Qtr ?|Quarter )0?(?<quarter>[1-4])`,
  `${year}${gap}(?<quarter>[1-4])Q`,
  `${year}${gap}${createQuarterPattern('(?<quarter>[1-4])')}`,
  `${createQuarterPattern('(?<quarter>[1-4])')}${gap}${anyYear}`,
  `${year}${gap}(?:[HS]|HJ|HALF)0?(?<half>[12])`,
  `${year}${gap}${createHalfYearPattern('(?<half>[12])')}`,
  `[HS](?<half>[12])[-:/_., ]{1,2}${year}`,
  `${createHalfYearPattern('(?<half>[12])')}${gap}${year}`,
  `${year}${gap}(?<roman>I{1,3}|IV)`,
  `[QT](?<quarter>[1-4])${gap}${anyYear}`,
  `(?<quarter>[1-4])(?:st|nd|rd|th|\\.)? ?[QT]${gap}${anyYear}`,
  `${year}(?:${gap}M|[-:/])(?<month>\\d\\d?)`,
  `M?(?<month>\\d\\d?)[-/]${year}`,
  `(?<month>0[1-9]|1[0-2])\\.(?<year>(?:19|20)\\d\\d)`,
  `${year}年(?<month>\\d\\d?)月(?:${day}日)?`,
  `${year}${gap}${name}\\.?(?:${gap}${day})?`,
  `${name}${gap}${anyYear}`,
  `${day}${gap}${name}${gap}${anyYear}${clock}`,
  `${name}${gap}${day}[-/, ]{1,2}${anyYear}${clock}`,
].map((pattern) => new RegExp(`^${pattern}$`, 'iu'));

function toDateParts(parts: Partial<Record<string, string>>): DateParts | undefined {
  const year = Number(parts.year);
  const quarter = parts.roman ? ['I', 'II', 'III', 'IV'].indexOf(parts.roman.toUpperCase()) + 1 : Number(parts.quarter);
  if (quarter) return { frequency: 'quarterly', year, part: quarter };
  if (parts.half) return { frequency: 'half-yearly', year, part: Number(parts.half) };
  if (!parts.name && !parts.month) return { frequency: 'annual', year, part: 1 };
  const part = parts.name ? parseMonthName(parts.name) : Number(parts.month);
  if (part < 1 || part > (parts.either ? 31 : 12)) return undefined;
  if (!parts.day) return { frequency: 'monthly', year, part, monthName: parts.name };
  return { frequency: 'daily', year, part, day: Number(parts.day), eitherOrder: parts.either, monthName: parts.name };
}

/** A date in any usual spelling, perhaps with a weekday before it or a footnote mark after it. */
export function readDateText(text: string): DateParts | undefined {
  if (text.length > 40 || !/[\d０-９]{2}/.test(text)) return undefined;
  const iso = /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)$/.exec(text);
  // Fast path for ISO dates.
  if (iso) return { frequency: 'daily', year: Number(iso[1]), part: Number(iso[2]), day: Number(iso[3]) };
  const bare = text
    .replace(/[！-ｚ]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .replace(/[−–‐‑]/g, '-')
    .replace(/^'|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? | ?(?:\*+|[([][a-z][)\]])$| [pre]$/gi, '');
  for (const pattern of patterns) {
    const parts = pattern.exec(bare)?.groups;
    const dateParts = parts && toDateParts(parts);
    if (dateParts) return dateParts;
  }
  return undefined;
}

/** The first year of a fiscal year such as 2008-09, 2008/9 or FY2008–2009. Some of these could also be months. */
export function parseFiscalYear(text: string): number | undefined {
  const [, first, second = ''] = /^(?:FY ?)?([12]\d{3}) ?[-–/] ?(\d{4}|\d\d?)$/.exec(text) ?? [];
  return second && String(Number(first) + 1).endsWith(second) ? Number(first) : undefined;
}

/** Dates packed into a number: 18711, 187101, 18710131, and the year of 1967.1 or 1967.25. */
export function readNumericDate(text: string): DateParts | undefined {
  const [, digits, rest] = /^(1[6-9]\d\d|2[01]\d\d)([.,]\d+|[1-4]|\d\d|\d{4})$/.exec(text) ?? [];
  if (!digits) return undefined;
  const year = Number(digits);
  if (/^[.,]/.test(rest)) return { frequency: 'annual', year, part: 1 };
  const part = Number(rest.slice(0, 2));
  if (rest.length === 1) return { frequency: 'quarterly', year, part };
  if (part < 1 || part > 12) return undefined;
  return rest.length === 2
    ? { frequency: 'monthly', year, part }
    : { frequency: 'daily', year, part, day: Number(rest.slice(2)) };
}

/** Days since 1970 of a spreadsheet's serial date. The 1900 system wrongly treats 1900 as a leap year. */
export function convertSerialToDay(serial: number, from1904 = false): number {
  // Rounding can leave midnight a fraction of a second early.
  const whole = Math.floor(serial + 1e-6);
  if (from1904) return whole - 24_107;
  return whole - (whole > 0 && whole < 60 ? 25_568 : 25_569);
}
