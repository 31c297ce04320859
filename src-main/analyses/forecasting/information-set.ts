/** Builds a model's information set, its only access to data: a copy of what had been published at its origin. */
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { buildMixedInformationSet, type InformationSet, type MemberForecasts } from '../../models/information-set.ts';
import { range } from '../../numerics/statistics.ts';
import {
  findCommonRows,
  findColumn,
  formatRowPeriod,
  findRowAtOrAfter,
  selectColumns,
  sliceFrame,
} from '../../series/frame.ts';
import { countRowsPerYear, computeMeasureColumn } from '../../series/measures.ts';
import { getPublishedValues } from '../../series/mixed-frequency/as-of.ts';
import { findSeries, type MixedSeries } from '../../series/mixed-frequency/mixed-data.ts';
import { alignToAxis } from '../../series/vintage-assembly.ts';
import { isTwoSided, resolveTransform, transformColumn } from '../../series/transform.ts';
import { listKnownReleases, getFrameOnDay } from '../../series/vintages.ts';
import { catchAnalysisError } from '../catch-analysis-error.ts';
import type { MixedSetup } from './mixed-setup.ts';
import type { ForecastSetup, CandidateModel } from './setup.ts';

export interface WindowRequest {
  readonly model: number;
  /** The window's rows in the setup's frame; `end` is one past the origin. */
  readonly start: number;
  readonly end: number;
  /** The as-of day of a competition's window, if the setup is mixed. Default: the origin's, from the setup's `days`. */
  readonly day?: number;
  /** The output of the model's `estimation`. */
  readonly estimates?: object;
  /** For a combination; null for a model that failed at the origin. */
  readonly members?: readonly (MemberForecasts | null)[];
}

/** Observations further past the origin than this, and than the longest horizon, are not passed to a model. */
export const maxRowsAfterOrigin = 24;

/** The untransformed series as they stood at the origin of the window that ends at `end`, and the origin's row in them. */
function getVintage(
  { frame, source, days, mixed }: ForecastSetup,
  names: readonly string[],
  end: number,
  day = days?.[end - 1],
): { vintage: Frame; originRow: number } {
  const latest = selectColumns(source.data, names);
  const getPublishedColumn = (column: Column): Column => {
    const { values, periods } = getPublishedValues(mixed?.quarterlySeries.get(column.name) as MixedSeries, day);
    return { ...column, vintages: undefined, values: alignToAxis(values, periods, latest.periods) };
  };
  return {
    vintage: mixed
      ? { ...latest, columns: latest.columns.map(getPublishedColumn) }
      : day === undefined
        ? latest
        : getFrameOnDay(latest, day),
    originRow: findRowAtOrAfter(latest, frame.periods[end - 1]),
  };
}

/**
 * Whether a series' values after the origin were known there. For a forecast from today they all are. In a competition
 * only vintages or publication lags can tell, and the targets are cut so that each horizon is a forecast.
 */
function canExtendPastOrigin({ isFromToday, days, source, targets, mixed }: ForecastSetup, name: string): boolean {
  const hasVintages = days !== undefined && findColumn(source.data, name).vintages !== undefined;
  return isFromToday || ((hasVintages || mixed !== undefined) && targets.every((target) => target.name !== name));
}

/** Transformed within the origin's vintage, and filtered within the window. It ends at the origin, or at a later observation. */
function buildRaggedFrame(
  setup: ForecastSetup,
  { vintage, originRow }: ReturnType<typeof getVintage>,
  length: number,
): Frame {
  const sampleEnd = findRowAtOrAfter(vintage, setup.lastPeriod + 1);
  const limit = Math.min(sampleEnd, originRow + 1 + Math.max(maxRowsAfterOrigin, ...setup.horizons));
  const early = vintage.columns.filter(({ name }) => canExtendPastOrigin(setup, name));
  const lastRow = range(originRow + 1, limit - 1).findLast((row) =>
    early.some(({ values }) => !Number.isNaN(values[row])),
  );
  const rows = { start: originRow + 1 - length, end: (lastRow ?? originRow) + 1 };
  const offset = findRowAtOrAfter(vintage, setup.frame.periods[0]);
  // Descriptions differ from one download to the next, so they are omitted from the information set and its cache key.
  const columns = vintage.columns.map((column) => {
    const transform = resolveTransform(column, setup.source);
    const known = { ...rows, end: early.includes(column) ? rows.end : originRow + 1 };
    const values = new Float64Array(rows.end - rows.start).fill(NaN);
    values.set(
      setup.days || setup.mixed || lastRow !== undefined || isTwoSided(transform)
        ? transformColumn(vintage, column, transform, known).values
        : findColumn(setup.frame, column.name).values.subarray(known.start - offset, known.end - offset),
    );
    return { name: column.name, values };
  });
  return { frequency: vintage.frequency, periods: vintage.periods.slice(rows.start, rows.end), columns };
}

/** A target's value at an origin as the models saw it, in the unit in which it is scored. */
export function getValueAtOrigin(setup: ForecastSetup, target: number, row: number): number {
  const { vintage, originRow } = getVintage(setup, [setup.targets[target].name], row + 1);
  const [[column], measure, rows] = [
    vintage.columns,
    setup.scoredMeasures[target],
    { start: originRow, end: originRow + 1 },
  ];
  if (measure) return computeMeasureColumn(vintage, column, measure, rows).values[0];
  const transform = resolveTransform(column, setup.source);
  const start = isTwoSided(transform) ? originRow - row : originRow;
  return (
    catchAnalysisError(
      () => transformColumn(vintage, column, transform, { ...rows, start }).values[originRow - start],
    ) ?? NaN
  );
}

/** The releases that a model has declared, by series. */
function listReleases(
  window: Frame,
  { data, transforms }: ForecastSetup['source'],
  day: number | undefined,
  { releases }: CandidateModel,
): InformationSet['releases'] {
  const last = window.periods.length - 1;
  const preparation = { transforms, from: formatRowPeriod(window, 0), to: formatRowPeriod(window, last) };
  const query = { preparation, origin: window.periods[last], day };
  return releases?.series.map((name) => ({ name, known: listKnownReleases(data, name, releases.count, query) })) ?? [];
}

/** @param droppedRows How many of the window's first rows are dropped. */
function listMembers(
  setup: ForecastSetup,
  { model, end, members = [] }: WindowRequest,
  droppedRows: number,
): MemberForecasts[] {
  return members.map((member, i) => {
    if (member)
      return {
        ...member,
        earlier: member.earlier.map((byHorizon) => byHorizon.map((points) => points.subarray(droppedRows))),
      };
    throw new AnalysisError({
      code: 'member-failed',
      message: `Combination "${setup.models[model].id}": member "${setup.models[setup.models[model].members?.[i] ?? model].id}" has no forecast at origin ${formatRowPeriod(setup.frame, end - 1)}.`,
      remedy: 'Correct that model, or leave it out of the combination.',
    });
  });
}

/** For a mixed-frequency model. In a competition the targets end at the origin, so that each horizon is a forecast. */
function buildTwoFrequencySet(
  { frame, targets, isFromToday }: ForecastSetup,
  { data, months }: MixedSetup,
  names: readonly string[],
  { start, end, day }: WindowRequest,
): InformationSet {
  return buildMixedInformationSet({
    targets: targets.map(({ name }) => findSeries(data, name)),
    series: names.map((name) => findSeries(data, name)),
    day,
    months: { ...months, first: Math.max(months.first, 3 * frame.periods[start]) },
    lastTargetPeriod: isFromToday ? undefined : frame.periods[end - 1],
  });
}

export function buildInformationSet(setup: ForecastSetup, windowRequest: WindowRequest): InformationSet {
  const { start, end } = windowRequest;
  const forecaster = setup.models[windowRequest.model];
  if (setup.mixed && forecaster.mixedSeries)
    return buildTwoFrequencySet(setup, setup.mixed, forecaster.mixedSeries, windowRequest);
  const targets = setup.targets.map(({ name }) => name);
  const asOf = windowRequest.day ?? setup.days?.[end - 1];
  const published = getVintage(setup, [...targets, ...forecaster.series], end, asOf);
  const ragged = buildRaggedFrame(setup, published, end - start);
  // History that only later vintages have must not reach the model, even as empty rows.
  const droppedRows = asOf === undefined ? 0 : findCommonRows(ragged, targets).start;
  const frame = droppedRows > 0 ? sliceFrame(ragged, droppedRows) : ragged;
  const { vintage, originRow } = published;
  const historyRows = range(originRow - 2 * countRowsPerYear(frame.frequency), originRow);
  const dates = { ...frame, periods: frame.periods.subarray(0, end - start - droppedRows) };
  return {
    asOf,
    origin: setup.frame.periods[end - 1],
    frames: [frame],
    targetHistories: targets.map((name) => {
      const column = findColumn(vintage, name);
      const levels = Float64Array.from(historyRows, (row) => column.values[row] ?? NaN);
      return { transform: resolveTransform(column, setup.source), levels };
    }),
    releases: listReleases(dates, setup.source, asOf, forecaster),
    members: listMembers(setup, windowRequest, droppedRows),
  };
}
