/** Tables with a column for each vintage, whose heading is the series' name and the vintage's date. */
import type { Frame } from '../../contract/data.ts';
import { withContext } from '../../contract/errors.ts';
import { formatPeriod } from '../../contract/periods.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import {
  assembleVintages,
  buildVintageFrame,
  findPeriodAfterVintage,
  checkNoFutureValues,
} from '../../series/vintage-assembly.ts';
import { createImportError, quoteCell, formatImportOptionName, type ImportContext } from '../import-context.ts';
import { isDate } from '../tables/cells.ts';
import { buildDatedFrame } from '../tables/layouts.ts';
import { findDuplicatePeriods } from '../tables/period-alignment.ts';
import type { Table, TableColumn } from '../tables/table.ts';
import type { TimeAxis } from '../tables/time-axis.ts';
import { readVintageDates } from './vintage-dates.ts';

/** Only a date; `GDPC1_19911204`, `gdp 2005-02-15` or `gdp_2005Q1`; and `ROUTPUT65Q4` or `M171M9`, with two-digit years. */
const headingRules: readonly ((heading: string) => readonly string[] | undefined)[] = [
  (heading) => (isDate(heading) ? ['', heading] : undefined),
  (heading) => /^(.*?)[-_. ]*((?:19|20)\d\d(?:\d{4}|-\d\d(?:-\d\d)?|[-:]?(?:Q[1-4]|M\d\d?)))$/i.exec(heading)?.slice(1),
  (heading) => {
    const [, series, year, letter, part] = /^(.+?)[-_. ]*(\d\d)([QM])(\d\d?)$/i.exec(heading) ?? [];
    if (!series) return undefined;
    return [series, /q/i.test(letter) ? `${year}Q${part}` : `${monthNames[Number(part) - 1] ?? part} ${year}`];
  },
];
const monthNames = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The series and the date of each heading, if one rule splits them all. */
function splitHeadings(columns: readonly TableColumn[]): (readonly string[])[] | undefined {
  return headingRules
    .map((rule) => columns.map(({ name }) => rule(name)))
    .find(
      (parts): parts is (readonly string[])[] => parts.length > 0 && parts.every((part) => part && isDate(part[1])),
    );
}

function createVintageHeadingError(table: Table, columns: readonly TableColumn[]): Error {
  const invalid = columns.find((column) => !splitHeadings([column])) ?? columns.at(-1);
  return createImportError(
    'not-a-vintage',
    `The heading ${quoteCell(invalid?.name ?? '')} does not end in the date of a vintage, written like the others.`,
    `Write the headings like GDP_2008Q4 or GDP_20081125, or skip the column with ${formatImportOptionName('columnTypes')}.`,
    { line: table.headerLine, column: invalid?.position },
  );
}

/** @returns Undefined if the columns are not vintages, and no setting says that they are. */
export function readVintageColumns(
  table: Table,
  axis: TimeAxis,
  fileName: string,
  context: ImportContext,
): Frame | undefined {
  const isRequested = context.given.vintages === 'columns';
  const columns = table.columns.filter((column) => !axis.columns.includes(column));
  const headings = splitHeadings(columns);
  if (!headings && isRequested) throw createVintageHeadingError(table, columns);
  if (!headings || columns.some(({ levels, nonNumericCellError }) => levels && !nonNumericCellError)) return undefined;
  if (!isRequested && findDuplicatePeriods(axis).length > Math.max(1, table.rowCount / 20)) return undefined;
  const getLocation = (j: number): { line?: number; column: number } => ({
    line: table.headerLine,
    column: columns[j].position,
  });
  const dates = readVintageDates(
    headings.map(([, date]) => date),
    getLocation,
    context,
  );
  const frequencies = { data: axis.frequency, vintages: dates[0].frequency };
  if (dates.some(({ frequency }) => frequency !== frequencies.vintages)) {
    if (isRequested) throw createVintageHeadingError(table, columns);
    return undefined;
  }
  // Numbered, so that a repeated heading is reported as the repeated vintage that it is.
  const numbered = columns.map((column) => ({ ...column, name: String(column.position) }));
  const trialContext = { ...context, notes: [] };
  const plain = buildDatedFrame({ ...table, columns: [...axis.columns, ...numbered] }, axis, trialContext);
  const versions = plain.columns.map(({ values }, j) => ({ j, date: dates[j].period, periods: plain.periods, values }));
  if (!isRequested && versions.every((version) => findPeriodAfterVintage(version, frequencies) !== undefined)) {
    context.notes.push(
      'The headings end in dates, but every column runs on past its own, so they were not read as vintages.',
    );
    return undefined;
  }
  // Headings that are only dates could be maturities or base years. Vintages show themselves by ending at different rows.
  const ends = new Set(versions.map(({ values }) => values.findLastIndex((value) => !Number.isNaN(value))));
  if (!isRequested && headings[0][0] === '' && ends.size === 1) return undefined;
  const bySeries = Map.groupBy(versions, ({ j }) => headings[j][0].toLowerCase());
  const series = [...bySeries.values()].flatMap((seriesVersions) => {
    const name = headings[seriesVersions[0].j][0] || fileName;
    for (const version of seriesVersions)
      withContext({ place: getLocation(version.j) }, () => checkNoFutureValues(name, version, frequencies));
    const repeated =
      seriesVersions.find(({ date }, i) => seriesVersions.findIndex((other) => other.date === date) < i) ??
      seriesVersions[0];
    const vintages = withContext({ place: getLocation(repeated.j) }, () =>
      assembleVintages(name, frequencies, seriesVersions),
    );
    return vintages ? [{ name, vintages }] : [];
  });
  context.notes.push(...trialContext.notes);
  const empty = versions.filter(({ values }) => values.every(Number.isNaN));
  if (empty.length > 0) {
    const labels = formatList(
      empty.map(({ date }) => formatPeriod(date, frequencies.vintages)),
      3,
    );
    context.notes.push(`Left out ${formatCount(empty.length, 'vintage')} without any value: ${labels}.`);
  }
  context.found.vintages = 'columns';
  return buildVintageFrame(axis.frequency, series);
}
