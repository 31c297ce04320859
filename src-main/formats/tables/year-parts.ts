/** Labels of a month, quarter or half-year that stand apart from their year. */
import { parseMonthName } from './month-names.ts';

const ordinal = String.raw`(?:st|nd|rd|th|er|e|\.|º)? ?`;
const quarterNamePattern = 'quarter|quartal|kvartal|kwartaal|trimestre|vierteljahr|qtr';
const halfYearNamePattern = 'half|half-year|halbjahr|halvår|semester|semestre';

/** Regular expression sources for `1. Quartal`, `2nd half` and their like. `number` is the source for the digit. */
export const createQuarterPattern = (number: string): string => `${number}${ordinal}(?:${quarterNamePattern})`;
export const createHalfYearPattern = (number: string): string => `${number}${ordinal}(?:${halfYearNamePattern})`;

const wordedQuarter = new RegExp(`^(?:${createQuarterPattern('[1-4]')}|(?:${quarterNamePattern}|quart) ?[1-4])$`, 'i');
const wordedHalfYear = new RegExp(`^${createHalfYearPattern('[12]')}$`, 'i');
const romanQuarters = ['I', 'II', 'III', 'IV'];

/** Whether the label can only be a part of a year, whatever heads its column. `Q1` could be a quartile. */
export function isNamedYearPart(label: string): boolean {
  return wordedQuarter.test(label) || wordedHalfYear.test(label) || parseMonthName(label) > 0;
}

/** From 1, for a label such as `Q3`, `III` or `3. Quartal`; otherwise 0. */
export function parseQuarterLabel(label: string): number {
  if (/^[QTK][1-4]$/i.test(label) || wordedQuarter.test(label)) return Number(/\d/.exec(label)?.[0]);
  return romanQuarters.indexOf(label) + 1;
}

export function isYearPart(label: string): boolean {
  return parseQuarterLabel(label) > 0 || /^[HS][12]$/.test(label) || isNamedYearPart(label);
}
