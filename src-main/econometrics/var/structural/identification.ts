/** Impact matrices that are functions of the reduced form alone. A column is a shock of one standard deviation. */
import { requireCholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  fromColumns,
  multiply,
  row,
  scaleMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise } from '../../../numerics/linear-algebra/orthonormal.ts';
import { range } from '../../../numerics/statistics.ts';
import type { VarParameters } from '../parameters.ts';
import { computeLongRunResponses } from './responses.ts';

export function factoriseCovariance({ covariance }: VarParameters): Matrix {
  return requireCholesky(covariance, 'residual covariance', 0);
}

/** Pesaran and Shin (1998): column j is Σ eⱼ / √Σⱼⱼ, the Cholesky shock of series j if it were ordered first. */
function computeGeneralisedImpact({ covariance }: VarParameters): Matrix {
  return buildMatrix(
    covariance.rows,
    covariance.rows,
    (i, j) => at(covariance, i, j) / Math.sqrt(at(covariance, j, j)),
  );
}

/** Blanchard and Quah (1989): A(1)⁻¹ × impact is lower triangular with a positive diagonal. Undefined at a unit root. */
function computeLongRunImpact(parameters: VarParameters): Matrix | undefined {
  const factor = factoriseCovariance(parameters);
  const longRun = computeLongRunResponses(parameters.coefficients, factor);
  if (!longRun) return undefined;
  const { columns } = orthonormalise(
    range(0, factor.rows - 1).map((i) => row(longRun, i)),
    false,
  );
  if (columns.length < factor.rows) return undefined;
  return scaleMatrix(multiply(factor, fromColumns(columns)), 1 / Math.sqrt(factor.rows));
}

export const impactFunctions = {
  cholesky: factoriseCovariance,
  generalised: computeGeneralisedImpact,
  'long-run': computeLongRunImpact,
};
