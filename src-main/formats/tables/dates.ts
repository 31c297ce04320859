/** Converts a column of dates to periods. Date order, century and frequency are inferred from the whole column. */
import type { SourceLocation } from '../../contract/errors.ts';
import {
  toDailyPeriod,
  formatPeriod,
  millisecondsPerDay,
  periodsPerYear,
  type Period,
  type RegularFrequency,
} from '../../contract/periods.ts';
import { convertDayToPeriod } from '../../series/calendar.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { convertSerialToDay, parseFiscalYear, readDateText, readNumericDate, type DateParts } from './date-formats.ts';
import { parseMonthNames } from './month-names.ts';

/** The distinct texts of a column of dates. */
export interface DateTexts {
  readonly texts: readonly string[];
  getLocation(index: number): SourceLocation;
}

/** There is no half-yearly frequency, so a half-year is given as the quarter in which it starts. */
export interface ParsedPeriod extends Period {
  readonly isHalfYear?: boolean;
}

/** 1967.1 to 1967.4, 1967.01 to 1967.12, or fractions of a year; undefined if the numbers fit none. */
function parseDecimalDates(numbers: readonly number[]): DateParts[] | undefined {
  const schemes = [
    ['quarterly', 10, 0, 1e-6],
    ['quarterly', 4, 1, 1e-6],
    ['monthly', 100, 0, 1e-6],
    ['monthly', 12, 1, 0.05],
  ] as const;
  for (const [frequency, scale, offset, tolerance] of schemes) {
    const parts = numbers.map((number) => (number % 1) * scale + offset);
    const isConsistent = (part: number): boolean =>
      Math.abs(part - Math.round(part)) < tolerance && part > 0.5 && part < periodsPerYear[frequency] + 0.5;
    if (!parts.every(isConsistent)) continue;
    return parts.map((part, i) => ({ frequency, year: Math.floor(numbers[i]), part: Math.round(part) }));
  }
  return undefined;
}

function parseSerialDate(serial: number): DateParts {
  const date = new Date(convertSerialToDay(serial) * millisecondsPerDay);
  return { frequency: 'daily', year: date.getUTCFullYear(), part: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** Whether the texts are a spreadsheet's day numbers, from 1927 on, that have lost their format. */
export function areSerials(texts: readonly string[]): boolean {
  return texts.every((text) => /^[1-6]\d{4}$/.test(text)) && !texts.every((text) => readNumericDate(text));
}

/** Whether the texts such as 2008-09 are fiscal years: all end in the following year, and they are not just one month. */
function areFiscalYears(texts: readonly string[]): boolean {
  const pairs = texts.filter((text) => /^(?:FY ?)?\d{4} ?[-–/] ?\d+$/.test(text));
  if (pairs.some((text) => parseFiscalYear(text) === undefined)) return false;
  return new Set(pairs).size > 1 || pairs.some((text) => !readDateText(text));
}

/** Reads the names of months again, all in one language. */
function unifyMonthNames(parsedDates: (DateParts | undefined)[]): (DateParts | undefined)[] {
  if (!parsedDates.some((parsed) => parsed?.monthName)) return parsedDates;
  const months = parseMonthNames(parsedDates.map((parsed) => parsed?.monthName ?? ''));
  return parsedDates.map((parsed, index) => (parsed?.monthName ? { ...parsed, part: months[index] } : parsed));
}

/** The parsed parts of each text, or undefined where it is not a date. */
export function parseDateParts(texts: readonly string[]): (DateParts | undefined)[] {
  if (texts.every((text) => /^[12]\d{3}(?:[.,]\d+)?$/.test(text)) && texts.some((text) => text.length > 4)) {
    return parseDecimalDates(texts.map((text) => Number(text.replace(',', '.')))) ?? texts.map(() => undefined);
  }
  if (areSerials(texts)) return texts.map((text) => parseSerialDate(Number(text)));
  const areFiscal = areFiscalYears(texts);
  const parsedDates = unifyMonthNames(
    texts.map((text): DateParts | undefined => {
      const year = areFiscal ? parseFiscalYear(text) : undefined;
      if (year) return { frequency: 'annual', year, part: 1 };
      return readDateText(text) ?? (/[.,]/.test(text) ? undefined : readNumericDate(text));
    }),
  );
  // EViews writes quarters as 1959:1 and months as 1959:01.
  const quarters = texts.every((text) => /^\d{4}:[1-4]$/.test(text));
  return quarters ? parsedDates.map((parsed) => parsed && { ...parsed, frequency: 'quarterly' }) : parsedDates;
}

/** Treats two-digit years as one contiguous range, which ends before their widest gap and no later than 2049. */
function inferCenturies(parsedDates: readonly DateParts[], notes: string[]): readonly DateParts[] {
  const short = parsedDates.filter(({ year }) => year < 100);
  const years = [...new Set(short.map(({ year }) => year))].sort((a, b) => a - b);
  if (years.length === 0) return parsedDates;
  const gaps = years.map((year, i) => (years[i + 1] ?? years[0] + 100) - year);
  const end = years[gaps.lastIndexOf(Math.max(...gaps))];
  const last = end + (end < 50 ? 2000 : 1900);
  const expandYear = (year: number): number => (year < 100 ? last - ((end - year + 100) % 100) : year);
  notes.push(`Years written with two digits were read as ${Math.min(...years.map(expandYear))} to ${last}.`);
  return parsedDates.map((parsed) => ({ ...parsed, year: expandYear(parsed.year) }));
}

function toParsedPeriod(
  { frequency, year, part, day = 1, eitherOrder }: DateParts,
  isDayBeforeMonth: boolean,
): ParsedPeriod | undefined {
  if (frequency === 'half-yearly')
    return { frequency: 'quarterly', period: 4 * year + 2 * (part - 1), isHalfYear: true };
  if (frequency !== 'daily') return { frequency, period: year * periodsPerYear[frequency] + part - 1 };
  const period = eitherOrder && isDayBeforeMonth ? toDailyPeriod(year, day, part) : toDailyPeriod(year, part, day);
  return period === undefined ? undefined : { frequency, period };
}

/** The frequency of full dates that fall at the same point of different months, give or take a long weekend. */
function inferFrequency(days: readonly number[]): RegularFrequency | 'daily' {
  const sorted = new Int32Array(days).sort().filter((day, i, all) => day !== all[i - 1]);
  if (sorted.length < 2 || sorted.some((day, i) => i > 0 && day - sorted[i - 1] < 21)) return 'daily';
  const dates = Array.from(sorted, (day) => new Date(day * millisecondsPerDay).getUTCDate());
  const [earliest, latest] = [dates.reduce((a, b) => Math.min(a, b)), dates.reduce((a, b) => Math.max(a, b))];
  const months = Array.from(sorted, (day) => convertDayToPeriod(day, 'monthly'));
  if ((latest - earliest > 6 && earliest < 22) || new Set(months).size < months.length) return 'daily';
  const hasMonthStep = (step: number): boolean => months.every((month) => (month - months[0]) % step === 0);
  if (hasMonthStep(12)) return 'annual';
  return hasMonthStep(3) ? 'quarterly' : 'monthly';
}

/**
 * A spreadsheet that expects the other order of day and month converts the dates that it can, wrongly, and leaves
 * those with a day over 12 as text.
 */
function rejectHalfConvertedDates(parsedDates: readonly DateParts[], dates: DateTexts): void {
  const isText = ({ eitherOrder }: DateParts): boolean => eitherOrder !== undefined;
  const isConsistent = (parsed: DateParts): boolean => isText(parsed) === Math.max(parsed.part, parsed.day ?? 1) > 12;
  const swapped = parsedDates.findIndex((parsed) => !isText(parsed) && parsed.day && parsed.day !== parsed.part);
  if (swapped < 0 || !parsedDates.some(isText) || !parsedDates.every(isConsistent)) return;
  throw createImportError(
    'half-converted-dates',
    `Only the dates with a day up to 12 are stored as dates, so a spreadsheet has probably swapped day and month in ${quoteCell(dates.texts[swapped])}.`,
    'Import the file as it was downloaded, or write all the dates in one way.',
    dates.getLocation(swapped),
  );
}

/**
 * Whether the day comes first. A number over 12 settles it. So does a spacing of whole months under one reading,
 * unless the other gives consecutive days: 1/1, 1/2 and 1/3 of one year could be either.
 */
function isDayFirst(parsedDates: readonly DateParts[], dates: DateTexts, context: ImportContext): boolean {
  const ambiguous = parsedDates.filter(({ eitherOrder }) => eitherOrder);
  if (ambiguous.length === 0) return false;
  const chooseOrder = (isDayBeforeMonth: boolean, reason?: string): boolean => {
    context.found.dateOrder = isDayBeforeMonth ? 'day-first' : 'month-first';
    if (reason) context.notes.push(`The dates were read ${isDayBeforeMonth ? 'day' : 'month'} first, ${reason}.`);
    return isDayBeforeMonth;
  };
  if (context.given.dateOrder) return chooseOrder(context.given.dateOrder === 'day-first');
  const dayFirstCount = ambiguous.filter(({ part }) => part > 12).length;
  const monthFirstCount = ambiguous.filter(({ day = 1 }) => day > 12).length;
  if (dayFirstCount + monthFirstCount > 0) return chooseOrder(dayFirstCount > monthFirstCount);
  const example = parsedDates.findIndex(({ eitherOrder, part, day }) => eitherOrder && part !== day);
  if (example < 0) return false;
  const [byMonth, byDay] = [false, true].map((isDayBeforeMonth) =>
    inferFrequency(parsedDates.flatMap((parsed) => toParsedPeriod(parsed, isDayBeforeMonth)?.period ?? [])),
  );
  if (byMonth === 'annual' && byDay === 'annual' && !context.given.frequency) return false;
  const spacing = byMonth === 'daily' ? byDay : byMonth;
  const hasSeveralYears = ambiguous.some(({ year }) => year !== ambiguous[0].year);
  if ((byMonth === 'daily') !== (byDay === 'daily') && (hasSeveralYears || spacing === 'quarterly')) {
    return chooseOrder(byMonth === 'daily', `which makes them ${spacing}`);
  }
  if (ambiguous.every(({ eitherOrder }) => eitherOrder === '.')) return chooseOrder(true, 'as is usual with dots');
  throw createImportError(
    'ambiguous-dates',
    `The date ${quoteCell(dates.texts[example])} is ambiguous: it could have the day or the month first, and the other dates fit both orders.`,
    `Choose day-first or month-first with ${formatImportOptionName('dateOrder')}.`,
    dates.getLocation(example),
  );
}

/** Full dates become the periods that hold them, at the frequency asked for or else the one that their spacing shows. */
function coarsenDays(periods: Period[], { given, notes }: ImportContext): Period[] {
  const days = periods.filter(({ frequency }) => frequency === 'daily').map(({ period }) => period);
  if (days.length === 0) return periods;
  const requested = periods.some(({ frequency }) => frequency === given.frequency) ? undefined : given.frequency;
  const frequency = given.frequency === 'daily' ? 'daily' : (requested ?? inferFrequency(days));
  if (frequency === 'daily' && days.length > 1 && days.every((day, i) => i === 0 || Math.abs(day - days[i - 1]) > 4)) {
    notes.push(
      `The dates are weekly or irregular, and are kept as days. If each stands for a longer period, use ${formatImportOptionName('frequency')}.`,
    );
  }
  if (frequency === 'daily' || frequency === 'undated') return periods;
  // A date at the start or end of a month clearly denotes that month. Any other conversion gets a note.
  const isMonthEdge = (day: number): boolean =>
    [day - 1, day + 1].some((next) => convertDayToPeriod(next, 'monthly') !== convertDayToPeriod(day, 'monthly'));
  if (!requested && (frequency !== 'monthly' || !days.every(isMonthEdge))) {
    const [day, period] = [
      formatPeriod(days[0], 'daily'),
      formatPeriod(convertDayToPeriod(days[0], frequency), frequency),
    ];
    notes.push(`By their spacing the dates are ${frequency}: ${day} stands for ${period}.`);
  }
  return periods.map((date) =>
    date.frequency === 'daily' ? { frequency, period: convertDayToPeriod(date.period, frequency) } : date,
  );
}

/** Months that all lie whole quarters or years apart name those periods: Mar-2019, Jun-2019… are 2019Q1, 2019Q2… */
function coarsenMonths(periods: Period[], { given, notes }: ImportContext): Period[] {
  if (periods.some(({ frequency }) => frequency !== 'monthly')) return periods;
  const months = [...new Set(periods.map(({ period }) => period))];
  const frequency = (['annual', 'quarterly'] as const).find(
    (candidate) =>
      (given.frequency ? given.frequency === candidate : months.length > 2) &&
      months.every((month) => (month - months[0]) % (12 / periodsPerYear[candidate]) === 0),
  );
  if (!frequency) return periods;
  const convert = (month: number): number => Math.floor((month * periodsPerYear[frequency]) / 12);
  const [month, period] = [formatPeriod(months[0], 'monthly'), formatPeriod(convert(months[0]), frequency)];
  notes.push(`By their spacing the dates are ${frequency}: ${month} stands for ${period}.`);
  return periods.map((date) => ({ frequency, period: convert(date.period) }));
}

/**
 * The period of each text. They may be of several frequencies.
 * @throws {AnalysisError} If one is no date, or the order of day and month cannot be told.
 */
export function readDates(dates: DateTexts, context: ImportContext): ParsedPeriod[] {
  const throwInvalidDate = (index: number): never => {
    throw createImportError(
      'not-a-date',
      `${quoteCell(dates.texts[index])} in the date column or header cannot be parsed as a date.`,
      `Correct it to a date such as 2008Q3, 2008-09 or 2008-09-15, or choose undated with ${formatImportOptionName('frequency')}.`,
      dates.getLocation(index),
    );
  };
  const written = parseDateParts(dates.texts).map((parsed, index) => parsed ?? throwInvalidDate(index));
  if (areSerials(dates.texts)) context.notes.push('The dates were read as Excel day numbers, counted from 1900.');
  rejectHalfConvertedDates(written, dates);
  const parsedDates = inferCenturies(written, context.notes);
  const isDayBeforeMonth = isDayFirst(parsedDates, dates, context);
  const periods = parsedDates.map(
    (parsed, index) => toParsedPeriod(parsed, isDayBeforeMonth) ?? throwInvalidDate(index),
  );
  const decimal = dates.texts.findIndex((text) => /^\d{4}[.,]\d+$/.test(text));
  if (decimal >= 0) {
    const { period, frequency } = periods[decimal];
    context.notes.push(`The date ${dates.texts[decimal]} was read as ${formatPeriod(period, frequency)}.`);
  }
  const fiscal = dates.texts.find((text, index) => periods[index].frequency === 'annual' && parseFiscalYear(text));
  if (fiscal)
    context.notes.push(
      `Fiscal years are dated by the year in which they start: ${fiscal} is ${parseFiscalYear(fiscal)}.`,
    );
  return coarsenDays(coarsenMonths(periods, context), context);
}
