/** The asymptotic variances of Wei, Tan and He (Theorems 1 and 3), where π is the mean of a cell. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { normalDensity } from '../../../numerics/distributions/distributions.ts';
import {
  at,
  buildMatrix,
  crossProduct,
  multiply,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { computeRobustScale } from '../smoothed.ts';
import { computeShortfallResponse } from './additive-quantile.ts';
import { buildComplierRegressors, type TailEffectFit } from './complier-effects.ts';
import { computeKappa, type ComplierData, type ComplierWeights } from './complier-weights.ts';
import { groupRowsByCell } from './kernel-means.ts';

export interface EstimatedWeights extends ComplierWeights {
  /** The cell index of each row. π is the mean of the instrument within a cell. */
  readonly cells: Int32Array;
}

/** Ψ_i = m_i κ(D_i, V_i) + H(X_i)(V_i − π_i), with m_i = Z_i e_i. The second term accounts for the estimation of π. */
function computeInfluence(data: ComplierData, x: Matrix, errors: Float64Array, estimated?: EstimatedWeights): Matrix {
  if (!estimated) return buildMatrix(x.rows, x.columns, (i, j) => errors[i] * at(x, i, j));
  const { treated, offered } = data;
  const { offerProbability: pi, projection: v, cells } = estimated;
  const slopes = v.map((_, i) => (treated[i] ? -(1 - v[i]) / (1 - pi[i]) ** 2 : v[i] / pi[i] ** 2));
  const psi = zeros(x.rows, x.columns);
  for (const rows of groupRowsByCell(cells)) {
    for (let j = 0; j < x.columns; j++) {
      const h = rows.reduce((total, i) => total + errors[i] * at(x, i, j) * slopes[i], 0) / rows.length;
      for (const i of rows) {
        const moment = errors[i] * at(x, i, j) * computeKappa(treated[i], offered[i], pi[i]);
        psi.data[i * x.columns + j] = moment + h * (offered[i] - pi[i]);
      }
    }
  }
  return psi;
}

/** The roots of the diagonal of J⁻¹ (Σ Ψ Ψ′) J⁻¹, with J = Σ curvature_i Z_i Z_i′. */
function computeSandwichStandardErrors(x: Matrix, curvature: Float64Array, psi: Matrix): Float64Array {
  const factor = cholesky(
    crossProduct(buildMatrix(x.rows, x.columns, (i, j) => Math.sqrt(curvature[i]) * at(x, i, j))),
  );
  if (!factor) {
    throw new AnalysisError({
      code: 'singular-variance',
      message: `The analytic variance cannot be computed: the Hessian of the ${x.columns} coefficients is singular, because too few of the ${x.rows} rows lie near the quantile.`,
      remedy: 'Set "inference" to "bootstrap".',
      place: { option: 'inference' },
    });
  }
  const covariance = crossProduct(multiply(psi, choleskySolve(factor)));
  return new Float64Array(x.columns).map((_, j) => Math.sqrt(at(covariance, j, j)));
}

/**
 * Standard errors of all coefficients of the linear model. The density at the quantile comes from a Gaussian kernel on
 * the residuals, with a bandwidth of n^(−1/3) times their robust scale.
 * @param estimated Left out for the as-treated comparison.
 */
export function computeAnalyticErrors(
  data: ComplierData,
  { level, quantile, shortfall }: TailEffectFit,
  estimated?: EstimatedWeights,
): { quantile?: Float64Array; shortfall: Float64Array } {
  const { y } = data;
  const { x } = buildComplierRegressors(data);
  const weights = estimated?.weights ?? y.map(() => 1);
  const response = quantile ? computeShortfallResponse(y, quantile.fitted, level) : y;
  const errors = response.map((value, i) => shortfall.fitted[i] - value);
  const shortfallErrors = computeSandwichStandardErrors(x, weights, computeInfluence(data, x, errors, estimated));
  if (!quantile) return { shortfall: shortfallErrors };
  const residuals = y.map((value, i) => value - quantile.fitted[i]);
  const h = computeRobustScale(residuals) * y.length ** (-1 / 3);
  const densities = residuals.map((residual, i) => (weights[i] * normalDensity(residual / h)) / h);
  const signs = residuals.map((residual) => level - Number(residual < 0));
  return {
    quantile: computeSandwichStandardErrors(x, densities, computeInfluence(data, x, signs, estimated)),
    shortfall: shortfallErrors,
  };
}
