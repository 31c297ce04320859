import { transformTitles, type Column, type Frame } from '../../contract/data.ts';
import { formatPeriodCount, formatPeriod } from '../../contract/periods.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import type { Project } from '../../project/project.ts';
import { getCellValue, reindexColumns } from '../../series/join.ts';

const formatColumnNames = (columns: readonly Column[]): string =>
  formatList(
    columns.map(({ name }) => name),
    4,
  );

function formatPeriodChange({ frequency }: Frame, periods: Int32Array, verb: string): string[] {
  if (periods.length === 0) return [];
  const dates = Array.from(periods.length > 3 ? [] : periods, (period) => formatPeriod(period, frequency));
  return [
    `${dates.length > 0 && frequency !== 'undated' ? formatList(dates) : formatPeriodCount(periods.length, frequency)} ${verb}`,
  ];
}

/** What has changed from one version of a dataset to another, as phrases: `2020Q1 added`, `3 values revised`. */
export function listFrameDifferences(before: Frame, after: Frame): string[] {
  if (before.frequency !== after.frequency) return [`${after.frequency} and no longer ${before.frequency}`];
  const [periodsBefore, periodsAfter] = [before, after].map(({ periods }) => new Set(periods));
  const previousColumns = new Map(
    reindexColumns(before.columns, before.periods, after.periods).map((column) => [column.name, column]),
  );
  const sharedColumns = after.columns.filter(({ name }) => previousColumns.has(name));
  const getPreviousColumn = ({ name }: Column): Column => previousColumns.get(name) as Column;
  let [revisedCount, filledCount, earliestPeriod] = [0, 0, Infinity];
  for (const column of sharedColumns) {
    const earlier = getPreviousColumn(column);
    after.periods.forEach((period, row) => {
      if (Object.is(getCellValue(column, row), getCellValue(earlier, row)) || !periodsBefore.has(period)) return;
      if (Number.isNaN(earlier.values[row])) filledCount++;
      else [revisedCount, earliestPeriod] = [revisedCount + 1, Math.min(earliestPeriod, period)];
    });
  }
  const addedVintageCount = sharedColumns.reduce(
    (max, column) =>
      Math.max(max, (column.vintages?.dates.length ?? 0) - (getPreviousColumn(column).vintages?.dates.length ?? 0)),
    0,
  );
  const added = after.columns.filter(({ name }) => !previousColumns.has(name));
  const names = new Set(after.columns.map(({ name }) => name));
  const dropped = before.columns.filter(({ name }) => !names.has(name));
  const transformed = sharedColumns.filter(
    (column) => (column.transform ?? 'level') !== (getPreviousColumn(column).transform ?? 'level'),
  );
  const choice = transformed.length === 1 ? ` to "${transformTitles[transformed[0].transform ?? 'level']}"` : '';
  return [
    ...formatPeriodChange(
      after,
      after.periods.filter((period) => !periodsBefore.has(period)),
      'added',
    ),
    ...formatPeriodChange(
      after,
      before.periods.filter((period) => !periodsAfter.has(period)),
      'dropped',
    ),
    addedVintageCount > 0 && `${formatCount(addedVintageCount, 'vintage')} added`,
    revisedCount > 0 &&
      `${formatCount(revisedCount, 'value')} revised ${revisedCount > 1 ? 'from' : 'in'} ${formatPeriod(earliestPeriod, after.frequency)}`,
    filledCount > 0 && `${formatCount(filledCount, 'missing value')} filled in`,
    added.length > 0 && `${formatColumnNames(added)} added`,
    dropped.length > 0 && `${formatColumnNames(dropped)} dropped`,
    transformed.length > 0 && `the transformation of ${formatColumnNames(transformed)} changed${choice}`,
  ].filter((phrase) => phrase !== false);
}

/** `listFrameDifferences` of two saved versions, by their ids, as one clause. */
export function describeVersionChanges({ datasets }: Project, before: number, after: number): string {
  return listFrameDifferences(datasets.load(before).frame, datasets.load(after).frame).join('; ');
}
