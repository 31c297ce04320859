/** The forecasts and settings that follow from the options of the mixed-window test. */
import type { Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { computeSchemeWeights } from '../../../econometrics/evaluation/nested/estimation-error.ts';
import type { MixedWindowProblem } from '../../../econometrics/evaluation/robust/mixed-window.ts';
import { getModelStructure } from '../../../models/registry.ts';
import { getDefaultBlockLength, independentRows, type Blocks } from '../../../econometrics/regression/bootstrap.ts';
import { sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, median, standardDeviation } from '../../../numerics/statistics.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { ForecastSet, NamedForecast } from '../forecast-set.ts';
import { chooseEstimator, resolveInference } from '../../../models/inference-option.ts';
import {
  readRobustTestInputs,
  requireRegression,
  type RobustTestCandidate,
  type Regression,
  type RobustTestInputs,
} from '../robust-inputs.ts';
import type { MixedWindowOptions } from './options.ts';
import { resolveBootstrapBlocks, resolveNeweyWestLags } from '../resampling-options.ts';
import {
  findCompleteRowRange,
  buildForecastSet,
  listCandidateRegressions,
  computeReplayedForecasts,
  listStoredForecasts,
  type RowRange,
} from '../robust-samples.ts';

export interface MixedWindowDesign {
  readonly options: MixedWindowOptions;
  readonly testInputs: RobustTestInputs;
  readonly evaluated: RowRange;
  /** The benchmarks, then the alternatives as named, then the floored ones and the combinations. */
  readonly set: ForecastSet;
  readonly benchmarks: readonly Regression[];
  readonly problem: MixedWindowProblem;
  readonly blocks: Blocks;
  readonly hypothesis: NonNullable<MixedWindowOptions['hypothesis']>;
}

type CandidateForecast = Omit<NamedForecast, 'errors'>;

/**
 * Whether the stored forecasts can be used without re-estimation. Random-walk and imported forecasts do not depend on
 * the window.
 */
export function usesStoredForecasts(
  { record }: RobustTestInputs,
  options: MixedWindowOptions,
  { stored, model }: RobustTestCandidate,
): boolean {
  if (!record || model === undefined) return stored !== undefined;
  const { estimationSample, isExternal } = getModelStructure(record.models[model].options);
  if (estimationSample === 'none' || isExternal) return true;
  return record.window.scheme === 'rolling' && options.windowSize === undefined && options.scheme === 'rolling';
}

/** The rows in a window of fixed length; undefined if neither the options nor a competition give one. */
export function getWindowRowCount(
  { record }: RobustTestInputs,
  options: MixedWindowOptions,
  { presampleLength }: Regression,
): number | undefined {
  return options.windowSize ?? (record && record.window.length - presampleLength);
}

function computeAlternativeForecasts(
  testInputs: RobustTestInputs,
  options: MixedWindowOptions,
  candidate: RobustTestCandidate,
  rows: RowRange,
): Float64Array {
  if (candidate.stored && usesStoredForecasts(testInputs, options, candidate))
    return candidate.stored.slice(rows.start, rows.end);
  const requirement = 'An alternative must be estimated on a window of fixed length';
  const regression = requireRegression(
    candidate,
    requirement,
    'Any model of a rolling competition will do, without `windowSize`.',
  );
  const firstRows = getWindowRowCount(testInputs, options, regression);
  if (firstRows === undefined)
    throw createInvalidOptionError(
      'windowSize',
      `Option "windowSize" is required to estimate "${candidate.label}" on a window of fixed length.`,
      'Set "windowSize" to the number of observations in each estimation window.',
    );
  return computeReplayedForecasts(
    testInputs,
    { ...candidate, regression },
    { scheme: options.scheme, firstRows },
    rows,
  );
}

/** Campbell and Thompson's floor, and the combinations (section 5). */
function addDerivedForecasts(
  forecasts: readonly CandidateForecast[],
  { floor, combinations }: MixedWindowOptions,
): CandidateForecast[] {
  const applyFloor = (minValue: number): CandidateForecast[] =>
    forecasts.map(({ name, label, values }) => ({
      name: `${name} floored`,
      label: `${label}, floored`,
      values: values.map((value) => Math.max(value, minValue)),
    }));
  const members = [...forecasts, ...(floor === undefined ? [] : applyFloor(floor))];
  const combined = combinations.map((kind) => ({
    name: `${kind} combination`,
    label: `${kind === 'mean' ? 'Mean' : 'Median'} of the alternatives`,
    values: forecasts[0].values.map((_, t) => ({ mean, median })[kind](members.map(({ values }) => values[t]))),
  }));
  return [...members, ...combined];
}

function requireDistinct({ forecasts }: ForecastSet, benchmarks: number): void {
  for (const benchmark of forecasts.slice(0, benchmarks)) {
    const tolerance = 1e-10 * standardDeviation(benchmark.errors);
    const duplicate = forecasts
      .slice(benchmarks)
      .find(({ values }) => !values.some((value, t) => Math.abs(value - benchmark.values[t]) > tolerance));
    if (!duplicate) continue;
    throw new AnalysisError({
      code: 'constant-loss-difference',
      message: `The forecasts of "${duplicate.label}" are identical to those of the benchmark "${benchmark.label}", so the loss difference is zero.`,
      remedy: 'Leave it out.',
      place: { option: 'forecasts' },
    });
  }
}

/** The benchmarks' rows, and those of them that are forecast. */
function selectBenchmarkRows(
  testInputs: RobustTestInputs,
  options: MixedWindowOptions,
  benchmarks: readonly Regression[],
): [RowRange, RowRange] {
  const { candidates, horizon, record } = testInputs;
  const all = listCandidateRegressions(candidates);
  const [common, forecast] = [
    findCompleteRowRange(testInputs, all),
    findCompleteRowRange(testInputs, all, listStoredForecasts(candidates)),
  ];
  const minRowCount = Math.max(10, ...benchmarks.map(({ names }) => 2 * names.length));
  const presampleLength = Math.max(...all.map((regression) => regression.presampleLength));
  const firstRows = options.windowSize ?? (record ? record.window.length - presampleLength : minRowCount);
  const start = Math.max(forecast.start, common.start + firstRows + horizon - 1);
  requireForecasts(Math.max(0, forecast.end - start), Math.max(10, 2 * horizon));
  return [
    { start: record ? findCompleteRowRange(testInputs, benchmarks).start : common.start, end: forecast.end },
    { start, end: forecast.end },
  ];
}

function chooseInferenceSettings(
  options: MixedWindowOptions,
  count: number,
  horizon: number,
): Pick<MixedWindowDesign, 'hypothesis' | 'blocks'> & { lags: number } {
  const hypothesis = options.hypothesis ?? (options.benchmarks > 1 ? 'uncorrelated' : 'unpredictable');
  if (options.benchmarks > 1 && hypothesis === 'unpredictable')
    throw createInvalidOptionError(
      'hypothesis',
      `Option "hypothesis" is "unpredictable", which requires one benchmark, but "benchmarks" is ${options.benchmarks}.`,
      'Set "hypothesis" to "uncorrelated".',
    );
  const isDependent = hypothesis === 'uncorrelated' || horizon > 1;
  const minLags = isDependent ? Math.max(1, horizon - 1) : 0;
  const lags = resolveNeweyWestLags(options, {
    count,
    minLags,
    lags: isDependent ? Math.max(minLags, Math.floor(Math.cbrt(count))) : 0,
  });
  const length = isDependent ? getDefaultBlockLength(count, horizon) : independentRows.length;
  return { hypothesis, lags, blocks: resolveBootstrapBlocks(options, { count, length, shortest: minLags + 1 }) };
}

export function buildMixedWindowDesign(options: MixedWindowOptions, data: Frame): MixedWindowDesign {
  const testInputs = readRobustTestInputs(data, options, options.benchmarks + 1);
  const { candidates, horizon } = testInputs;
  const benchmarks = candidates
    .slice(0, options.benchmarks)
    .map((each) =>
      requireRegression(
        each,
        'The benchmark must be a regression on an expanding window',
        'The name "mean" stands for a constant alone.',
      ),
    );
  const [rows, evaluated] = selectBenchmarkRows(testInputs, options, benchmarks);
  const [count, firstRows] = [evaluated.end - evaluated.start, evaluated.start - rows.start - horizon + 1];
  const recursive = benchmarks.map((regression, i) => ({
    ...candidates[i],
    values: computeReplayedForecasts(
      testInputs,
      { ...candidates[i], regression },
      { scheme: 'expanding', firstRows },
      evaluated,
    ),
  }));
  const named = candidates.slice(options.benchmarks).map((candidate) => ({
    ...candidate,
    values: computeAlternativeForecasts(testInputs, options, candidate, evaluated),
  }));
  const alternatives = addDerivedForecasts(named, options);
  const set = buildForecastSet(testInputs, evaluated, [...recursive, ...alternatives]);
  requireDistinct(set, options.benchmarks);
  const { lags, ...inference } = chooseInferenceSettings(options, count, horizon);
  // These options select the published bootstrap only where they depart from their defaults.
  const bootstrapOptions = {
    ...options,
    studentised: options.studentised ? undefined : false,
    blocks: options.blocks === 'circular' ? undefined : options.blocks,
  };
  const method = resolveInference(bootstrapOptions, 'lags', 'blockLength', 'blocks', 'studentised');
  const problem = {
    y: testInputs.target.values.subarray(rows.start, rows.end),
    benchmarks: benchmarks.map(({ x }) => sliceRows(x, rows.start, rows.end)),
    alternatives: alternatives.map(({ values }) => values),
    firstRows,
    horizon,
    lags,
    cosineCount: chooseEstimator(method, count, horizon, lags).cosineCount,
    estimationWeight:
      options.estimationWeight === 'one' ? 1 : computeSchemeWeights('expanding', count / firstRows).cross,
  };
  return { options, testInputs, evaluated, set, benchmarks, problem, ...inference };
}
