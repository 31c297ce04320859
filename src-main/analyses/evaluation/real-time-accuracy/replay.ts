/** Makes each origin's forecasts from its own vintage, and tests them for each horizon, release and span. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError, withContext } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import type { VarianceEstimator } from '../../../econometrics/evaluation/inference.ts';
import {
  forecastFromVintage,
  computeOutcome,
  type OutcomeDefinition,
  type RealTimeForecast,
  type Vintage,
} from '../../../econometrics/evaluation/nested/real-time-forecasts.ts';
import { testRealTimeAccuracy, type RealTimeTest } from '../../../econometrics/evaluation/nested/real-time-tests.ts';
import {
  findCommonRows,
  findColumn,
  formatRowPeriod,
  findRowAtOrAfter,
  findSampleRows,
  selectColumns,
} from '../../../series/frame.ts';
import { resolveTransform, transformColumn } from '../../../series/transform.ts';
import { alignToAxis } from '../../../series/vintage-assembly.ts';
import { createReleaseCalendar, getVintageValues } from '../../../series/vintage-calendar.ts';
import { getFrameOnDay } from '../../../series/vintages.ts';
import { listRealTimeDays } from '../../real-time.ts';
import { buildDominantDateWarnings } from '../warnings.ts';
import { chooseEstimator, resolveInference } from '../../../models/inference-option.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { OutturnReleaseOption } from './options.ts';

/** Raw data on the source's rows, transformed and cut to the design's first `count` rows. */
function transformVintage({ frame, source }: RealTimeDesign, raw: Frame, count: number): Frame {
  const start = findRowAtOrAfter(raw, frame.periods[0]);
  const columns = raw.columns.map((column) =>
    transformColumn(raw, column, resolveTransform(column, source), { start, end: start + count }),
  );
  return { frequency: frame.frequency, periods: frame.periods.slice(0, count), columns };
}

export interface OriginVintage {
  readonly origin: number;
  readonly vintage: Vintage;
}

/** The data as they stood at each origin at which a vintage ends. */
export function listOriginVintages(design: RealTimeDesign): OriginVintage[] {
  const { source, frame, leaders, names } = design;
  const days = listRealTimeDays(source.data, frame, leaders);
  const data = selectColumns(source.data, [...names, ...leaders]);
  return design.candidates.flatMap((origin) => {
    const day = days[origin];
    if (day === undefined) return [];
    const originFrame = transformVintage(design, getFrameOnDay(data, day), origin + 1);
    const { start } = findCommonRows(originFrame, leaders);
    return [{ origin, vintage: names.map((name) => findColumn(originFrame, name).values.fill(NaN, 0, start)) }];
  });
}

/** By the row forecast: the outcome, all of it from the vintage that holds that row's release. NaN if none does. */
function createOutturnReader(
  design: RealTimeDesign,
  release: OutturnReleaseOption,
  outcomeDefinition: OutcomeDefinition,
): (row: number) => number {
  const {
    source: { data },
    frame,
    names,
  } = design;
  const column = findColumn(data, names[0]);
  const { vintages } = column;
  if (release === 'latest' || !vintages)
    return (row) => computeOutcome(frame.columns[0].values, row, outcomeDefinition);
  const calendar = createReleaseCalendar(vintages, frame.frequency);
  return (row) => {
    const vintage = calendar.findVintageIndex(frame.periods[row], release);
    if (vintage === undefined) return NaN;
    const values = alignToAxis(getVintageValues(vintages, vintage), vintages.periods, data.periods);
    return computeOutcome(
      transformVintage(design, { ...data, columns: [{ ...column, values }] }, frame.periods.length).columns[0].values,
      row,
      outcomeDefinition,
    );
  };
}

export interface RealTimeCase extends RealTimeTest, VarianceEstimator {
  readonly horizon: number;
  readonly release: OutturnReleaseOption;
  /** The dates forecast. */
  readonly periods: readonly number[];
  /** Whether it covers every forecast, and not a span. */
  readonly isWhole: boolean;
  /** The dates between its first and last that have no forecast or no outturn. */
  readonly gaps: number;
  readonly dominantDateWarnings: readonly Warning[];
}

function computeVintageForecasts(
  design: RealTimeDesign,
  vintages: readonly OriginVintage[],
  outcomeDefinition: OutcomeDefinition,
): { origin: number; originForecasts: RealTimeForecast[] }[] {
  const { frame, models, labels } = design;
  return vintages.flatMap(({ origin, vintage }) => {
    if (origin + outcomeDefinition.horizon >= frame.periods.length) return [];
    const originForecasts = models.flatMap((terms, m) => {
      const context = { subject: `${labels[m]} at ${formatRowPeriod(frame, origin)}` };
      return withContext(context, () => forecastFromVintage(vintage, origin, terms, outcomeDefinition)) ?? [];
    });
    return originForecasts.length === models.length ? [{ origin, originForecasts }] : [];
  });
}

/** @throws {AnalysisError} If a predictor is never known at an origin, as when it is published later than the target. */
function requireTimelyPredictors({ names }: RealTimeDesign, vintages: readonly OriginVintage[]): void {
  const latePredictor = names.find((_, j) => vintages.every(({ origin, vintage }) => Number.isNaN(vintage[j][origin])));
  if (latePredictor === undefined || vintages.length === 0) return;
  throw new AnalysisError({
    code: 'missing-at-origin',
    message: `The predictor "${latePredictor}" is missing at every forecast origin: no vintage has it for the last period of ${names[0]}.`,
    remedy: 'Use its lag as the predictor, originForecasts with a formula, or leave it out.',
  });
}

export function testRealTimeCases(design: RealTimeDesign, vintages: readonly OriginVintage[]): RealTimeCase[] {
  requireTimelyPredictors(design, vintages);
  const { frame, models, options } = design;
  const inference = resolveInference(options, 'bartlettLags');
  const revised = frame.columns.map(({ values }) => values);
  return design.horizons.flatMap((horizon) => {
    const outcomeDefinition = { horizon, outcome: options.outcome };
    const all = computeVintageForecasts(design, vintages, outcomeDefinition);
    const lags = options.bartlettLags ?? 2 * horizon;
    return design.releases.flatMap((release) => {
      const getOutturn = createOutturnReader(design, release, outcomeDefinition);
      const scored = all
        .map((entry) => ({ ...entry, outturn: getOutturn(entry.origin + horizon) }))
        .filter(({ outturn }) => !Number.isNaN(outturn));
      return [{}, ...options.spans].map((span, s): RealTimeCase => {
        const { start, end } = findSampleRows(frame, span);
        const kept = scored.filter(({ origin }) => origin + horizon >= start && origin + horizon < end);
        const origins = kept.map(({ origin }) => origin);
        const forecasts = models.map((_, m) => kept.map(({ originForecasts }) => originForecasts[m]));
        const outturns = Float64Array.from(kept, ({ outturn }) => outturn);
        const subject = `Horizon ${horizon}, release ${release}${s > 0 ? `, span ${s}` : ''}`;
        const { cosineCount } = withContext({ subject }, () =>
          chooseEstimator(inference, origins.length, horizon, lags),
        );
        const test = withContext({ subject }, () =>
          testRealTimeAccuracy({
            ...outcomeDefinition,
            models,
            revised,
            origins,
            forecasts,
            outturns,
            firstWindow: origins[0] + 1,
            lags,
            cosineCount,
          }),
        );
        const gaps = origins[origins.length - 1] - origins[0] + 1 - origins.length;
        const periods = origins.map((origin) => frame.periods[origin + horizon]);
        const errors = forecasts.map((modelForecasts) =>
          outturns.map((outturn, t) => outturn - modelForecasts[t].forecast),
        );
        return {
          ...test,
          horizon,
          release,
          periods,
          isWhole: s === 0,
          gaps,
          lags,
          cosineCount,
          dominantDateWarnings: buildDominantDateWarnings({ periods, frequency: frame.frequency }, errors),
        };
      });
    });
  });
}
