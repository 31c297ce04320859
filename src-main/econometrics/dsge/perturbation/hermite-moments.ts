/** The second moments of a linear system that is driven by Hermite polynomials of one degree in a normal process. */
import { padColumns } from '../../../numerics/linear-algebra/blocks.ts';
import {
  add,
  at,
  multiply,
  sandwich,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { getMonomialBasis } from '../../../numerics/polynomials/monomials.ts';
import { solveSymmetricSylvester, substituteVariables } from '../../../numerics/polynomials/substitution.ts';
import { solveLyapunov } from '../../../numerics/state-space/kalman-filter.ts';

/**
 *     [w(t); y(t)] = onState · w(t−1) + forcing(ζ(t)) + white noise,   ξ(t) = transition · ζ(t),
 *
 * where ζ(t) = [ξ(t−1); ε(t)] is standard normal, and each monomial stands for the Hermite polynomial that it leads.
 */
interface HermiteSystem {
  readonly degree: number;
  readonly transition: Matrix;
  readonly onState: Matrix;
  readonly forcing: Matrix;
  /** The covariance of the white noise, which is uncorrelated with the forcing. */
  readonly noise?: Matrix;
}

export interface HermiteMoments {
  /** Of y. */
  readonly covariance: Matrix;
  /** Of each element of y, with a column for each lag from 1. */
  readonly autocovariance: Matrix;
  /** The least-squares projection of w(t) on the polynomials in ξ(t), and the covariance of its residual. */
  readonly projection: Matrix;
  readonly residualCovariance: Matrix;
}

export function computeHermiteMoments(system: HermiteSystem, lags: number): HermiteMoments {
  const { degree, transition, onState, forcing, noise } = system;
  const stateCount = onState.columns;
  const { factorials } = getMonomialBasis(transition.columns, degree);
  // Distinct Hermite polynomials are uncorrelated, and the variance of each is its factorial.
  const computeCovariance = (a: Matrix, b: Matrix): Matrix =>
    multiply(a, transpose({ ...b, data: b.data.map((value, cell) => value * factorials[cell % b.columns]) }));
  // Projecting a Hermite polynomial on another normal vector substitutes the regression on that vector.
  const regression = transpose(transition);
  const stateRegression = sliceRows(regression, 0, transition.rows);
  const stateTransition = sliceRows(onState, 0, stateCount);
  const projectedForcing = substituteVariables(sliceRows(forcing, 0, stateCount), degree, regression);
  const projection = solveSymmetricSylvester(stateTransition, stateRegression, projectedForcing, degree);
  if (!projection) throw new RangeError(`The system of degree ${degree} with ${stateCount} states is not stationary.`);
  const total = add(forcing, padColumns(multiply(onState, projection), forcing.columns));
  const instant = noise ? add(computeCovariance(total, total), noise) : computeCovariance(total, total);
  const stateInstant = sliceColumns(sliceRows(instant, 0, stateCount), 0, stateCount);
  const residualCovariance = solveLyapunov(
    stateTransition,
    add(stateInstant, computeCovariance(projection, projection), -1),
  );
  if (!residualCovariance) throw new RangeError(`The transition matrix of ${stateCount} states has a unit root.`);

  let lagged = sliceColumns(add(instant, sandwich(onState, residualCovariance)), stateCount);
  const covariance = sliceRows(lagged, stateCount);
  const autocovariance = zeros(covariance.rows, lags);
  const stateForcing = sliceColumns(forcing, 0, projection.columns);
  let projected = substituteVariables(sliceRows(total, stateCount), degree, regression);
  for (let lag = 0; lag < lags; lag++) {
    lagged = add(multiply(onState, sliceRows(lagged, 0, stateCount)), computeCovariance(stateForcing, projected));
    for (let i = 0; i < covariance.rows; i++) autocovariance.data[i * lags + lag] = at(lagged, stateCount + i, i);
    projected = substituteVariables(projected, degree, stateRegression);
  }
  return { covariance, autocovariance, projection, residualCovariance };
}
