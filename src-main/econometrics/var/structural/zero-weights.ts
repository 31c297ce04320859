/**
 * The importance weight of Arias, Rubio-Ramírez and Waggoner (2018) for zero restrictions c = 0, in closed form. By the
 * coarea formula, their ratio of volume elements is proportional to
 *
 *     √det(J J′) / Π √det(Fⱼ Pⱼ Fⱼ′),
 *
 * where J is the Jacobian of c in the structural parameters (A₀, A₊), Fⱼ qⱼ = 0 are the restrictions on column j of the
 * rotation, and Pⱼ projects out the columns drawn before it. The sampler has the denominator from drawing the columns.
 */
import { cholesky, choleskyLogDeterminant } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  crossProduct,
  multiplyVector,
  row,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { ResponseRestriction } from './restrictions.ts';

/**
 * log √det(J J′). The responses are L(z) = G(z)⁻¹ for the structural lag polynomial G, so dL = −L dG L, and the gradient
 * of Lₕ(i, j) in the coefficient of lag l is −Σ Lₐ(i, ·)′ L_b(·, j)′ over a + b = h − l. J J′ does not change if the first
 * factor is left unrotated.
 * @param getResponses The m × m responses at a horizon, before the rotation.
 * @param rotation A row for each shock.
 */
export function computeLogZeroVolume(
  restrictions: readonly ResponseRestriction[],
  getResponses: (horizon: number) => Matrix,
  rotation: Matrix,
  lagCount: number,
): number {
  const m = rotation.columns;
  const maxLag = Math.min(lagCount, Math.max(...restrictions.map(({ horizon }) => horizon)));
  const gradients = zeros((maxLag + 1) * m * m, restrictions.length);
  restrictions.forEach(({ shock, series, horizon }, index) => {
    const addTerm = (lag: number, leftHorizon: number, rightHorizon: number): void => {
      const left = row(getResponses(leftHorizon), series);
      const right = multiplyVector(getResponses(rightHorizon), row(rotation, shock));
      const { columns, data } = sliceRows(gradients, lag * m * m);
      for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) data[(i * m + j) * columns + index] += left[i] * right[j];
    };
    for (let lag = 0; lag <= maxLag; lag++) {
      if (horizon === Infinity) addTerm(lag, horizon, horizon);
      else for (let a = 0; a <= horizon - lag; a++) addTerm(lag, a, horizon - lag - a);
    }
  });
  const factor = cholesky(crossProduct(gradients), 0);
  return factor ? choleskyLogDeterminant(factor) / 2 : -Infinity;
}
