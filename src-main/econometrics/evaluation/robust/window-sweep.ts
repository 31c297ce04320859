/** Makes the forecasts again for each estimation window, and tests them (Rossi and Inoue 2011). */
import { withContext } from '../../../contract/errors.ts';
import { columnMatrix, dot, fromColumns, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { computeSquaredLossDifference } from '../accuracy.ts';
import { computeAdjustedLossDifference } from '../diebold-mariano.ts';
import { computeOutOfSampleForecasts } from '../out-of-sample.ts';
import { computeBlockStatistic, standardiseBlockSums } from './window-sign-flips.ts';
import {
  computeEncNewStatistic,
  computeOrthogonalityStatistic,
  computeScaledMeanStatistic,
} from './window-statistics.ts';

export type WindowTest =
  'non-nested' | 'nested' | 'unbiasedness' | 'efficiency' | 'encompassing' | 'serial-correlation';

export interface Sweep {
  /** The T outturns. */
  readonly y: Float64Array;
  /** On the same rows, a model's regressors; or its forecasts, for which a window is only a date to start from. */
  readonly models: readonly (Matrix | Float64Array)[];
  readonly scheme: 'rolling' | 'expanding';
  readonly horizon: number;
  readonly test: WindowTest;
  readonly loss: 'squared' | 'absolute';
  readonly lags: number;
  /** If set, statistics are standardised by sums over blocks of this length, and not by a Newey–West variance. */
  readonly blockLength?: number;
  readonly form: 'moment' | 'coefficient';
  /** For `efficiency`, what was known at the origin besides the forecast. */
  readonly instruments: readonly Float64Array[];
}

export interface WindowOutcome {
  readonly window: number;
  /** The dates tested, P. */
  readonly count: number;
  /** ΔL(R), with its sign, or W(R). */
  readonly statistic: number;
  /** For nested models. */
  readonly encNew?: number;
  /** Of each model. */
  readonly mse: readonly number[];
  /** For the regression-based tests: α, of the errors on the instruments. */
  readonly coefficients?: Float64Array;
  /** If the sweep has a `blockLength`: the input of `drawSignFlips`. */
  readonly blockSums?: Matrix;
}

type Tested = Omit<WindowOutcome, 'window' | 'mse'> & { readonly moments: Matrix };

/** Section 2.3. Under absolute loss each error is replaced by its sign, the generalised error. */
function runRegressionTest(sweep: Sweep, forecasts: readonly Float64Array[], rawErrors: Float64Array): Tested {
  const { test, horizon, instruments, y } = sweep;
  const all = sweep.loss === 'absolute' ? rawErrors.map(Math.sign) : rawErrors;
  const errors = test === 'serial-correlation' ? all.subarray(horizon) : all;
  const ones = errors.map(() => 1);
  const columns = {
    unbiasedness: () => [ones],
    efficiency: () => [ones, forecasts[0], ...instruments.map((values) => values.subarray(-errors.length))],
    encompassing: () => [forecasts[1]],
    'serial-correlation': () => [all.subarray(0, errors.length)],
  }[test as Exclude<WindowTest, 'nested' | 'non-nested'>]();
  return {
    count: errors.length,
    ...computeOrthogonalityStatistic(errors, fromColumns(columns), { ...sweep, sampleSize: y.length }),
  };
}

function runComparisonTest({ test, loss, lags, y }: Sweep, [first, second]: readonly Float64Array[]): Tested {
  const squared = computeSquaredLossDifference(first, second);
  const count = squared.length;
  // Where the squared difference is zero the forecasts agree but for rounding, which must not be tested.
  if (test === 'nested') {
    const adjusted = computeAdjustedLossDifference(first, second);
    const statistic = computeScaledMeanStatistic(squared.some(Boolean) ? adjusted : squared, y.length, lags);
    return { count, statistic, moments: columnMatrix(adjusted), encNew: computeEncNewStatistic(first, second) };
  }
  const differences =
    loss === 'squared' ? squared : squared.map((value, t) => value && Math.abs(first[t]) - Math.abs(second[t]));
  return {
    count,
    statistic: computeScaledMeanStatistic(differences, y.length, lags),
    moments: columnMatrix(differences),
  };
}

/**
 * @param windows Ascending. An expanding window's forecasts are made once, from the first of them.
 * @throws {AnalysisError} If any window fails. None may be dropped, since their range sets the critical values.
 */
export function sweepWindows(sweep: Sweep, windows: readonly number[]): WindowOutcome[] {
  const { y, scheme, horizon, test } = sweep;
  let allForecasts: Float64Array[] | undefined;
  return windows.map((window) =>
    withContext({ subject: `With a window of ${window}` }, () => {
      if (!allForecasts || scheme === 'rolling') {
        const replay = { scheme, firstRows: window, horizon };
        allForecasts = sweep.models.map((model) =>
          'columns' in model ? computeOutOfSampleForecasts(model, y, replay) : model,
        );
      }
      const outturns = y.subarray(window + horizon - 1);
      const forecasts = allForecasts.map((values) => values.subarray(-outturns.length));
      const errors = forecasts.map((values) => values.map((value, t) => outturns[t] - value));
      const isComparison = test === 'nested' || test === 'non-nested';
      const { moments, ...tested } = isComparison
        ? runComparisonTest(sweep, errors)
        : runRegressionTest(sweep, forecasts, errors[0]);
      const outcome = {
        window,
        mse: errors.map((modelErrors) => dot(modelErrors, modelErrors) / modelErrors.length),
        ...tested,
      };
      if (!sweep.blockLength) return outcome;
      const blockSums = standardiseBlockSums(moments, sweep.blockLength, y.length);
      return { ...outcome, blockSums, statistic: computeBlockStatistic(blockSums, !isComparison) };
    }),
  );
}
