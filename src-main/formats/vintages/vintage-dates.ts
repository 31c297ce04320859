/** The dates of vintages, as headings, cells and file names give them. */
import type { SourceLocation } from '../../contract/errors.ts';
import { readPeriod, type Period } from '../../contract/periods.ts';
import { createImportContext, type ImportContext } from '../import-context.ts';
import { readDates } from '../tables/dates.ts';

/** Unlike the dates of observations, days stay days however they are spaced. */
export function readVintageDates(
  texts: readonly string[],
  getLocation: (index: number) => SourceLocation,
  { given, found }: ImportContext,
): Period[] {
  return readDates(
    { texts, getLocation },
    createImportContext({ frequency: 'daily', dateOrder: given.dateOrder ?? found.dateOrder }),
  );
}

const datesInNames = [
  /(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)/,
  /(?<!\d)((?:19|20)\d\d)[-_. ]?(q[1-4]|m\d\d?)(?!\d)/i,
  /(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)(?!\d)/,
  /(?<!\d)((?:19|20)\d\d)(?!\d)/,
];

/** The date in a name such as `2024-03.csv`, `FRED-QD_2018m5.csv` or `gdp_20240530.xlsx`, and the rest of the name. */
export function parseFileNameDate(path: string): { date: Period; rest: string } | undefined {
  const name = path.replace(/^.*[\\/]/, '');
  for (const pattern of datesInNames) {
    const [whole, ...parts] = pattern.exec(name) ?? [];
    const date = whole === undefined ? undefined : readPeriod(parts.join('-'));
    if (date) return { date, rest: name.replace(pattern, '') };
  }
  return undefined;
}
