/** Classifies a single cell, without reference to its column. */
import type { Cell } from '../grids/grid.ts';
import { parseFiscalYear, readDateText, readNumericDate } from './date-formats.ts';
import { isNumber } from './numbers.ts';

export function isDate(cell: Cell | undefined): boolean {
  const text = String(cell ?? '');
  return (readDateText(text) ?? readNumericDate(text) ?? parseFiscalYear(text)) !== undefined;
}

/** Fast path for the commonest date format, which is tested before numbers. */
const isoDate = /^[12]\d{3}-(?:0[1-9]|1[0-2])-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?$/;

export function isValue(cell: Cell): boolean {
  return (typeof cell === 'string' && isoDate.test(cell)) || isNumber(cell) || isDate(cell);
}

const timeHeadingPattern =
  /^(?:(?:obs|observation|ref|reference|time|sas)[ _.]?)?(?:dates?|datum|fecha|data|period[eo]?|période|time|zeit|zeitraum|year|jahr|année|año|quarter|quartal|qtr|month|monat|day|dato|年月日?|日期|日付|yyyy(?:mm|q|qq|mmdd)?)$/i;

/** Whether the cell is a unit and not a name: `(kg)`, `in (%)`, `2020=100`, `Per cent`. */
export function isUnit(cell: Cell): boolean {
  return /^(?:in\s)?(?:[([].*[)\]]|%|per ?cent|prozent)$|^(?:index,? )?\(?[\d/ -]{4,9}= ?100\)?$|^units?:?$/i.test(
    String(cell),
  );
}

/** Whether a heading says that its column holds the dates. */
export function isTimeHeading(cell: Cell | undefined): boolean {
  return timeHeadingPattern.test(String(cell ?? ''));
}
