import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import { range } from '../../../numerics/statistics.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findRowsInPeriods, formatRowPeriod, findRowAtOrAfter } from '../../../series/frame.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { requireRows, createForecastSetup, type ForecastSetup } from '../setup.ts';
import { isOrigin } from '../../real-time.ts';
import type { CompetitionOptions } from './options.ts';

/** A competition with its options checked against the data. */
export interface CompetitionDesign {
  readonly options: CompetitionOptions;
  readonly setup: ForecastSetup;
  /** Consecutive rows of the setup's frame. In real time some may lack a vintage, and get no forecast: see `isOrigin`. */
  readonly origins: readonly number[];
  /** An index into the setup's models. */
  readonly benchmark: number;
  readonly tableHorizons: readonly number[];
  /** An index into `origins`. */
  readonly fanOrigin: number;
  /** Rows of the setup's frame whose outturns are not scored. */
  readonly excludedRows: ReadonlySet<number>;
  readonly subperiods: readonly { readonly name: string; readonly rows: ReadonlySet<number> }[];
}

type OriginOption = 'firstOrigin' | 'lastOrigin' | 'fanOrigin';

/** The row of the period in the option `name`, which must lie from `minRow` to `maxRow`. */
export function resolveOriginRow(
  { options, frame }: { options: CompetitionOptions; frame: Frame },
  name: OriginOption,
  minRow: number,
  maxRow: number,
): number | undefined {
  const given = options[name];
  if (given === undefined) return undefined;
  const period = parsePeriod(given, frame.frequency, name);
  // A day without data resolves to the previous row, or for `firstOrigin` to the next.
  const row = name === 'firstOrigin' ? findRowAtOrAfter(frame, period) : findRowAtOrAfter(frame, period + 1) - 1;
  if (row >= minRow && (row <= maxRow || name === 'lastOrigin')) return Math.min(row, maxRow);
  throw new AnalysisError({
    code: 'origin-out-of-range',
    message: `${name}=${given} is out of range: with window.length=${options.window.length} and these data it must lie from ${formatRowPeriod(frame, minRow)} to ${formatRowPeriod(frame, maxRow)}.`,
    remedy: 'Choose an origin in that range, or change the window or the sample.',
    place: { option: name },
  });
}

export function findBenchmarkIndex({ models }: ForecastSetup, name: string | undefined): number {
  if (name === undefined) return 0;
  const index = models.findIndex(({ id, label }) => id === name || label === name);
  if (index >= 0) return index;
  const known = models.map(({ id }) => id);
  throw new AnalysisError({
    code: 'no-such-benchmark',
    message: `The benchmark "${name}" is not the name or type of an entry in models.`,
    remedy: suggestName(name, known),
    place: { option: 'benchmark' },
  });
}

/** Of many horizons: the first, and those a third, two thirds and all of the way along, so 1, 4, 8 and 12 of twelve. */
export function chooseTableHorizons(
  horizons: readonly number[],
  chosen: readonly number[] | undefined,
): readonly number[] {
  const unknownHorizon = chosen?.find((horizon) => !horizons.includes(horizon));
  if (unknownHorizon !== undefined) {
    throw new AnalysisError({
      code: 'invalid-option',
      message: `tableHorizons contains ${unknownHorizon}, which is not in horizons.`,
      remedy: `Choose from ${horizons.join(', ')}.`,
      place: { option: 'tableHorizons' },
    });
  }
  if (chosen) return horizons.filter((horizon) => chosen.includes(horizon));
  if (horizons.length <= 4) return horizons;
  return [horizons[0], ...[1, 2, 3].map((third) => horizons[Math.round((third * horizons.length) / 3) - 1])];
}

function createNoRealTimeOriginError({ frame }: ForecastSetup, minRow: number, maxRow: number): AnalysisError {
  return new AnalysisError({
    code: 'no-real-time-origin',
    message: `With this window and these horizons an origin must lie from ${formatRowPeriod(frame, minRow)} to ${formatRowPeriod(frame, maxRow)}, and no vintage of the targets ends there.`,
    remedy:
      'Add vintages, or shorten the window or the horizons. To use the latest vintage throughout, set "realTime" to false.',
    place: { option: 'realTime' },
  });
}

export function prepareCompetitionDesign(options: CompetitionOptions, resources: RunResources): CompetitionDesign {
  const setup = createForecastSetup(options, resources);
  const { length } = options.window;
  const [shortest, longest] = [setup.horizons[0], Math.max(...setup.horizons)];
  const rows = setup.frame.periods.length;
  requireRows(setup, length, length + longest, 'window.length');
  const possible = range(length - 1, rows - 1 - shortest).filter((row) => isOrigin(setup, row));
  const complete = possible.filter((row) => row + longest < rows);
  if (complete.length === 0) throw createNoRealTimeOriginError(setup, length - 1, rows - 1 - longest);
  const context = { options, frame: setup.frame };
  const from = resolveOriginRow(context, 'firstOrigin', complete[0], complete[complete.length - 1]) ?? complete[0];
  const first = complete.find((row) => row >= from) as number;
  const until = resolveOriginRow(context, 'lastOrigin', first, rows - 1 - shortest) ?? Infinity;
  const used = possible.filter((row) => row >= first && row <= until);
  const last = used[used.length - 1];
  const lastOutturn = Math.max(...setup.targets.map(({ values }) => values.findLastIndex(Number.isFinite)));
  const fanLimit = resolveOriginRow(context, 'fanOrigin', first, last) ?? lastOutturn - longest;
  const fanRow = used.findLast((row) => row <= fanLimit) ?? first;
  return {
    options,
    setup,
    origins: range(first, last),
    benchmark: findBenchmarkIndex(setup, options.benchmark),
    tableHorizons: chooseTableHorizons(setup.horizons, options.tableHorizons),
    fanOrigin: fanRow - first,
    ...resolveScoredPeriods(options, setup.frame, first + shortest, Math.min(rows - 1, last + longest)),
  };
}

/** @throws {AnalysisError} If a sub-period has no row from `firstRow` to `lastRow`, which are the rows forecast. */
export function resolveScoredPeriods(
  options: CompetitionOptions,
  frame: Frame,
  firstRow: number,
  lastRow: number,
): Pick<CompetitionDesign, 'excludedRows' | 'subperiods'> {
  return {
    excludedRows: new Set(findRowsInPeriods(frame, options.excludePeriods, 'excludePeriods')),
    subperiods: [...new Set(options.subperiods.map(String))].map((name) => {
      const subperiodRows = findRowsInPeriods(frame, [name], 'subperiods');
      if (subperiodRows.some((row) => row >= firstRow && row <= lastRow)) return { name, rows: new Set(subperiodRows) };
      const span = `${formatRowPeriod(frame, firstRow)} to ${formatRowPeriod(frame, lastRow)}`;
      throw createInvalidOptionError(
        'subperiods',
        `The sub-period "${name}" has no outturn; the forecasts are of ${span}.`,
        'Choose a range inside those dates.',
      );
    }),
  };
}

/** The rows of the window that ends at an origin. */
export function getWindowRows(
  { options: { window } }: Pick<CompetitionDesign, 'options'>,
  origin: number,
): { start: number; end: number } {
  return { start: window.scheme === 'rolling' ? origin + 1 - window.length : 0, end: origin + 1 };
}

export function formatWindow({
  options: { window },
  setup: { frame },
}: Pick<CompetitionDesign, 'options' | 'setup'>): string {
  return window.scheme === 'rolling'
    ? `a rolling window of ${formatPeriodCount(window.length, frame.frequency)}`
    : `a window expanding from ${formatRowPeriod(frame, 0)}`;
}

/** For example `44 origins, 2006Q1 to 2016Q4, with a rolling window of 80 quarters`. */
export function formatCompetitionDesign(design: CompetitionDesign): string {
  const { origins, setup } = design;
  const { frame } = setup;
  const [first, last] = [formatRowPeriod(frame, origins[0]), formatRowPeriod(frame, origins[origins.length - 1])];
  const count = origins.filter((row) => isOrigin(setup, row)).length;
  return `${count === 1 ? `one origin, ${first}` : `${count} origins, ${first} to ${last}`}, with ${formatWindow(design)}`;
}
