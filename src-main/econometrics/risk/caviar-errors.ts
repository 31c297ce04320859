import { cholesky, choleskySolve } from '../../numerics/linear-algebra/cholesky.ts';
import { at, crossProduct, fromRows, multiply } from '../../numerics/linear-algebra/matrix.ts';
import { estimatePowellDensities } from '../quantile/sandwich.ts';
import { estimateSparsity } from '../quantile/small-sample.ts';
import type { CaviarFit, CaviarModel } from './caviar.ts';
import { multiplyRowsByWeights } from './encompassing/problem.ts';

/** The derivative of the news in β₂ and β₃. */
function computeNewsGradient(news: CaviarModel['news'], [, , slope, shift]: Float64Array, r: number): number[] {
  if (news === 'symmetric') return [Math.abs(r)];
  return news === 'asymmetric'
    ? [Math.max(r, 0), Math.max(-r, 0)]
    : [Math.abs(r - shift), -slope * Math.sign(r - shift)];
}

/**
 * The standard errors of a β that minimises the tick loss (Engle and Manganelli 2004), from τ(1 − τ) D⁻¹AD⁻¹ with
 * A = Σ ∇q ∇q′ and D = Σ f ∇q ∇q′. Undefined if D is singular.
 * @param method `kernel` is Powell's estimate of f, which is too large in a tail. `scale` takes f to be inversely
 * proportional to the value at risk, and estimates its level from the returns divided by that.
 */
export function computeCaviarStandardErrors(
  returns: Float64Array,
  news: CaviarModel['news'],
  fit: CaviarFit,
  tail: number,
  method: 'kernel' | 'scale' = 'kernel',
): number[] | undefined {
  const beta = fit.coefficients;
  const path = fit.computePaths(returns).valueAtRisk;
  const rows = [Array.from(beta, () => 0)];
  for (let t = 0; t < returns.length - 1; t++)
    rows.push(
      [1, path[t], ...computeNewsGradient(news, beta, returns[t])].map((slope, j) => slope + beta[1] * rows[t][j]),
    );
  const gradients = fromRows(rows);
  const residuals = returns.map((r, t) => r - path[t]);
  // The fit interpolates as many returns as it has coefficients, up to the tolerance of the search.
  const relativeResiduals = residuals.map((residual, t) =>
    Math.abs(residual / path[t]) < 1e-4 ? 0 : residual / -path[t],
  );
  const sparsity = estimateSparsity(relativeResiduals, tail);
  const density =
    method === 'kernel' ? estimatePowellDensities(residuals, tail) : returns.map((_, t) => 1 / (sparsity * -path[t]));
  const factor = cholesky(crossProduct(gradients, multiplyRowsByWeights(gradients, density)), 1e-12);
  if (!factor) return undefined;
  const bread = choleskySolve(factor);
  const covariance = multiply(bread, multiply(crossProduct(gradients), bread));
  return Array.from(beta, (_, j) => Math.sqrt(tail * (1 - tail) * at(covariance, j, j)));
}
