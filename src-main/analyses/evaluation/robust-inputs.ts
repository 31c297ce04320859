/**
 * Input reading shared by `mixed-window-test`, `out-of-sample-bootstrap`, `window-robust-tests` and `gmm-accuracy-
 * test`: regressions from the options or a competition, and stored forecasts.
 */
import { z } from 'zod';
import type { Column, Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { buildMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import {
  findNumericColumn,
  listNumericNames,
  formatRowPeriod,
  findRowAtOrAfter,
  findSampleRows,
  sliceFrame,
} from '../../series/frame.ts';
import { prepareOneSidedSeries, type Preparation } from '../../series/transform.ts';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { getCompetitionRecord, type CompetitionRecord } from '../competition-record.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import { distinct, option, preparationOptions } from '../../contract/options.ts';
import { buildScalingWarnings, listLatestVintageWarnings } from './warnings.ts';
import { forecastName, forecastSetOptions, readForecastSet, type ForecastSetOptions } from './forecast-set.ts';
import { findDirectTestsUnmetPrecondition } from './preconditions.ts';
import { getRecordedRegression, directRegressionOptions, type DirectRegressionOptions } from './direct-regressions.ts';

const namedRegression = directRegressionOptions.extend({
  name: option(z.string().trim().min(1).max(60), 'Name', 'Its name in `forecasts` and in the results.'),
});

/** Every option that `readRobustTestInputs` reads. */
export function createRobustTestOptions(forecastsHelp: string): typeof sharedOptions {
  return { ...sharedOptions, forecasts: option(sharedOptions.forecasts, 'Forecasts', `${forecastsHelp} ${namesHelp}`) };
}

const namesHelp = "Names of the regressions, of a competition's models or of columns. Default: all the regressions.";
const { actual, ...datingOptions } = forecastSetOptions;
const sharedOptions = {
  actual,
  regressions: option(
    z
      .array(namedRegression)
      .max(200)
      .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'Give each its own name')
      .default([]),
    'Regressions',
    "Direct least-squares forecasts of the target. A competition's output needs none.",
  ),
  forecasts: distinct(forecastName).max(200).optional(),
  ...datingOptions,
  transforms: preparationOptions.transforms,
};

export interface RobustTestOptions extends Omit<ForecastSetOptions, 'forecasts'>, Preparation {
  readonly forecasts?: readonly string[];
  readonly instruments?: readonly string[];
  readonly regressions: readonly z.infer<typeof namedRegression>[];
}

export interface Regression {
  /** Of the regressors. */
  readonly names: readonly string[];
  /** Row t holds what was known h periods before row t of the frame, or NaN; so it has h more rows than the frame. */
  readonly x: Matrix;
  /** The number of periods at the start of a window that are lost to lags and the horizon. */
  readonly presampleLength: number;
  readonly series: readonly string[];
}

export interface RobustTestCandidate {
  readonly name: string;
  readonly label: string;
  /** Its index in the competition's models, if it is one of them. */
  readonly model?: number;
  /** The regression, or a clause that says why the model cannot be re-estimated. */
  readonly regression: Regression | string;
  /** Existing forecasts, by row of the frame; NaN where those of any candidate are missing. */
  readonly stored?: Float64Array;
}

export interface RobustTestInputs {
  /** Transformed. */
  readonly frame: Frame;
  readonly target: Column;
  readonly horizon: number;
  /** The first row whose outturn may be used. Lags reach back before it. */
  readonly firstRow: number;
  /** The row of `from`. For a competition's models it bounds only the dates evaluated, and `firstRow` is 0. */
  readonly fromRow: number;
  readonly candidates: readonly RobustTestCandidate[];
  /** The series of the `instruments` option, as known at the origin. */
  readonly instruments: Regression;
  readonly record?: CompetitionRecord;
  readonly warnings: readonly Warning[];
}

export const constantName = 'constant';
const revisedDataMessage =
  'The competition ran on real-time data. This test does not allow for revisions, and any regression given here sees the latest vintage.';
const constantOnly: DirectRegressionOptions = { lags: 0, predictors: [], predictorLags: 1, constant: true };

function buildRegression(
  specification: DirectRegressionOptions,
  frame: Frame,
  target: string,
  horizon: number,
): Regression {
  const { lags, predictors, predictorLags, constant } = specification;
  const depths = new Map(predictors.map((name) => [name, predictorLags]));
  if (lags > 0) depths.set(target, Math.max(lags, depths.get(target) ?? 0));
  const terms = [...depths].flatMap(([series, depth]) =>
    range(0, depth - 1).map((lag) => ({ series, lag, values: findNumericColumn(frame, series, 'regressions').values })),
  );
  const offset = Number(constant);
  return {
    names: [...(constant ? [constantName] : []), ...terms.map(({ series, lag }) => `${series}(−${lag + horizon})`)],
    x: buildMatrix(frame.periods.length + horizon, offset + terms.length, (t, j) =>
      j < offset ? 1 : (terms[j - offset].values[t - horizon - terms[j - offset].lag] ?? NaN),
    ),
    presampleLength: Math.max(0, ...terms.map(({ lag }) => lag + horizon)),
    series: [...depths.keys()],
  };
}

/** The data that a competition saw, from its first window to the last date that is evaluated. */
function sliceCompetitionFrame({ frame, window, origins }: CompetitionRecord, lastPeriod: number): Frame {
  const start = window.scheme === 'rolling' ? origins[0] + 1 - window.length : 0;
  return sliceFrame(frame, start, findRowAtOrAfter(frame, lastPeriod + 1));
}

function prepareFrame(
  data: Frame,
  options: RobustTestOptions,
  used: readonly DirectRegressionOptions[],
  horizon: number,
): Frame {
  const predictors = used.flatMap((each) => each.predictors);
  for (const name of predictors) findNumericColumn(data, name, 'regressions');
  const maxLag = horizon - 1 + Math.max(1, ...used.flatMap(({ lags, predictorLags }) => [lags, predictorLags]));
  const from = formatRowPeriod(data, Math.max(0, findSampleRows(data, options).start - maxLag));
  return prepareOneSidedSeries(data, [options.actual, ...predictors], { ...options, from });
}

/** @throws {AnalysisError} If a name is unknown, or there are too few or too many. */
export function readRobustTestInputs(
  data: Frame,
  options: RobustTestOptions,
  minCount: number,
  maxCount = Infinity,
): RobustTestInputs {
  const names = options.forecasts ?? options.regressions.map(({ name }) => name);
  if (names.length < minCount || names.length > maxCount)
    throw createForecastCountError(names.length, minCount, maxCount);
  const record = getCompetitionRecord(data);
  if (record && Object.keys(options.transforms ?? {}).length > 0)
    throw createInvalidOptionError(
      'transforms',
      `Option "transforms" cannot be used with a competition's output, whose series are already transformed.`,
      'Remove "transforms".',
    );
  const specificationByName = new Map<string, DirectRegressionOptions>(
    options.regressions.map((each) => [each.name, each]),
  );
  const reservedNames = [...data.columns.map(({ name }) => name), ...(record?.models ?? []).map(({ id }) => id)];
  if (!specificationByName.has('mean') && !reservedNames.includes('mean'))
    specificationByName.set('mean', constantOnly);

  const set = readForecastSet(data, { ...options, forecasts: names.filter((name) => !specificationByName.has(name)) });
  const { horizon, periods } = set;
  const instruments = { ...constantOnly, constant: false, predictors: [...(options.instruments ?? [])] };
  const used = [instruments, ...names.flatMap((name) => specificationByName.get(name) ?? [])];
  const frame = record
    ? sliceCompetitionFrame(record, periods[periods.length - 1])
    : prepareFrame(data, options, used, horizon);
  const indexByPeriod = new Map(Array.from(periods, (period, i) => [period, i]));

  const candidates = names.map((name): RobustTestCandidate => {
    const forecast = set.forecasts.find((each) => each.name === name);
    const recordedModel = record?.models[forecast?.model ?? -1];
    const rebuilt =
      record &&
      recordedModel &&
      (findDirectTestsUnmetPrecondition(record, [recordedModel], horizon) ??
        getRecordedRegression(recordedModel, options.actual));
    const specification = specificationByName.get(name) ?? rebuilt ?? 'it is a column of forecasts';
    return {
      name,
      label: forecast?.label ?? name,
      model: forecast?.model,
      regression:
        typeof specification === 'string'
          ? specification
          : buildRegression(specification, frame, options.actual, horizon),
      stored:
        forecast &&
        Float64Array.from(frame.periods, (period) => forecast.values[indexByPeriod.get(period) ?? -1] ?? NaN),
    };
  });
  const rebuiltModels = candidates.flatMap(({ model = -1, regression }) =>
    typeof regression === 'string' ? [] : (record?.models[model] ?? []),
  );
  const fromRow = findSampleRows(frame, { from: options.from }).start;
  return {
    frame,
    target: findNumericColumn(frame, options.actual, 'actual'),
    horizon,
    firstRow: record && set.forecasts.length > 0 ? 0 : fromRow,
    fromRow,
    candidates,
    instruments: buildRegression(instruments, frame, options.actual, horizon),
    record,
    warnings: record
      ? [...warnIf(record.realTime, 'revised-data', revisedDataMessage), ...buildScalingWarnings(rebuiltModels)]
      : listLatestVintageWarnings(data, listNumericNames(frame)),
  };
}

/**
 * @param requirement Why the test requires a regression: a sentence without its full stop.
 * @throws {AnalysisError} If the candidate is not a regression, with the reason.
 */
export function requireRegression(
  { label, regression }: RobustTestCandidate,
  requirement: string,
  extraRemedy = '',
): Regression {
  if (typeof regression !== 'string') return regression;
  throw new AnalysisError({
    code: 'not-a-regression',
    message: `${requirement}, and "${label}" cannot be estimated again: ${regression}.`,
    remedy: `Give it under \`regressions\`, or use a competition's mean, or direct AR or VAR with fixed lags, on one vintage.${extraRemedy && ` ${extraRemedy}`}`,
    place: { option: 'forecasts' },
  });
}

function createForecastCountError(count: number, minCount: number, maxCount: number): AnalysisError {
  const expected =
    maxCount === Infinity ? `at least ${minCount}` : minCount === maxCount ? minCount : `${minCount} or ${maxCount}`;
  const message = `The number of models in "forecasts" (or in "regressions", if it is not set) must be ${expected}, but is ${count}.`;
  return createInvalidOptionError(
    'forecasts',
    message,
    "Name regressions or a competition's models in `forecasts`, the benchmark first.",
  );
}
