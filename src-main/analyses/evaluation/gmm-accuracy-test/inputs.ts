import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import type { VarianceEstimator } from '../../../econometrics/evaluation/inference.ts';
import { computeRecursivePath, type RecursivePath } from '../../../econometrics/evaluation/robust/gmm-accuracy.ts';
import { buildOverlapProblem, type OverlapProblem } from '../../../econometrics/evaluation/robust/overlap.ts';
import { chooseEstimator, resolveInference } from '../../../models/inference-option.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import type { ForecastSet } from '../forecast-set.ts';
import { resolveNeweyWestLags } from '../resampling-options.ts';
import {
  constantName,
  readRobustTestInputs,
  requireRegression,
  type Regression,
  type RobustTestInputs,
} from '../robust-inputs.ts';
import {
  findCompleteRowRange,
  findEvaluatedRows,
  buildForecastSet,
  requireNonNested,
  sliceRegressionRows,
  computeReplayedForecasts,
} from '../robust-samples.ts';
import { gmmAccuracyOptions } from './options.ts';

export interface GmmDesign {
  readonly options: z.infer<typeof gmmAccuracyOptions>;
  readonly testInputs: RobustTestInputs;
  readonly regressions: readonly Regression[];
  readonly set: ForecastSet;
  readonly paths: readonly [RecursivePath, RecursivePath];
  readonly overlap: OverlapProblem;
  /** The cosine estimator, or else Newey–West with h − 1 lags. */
  readonly estimator: VarianceEstimator;
}

export function buildGmmDesign(options: GmmDesign['options'], data: Frame): GmmDesign {
  const testInputs = readRobustTestInputs(data, options, 2, 2);
  const { candidates, horizon, record } = testInputs;
  const regressions = candidates.map((each) =>
    requireRegression(
      each,
      'The test needs the regressors and the coefficients behind each forecast',
      'For forecasts alone, use diebold-mariano.',
    ),
  );
  requireNonNested(candidates, regressions);
  if (regressions.some(({ names }) => !names.includes(constantName)))
    throw createInvalidOptionError(
      'regressions',
      'The GMM test requires an intercept in both regressions, but one has "constant" set to false.',
      'Set "constant" to true in both regressions.',
    );
  const [common, evaluated] = [
    findCompleteRowRange(testInputs, regressions),
    findEvaluatedRows(testInputs, options.windowSize, 0.25),
  ];
  const count = evaluated.end - evaluated.start;
  resolveNeweyWestLags(options, { count, lags: horizon - 1, minLags: horizon - 1 });
  const [first, second] = regressions.map((regression, i) => {
    // In a competition a model with fewer lags has more observations, and so it must here to make the same forecasts.
    const start = record ? findCompleteRowRange(testInputs, [regression]).start : common.start;
    const firstRows = evaluated.start - start - horizon + 1;
    const values = computeReplayedForecasts(
      testInputs,
      { ...candidates[i], regression },
      { scheme: 'expanding', firstRows },
      evaluated,
    );
    const shared = regression.names.flatMap((name, j) =>
      name !== constantName && regressions[1 - i].names.includes(name) ? [j] : [],
    );
    const model = { ...sliceRegressionRows(testInputs, regression, { start, end: evaluated.end }), common: shared };
    return { ...candidates[i], values, path: computeRecursivePath(model, count, horizon) };
  });
  if (options.moments === 13 && first.path.model.common.length === 0)
    throw createInvalidOptionError(
      'moments',
      'Option "moments" is 13, which requires a regressor common to both models besides the constant; they have none.',
      'Set "moments" to 4.',
    );
  const samples = regressions.map((regression) => ({
    ...sliceRegressionRows(testInputs, regression, common),
    names: regression.names,
  }));
  const replay = { scheme: 'expanding', firstRows: evaluated.start - common.start - horizon + 1, horizon } as const;
  return {
    options,
    testInputs,
    regressions,
    set: buildForecastSet(testInputs, evaluated, [first, second]),
    paths: [first.path, second.path],
    overlap: buildOverlapProblem(samples[0].y, samples, replay),
    estimator: chooseEstimator(resolveInference(options, 'lags'), count, horizon, horizon - 1),
  };
}
