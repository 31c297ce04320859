/** Builds the regressions, origins and releases of `real-time-accuracy` from its options. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { hasAllTerms } from '../../../econometrics/evaluation/nested/direct-models.ts';
import { range } from '../../../numerics/statistics.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findCommonRows, findRowAtOrAfter, selectColumns, sliceFrame } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { requireVintages } from '../../../series/vintages.ts';
import { getCompetitionRecord } from '../../competition-record.ts';
import { fillFromEarlierVintages, type SourceData } from '../../real-time.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { getRecordedRegression, buildDirectRegressions, type Regressions } from '../direct-regressions.ts';
import {
  createModelsNotCoveredError,
  createNotNestedError,
  readSelectedModels,
  requireDefaultModelOptions,
} from '../nested-inputs.ts';
import { findRealTimeUnmetPrecondition } from '../preconditions.ts';
import { buildScalingWarnings } from '../warnings.ts';
import { realTimeModelOptions, type RealTimeAccuracyOptions, type OutturnReleaseOption } from './options.ts';

export interface RealTimeDesign extends Regressions {
  readonly options: RealTimeAccuracyOptions;
  readonly source: SourceData;
  /** The latest vintage, transformed, with the columns `names`. Origins are its rows. */
  readonly frame: Frame;
  /** The series whose vintages date the origins, and whose first common period starts each window. */
  readonly leaders: readonly string[];
  /** The rows that may be origins, if a vintage ends there. */
  readonly candidates: readonly number[];
  readonly horizons: readonly number[];
  readonly releases: readonly OutturnReleaseOption[];
  readonly nested: boolean;
  readonly warnings?: readonly Warning[];
}

type BaseDesign = Omit<RealTimeDesign, 'options' | 'nested'>;

function buildCompetitionDesign(data: Frame, options: RealTimeAccuracyOptions): BaseDesign {
  const { record, set, models } = readSelectedModels(data, options);
  requireDefaultModelOptions(options, realTimeModelOptions);
  const unmetPrecondition = findRealTimeUnmetPrecondition(record, models, set.horizon);
  if (unmetPrecondition)
    throw createModelsNotCoveredError(
      unmetPrecondition,
      'Run the competition in real time on an expanding window, with direct models that have fixed lags; or use the test that its result recommends.',
    );
  const regressions = buildDirectRegressions(
    set.target.name,
    models.map((model) => getRecordedRegression(model, set.target.name)),
  );
  return {
    ...regressions,
    source: record.source as SourceData,
    frame: selectColumns(record.frame, regressions.names),
    leaders: record.targets,
    candidates: Array.from(set.periods, (date) => findRowAtOrAfter(record.frame, date) - set.horizon),
    horizons: [set.horizon],
    warnings: buildScalingWarnings(models),
    releases: options.releases ?? [record.outturnRelease ?? 'latest'],
  };
}

const defaultFirstWindow = 40;

function buildSeriesDesign(data: Frame, options: RealTimeAccuracyOptions): BaseDesign {
  const { actual, benchmark, rival, firstOrigin, transforms } = options;
  if (!rival)
    throw createInvalidOptionError(
      'rival',
      'Neither "rival" nor "forecasts" is set, so there is no model to compare with the benchmark.',
      "Describe the rival regression, or name two of a competition's models.",
    );
  const regressions = buildDirectRegressions(actual, [benchmark, rival]);
  requireVintages(selectColumns(data, regressions.names));
  const { start, end } = findCommonRows(prepareSeries(fillFromEarlierVintages(data, [actual]), [actual], options), [
    actual,
  ]);
  const frame = sliceFrame(prepareSeries(data, regressions.names, options), start, end);
  const first =
    firstOrigin === undefined
      ? defaultFirstWindow - 1
      : findRowAtOrAfter(frame, parsePeriod(firstOrigin, frame.frequency, 'firstOrigin'));
  requireForecasts(Math.max(0, frame.periods.length - 1 - first), 8);
  return {
    ...regressions,
    source: { data, transforms },
    frame,
    leaders: [actual],
    candidates: range(first, frame.periods.length - 2),
    horizons: options.horizon ? [options.horizon] : options.horizons.toSorted((a, b) => a - b),
    releases: options.releases ?? [1],
  };
}

export function buildRealTimeDesign(data: Frame, options: RealTimeAccuracyOptions): RealTimeDesign {
  const baseDesign =
    options.forecasts || getCompetitionRecord(data)
      ? buildCompetitionDesign(data, options)
      : buildSeriesDesign(data, options);
  const {
    models: [benchmark, rival],
    labels,
  } = baseDesign;
  const nested = hasAllTerms(rival, benchmark);
  if (!hasAllTerms(benchmark, rival)) return { ...baseDesign, options, nested };
  if (!nested)
    throw createNotNestedError(
      `The benchmark ${labels[0]} nests the rival ${labels[1]}; the benchmark must be the smaller model.`,
      options.forecasts ? 'forecasts' : 'rival',
      'Make the smaller model the benchmark.',
    );
  throw new AnalysisError({
    code: 'constant-loss-difference',
    message: `${labels[0]} and ${labels[1]} have the same regressors, so their forecasts are identical.`,
    remedy: 'Compare models that differ.',
  });
}
