/** Variants of the smoothed fit in He, Pan, Tan and Zhou: another bandwidth, another loss, and a bias correction. */
import { cholesky, solveVector } from '../../numerics/linear-algebra/cholesky.ts';
import { normalCdf, normalDensity } from '../../numerics/distributions/distributions.ts';
import { mean } from '../../numerics/statistics.ts';
import { minimiseByDampedNewton } from '../../numerics/optimization/descent.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { smoothingKernels } from './kernels.ts';
import { computeMeanGram } from './sandwich.ts';
import type { SmoothedSolution } from './smoothed.ts';
import { computeMeanScore, computeRegressionResiduals, type StandardisedRegression } from './standardise.ts';

/**
 * h = [2 κ₁ f(0) p / (n (κ₂ f′(0))²)]^(1/3) (eq. 4.12), with f a Gaussian kernel estimate from a pilot's residuals.
 * It is infinite where f′(0) = 0, as at a symmetric median, so it is capped at twice the pilot's bandwidth.
 */
export function computeAmseBandwidth(problem: StandardisedRegression, pilot: SmoothedSolution): number {
  const { rows, columns } = problem.x;
  const residuals = computeRegressionResiduals(problem, pilot.point);
  const [narrow, wide] = [1.06 * pilot.scale * rows ** (-1 / 5), 0.97 * pilot.scale * rows ** (-1 / 7)];
  const density = mean(residuals.map((r) => normalDensity(r / narrow))) / narrow;
  const slope = mean(residuals.map((r) => r * normalDensity(r / wide))) / wide ** 3;
  const { kappa1, kappa2 } = smoothingKernels[pilot.kernel];
  return Math.min(
    2 * pilot.bandwidth,
    Math.cbrt((2 * kappa1 * density * columns) / (rows * (kappa2 * slope) ** 2)) || Infinity,
  );
}

/**
 * Minimises Horowitz's loss u [τ − Φ(−u / h)] (eq. 2.3) by descent with backtracking. The loss is not convex, so this
 * is the local minimum next to the smoothed fit.
 * @returns Standardised coefficients; undefined without convergence.
 */
export function fitHorowitz(
  problem: StandardisedRegression,
  { tau, bandwidth, point, scale }: SmoothedSolution,
): Float64Array | undefined {
  const { x, weights, gram, gramFactor } = problem;
  const mapResiduals = (at: Float64Array, term: (v: number) => number): Float64Array =>
    computeRegressionResiduals(problem, at).map((r) => term(r / bandwidth));
  const applyWeights = (values: Float64Array): Float64Array => values.map((value, i) => weights[i] * value);
  const objective = {
    loss: (at: Float64Array) => bandwidth * mean(applyWeights(mapResiduals(at, (v) => v * (tau - normalCdf(-v))))),
    gradient: (at: Float64Array) =>
      computeMeanScore(
        problem,
        mapResiduals(at, (v) => normalCdf(-v) - tau - v * normalDensity(v)),
      ),
    hessian: (at: Float64Array) =>
      computeMeanGram(x, applyWeights(mapResiduals(at, (v) => ((2 - v * v) * normalDensity(v)) / bandwidth))),
  };
  const settings = {
    metric: gramFactor,
    unit: 4 * scale,
    maxIterations: 500,
    isSmall: (norm: number) => norm <= 1e-7,
  };
  const descent = minimiseByDampedNewton(objective, point, gram, settings);
  return descent.converged ? descent.point : undefined;
}

/**
 * One Newton step with the fourth-order kernel (3 − v²) φ(v) / 2, which removes the bias of order h² (section 6). Its
 * bandwidth is the residual scale times ((p + log n) / n)^(2/9).
 * @returns Standardised coefficients; undefined where its Hessian is not positive definite.
 */
export function fitOneStep(
  problem: StandardisedRegression,
  { tau, point, scale }: SmoothedSolution,
): Float64Array | undefined {
  const { x, weights } = problem;
  const bandwidth = scale * ((x.columns - 1 + Math.log(x.rows)) / x.rows) ** (2 / 9);
  const distances = computeRegressionResiduals(problem, point).map((r) => -r / bandwidth);
  const factor = cholesky(
    computeMeanGram(
      x,
      distances.map((v, i) => (weights[i] * (3 - v * v) * normalDensity(v)) / (2 * bandwidth)),
    ),
  );
  const gradient = computeMeanScore(
    problem,
    distances.map((v) => normalCdf(v) + (v * normalDensity(v)) / 2 - tau),
  );
  return factor && addScaledVector(point, solveVector(factor, gradient), -1);
}
