/** Puts single vintages together, and adds newer ones. */
import type { Column, Frame, Vintages } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { formatPeriod, type Frequency, type Period } from '../contract/periods.ts';
import { getFirstDay } from './calendar.ts';
import { buildTimeAxis } from './join.ts';
import { listVintageColumns, getVintageValues, type VintageColumn } from './vintage-calendar.ts';

/** One vintage of one series. */
export interface Version {
  readonly date: number;
  /** Ascending. */
  readonly periods: Int32Array;
  readonly values: Float64Array;
}

export interface Frequencies {
  readonly data: Frequency;
  readonly vintages: Frequency;
}

/** Values given at `from`, on the axis `to`. Both ascend. */
export function alignToAxis(values: ArrayLike<number>, from: ArrayLike<number>, to: Int32Array): Float64Array {
  const aligned = new Float64Array(to.length).fill(NaN);
  for (let i = 0, row = 0; i < from.length && row < to.length;) {
    if (from[i] < to[row]) i++;
    else if (from[i] > to[row]) row++;
    else aligned[row++] = values[i++];
  }
  return aligned;
}

/** Whether a period begins only after a vintage's own day, month, quarter or year is over. */
export function isAfterVintage(period: Period, vintage: Period): boolean {
  return getFirstDay(period) >= getFirstDay({ ...vintage, period: vintage.period + 1 });
}

/** The first period with a value that its vintage cannot have held. */
export function findPeriodAfterVintage(
  { date, periods, values }: Version,
  frequencies: Frequencies,
): number | undefined {
  let found: number | undefined;
  for (let row = periods.length - 1; row >= 0; row--) {
    if (Number.isNaN(values[row])) continue;
    if (
      !isAfterVintage(
        { frequency: frequencies.data, period: periods[row] },
        { frequency: frequencies.vintages, period: date },
      )
    )
      break;
    found = periods[row];
  }
  return found;
}

/** @throws {AnalysisError} If the version has a value dated after itself. */
export function checkNoFutureValues(name: string, version: Version, frequencies: Frequencies): void {
  const period = findPeriodAfterVintage(version, frequencies);
  if (period === undefined) return;
  throw new AnalysisError({
    code: 'value-after-vintage',
    message: `The vintage ${formatPeriod(version.date, frequencies.vintages)} of "${name}" has a value for ${formatPeriod(period, frequencies.data)}, which had not begun when it was published.`,
    remedy:
      'Correct the date of the value or of the vintage. Forecasts are not vintages: import them with the vintages setting (--vintages) at none.',
  });
}

/**
 * The versions in order of date, on one axis that spans their values. Empty ones are left out.
 * @returns Undefined if all are empty.
 * @throws {AnalysisError} If two have the same date.
 */
export function assembleVintages(
  name: string,
  frequencies: Frequencies,
  versions: readonly Version[],
): Vintages | undefined {
  const sorted = versions.toSorted((a, b) => a.date - b.date);
  const duplicate = sorted.find(({ date }, i) => i > 0 && date === sorted[i - 1].date);
  if (duplicate) {
    throw new AnalysisError({
      code: 'duplicate-vintage',
      message: `The vintage ${formatPeriod(duplicate.date, frequencies.vintages)} of "${name}" is given twice.`,
      remedy: 'Remove one of them, or correct its date.',
    });
  }
  const filled = sorted.filter(({ values }) => !values.every(Number.isNaN));
  if (filled.length === 0) return undefined;
  const observed = new Set<number>();
  for (const { periods, values } of filled) {
    for (let row = 0; row < periods.length; row++) if (!Number.isNaN(values[row])) observed.add(periods[row]);
  }
  const periods = buildTimeAxis(observed, frequencies.data);
  const values = new Float64Array(filled.length * periods.length);
  filled.forEach((version, i) => values.set(alignToAxis(version.values, version.periods, periods), i * periods.length));
  return { frequency: frequencies.vintages, dates: Int32Array.from(filled, ({ date }) => date), periods, values };
}

/** A column before alignment to a frame's axis: with vintages, or else with values and their periods. */
export type UnalignedColumn = Omit<VintageColumn, 'values'> | (Column & { readonly periods: Int32Array });

/** A frame whose axis spans the columns, and in which one with vintages shows its latest. */
export function buildVintageFrame(frequency: Frequency, unaligned: readonly UnalignedColumn[]): Frame {
  const axes = unaligned.map((column) => ('periods' in column ? column.periods : column.vintages.periods));
  const axis = buildTimeAxis(
    axes.flatMap((periods) => Array.from(periods)),
    frequency,
  );
  const columns = unaligned.map((column): Column => {
    if ('periods' in column) {
      const { periods, ...plain } = column;
      return { ...plain, values: alignToAxis(plain.values, periods, axis) };
    }
    const { vintages } = column;
    return {
      ...column,
      values: alignToAxis(getVintageValues(vintages, vintages.dates.length - 1), vintages.periods, axis),
    };
  });
  return { frequency, periods: axis, columns };
}

export function listVintageVersions(vintages: Vintages): Version[] {
  return Array.from(vintages.dates, (date, i) => ({
    date,
    periods: vintages.periods,
    values: getVintageValues(vintages, i),
  }));
}

/**
 * Ordinary frames of one frequency as the vintages of their numeric columns. The newest describes each column.
 * @throws {AnalysisError} If one is undated, a date is repeated, or a value is dated after its vintage.
 */
export function stackSnapshots(dateFrequency: Frequency, snapshots: readonly { date: number; frame: Frame }[]): Frame {
  const frequencies = { data: snapshots[0].frame.frequency, vintages: dateFrequency };
  const entries = snapshots
    .toSorted((a, b) => b.date - a.date)
    .flatMap(({ date, frame }) =>
      frame.columns.flatMap((column) =>
        column.levels ? [] : [{ column, date, periods: frame.periods, values: column.values }],
      ),
    );
  const columns = [...Map.groupBy(entries, ({ column }) => column.name)].flatMap(([name, versions]) => {
    if (frequencies.data === 'undated') return [];
    for (const version of versions) checkNoFutureValues(name, version, frequencies);
    const vintages = assembleVintages(name, frequencies, versions);
    return vintages ? [{ ...versions[0].column, vintages }] : [];
  });
  if (columns.length > 0) return buildVintageFrame(frequencies.data, columns);
  throw new AnalysisError({
    code: 'no-dates',
    message: 'A vintage requires at least one dated numeric series; the data have none.',
    remedy: 'Check how the file is read without the vintage, and choose its date column if need be.',
  });
}

function createAddVintageError(message: string, remedy: string): AnalysisError {
  return new AnalysisError({ code: 'cannot-add-vintage', message, remedy });
}

/** The first period in which two versions differ. */
function findFirstDifference(a: Version, b: Version, frequency: Frequency): number | undefined {
  const axis = buildTimeAxis([...a.periods, ...b.periods], frequency);
  const [first, second] = [a, b].map(({ values, periods }) => alignToAxis(values, periods, axis));
  return axis.find((_, row) => first[row] !== second[row] && !(Number.isNaN(first[row]) && Number.isNaN(second[row])));
}

/** The vintages of the new column that `existing` lacks. A vintage that both have must be identical in both. */
function listNewVersions(existing: Column, { name, vintages }: VintageColumn, frequency: Frequency): Version[] {
  if (!existing.vintages) {
    throw createAddVintageError(
      `"${name}" has no vintages in the dataset.`,
      'Import its own file again with the date on which it was published (--vintage-date), then add this one.',
    );
  }
  if (existing.vintages.frequency !== vintages.frequency) {
    const example = formatPeriod(
      existing.vintages.dates[existing.vintages.dates.length - 1],
      existing.vintages.frequency,
    );
    throw createAddVintageError(
      `The vintages of "${name}" have ${existing.vintages.frequency} dates, and the new one has a ${vintages.frequency} date.`,
      `Date it like ${example} (--vintage-date).`,
    );
  }
  const known = new Map(listVintageVersions(existing.vintages).map((version) => [version.date, version]));
  return listVintageVersions(vintages).filter((version) => {
    const existingVersion = known.get(version.date);
    const period = existingVersion && findFirstDifference(existingVersion, version, frequency);
    if (period === undefined) return !existingVersion;
    throw new AnalysisError({
      code: 'duplicate-vintage',
      message: `The dataset already has the vintage ${formatPeriod(version.date, vintages.frequency)} of "${name}", with another value for ${formatPeriod(period, frequency)}.`,
      remedy: 'Check the date of the new vintage. To replace the old one, import the whole dataset again.',
    });
  });
}

/**
 * The frame with the vintages of `newer` that it lacks. `newer` may repeat old vintages, as next quarter's download of a
 * whole workbook does, and may bring new series.
 * @throws {AnalysisError} If it has nothing new, contradicts a vintage that is there, or does not fit the frame.
 */
export function addVintages(frame: Frame, newer: Frame): Frame {
  const { frequency } = frame;
  if (newer.frequency !== frequency) {
    throw createAddVintageError(
      `The dataset is ${frequency}, and the new vintage is ${newer.frequency}.`,
      'Check that the file belongs to this dataset.',
    );
  }
  const newColumns = new Map(listVintageColumns(newer).map((column) => [column.name, column]));
  if (!frame.columns.some(({ name }) => newColumns.has(name))) {
    const [newName, existingName] = [newer, frame].map(({ columns }) => columns[0].name);
    throw createAddVintageError(
      `The new vintage has none of the dataset's series: it has "${newName}" where the dataset has "${existingName}".`,
      'Check that the file belongs to this dataset, and that the series have the same names.',
    );
  }
  let added = 0;
  const kept = frame.columns.map((column): UnalignedColumn => {
    const newColumn = newColumns.get(column.name);
    newColumns.delete(column.name);
    const unseen = newColumn ? listNewVersions(column, newColumn, frequency) : [];
    if (!column.vintages) return { ...column, periods: frame.periods };
    added += unseen.length;
    const frequencies = { data: frequency, vintages: column.vintages.frequency };
    const vintages = assembleVintages(column.name, frequencies, [...listVintageVersions(column.vintages), ...unseen]);
    return { ...column, vintages: vintages ?? column.vintages };
  });
  // A specification includes only the series that it lists.
  const inclusion = frame.columns.some(({ isIncluded }) => isIncluded !== undefined) ? { isIncluded: false } : {};
  const newSeries = Array.from(newColumns.values(), (column) => ({ ...inclusion, ...column }));
  if (added + newColumns.size > 0) return buildVintageFrame(frequency, [...kept, ...newSeries]);
  const { dates, frequency: dateFrequency } = listVintageColumns(newer)[0].vintages;
  throw new AnalysisError({
    code: 'duplicate-vintage',
    message: `The dataset already has the vintage ${formatPeriod(dates[dates.length - 1], dateFrequency)}${dates.length > 1 ? ', and every other in the file' : ''}.`,
    remedy: 'Check that this is the new download, and the date of its vintage.',
  });
}
