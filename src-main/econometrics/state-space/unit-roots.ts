/** Splits the state space into its nonstationary (unit-root) and stationary subspaces. */
import { EigenvalueDecomposition, Matrix as Dense, SingularValueDecomposition } from 'ml-matrix';
import {
  crossProduct,
  fromRows,
  identity,
  multiply,
  row,
  sandwich,
  scaleMatrix,
  sliceColumns,
  sliceRows,
  toRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { solveLyapunov } from '../../numerics/state-space/kalman-filter.ts';
import { range } from '../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../numerics/linear-algebra/vectors.ts';
import type { PeriodMatrices } from './model.ts';

const unitModulus = 1 - 1e-6;

/** Orthonormal columns that together span the states. */
export interface StateSplit {
  /** U: the invariant subspace of the roots that are not inside the unit circle. */
  readonly nonstationary: Matrix;
  /** V: its complement. z = V′s is stationary, and follows `transition`. */
  readonly stable: Matrix;
  readonly transition: Matrix;
}

/** Whether every root of the square `transition` has a modulus below `bound`. */
function hasRootsWithin(transition: Matrix, bound: number): boolean {
  const { rows } = transition;
  return rows === 0 || solveLyapunov(scaleMatrix(transition, 1 / bound), zeros(rows, rows)) !== undefined;
}

/** Whether the states have a root outside the unit circle, by more than rounding can displace a repeated unit root. */
export function isExplosive({ system }: Pick<PeriodMatrices, 'system'>): boolean {
  return !hasRootsWithin(sliceRows(system, 0, system.columns), 1 + 1e-3);
}

/** An orthonormal basis whose last `count` columns span one unit root's, or one complex pair's, invariant subspace. */
function findDeflationStep(transition: Matrix): { basis: Matrix; count: number } | undefined {
  const { rows } = transition;
  if (hasRootsWithin(transition, unitModulus)) return undefined;
  const dense = new Dense(toRows(transition));
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(dense);
  const moduli = realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i]));
  const largest = moduli.indexOf(Math.max(...moduli));
  const [real, modulus] = [realEigenvalues[largest], moduli[largest]];
  const count = Math.abs(imaginaryEigenvalues[largest]) > 1e-4 ? 2 : 1;
  // A repeated unit root is ill-conditioned as an eigenvalue, so it is confirmed by a singular-value test.
  const root = Math.abs(modulus - 1) < 1e-4 && isSingularAt(dense, Math.sign(real)) ? Math.sign(real) : real;
  const annihilator =
    count === 1
      ? Dense.sub(dense, Dense.eye(rows, rows, root))
      : dense.mmul(Dense.sub(dense, Dense.eye(rows, rows, 2 * real))).add(Dense.eye(rows, rows, modulus ** 2));
  return { basis: fromRows(new SingularValueDecomposition(annihilator).rightSingularVectors.to2DArray()), count };
}

function isSingularAt(matrix: Dense, root: number): boolean {
  const { diagonal } = new SingularValueDecomposition(Dense.sub(matrix, Dense.eye(matrix.rows, matrix.rows, root)));
  return diagonal[matrix.rows - 1] <= 1e-12 * Math.max(1, diagonal[0]);
}

/** The first columns of an ordered real Schur form, found one root at a time. */
export function splitStates({ system }: Pick<PeriodMatrices, 'system'>): StateSplit {
  const stateCount = system.columns;
  let transition = sliceRows(system, 0, stateCount);
  let stable = identity(stateCount);
  const found: number[] = [];
  for (let step = findDeflationStep(transition); step; step = findDeflationStep(transition)) {
    const remainingCount = transition.rows - step.count;
    const kept = sliceColumns(step.basis, 0, remainingCount);
    found.push(...transpose(multiply(stable, sliceColumns(step.basis, remainingCount))).data);
    stable = multiply(stable, kept);
    transition = crossProduct(kept, multiply(transition, kept));
  }
  const nonstationary = transpose({
    rows: stateCount - stable.columns,
    columns: stateCount,
    data: Float64Array.from(found),
  });
  return { nonstationary, stable, transition };
}

/** The unconditional covariance of V V′s, for shocks with this covariance. */
export function computeStableCovariance(
  { impact }: Pick<PeriodMatrices, 'impact'>,
  { stable, transition }: StateSplit,
  shocks: Matrix,
): Matrix {
  const noise = sandwich(crossProduct(stable, sliceRows(impact, 0, stable.rows)), shocks);
  const covariance = solveLyapunov(transition, noise);
  if (!covariance)
    throw new RangeError(
      `The Lyapunov equation has no solution: the ${transition.rows} × ${transition.rows} transition matrix of the stable states has a unit root.`,
    );
  return sandwich(stable, covariance);
}

/** For each variable, whether it moves with any of these orthonormal directions of the state. */
export function findLoadedVariables({ system }: Pick<PeriodMatrices, 'system'>, directions: Matrix): boolean[] {
  const loadings = multiply(system, directions);
  const rounding = 1e-13 * maxAbsoluteValue(system.data);
  return range(system.columns, system.rows - 1).map(
    (i) => maxAbsoluteValue(row(loadings, i)) > rounding + 1e-8 * maxAbsoluteValue(row(system, i)),
  );
}
