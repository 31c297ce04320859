/** The regime in which each forecast was made. */
import type { Column, Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { isRegular } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { findStressWindowStart } from '../../../econometrics/evaluation/confidence-set/stress.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findColumn, findRowAtOrAfter } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import type { RunResources } from '../../../models/run-resources.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { LossTable } from './inputs.ts';
import type { ConfidenceSetOptions } from './options.ts';

const wholeSample = 'All periods';
const maxRegimes = 12;

export interface ForecastRegime {
  readonly name: string;
  /** The regime's rows of the loss table in [`start`, `end`). A stress window is selected within that range. */
  listRows(start: number, end: number): number[];
  readonly liquidityHorizon?: number;
}

interface RegimeInputs {
  readonly resources: RunResources;
  readonly options: ConfidenceSetOptions;
  readonly table: LossTable;
  /** By row of the table; NaN if it falls before the data. */
  readonly origins: Float64Array;
}

function createRegime(name: string, includesRow: (t: number) => boolean): ForecastRegime {
  return { name, listRows: (start, end) => range(start, end - 1).filter(includesRow) };
}

/** Aligns a column with the rows of the loss table. The column may also be a series of the competition's input. */
function readColumnAtOrigins(
  { resources, options, table, origins }: RegimeInputs,
  name: string,
  option: string,
): Column {
  const hasColumn = (frame: Frame | undefined): boolean => frame?.columns.some((each) => each.name === name) ?? false;
  const [dataFrame, competitionFrame] = [resources.data(options.regimeData), table.record?.frame];
  const frame = competitionFrame && !options.regimeData && hasColumn(competitionFrame) ? competitionFrame : dataFrame;
  if (frame.frequency !== table.frequency)
    throw createInvalidOptionError(
      'regimeData',
      `The frequency of the regime data is ${frame.frequency}, but that of the forecasts is ${table.frequency}.`,
      'Convert the regime data to the frequency of the forecasts.',
    );
  const found = findColumn(frame, name, option);
  const { values } = found.levels || frame === competitionFrame ? found : prepareSeries(frame, [name], {}).columns[0];
  const dates = options.regimeTiming === 'aligned' && options.datedBy === 'outturn' ? table.periods : origins;
  const getValue = (date: number): number => {
    const row = findRowAtOrAfter(frame, date);
    return frame.periods[row] === date ? values[row] : NaN;
  };
  return { ...found, values: Float64Array.from(dates, getValue) };
}

function buildColumnRegimes({ name, values, levels }: Column, threshold: number | undefined): ForecastRegime[] {
  if (threshold !== undefined) {
    if (levels)
      throw createInvalidOptionError(
        'threshold',
        `Option "threshold" is ${threshold}, but the regime column "${name}" is categorical.`,
        'Remove "threshold".',
      );
    return [
      createRegime(`${name} ≤ ${threshold}`, (t) => values[t] <= threshold),
      createRegime(`${name} > ${threshold}`, (t) => values[t] > threshold),
    ];
  }
  const codes = [...new Set(values.filter((value) => !Number.isNaN(value)))].sort((a, b) => a - b);
  if (codes.length === 0 || codes.length > maxRegimes)
    throw createInvalidOptionError(
      'regime',
      `The regime column "${name}" has ${codes.length} distinct values at the forecast origins; it must have 1 to ${maxRegimes}.`,
      'Give a threshold, or a column of a few labels.',
    );
  return codes.map((code) => createRegime(levels?.[code] ?? `${name} = ${code}`, (t) => values[t] === code));
}

function buildDateRegimes({ options, table, origins }: RegimeInputs): ForecastRegime[] {
  return [...Map.groupBy(options.regimePeriods, ({ name }) => name)].map(([name, ranges]) => {
    const spans = ranges.map(({ from, to }) =>
      [from, to].map((end) => parsePeriod(end, table.frequency, 'regimePeriods')),
    );
    return createRegime(name, (t) => spans.some(([from, to]) => origins[t] >= from && origins[t] <= to));
  });
}

function buildStressRegimes(regimeInputs: RegimeInputs): ForecastRegime[] {
  return regimeInputs.options.stress.map(({ name, factors, length, liquidityHorizon }) => {
    const series = factors.map((factor) => readColumnAtOrigins(regimeInputs, factor, 'stress').values);
    const listRows = (start: number, end: number): number[] => {
      const first = findStressWindowStart(
        series.map((values) => values.subarray(start, end)),
        length,
      );
      return first === undefined ? [] : range(start + first, start + first + length - 1);
    };
    return { name, listRows, liquidityHorizon };
  });
}

function listWarnings(
  { options, table }: RegimeInputs,
  column: Column | undefined,
  rows: readonly number[],
): Warning[] {
  const missingCount = column?.values.filter(Number.isNaN).length ?? 0;
  return listActiveWarnings(
    [
      options.regimePeriods.length + options.stress.length > 0,
      'regime-in-hindsight',
      'Date ranges and stress windows are chosen with hindsight, so their sets describe the past and are no rule for choosing a method.',
    ],
    [
      column !== undefined && options.regimeTiming === 'aligned' && options.datedBy === 'outturn',
      'regime-timing',
      `"${options.regime}" was read in the row of the outturn. The sets are a rule for choosing a method only if that value was known at the origin.`,
    ],
    [
      column !== undefined && (column.vintages !== undefined || table.record?.realTime === true),
      'regime-revised',
      `"${options.regime}" is taken from the latest vintage. If it gets revised, it was not known at the origin.`,
    ],
    [
      missingCount > 0,
      'regime-missing',
      `The regime is missing at ${formatCount(missingCount, 'origin')}, counted only in the whole sample.`,
    ],
    [
      new Set(rows).size < rows.length,
      'regimes-overlap',
      'The regimes overlap, whereas the theory takes them to be disjoint.',
    ],
  );
}

/**
 * The whole sample, and then each regime.
 * @throws {AnalysisError} If a regime is empty.
 */
export function readRegimes(
  resources: RunResources,
  options: ConfidenceSetOptions,
  table: LossTable,
): { regimes: ForecastRegime[]; warnings: Warning[] } {
  const data = resources.data();
  const getOrigin = (date: number): number =>
    isRegular(data.frequency)
      ? date - table.horizon
      : (data.periods[findRowAtOrAfter(data, date) - table.horizon] ?? NaN);
  const regimeInputs = { resources, options, table, origins: Float64Array.from(table.periods, getOrigin) };
  if (options.regime === undefined && options.threshold !== undefined)
    throw createInvalidOptionError(
      'regime',
      `Option "threshold" is ${options.threshold}, but "regime" is not set.`,
      'Set "regime" to the series to split at the threshold.',
    );
  const column = options.regime === undefined ? undefined : readColumnAtOrigins(regimeInputs, options.regime, 'regime');
  const configuredRegimes = [
    ...(column ? buildColumnRegimes(column, options.threshold) : []),
    ...buildDateRegimes(regimeInputs),
    ...buildStressRegimes(regimeInputs),
  ];
  const regimes = [createRegime(wholeSample, () => true), ...configuredRegimes];
  if (new Set(regimes.map(({ name }) => name)).size < regimes.length)
    throw createInvalidOptionError(
      'regime',
      `Regime names must be unique and differ from "${wholeSample}"; they are ${configuredRegimes.map(({ name }) => `"${name}"`).join(', ')}.`,
      'Give each its own name.',
    );
  const rows = configuredRegimes.map((regime) => regime.listRows(0, table.periods.length));
  const empty = configuredRegimes.find((_, l) => rows[l].length === 0);
  if (empty)
    throw new AnalysisError({
      code: 'empty-regime',
      message: `The regime "${empty.name}" contains no forecast origin.`,
      remedy: 'Move the threshold or the dates, shorten the stress window, or use a longer sample.',
    });
  return { regimes, warnings: listWarnings(regimeInputs, column, rows.flat()) };
}
