/** Builds the estimation problem of `out-of-sample-bootstrap` from its options. */
import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { requireVaryingDifference } from '../../../econometrics/evaluation/errors.ts';
import type { VarianceEstimator } from '../../../econometrics/evaluation/inference.ts';
import { getWestLags } from '../../../econometrics/evaluation/nested/west.ts';
import {
  computeMomentValues,
  type OutOfSampleProblem,
} from '../../../econometrics/evaluation/robust/out-of-sample-mean.ts';
import { getDefaultBlockLength, type Blocks } from '../../../econometrics/regression/bootstrap.ts';
import { chooseEstimator, resolveInference } from '../../../models/inference-option.ts';
import type { ForecastSet } from '../forecast-set.ts';
import { resolveBootstrapBlocks, resolveNeweyWestLags } from '../resampling-options.ts';
import { readRobustTestInputs, requireRegression, type Regression, type RobustTestInputs } from '../robust-inputs.ts';
import {
  findCompleteRowRange,
  findEvaluatedRows,
  buildForecastSet,
  requireNonNested,
  sliceRegressionRows,
  computeReplayedForecasts,
} from '../robust-samples.ts';
import { outOfSampleBootstrapOptions } from './options.ts';

export interface OutOfSampleDesign {
  readonly testInputs: RobustTestInputs;
  readonly regressions: readonly Regression[];
  readonly set: ForecastSet;
  readonly problem: OutOfSampleProblem;
  readonly blocks: Blocks;
  readonly estimator: VarianceEstimator;
  readonly draws: number;
}

export function buildOutOfSampleDesign(
  options: z.infer<typeof outOfSampleBootstrapOptions>,
  data: Frame,
): OutOfSampleDesign {
  const isSingleModel = (options.forecasts ?? options.regressions).length === 1;
  const moment = options.moment ?? (isSingleModel ? 'bias' : 'accuracy');
  const modelCount = moment === 'bias' || moment === 'efficiency' ? 1 : 2;
  const testInputs = readRobustTestInputs(data, options, modelCount, modelCount);
  const { candidates, horizon, record } = testInputs;
  const regressions = candidates.map((each) => requireRegression(each, 'The bootstrap makes every forecast again'));
  if (modelCount === 2) requireNonNested(candidates, regressions);
  const scheme = options.scheme ?? record?.window.scheme ?? 'expanding';
  const [common, evaluated] = [
    findCompleteRowRange(testInputs, regressions),
    findEvaluatedRows(testInputs, options.windowSize, 0.5),
  ];
  const available = evaluated.start - common.start - horizon + 1;
  const presampleLength = Math.max(...regressions.map((each) => each.presampleLength));
  const requestedRows = options.windowSize ?? (record ? record.window.length - presampleLength : available);
  const firstRows = scheme === 'expanding' ? available : Math.min(available, requestedRows);
  const rows = { start: common.start + available - firstRows, end: common.end };
  const forecasts = regressions.map((regression, i) => ({
    ...candidates[i],
    values: computeReplayedForecasts(testInputs, { ...candidates[i], regression }, { scheme, firstRows }, evaluated),
  }));
  const samples = regressions.map((regression) => sliceRegressionRows(testInputs, regression, rows));
  const problem = {
    y: samples[0].y,
    models: samples.map(({ x }) => x),
    replay: { scheme, firstRows, horizon },
    moment,
  };
  requireVaryingDifference(computeMomentValues(problem));
  const [count, forecastCount] = [problem.y.length, forecasts[0].values.length];
  const lags = resolveNeweyWestLags(options, {
    count: forecastCount,
    lags: getWestLags(horizon),
    minLags: horizon - 1,
  });
  return {
    testInputs,
    regressions,
    set: buildForecastSet(testInputs, evaluated, forecasts),
    problem,
    blocks: resolveBootstrapBlocks(options, {
      count,
      length: getDefaultBlockLength(count, horizon),
      shortest: horizon,
    }),
    estimator: chooseEstimator(resolveInference(options, 'lags'), forecastCount, horizon, lags),
    draws: options.draws,
  };
}
