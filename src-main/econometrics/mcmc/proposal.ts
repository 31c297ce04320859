import { cholesky, choleskySolve, requireCholesky } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import { at, buildMatrix, crossProduct, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { computeNegativeHessian, type Objective } from '../../numerics/optimization/maximise.ts';
import type { Shape } from './kernel.ts';

/** A normal approximation to a density in free coordinates. */
export interface Proposal extends Shape {
  /** Whether the Hessian could not be used as it was. */
  readonly repaired: boolean;
}

/** A flat prior between two bounds has a standard deviation of 1.8 in free coordinates; a posterior is rarely wider. */
const maxSd = 3;

/** Scales the Hessian to a unit diagonal, and replaces each eigenvalue by its absolute value, or a floor, to invert it. */
function computeRepairedCovariance(hessian: Matrix): Matrix {
  const n = hessian.rows;
  const getFiniteEntry = (i: number, j: number): number =>
    Number.isFinite(at(hessian, i, j)) ? at(hessian, i, j) : i === j ? 100 : 0;
  const scales = Array.from({ length: n }, (_, i) => Math.sqrt(Math.max(Math.abs(getFiniteEntry(i, i)), 1)));
  const { values, vectors } = symmetricEigen(
    buildMatrix(n, n, (i, j) => getFiniteEntry(i, j) / (scales[i] * scales[j])),
  );
  return crossProduct(
    buildMatrix(n, n, (k, i) => at(vectors, i, k) / (scales[i] * Math.sqrt(Math.max(Math.abs(values[k]), 0.1)))),
  );
}

/**
 * The inverse Hessian at `centre`, repaired if it is not positive definite or gives a standard deviation above `maxSd`.
 */
export function buildHessianProposal(logDensity: Objective, centre: Float64Array): Proposal {
  const hessian = computeNegativeHessian(
    logDensity,
    centre,
    centre.map(() => 2e-3),
  );
  const root = hessian.data.every(Number.isFinite) ? cholesky(hessian) : undefined;
  const covariance = root && choleskySolve(root);
  const isPlausible = covariance && centre.every((_, i) => at(covariance, i, i) < maxSd ** 2);
  const direct = isPlausible ? cholesky(covariance) : undefined;
  const factor = direct ?? requireCholesky(computeRepairedCovariance(hessian), 'repaired proposal covariance', 0);
  return { centre, factor, repaired: !direct };
}
