/**
 * Real-time data as it stood on a day, or by release. Transformations are always taken within one vintage, because base
 * years change between them. vintage-calendar.ts says which vintage is which; vintage-assembly.ts makes and extends them.
 */
import type { Column, Frame, Transform, Vintages } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { type Measure } from '../contract/measures.ts';
import { formatPeriod, type Frequency, type Period } from '../contract/periods.ts';
import { getMiddleDay, getContainingPeriod } from './calendar.ts';
import { findNumericColumn, findRowAtOrAfter, findSampleRows, sliceFrame } from './frame.ts';
import { computeMeasureColumn } from './measures.ts';
import { isTwoSided, resolveTransform, transformColumn, type Preparation } from './transform.ts';
import { assembleVintages, buildVintageFrame, alignToAxis } from './vintage-assembly.ts';
import {
  getCoarserFrequency,
  findVintageInForce,
  findFrameOriginDay,
  listVintagePublications,
  createReleaseCalendar,
  listVintageColumns,
  formatVintageDate,
  getVintageValues,
} from './vintage-calendar.ts';

export function hasVintages(frame: Frame): boolean {
  return listVintageColumns(frame).length > 0;
}

/** The columns in which some vintage changes a value of the one before. */
export function listRevisedNames(frame: Frame): string[] {
  const hasRevisions = ({ periods, values }: Vintages): boolean =>
    values.some((value, i) => i >= periods.length && Math.abs(value - values[i - periods.length]) > 0);
  return listVintageColumns(frame).flatMap(({ name, vintages }) => (hasRevisions(vintages) ? [name] : []));
}

/**
 * The data as they stood on a day, on all the frame's rows and without vintages. A series whose first vintage is later
 * is empty. A series without vintages keeps the periods that were over, or that another series had reached.
 */
export function getFrameOnDay(frame: Frame, day: number): Frame {
  const ends = listVintageColumns(frame).map(({ vintages }) => findVintageInForce(vintages, day)?.end ?? -Infinity);
  const known = findRowAtOrAfter(frame, Math.max(getContainingPeriod(day, frame.frequency) - 1, ...ends) + 1);
  const columns = frame.columns.map(({ vintages, ...column }): Column => {
    if (!vintages) return { ...column, values: column.values.slice().fill(NaN, known) };
    const current = findVintageInForce(vintages, day);
    const values = current ? getVintageValues(vintages, current.vintage) : [];
    return { ...column, values: alignToAxis(values, current ? vintages.periods : [], frame.periods) };
  });
  return { frequency: frame.frequency, periods: frame.periods, columns };
}

/** The data as a forecaster had them at an origin, which is the last row. */
export function getFrameAtOrigin(frame: Frame, origin: number): Frame {
  return sliceFrame(getFrameOnDay(frame, findFrameOriginDay(frame, origin)), 0, findRowAtOrAfter(frame, origin + 1));
}

/** Without the empty rows at either end. */
function trimEmptyRows(frame: Frame): Frame | undefined {
  const isFilled = (_: number, row: number): boolean => frame.columns.some(({ values }) => !Number.isNaN(values[row]));
  const start = frame.periods.findIndex(isFilled);
  return start < 0 ? undefined : sliceFrame(frame, start, frame.periods.findLastIndex(isFilled) + 1);
}

/** @throws {AnalysisError} If no column has vintages. */
export function requireVintages(frame: Frame): void {
  if (hasVintages(frame)) return;
  throw new AnalysisError({
    code: 'no-vintages',
    message: 'These data have no vintages: they hold one version of each series.',
    remedy:
      'Import real-time data, such as a Philadelphia Fed workbook or an ALFRED file, or try example:simulated-vintages.',
  });
}

/**
 * The data as they stood on a day, or in the middle of a month, quarter or year.
 * @throws {AnalysisError} If that is before the first vintage.
 */
export function getFrameAsOf(frame: Frame, date: Period): Frame {
  requireVintages(frame);
  const day = getMiddleDay(date);
  const all = listVintageColumns(frame).map(({ vintages }) => vintages);
  const view = all.some((vintages) => findVintageInForce(vintages, day))
    ? trimEmptyRows(getFrameOnDay(frame, day))
    : undefined;
  if (view) return view;
  const [earliest] = all.sort((a, b) => listVintagePublications(a)[0].day - listVintagePublications(b)[0].day);
  throw new AnalysisError({
    code: 'before-first-vintage',
    message: `Nothing had been published by ${formatPeriod(date.period, date.frequency)}: the first vintage is ${formatVintageDate(earliest, listVintagePublications(earliest)[0].vintage)}.`,
    remedy: 'Choose that date or a later one.',
  });
}

/** For each period, its value in the vintage that `choose` gives, transformed within that vintage. */
function pickValues(
  { frequency, periods }: Frame,
  column: Column,
  transform: Transform | { readonly measure: Measure },
  choose: (period: number) => number | undefined,
): Float64Array {
  const vintages = column.vintages as Vintages;
  const axis: Frame = { frequency, periods: vintages.periods, columns: [] };
  return Float64Array.from(periods, (period) => {
    const vintage = choose(period);
    const row = findRowAtOrAfter(axis, period);
    if (vintage === undefined || axis.periods[row] !== period) return NaN;
    const source = { name: column.name, values: getVintageValues(vintages, vintage) };
    // A two-sided filter is estimated on the vintage from the first of `periods` to its end.
    const rows =
      typeof transform === 'string' && isTwoSided(transform)
        ? { start: findRowAtOrAfter(axis, periods[0]), end: axis.periods.length }
        : { start: row, end: row + 1 };
    if (typeof transform !== 'string') return computeMeasureColumn(axis, source, transform.measure, rows).values[0];
    try {
      return transformColumn(axis, source, transform, rows).values[row - rows.start];
    } catch (error) {
      // The first vintages may hold too little of the sample for a filter.
      if (error instanceof AnalysisError && error.code === 'too-few-observations') return NaN;
      throw error;
    }
  });
}

export interface ReleaseQuery {
  readonly preparation: Preparation;
  /** The last period that is known. Default: all are. */
  readonly origin?: number;
  /** The as-of day. Default: that of `origin`. */
  readonly day?: number;
  /** For a series with vintages: replaces the preparation's transformation. */
  readonly measure?: Measure;
}

/**
 * One release of a series on the rows of the prepared sample, transformed within its vintage; 1 is the first. It is NaN
 * where it had not been published at the origin, in a hole, and where it is older than the first vintage. A series
 * without vintages has the same value in every release.
 */
export function getReleaseValues(frame: Frame, name: string, release: number, query: ReleaseQuery): Float64Array {
  const { preparation, origin = Infinity } = query;
  const column = findNumericColumn(frame, name);
  const transform = resolveTransform(column, preparation);
  const rows = findSampleRows(frame, preparation);
  if (!column.vintages) {
    const known = Math.max(0, findRowAtOrAfter(frame, origin + 1) - (release - 1));
    return transformColumn(frame, { ...column, values: column.values.slice().fill(NaN, known) }, transform, rows)
      .values;
  }
  const day = query.day ?? (Number.isFinite(origin) ? findFrameOriginDay(frame, origin) : Infinity);
  const calendar = createReleaseCalendar(column.vintages, frame.frequency, day);
  const sample = { ...frame, periods: frame.periods.subarray(rows.start, rows.end) };
  return pickValues(sample, column, query.measure ? { measure: query.measure } : transform, (period) =>
    period > origin ? undefined : calendar.findVintageIndex(period, release),
  );
}

/** Element v − 1 is `getReleaseValues` for release v. */
export function listKnownReleases(frame: Frame, name: string, count: number, query: ReleaseQuery): Float64Array[] {
  return Array.from({ length: count }, (_, later) => getReleaseValues(frame, name, later + 1, query));
}

export type VintageView =
  | { readonly kind: 'latest' }
  | { readonly kind: 'as-of'; readonly date: Period }
  | { readonly kind: 'release'; readonly release: number }
  /** Each period's value when it first appeared, however early or late that was. */
  | { readonly kind: 'diagonal' };

function createVintageSelector(
  view: VintageView,
  vintages: Vintages,
  frequency: Frequency,
): (period: number) => number | undefined {
  if (view.kind === 'release') {
    const calendar = createReleaseCalendar(vintages, frequency);
    return (period) => calendar.findVintageIndex(period, view.release);
  }
  const all = listVintagePublications(vintages);
  return (period) => (period < all[0].end ? undefined : all.find(({ end }) => end >= period)?.vintage);
}

/** A column in a release or on the diagonal, on the frame's rows. One without vintages is just transformed. */
function buildViewColumn(
  frame: Frame,
  column: Column,
  view: Extract<VintageView, { kind: 'release' | 'diagonal' }>,
  transform: Transform,
): Column {
  if (!column.vintages) return transformColumn(frame, column, transform);
  const described = transformColumn(frame, column, transform, { start: 0, end: 0 });
  return {
    ...described,
    values: pickValues(frame, column, transform, createVintageSelector(view, column.vintages, frame.frequency)),
  };
}

/**
 * A view as an ordinary frame. In a release or on the diagonal, neighbouring rows come from different vintages, so growth
 * rates must be asked for here and not taken afterwards.
 * @throws {AnalysisError} If the data have no vintages, or the view is empty.
 */
export function buildVintageView(frame: Frame, view: VintageView, transform: Transform = 'level'): Frame {
  requireVintages(frame);
  if (view.kind === 'latest' || view.kind === 'as-of') {
    const snapshot = view.kind === 'latest' ? sliceFrame(frame, 0) : getFrameAsOf(frame, view.date);
    if (transform === 'level') return snapshot;
    return {
      ...snapshot,
      columns: snapshot.columns.map((source) =>
        source.levels ? source : transformColumn(snapshot, source, transform),
      ),
    };
  }
  const columns = frame.columns.map((source) =>
    source.levels ? source : buildViewColumn(frame, source, view, transform),
  );
  const isEmpty = columns.every(({ values }, j) => !frame.columns[j].vintages || values.every(Number.isNaN));
  const found = isEmpty ? undefined : trimEmptyRows({ ...frame, columns });
  if (found) return found;
  throw new AnalysisError({
    code: 'no-such-release',
    message: `The vintages hold no ${view.kind === 'release' ? `release ${view.release}` : 'first value'} of any period.`,
    remedy: 'Choose an earlier release, or import more vintages.',
  });
}

/**
 * Runs `compute` on the frame as it stood at each vintage, and stacks the numeric columns that come back as vintages.
 * It may change the time axis, as a conversion of frequency does. The dates are those of the columns whose vintages are
 * coarsest, from when every column has one; a column with finer dates gives the vintage then in force.
 * @throws {AnalysisError} If the result is empty in every vintage.
 */
export function mapVintages(frame: Frame, compute: (vintage: Frame) => Frame): Frame {
  const all = listVintageColumns(frame).map(({ vintages }) => vintages);
  if (all.length === 0) return compute(frame);
  const frequency = all.map((vintages) => vintages.frequency).reduce(getCoarserFrequency);
  const dates = [...new Set(all.flatMap((source) => (source.frequency === frequency ? Array.from(source.dates) : [])))];
  const results = dates.flatMap((date) => {
    const day = getMiddleDay({ frequency, period: date });
    return all.every((vintages) => findVintageInForce(vintages, day))
      ? [{ date, result: compute(getFrameOnDay(frame, day)) }]
      : [];
  });
  const template = results.at(0)?.result;
  const columns = (template?.columns ?? []).flatMap((column, j) => {
    const versions = results.map(({ date, result }) => ({
      date,
      periods: result.periods,
      values: result.columns[j].values,
    }));
    const vintages = assembleVintages(
      column.name,
      { data: (template as Frame).frequency, vintages: frequency },
      versions,
    );
    return vintages ? [{ ...column, vintages }] : [];
  });
  if (template && columns.length > 0) return buildVintageFrame(template.frequency, columns);
  throw new AnalysisError({
    code: 'no-observations',
    message: `The result is missing in every vintage of ${frame.columns.map(({ name }) => name).join(', ')}.`,
    remedy: 'Use series whose vintages and periods overlap.',
  });
}
