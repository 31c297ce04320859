/** The forecasts of one run, arranged by target, model and measure for its values, tables and charts. */
import type { Column } from '../../../contract/data.ts';
import { isCalendarYear, isRate, type Measure } from '../../../contract/measures.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { quantileGrid } from '../../../econometrics/forecasting/skewed-predictive.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { findColumn, findRowAtOrAfter, sliceFrame } from '../../../series/frame.ts';
import { countRowsPerYear, computeMeasureColumn } from '../../../series/measures.ts';
import { collectExtremePeriods, type ModelRecord } from '../model-notes.ts';
import type { WindowOutput } from '../window-task.ts';
import type { ForecastInputs } from './inputs.ts';

export const reportedLevels = [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95];

export interface Outlook extends ForecastInputs {
  /** By model; undefined for one that failed. */
  readonly outputs: readonly (WindowOutput | undefined)[];
  readonly extremePeriods: readonly ExtremePeriod[];
}

export interface MeasurePoint {
  /** For a calendar year, its last period. */
  readonly period: number;
  /** `2026Q1`, or `2026` for a calendar year. */
  readonly label: string;
  readonly mean: number;
  readonly quantiles?: readonly number[];
}

export interface MeasurePath {
  readonly model: number;
  readonly points: readonly MeasurePoint[];
}

export function buildOutlook(inputs: ForecastInputs, records: readonly ModelRecord[]): Outlook {
  const outputs = records.map(({ windows: [{ outcome }] }) => (outcome.ok ? outcome.output : undefined));
  return { ...inputs, outputs, extremePeriods: collectExtremePeriods(records) };
}

export function formatMeasurePeriod({ setup: { frame } }: ForecastInputs, measure: Measure, period: number): string {
  return isCalendarYear(measure)
    ? String(Math.floor(period / countRowsPerYear(frame.frequency)))
    : formatPeriod(period, frame.frequency);
}

/** The models that forecast this measure: at the horizons chosen, or for every calendar year that the longest completes. */
export function listMeasurePaths(outlook: Outlook, target: number, measure: Measure): MeasurePath[] {
  const { setup, futurePeriods, outputs } = outlook;
  return outputs.flatMap((output, model) => {
    const points = (isCalendarYear(measure) ? setup.steps : setup.horizons).flatMap((horizon) => {
      const [forecast, period] = [output?.measures?.[target][measure]?.[horizon - 1], futurePeriods[horizon - 1]];
      return forecast ? [{ period, label: formatMeasurePeriod(outlook, measure, period), ...forecast }] : [];
    });
    return points.length > 0 ? [{ model, points }] : [];
  });
}

/** The headline measure, or the level if no model can give that. */
export function getHeadlineMeasure(outlook: Outlook, target: number): Measure {
  const measure = outlook.headlineMeasures[target];
  return listMeasurePaths(outlook, target, measure).length > 0 ? measure : 'level';
}

export function getCalendarYearMeasure(measure: Measure): Measure {
  return isRate(measure) ? 'calendar-year-growth' : 'calendar-year-level';
}

/** @param level A multiple of 5%. */
export function getQuantile({ quantiles }: Pick<MeasurePoint, 'quantiles'>, level: number): number | null {
  return quantiles?.[quantileGrid.findIndex((each) => Math.abs(each - level) < 1e-9)] ?? null;
}

/** The target's data in a measure, with its unit, from the window's start to its own last observation. */
export function getHistory(
  { setup, start }: ForecastInputs,
  target: number,
  measure: Measure,
): Column & { periods: Int32Array } {
  const { data } = setup.source;
  const { name, values } = setup.targets[target];
  const offset = findRowAtOrAfter(data, setup.frame.periods[0]);
  const rows = { start: offset + start, end: offset + values.findLastIndex(Number.isFinite) + 1 };
  const { periods } = sliceFrame({ ...data, columns: [] }, rows.start, rows.end);
  return { ...computeMeasureColumn(data, findColumn(data, name), measure, rows), periods };
}

/** One decimal for per cent. A level has as many as show about a fifth of its narrowest band, and one if it is below 100. */
export function chooseDecimals(measure: Measure, paths: readonly MeasurePath[]): number {
  if (isRate(measure)) return 1;
  const points = paths.flatMap((path) => path.points);
  const size = Math.max(...points.map(({ mean }) => Math.abs(mean)));
  const widths = points.map((point) => (getQuantile(point, 0.95) ?? 0) - (getQuantile(point, 0.05) ?? 0));
  // A year that is nearly all observed has a band too narrow to set the precision.
  const relevantWidths = isCalendarYear(measure) ? [Math.max(...widths)] : widths;
  const resolution = Math.min(
    size / 20,
    ...relevantWidths.filter((width) => width > 1e-9 * size).map((width) => width / 5),
  );
  return Math.min(12, Math.max(size < 100 ? 1 : 0, resolution > 0 ? Math.ceil(-Math.log10(resolution)) : 0));
}
