import { AnalysisError } from '../../../contract/errors.ts';
import { choleskyInPlace } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  multiply,
  selectRows,
  sliceColumns,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Root } from '../../../numerics/state-space/rational-expectations.ts';
import { range } from '../../../numerics/statistics.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import type { StateSpaceModel } from '../../state-space/model.ts';
import { fillCovariance, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import { requireValues, createSolutionError } from './solution-errors.ts';
import { Linearisation } from './linearisation.ts';
import { solveRescaled } from './solve-rescaled.ts';

/** x(t) − x̄ = transition · (s(t−1) − s̄) + impact · e(t), where s are the elements of x listed in `states`. */
export interface Solution {
  /** The declared variables, then the auxiliary ones. */
  readonly steadyState: Float64Array;
  readonly states: Int32Array;
  readonly transition: Matrix;
  readonly impact: Matrix;
  readonly shockCovariance: Matrix;
}

/**
 * The first-order solution with its states as deviations from the steady state, and every variable in its own index.
 * @param levels The variables' intercepts.
 */
export function convertToStateSpace(solution: Solution, levels = solution.steadyState): StateSpaceModel {
  const { states, transition, impact, shockCovariance } = solution;
  const rows = [...states, ...range(0, transition.rows - 1)];
  return {
    intercept: concatenate([new Float64Array(states.length), levels]),
    system: selectRows(transition, rows),
    impact: selectRows(impact, rows),
    shockCovariance,
  };
}

/** A copy of the solution that the solver last found. */
export function copyCurrentSolution({ model, solver, steadyState }: Linearisation, shockCovariance: Matrix): Solution {
  const { lagged } = model.compiled;
  return {
    steadyState: steadyState.slice(),
    states: lagged,
    transition: sliceColumns(solver.policy, 0, lagged.length),
    impact: sliceColumns(solver.policy, lagged.length),
    shockCovariance: { ...shockCovariance, data: shockCovariance.data.slice() },
  };
}

/**
 * The first-order solution. `roots` computes the system's roots when it is called, which takes longer than solving.
 * `parameters` are as `steady_state_model` leaves them.
 * @throws {AnalysisError} If there is no steady state, or not exactly one stable solution.
 */
export function solveModel(
  model: Model,
  calibration: Calibration,
  dividingModulus = model.simulation.dividingModulus,
): Solution & { readonly parameters: Float64Array; computeRoots(): Root[] } {
  requireValues(model, calibration);
  const linearisation = new Linearisation(model, calibration.approximation);
  const { solver } = linearisation;
  const status = linearisation.update(calibration.parameters) ?? solver.solve(dividingModulus);
  const mayBeBadlyScaled =
    (status === 'singular' || status === 'rank-failure') && model.compiled.firstNonlinear !== undefined;
  if (status !== 'unique' && !(mayBeBadlyScaled && solveRescaled(linearisation, dividingModulus)))
    throw createSolutionError(linearisation, status, dividingModulus);
  const covariance = zeros(model.shocks.length, model.shocks.length);
  fillCovariance(calibration.shocks, range(0, model.shocks.length - 1), covariance);
  return {
    ...copyCurrentSolution(linearisation, covariance),
    parameters: linearisation.search.point.parameters,
    computeRoots: () => solver.solveWithRoots(dividingModulus).roots,
  };
}

/** The lower Cholesky factor, after adding `ridge` to the diagonal; undefined if the sum is not positive definite. */
export function computeCovarianceFactor(covariance: Matrix, ridge = 1e-14): Matrix | undefined {
  const factor = buildMatrix(covariance.rows, covariance.rows, (i, j) => (j <= i ? at(covariance, i, j) : 0));
  return factoriseCovariance(factor, ridge) ? factor : undefined;
}

/** As `computeCovarianceFactor`, but it overwrites the lower triangle. False if it fails. */
export function factoriseCovariance(covariance: Matrix, ridge = 1e-14): boolean {
  for (let i = 0; i < covariance.rows; i++) covariance.data[i * (covariance.rows + 1)] += ridge;
  return choleskyInPlace(covariance, 0);
}

/** @param group Which covariance matrix is invalid. */
export function createShockCovarianceError(group: 'shocks' | 'measurement errors', { rows }: Matrix): AnalysisError {
  return new AnalysisError({
    code: 'bad-shock-covariance',
    message: `The ${rows} × ${rows} covariance matrix of the ${group} is not positive semidefinite.`,
    remedy: 'Reduce the covariances or correlations in absolute value.',
  });
}

/**
 * Impulses of one standard deviation, one in each column. As in Dynare, they are the Cholesky factor of the shocks'
 * covariance with 10⁻¹⁴ added to its diagonal.
 * @throws {AnalysisError} If the covariance is not positive semidefinite.
 */
export function computeImpulses({ shockCovariance }: Pick<Solution, 'shockCovariance'>): Matrix {
  const factor = computeCovarianceFactor(shockCovariance);
  if (!factor) throw createShockCovarianceError('shocks', shockCovariance);
  return factor;
}

/** Deviations from the steady state after `impulses`: a matrix of variables × impulses for each period, from that of the impulse. */
export function computeDsgeImpulseResponses(
  solution: Solution,
  periods: number,
  impulses = computeImpulses(solution),
): Matrix[] {
  // The states are among the variables, so the state-space form would compute their rows twice.
  const responses = [multiply(solution.impact, impulses)];
  while (responses.length < periods)
    responses.push(multiply(solution.transition, selectRows(responses[responses.length - 1], solution.states)));
  return responses;
}
