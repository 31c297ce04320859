/** The Hessian of the log kernel at its maximum, with diagnostics for when it is not positive definite. */
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { at, buildMatrix, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { computeNegativeHessian } from '../../../numerics/optimization/maximise.ts';
import { range } from '../../../numerics/statistics.ts';
import type { Posterior } from './posterior.ts';

/** The lists hold indices into the estimated parameters. */
export interface ModeCurvature {
  /** The parameters that lie on a bound, which are held fixed. */
  readonly atBound: readonly number[];
  /** The parameters for which a finite-difference step makes the log likelihood undefined. */
  readonly atEdge: readonly number[];
  /** The parameters along which, alone or in combination, the log kernel is not strictly concave. */
  readonly flat: readonly number[];
  /** Of minus the log kernel, over the parameters that are not on a bound. */
  readonly hessian: Matrix;
  /** From the inverse Hessian; null on a bound, and for all if the Hessian is not positive definite. */
  readonly sds: readonly (number | null)[];
}

/** Finite differences cannot distinguish a smaller curvature from zero, in scaled parameters or in correlation form. */
const minCurvature = 1e-4;

/** Returns row indices of `hessian`. */
function findHessianDefects(hessian: Matrix, scales: readonly number[]): Pick<ModeCurvature, 'atEdge' | 'flat'> {
  const all = range(0, hessian.rows - 1);
  const nonFiniteDiagonal = all.filter((i) => !Number.isFinite(at(hessian, i, i)));
  const atEdge = all.filter(
    (i) =>
      nonFiniteDiagonal.includes(i) ||
      row(hessian, i).some((value, j) => !Number.isFinite(value) && !nonFiniteDiagonal.includes(j)),
  );
  const finiteIndices = all.filter((i) => !atEdge.includes(i));
  const curved = finiteIndices.filter((i) => at(hessian, i, i) * scales[i] ** 2 > minCurvature);
  const computeCorrelation = (a: number, b: number): number =>
    at(hessian, a, b) / Math.sqrt(at(hessian, a, a) * at(hessian, b, b));
  const findRidgeIndices = (): number[] => {
    const { values, vectors } = symmetricEigen(
      buildMatrix(curved.length, curved.length, (i, j) => computeCorrelation(curved[i], curved[j])),
    );
    return curved.filter((_, i) =>
      values.some((value, k) => value < minCurvature && Math.abs(at(vectors, i, k)) > 0.1),
    );
  };
  const ridge = curved.length > 1 ? findRidgeIndices() : [];
  return { atEdge, flat: finiteIndices.filter((i) => !curved.includes(i) || ridge.includes(i)) };
}

export function computeModeCurvature(posterior: Posterior, mode: Float64Array): ModeCurvature {
  const maxLogKernel = posterior.logKernel(mode);
  const shapes = posterior.space.parameters.map(({ lower, upper, prior }, index) => {
    const nearestBound = mode[index] - lower < upper - mode[index] ? lower : upper;
    const boundDistance = Math.abs(mode[index] - nearestBound);
    const priorWidth = prior.quantile(0.84) - prior.quantile(0.16);
    const scale = Math.min(
      upper - lower,
      posterior.space.hasPriors ? priorWidth : Math.max(priorWidth, Math.abs(mode[index])),
    );
    // A search stops short of a bound at which the kernel levels off, as it does for a variance of zero.
    const isBoundOptimal =
      boundDistance < 0.02 * scale && posterior.logKernel(mode.with(index, nearestBound)) > maxLogKernel - 1e-7;
    return { index, room: boundDistance, spread: scale, bound: isBoundOptimal || boundDistance <= 2e-4 * scale };
  });
  const interiorParameters = shapes.filter(({ bound }) => !bound);
  const values = mode.slice();
  const evaluateKernel = (point: Float64Array): number => {
    interiorParameters.forEach(({ index }, i) => (values[index] = point[i]));
    return posterior.logKernel(values);
  };
  const relativeStep = posterior.space.hasPriors ? 1e-3 : 3e-4;
  const steps = interiorParameters.map(({ room: boundDistance, spread: scale }) =>
    Math.min(relativeStep * scale, boundDistance / 20),
  );
  const centre = Float64Array.from(interiorParameters, ({ index }) => mode[index]);
  const hessian = computeNegativeHessian(evaluateKernel, centre, steps);
  const scales = interiorParameters.map(({ spread: scale }) => scale);
  const { atEdge, flat } = findHessianDefects(hessian, scales);
  const factor = atEdge.length + flat.length === 0 ? cholesky(hessian) : undefined;
  const covariance = factor && choleskySolve(factor);
  return {
    atBound: shapes.filter(({ bound }) => bound).map(({ index }) => index),
    atEdge: atEdge.map((i) => interiorParameters[i].index),
    flat: flat.map((i) => interiorParameters[i].index),
    hessian,
    sds: shapes.map((shape) => {
      const i = interiorParameters.indexOf(shape);
      return covariance && i >= 0 ? Math.sqrt(at(covariance, i, i)) : null;
    }),
  };
}
