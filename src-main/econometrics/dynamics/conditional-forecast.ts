/** The exact moments of a forecast with hard conditions on some variables, by the gain that scenarios use. */
import { AnalysisError } from '../../contract/errors.ts';
import {
  add,
  at,
  buildMatrix,
  columnMatrix,
  crossProduct,
  fromColumns,
  fromRows,
  multiplyVector,
  row,
  selectRows,
  sliceColumns,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../numerics/statistics.ts';
import { addScaledVector, maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import {
  getPeriodMatrices,
  removeIntercept,
  type StateDistribution,
  type StateSpaceModel,
} from '../state-space/model.ts';
import type { ForecastMoments } from './forecast.ts';
import { computeConstrainedVariances, invertIndependentRows } from './scenario/gain.ts';
import { buildPathModel, computeFunctionLoadings, type PathModel } from './scenario/path-model.ts';
import { simulateJointPath } from './simulation.ts';

/** One variable's value in one future period. */
export interface Condition {
  readonly variable: number;
  /** From 1. */
  readonly horizon: number;
  readonly value: number;
  /** The shock that is set in that period to meet it. Either every condition has one, or none has. */
  readonly shock?: number;
}

export interface ConditionalForecast extends ForecastMoments {
  /** The expected shocks, in their own units, with a row for each horizon. */
  readonly shocks: Matrix;
  /** The same, in standard deviations of their own period; zero for a shock without variance. */
  readonly standardisedShocks: Matrix;
  /** The squared length of the standardised shocks: χ² with one degree of freedom per condition under the model. */
  readonly chiSquare: number;
}

function createUnreachableError(): AnalysisError {
  return new AnalysisError({
    code: 'unreachable-conditions',
    message:
      'The shocks cannot meet the conditions, because the matrix of their effects on the conditioned values is singular: a variable does not respond to the allowed shocks by its horizon, or the conditions are linearly dependent.',
    remedy: 'Choose a shock that moves each variable within the period, start the path later, or drop a condition.',
    place: { option: 'conditions' },
  });
}

/**
 * A condition's pattern of shocks in their own units, with a row for each horizon.
 * @param loadings Of the conditioned value on ξ.
 */
function buildInstrument({ blocks }: PathModel, { horizon, shock }: Condition, loadings: Float64Array): Matrix {
  return fromRows(
    blocks.flatMap(({ step, offset, root }) => {
      if (!root) return [];
      if (shock !== undefined)
        return [new Float64Array(root.rows).map((_, j) => Number(step === horizon - 1 && j === shock))];
      return [crossProduct(root, columnMatrix(loadings.subarray(offset, offset + root.rows))).data];
    }),
  );
}

/**
 * Adds to every future path the linear combination of instruments that satisfies the conditions. A condition's
 * instrument is a pattern of unexpected shocks: its controlling shock in its period, as in Dynare; or else the shocks'
 * covariance with the variable, which gives the most likely combination (Waggoner and Zha 1999). With R the
 * instruments' effects, and c marking the rows of the conditions,
 *
 *     x ← x + R R_c⁻¹ (path − x_c).
 *
 * The conditions are assumptions and not observations, so it changes neither the parameters nor the state at the
 * origin.
 * @param model Its period 0 is horizon 1.
 * @throws {AnalysisError} If the instruments cannot meet the conditions.
 */
export function computeConditionalForecast(
  model: StateSpaceModel,
  state: StateDistribution,
  horizonCount: number,
  given: readonly Condition[],
): ConditionalForecast {
  const [stateCount, shockCount] = [model.system.columns, model.impact.columns];
  const pathModel = buildPathModel({ model, state }, horizonCount);
  const { mean, variableCount } = pathModel;
  // In time order, the effects of controlling shocks are block triangular, so the elimination needs no row exchanges.
  const conditions = given.toSorted((a, b) => a.horizon - b.horizon);
  const cells = conditions.map(({ variable, horizon }) => (horizon - 1) * variableCount + variable);
  const gradients = buildMatrix(cells.length, mean.length, (i, cell) => Number(cell === cells[i]));
  const loadings = computeFunctionLoadings(pathModel, gradients);
  const instruments = conditions.map((condition, i) => buildInstrument(pathModel, condition, row(loadings, i)));
  const deviationModel = removeIntercept(model);
  const effects = fromColumns(
    instruments.map((instrument, i) => {
      const path = simulateJointPath(deviationModel, instrument);
      const { data } = sliceColumns(path, stateCount);
      if (!(Math.abs(data[cells[i]]) > 1e-11 * maxAbsoluteValue(path.data))) throw createUnreachableError();
      return data;
    }),
  );
  const { inverse, dependencies } = invertIndependentRows(selectRows(effects, cells), new Float64Array(cells.length));
  if (dependencies.size > 0) throw createUnreachableError();
  const gaps = Float64Array.from(conditions, ({ value }, i) => value - mean[cells[i]]);
  const weights = multiplyVector(inverse, gaps);
  const [means, variances] = [
    addScaledVector(mean, multiplyVector(effects, weights), 1),
    computeConstrainedVariances(pathModel, { loadings, effects: transpose(effects), inverse }),
  ].map((data) => ({ rows: horizonCount, columns: variableCount, data }));
  cells.forEach((cell, i) => ([means.data[cell], variances.data[cell]] = [conditions[i].value, 0]));
  const shocks = instruments.reduce((total, each, i) => add(total, each, weights[i]), zeros(horizonCount, shockCount));
  const standardisedShocks = buildMatrix(horizonCount, shockCount, (t, j) => {
    const variance = at(getPeriodMatrices(model, t).shockCovariance, j, j);
    return variance > 0 ? at(shocks, t, j) / Math.sqrt(variance) : 0;
  });
  const squares = conditions.map(({ horizon, shock }, i) =>
    shock === undefined ? weights[i] * gaps[i] : at(standardisedShocks, horizon - 1, shock) ** 2,
  );
  return { means, variances, shocks, standardisedShocks, chiSquare: sum(squares) };
}
