/** The estimation error of a volatility forecast. */
import { cholesky, inverseQuadraticForm } from '../../numerics/linear-algebra/cholesky.ts';
import { buildMatrix, dot } from '../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../numerics/statistics.ts';
import type { ErrorDistribution } from './error-distributions.ts';
import type { VarianceEquation } from './variance-equations.ts';

/** The scores of the log scale, −(1 + z f′(z)/f(z)), at residuals multiplied by `factor`. */
function computeScaleScores(
  distribution: ErrorDistribution,
  shape: Float64Array,
  residuals: Float64Array,
  factor: number,
): Float64Array {
  const scaled = residuals.map((z) => factor * z);
  const slopes = new Float64Array(scaled.length);
  distribution.logLikelihood(
    scaled,
    shape,
    slopes,
    distribution.parameters.map(() => new Float64Array(scaled.length)),
  );
  return slopes.map((slope, t) => -1 - scaled[t] * slope);
}

/**
 * The standard error of log σ(n + 1) − mean log σ(t). A quantile of the residuals absorbs an error in the mean, so this
 * is the filter's contribution to the error in a log value at risk. With d(t) the gradient of log σ(t), s the scores of
 * the log scale and s′ their derivative,
 *
 *     variance = mean(s²) / mean(s′)² × g′ (Σ d d′)⁻¹ g,   g = d(n + 1) − mean d
 *
 * It needs no Hessian, so it is defined on a parameter bound too.
 * @param point The equation's parameters, followed by the `shape`.
 */
export function computeVolatilityError(
  equation: VarianceEquation,
  distribution: ErrorDistribution,
  { point, shape, shocks, residuals }: Readonly<Record<'point' | 'shape' | 'shocks' | 'residuals', Float64Array>>,
): number {
  const dayCount = shocks.length;
  // One more shock makes the filter write the gradient of day n + 1, which does not depend on it.
  const extended = new Float64Array(dayCount + 1);
  extended.set(shocks);
  const slopes = Array.from({ length: equation.parameters.length + 2 }, () => new Float64Array(dayCount + 1));
  equation.filter(extended, new Float64Array(dayCount + 1), point, new Float64Array(dayCount + 2), slopes);
  const gradients = slopes.slice(2);
  // The ridge handles parameters that are not identified, as β is not when α = 0.
  const information = buildMatrix(gradients.length, gradients.length, (i, j) =>
    i === j ? dot(gradients[i], gradients[i]) * (1 + 1e-8) + 1e-8 : dot(gradients[i], gradients[j]),
  );
  const factor = cholesky(information);
  if (!factor) return 0;
  const leverage = inverseQuadraticForm(
    factor,
    gradients.map((gradient) => gradient[dayCount] - mean(gradient)),
  );
  const step = 0.01;
  const [below, scores, above] = [-step, 0, step].map((move) =>
    computeScaleScores(distribution, shape, residuals, Math.exp(move)),
  );
  const derivative = (mean(above) - mean(below)) / (2 * step);
  return Math.sqrt((leverage * dot(scores, scores)) / dayCount) / Math.abs(derivative);
}
