import { cholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import { at, buildMatrix, multiply, sandwich, transpose } from '../../../numerics/linear-algebra/matrix.ts';
import type { Shape } from '../kernel.ts';
import type { Scatter } from '../scatter.ts';

/**
 * The inverse mass matrix for a block's Hamiltonian steps: the geometric mean of the draws' covariance and the inverse
 * of the gradients' covariance. The first is the distance to be crossed. The second is the mean curvature given the
 * other blocks, which limits the step size, and is far higher across a curved ridge or within a narrow mode.
 * @param shape The mean and covariance of the block's draws.
 * @param gradients Of the block's conditional log density.
 */
export function fitInverseMass(shape: Shape, { count, products }: Scatter): Shape {
  const { centre, factor } = shape;
  const size = centre.length;
  if (count === 0) return shape;
  const curvature = buildMatrix(size, size, (i, j) => at(products, Math.max(i, j), Math.min(i, j)) / count);
  const { values, vectors } = symmetricEigen(sandwich(transpose(factor), curvature));
  // By the Cramér–Rao inequality, an eigenvalue below 1 is sampling error.
  const shrinkage = buildMatrix(size, size, (i, j) => (i === j ? Math.max(1, values[i]) ** -0.5 : 0));
  return { centre, factor: cholesky(sandwich(multiply(factor, vectors), shrinkage)) ?? factor };
}
