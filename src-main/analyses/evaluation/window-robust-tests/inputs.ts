/** The sweep and the limits that follow from the options of the window-robust tests. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Limit } from '../../../econometrics/evaluation/robust/window-limits.ts';
import {
  chooseBlockLength,
  hasEnoughBlocks,
  minBlockCount,
} from '../../../econometrics/evaluation/robust/window-sign-flips.ts';
import { listTrimmedWindows } from '../../../econometrics/evaluation/robust/window-statistics.ts';
import type { Sweep, WindowTest } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import { getModelStructure } from '../../../models/registry.ts';
import { column, sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { doesModelNest } from '../test-recommendation.ts';
import { resolveInference } from '../../../models/inference-option.ts';
import { createNotNestedError } from '../nested-inputs.ts';
import {
  readRobustTestInputs,
  requireRegression,
  type RobustTestCandidate,
  type Regression,
  type RobustTestInputs,
} from '../robust-inputs.ts';
import { resolveNeweyWestLags } from '../resampling-options.ts';
import {
  findCompleteRowRange,
  containsRegressors,
  listCandidateRegressions,
  listStoredForecasts,
  type RowRange,
} from '../robust-samples.ts';
import type { WindowRobustOptions } from './options.ts';

export interface WindowRobustDesign {
  readonly options: WindowRobustOptions;
  /** Of nested models, the smaller comes first. */
  readonly testInputs: RobustTestInputs;
  /** One for each model; none if any forecast is taken as it is. */
  readonly regressions: readonly Regression[];
  /** The T rows. With `earlierObservations` they may start before the frame does. */
  readonly rows: RowRange;
  readonly sweep: Sweep;
  readonly windows: readonly number[];
  readonly ownWindow?: number;
  /** Of the statistic, then of ENC-NEW where that applies. */
  readonly limits: readonly Limit[];
}

/** Whether `larger` nests `smaller`; undefined if either model is unknown. */
export function isCandidateNestedIn(
  { record }: RobustTestInputs,
  smaller: RobustTestCandidate,
  larger: RobustTestCandidate,
): boolean | undefined {
  if (typeof smaller.regression !== 'string' && typeof larger.regression !== 'string')
    return containsRegressors(larger.regression, smaller.regression);
  if (!record || smaller.model === undefined || larger.model === undefined) return undefined;
  const models = [record.models[larger.model], record.models[smaller.model]];
  return models.some(({ options }) => getModelStructure(options).isExternal)
    ? undefined
    : doesModelNest(models[0], models[1]);
}

function chooseTest(
  testInputs: RobustTestInputs,
  requestedTest: WindowTest | undefined,
): { test: WindowTest; candidates: readonly RobustTestCandidate[] } {
  const { candidates } = testInputs;
  if (candidates.length === 1) return { test: requestedTest ?? 'efficiency', candidates };
  const [first, second] = candidates;
  const [forward, backward] = [
    isCandidateNestedIn(testInputs, first, second),
    isCandidateNestedIn(testInputs, second, first),
  ];
  const test = requestedTest ?? (forward || backward ? 'nested' : 'non-nested');
  if (test === 'nested' && forward === false && !backward)
    throw createNotNestedError(
      `Option "test" is "nested", but neither of "${first.label}" and "${second.label}" nests the other.`,
      'test',
      'Set "test" to "non-nested".',
    );
  if (test === 'non-nested' && (forward || backward)) {
    throw new AnalysisError({
      code: 'nested-models',
      message: `Option "test" is "non-nested", but one of "${first.label}" and "${second.label}" nests the other.`,
      remedy: 'Set "test" to "nested".',
      place: { option: 'test' },
    });
  }
  return { test, candidates: test === 'nested' && backward && !forward ? [second, first] : candidates };
}

/** The T rows, and the first that has every forecast which is taken as it is. */
function selectSample(
  testInputs: RobustTestInputs,
  options: WindowRobustOptions,
  usesStoredForecasts: boolean,
): { rows: RowRange; firstGiven: number } {
  const { candidates, instruments, horizon, record } = testInputs;
  const estimated = listCandidateRegressions(candidates.filter(({ stored }) => !(usesStoredForecasts && stored)));
  const stored = usesStoredForecasts ? listStoredForecasts(candidates) : [];
  const given = findCompleteRowRange(testInputs, [...estimated, instruments], stored);
  if (estimated.length > 0)
    return {
      rows: { ...given, start: findCompleteRowRange(testInputs, [...estimated, instruments]).start },
      firstGiven: given.start,
    };
  const start = record?.window.scheme === 'expanding' ? 0 : given.start - horizon + 1 - options.earlierObservations;
  return { rows: { start, end: given.end }, firstGiven: given.start };
}

function checkOptions({ loss, instruments }: WindowRobustOptions, test: WindowTest): void {
  if (test === 'nested' && loss !== 'squared')
    throw createInvalidOptionError(
      'loss',
      `Option "loss" is "${loss}", but the tests of nested models require squared-error loss.`,
      'Remove "loss".',
    );
  if (test !== 'efficiency' && instruments.length > 0)
    throw createInvalidOptionError(
      'instruments',
      `Option "instruments" applies only to the efficiency test, but "test" is "${test}".`,
      'Remove "instruments", or set "test" to "efficiency".',
    );
}

/**
 * The minimum for the smallest window. With fewer, the largest ENC-NEW statistic is far above its limiting
 * distribution.
 */
export const minObservationsPerCoefficient = 8;

function listLimits(
  { test, horizon, scheme, instruments, blockLength, y }: Sweep,
  regressions: readonly Regression[],
  shares: Limit['shares'],
): Limit[] {
  if (test === 'non-nested') return [{ process: 'absolute', dimension: 1, shares }];
  if (test !== 'nested')
    return [{ process: 'wald', dimension: test === 'efficiency' ? 2 + instruments.length : 1, shares }];
  const extra =
    regressions.length === 2 && horizon === 1 ? regressions[1].names.length - regressions[0].names.length : 0;
  const hasLimit =
    extra > 0 &&
    (!blockLength || Math.round(shares[0] * y.length) >= minObservationsPerCoefficient * regressions[1].names.length);
  const encNew: Limit[] = hasLimit ? [{ process: `enc-new-${scheme}`, dimension: extra, shares }] : [];
  return [{ process: 'signed', dimension: 1, shares }, ...encNew];
}

function createShortSampleError(message: string): AnalysisError {
  const remedy = 'Use a longer sample, more trimming, a shorter horizon or fewer regressors.';
  return new AnalysisError({ code: 'too-few-observations', message, remedy, place: { option: 'trimming' } });
}

/** The windows, and the forecasts that the largest leaves to test. */
function listWindows(
  testInputs: RobustTestInputs,
  options: WindowRobustOptions,
  { rows, firstGiven }: ReturnType<typeof selectSample>,
): [number[], number] {
  const [{ horizon }, size] = [testInputs, rows.end - rows.start];
  const earliest = firstGiven - rows.start - horizon + 1;
  const windows = listTrimmedWindows(size, options.trimming).filter((window) => window >= earliest);
  if (windows.length < 2)
    throw createShortSampleError(
      `The forecasts start after ${earliest} of the ${size} observations, so "trimming" of ${options.trimming} leaves fewer than 2 window sizes.`,
    );
  const count =
    size - windows[windows.length - 1] - horizon + 1 - (options.test === 'serial-correlation' ? horizon : 0);
  const minCount = Math.max(5 + options.instruments.length, Math.ceil(1.5 * horizon) + 1);
  if (count < minCount)
    throw createShortSampleError(
      `The largest window leaves ${Math.max(0, count)} forecasts, and the test needs ${minCount}.`,
    );
  return [windows, count];
}

/** The block length of the small-sample tests. @throws {AnalysisError} If `forecastCount` gives too few blocks. */
function requireBlocks(forecastCount: number, horizon: number): number {
  if (hasEnoughBlocks(forecastCount, horizon)) return chooseBlockLength(forecastCount, horizon);
  const minCount = minBlockCount * Math.max(4, 2 * horizon);
  throw createShortSampleError(
    `The smallest window leaves ${forecastCount} forecasts, and a valid test at horizon ${horizon} needs ${minCount}.`,
  );
}

export function buildWindowRobustDesign(options: WindowRobustOptions, data: Frame): WindowRobustDesign {
  const models = options.test && (['non-nested', 'nested', 'encompassing'].includes(options.test) ? 2 : 1);
  const read = readRobustTestInputs(data, options, models ?? 1, models ?? 2);
  const { test, candidates } = chooseTest(read, options.test);
  checkOptions(options, test);
  const { horizon, record, target } = read;
  const testInputs = { ...read, candidates, firstRow: read.fromRow };
  const scheme = options.scheme ?? record?.window.scheme ?? 'rolling';
  const usesStoredForecasts = scheme === 'expanding' && listCandidateRegressions(candidates).length < candidates.length;
  const extraRemedy = 'With the scheme "expanding" any forecasts will do, and only their first date moves.';
  const regressions = usesStoredForecasts
    ? []
    : candidates.map((each) => requireRegression(each, 'Each rolling window needs its own forecasts', extraRemedy));
  // Throws if the competition has excluded periods, which the re-estimated forecasts would otherwise include.
  findCompleteRowRange(testInputs, [], listStoredForecasts(candidates));
  const sample = selectSample(testInputs, options, usesStoredForecasts);
  const { rows } = sample;
  const [windows, count] = listWindows(testInputs, options, sample);
  const selectSampleRows = (values: Float64Array): Float64Array =>
    Float64Array.from(range(rows.start, rows.end - 1), (t) => values[t] ?? NaN);
  const sweep: Sweep = {
    y: selectSampleRows(target.values),
    models: candidates.map(({ stored, regression }) =>
      usesStoredForecasts && stored
        ? selectSampleRows(stored)
        : sliceRows((regression as Regression).x, rows.start, rows.end),
    ),
    scheme,
    horizon,
    test,
    loss: options.loss,
    lags: resolveNeweyWestLags(options, {
      count,
      lags: horizon === 1 ? 0 : Math.ceil(1.5 * horizon) - 1,
      minLags: horizon - 1,
    }),
    blockLength:
      resolveInference(options, 'lags', 'form') === 'small-sample'
        ? requireBlocks(count + windows[windows.length - 1] - windows[0], horizon)
        : undefined,
    form: options.form ?? 'moment',
    instruments: testInputs.instruments.names.map((_, j) => selectSampleRows(column(testInputs.instruments.x, j))),
  };
  const coefficients = Math.max(...sweep.models.map((model) => ('columns' in model ? model.columns : -1)));
  const [smallest, largest] = [windows[0], windows[windows.length - 1]];
  if (smallest <= coefficients)
    throw createShortSampleError(`The smallest window has ${smallest} observations for ${coefficients} coefficients.`);
  if (options.windowSize && !windows.includes(options.windowSize))
    throw createInvalidOptionError(
      'windowSize',
      `Option "windowSize" is ${options.windowSize}, outside the tested range of ${smallest} to ${largest}.`,
      'Set "windowSize" within that range, or reduce "trimming".',
    );
  const ownWindow = options.windowSize ?? findCompetitionWindow(testInputs, rows);
  return {
    options,
    testInputs,
    regressions,
    rows,
    sweep,
    windows,
    ownWindow: windows.find((window) => window === ownWindow),
    limits: listLimits(sweep, regressions, [smallest / sweep.y.length, largest / sweep.y.length]),
  };
}

/** The window whose first forecast is the competition's first. */
function findCompetitionWindow(testInputs: RobustTestInputs, { start }: RowRange): number | undefined {
  const first = testInputs.candidates[0].stored?.findIndex((value) => !Number.isNaN(value));
  return testInputs.record && first !== undefined ? first - start - testInputs.horizon + 1 : undefined;
}
