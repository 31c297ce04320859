/** The means and autocovariances that a model gives its observed series. */
import {
  concatenateMatrixColumns,
  add,
  identity,
  multiply,
  row,
  sandwich,
  selectRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { fillCovariance, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { solveModel } from '../solution/solve.ts';

/** s(t) = T s(t−1) + H e(t) and y(t) = C s(t−1) + D e(t), where e holds the shocks and then the measurement errors. */
interface System {
  readonly T: Matrix;
  readonly H: Matrix;
  readonly C: Matrix;
  readonly D: Matrix;
}

export interface ObservedMoments {
  readonly means: Float64Array;
  /** Cov(y(t), y(t − k)), from k = 0. */
  readonly autocovariances: readonly Matrix[];
  /** For each series, whether it loads on a unit root. */
  readonly trending: readonly boolean[];
}

const stackVertically = (a: Matrix, b: Matrix): Matrix =>
  transpose(concatenateMatrixColumns(transpose(a), transpose(b)));

/** The system for Δy, with the state [(T − I) s(t−1); e(t)], in which no shock excites a root of one. */
function differenceSystem({ T, H, C, D }: System): System {
  const [m, k] = [H.rows, H.columns];
  return {
    T: stackVertically(concatenateMatrixColumns(T, add(multiply(T, H), H, -1)), zeros(k, m + k)),
    H: stackVertically(zeros(m, k), identity(k)),
    C: concatenateMatrixColumns(C, add(multiply(C, H), D, -1)),
    D,
  };
}

/** The state's covariance after 2¹⁸ periods, and T to that power. Unlike a Lyapunov solver, it allows unit roots that no shock excites. */
function computeLongRunCovariance({ T, H }: System, noise: Matrix): { covariance: Matrix; power: Matrix } {
  let [covariance, power] = [sandwich(H, noise), T];
  for (let step = 0; step < 18 && power.data.some((value) => Math.abs(value) > 1e-10); step++) {
    [covariance, power] = [add(covariance, sandwich(power, covariance)), multiply(power, power)];
  }
  return { covariance, power };
}

/**
 * @param differenced Whether the autocovariances are of first differences.
 * @throws {AnalysisError} If the model has no solution.
 */
export function computeObservedMoments(
  model: Model,
  calibration: Calibration,
  lags: number,
  differenced: boolean,
): ObservedMoments {
  const { observed } = model;
  const { transition, impact, states, steadyState, shockCovariance } = solveModel(model, calibration);
  const [p, k] = [observed.length, shockCovariance.rows];
  const errors = zeros(p, p);
  fillCovariance(calibration.errors, observed, errors);
  const noise = stackVertically(
    concatenateMatrixColumns(shockCovariance, zeros(k, p)),
    concatenateMatrixColumns(zeros(p, k), errors),
  );
  const levels = {
    T: selectRows(transition, states),
    H: concatenateMatrixColumns(selectRows(impact, states), zeros(states.length, p)),
    C: selectRows(transition, observed),
    D: concatenateMatrixColumns(selectRows(impact, observed), identity(p)),
  };
  const system = differenced ? differenceSystem(levels) : levels;
  const { T, H, C, D } = system;
  const { covariance, power } = computeLongRunCovariance(system, noise);
  const autocovariances = [add(sandwich(C, covariance), sandwich(D, noise))];
  // Cov(s(t + k − 1), y(t))
  let lead = add(sandwich(T, covariance, C), sandwich(H, noise, D));
  for (; autocovariances.length <= lags; lead = multiply(T, lead)) autocovariances.push(multiply(C, lead));
  const longRunLoadings = multiply(C, power);
  return {
    means: Float64Array.from(observed, (index) => steadyState[index]),
    autocovariances,
    trending: observed.map((_, j) => row(longRunLoadings, j).some((value) => Math.abs(value) > 1e-7)),
  };
}
