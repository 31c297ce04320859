/** Barendse's GMM quantile estimator (eqs. 14 and 19): minimises ‖n⁻¹ Σ (1{yᵢ < xᵢ′b} − τ) xᵢ‖². */
import { dot } from '../../numerics/linear-algebra/matrix.ts';
import { minimiseStepFunction } from '../../numerics/optimization/nelder-mead.ts';
import { computeRobustScale } from './smoothed.ts';
import { computeMeanScore, computeRegressionResiduals, type StandardisedRegression } from './standardise.ts';

/**
 * The objective is a step function, so this is a Nelder–Mead search. It returns the `exact` fit unless another point is
 * strictly better.
 */
export function fitGmmQuantile(problem: StandardisedRegression, tau: number, exact: Float64Array): Float64Array {
  const { x } = problem;
  const scale = computeRobustScale(computeRegressionResiduals(problem, exact));
  const computeLoss = (point: Float64Array): number => {
    const hits = computeRegressionResiduals(problem, point).map((r) => Number(r < -1e-9 * scale) - tau);
    const moments = computeMeanScore(problem, hits);
    return dot(moments, moments);
  };
  return minimiseStepFunction(computeLoss, exact, (2 * scale) / Math.sqrt(x.rows));
}
