/** One quantile's fit, exact or smoothed, with its sandwich covariance. */
import { AnalysisError } from '../../contract/errors.ts';
import { multiplyVector, row, sandwich, scaleMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { computeExactResiduals, solveExact } from './exact.ts';
import { smoothingKernels } from './kernels.ts';
import {
  invertHessian,
  computeMeanGram,
  estimatePowellDensities,
  computeStackedScoreCovariance,
  type RowDependence,
} from './sandwich.ts';
import { computeQuantileSandwich, fitWorkingModel, type SandwichParts } from './small-sample.ts';
import {
  computeSmoothedHessian,
  solveSmoothed,
  type SmoothedSettings,
  type SmoothedSolution,
  type Start,
} from './smoothed.ts';
import {
  unstandardiseChange,
  unstandardiseCoefficients,
  unstandardiseCovariance,
  computeRegressionResiduals,
  type StandardisedRegression,
} from './standardise.ts';

export type QuantileMethod = 'exact' | 'smoothed';

export interface LevelSettings extends SmoothedSettings {
  readonly method: QuantileMethod;
}

export interface LevelFit {
  readonly tau: number;
  /** Standardised coefficients. */
  readonly point: Float64Array;
  readonly coefficients: Float64Array;
  readonly iterations: number;
  readonly unique: boolean;
  /** For the smoothed method. */
  readonly smoothed?: SmoothedSolution;
}

/** @throws {AnalysisError} `empty-tail`, if not even one of the rows is expected beyond the quantile. */
export function requireTail(rows: number, tau: number): void {
  const minRowCount = Math.ceil(1 / Math.min(tau, 1 - tau) - 1e-9);
  if (rows >= minRowCount) return;
  throw new AnalysisError({
    code: 'empty-tail',
    message: `The tail beyond quantile ${tau} is empty: one expected observation in it requires at least ${minRowCount} observations; the sample has ${rows}.`,
    remedy: 'Choose a quantile nearer the median, or a longer sample.',
  });
}

/** @throws {AnalysisError} `not-converged`. */
export function fitLevel(problem: StandardisedRegression, settings: LevelSettings, start?: Start): LevelFit {
  const { tau, method } = settings;
  const smoothed = method === 'smoothed' ? solveSmoothed(problem, settings, start) : undefined;
  const { point, iterations, unique } = smoothed ? { ...smoothed, unique: true } : solveExact(problem, tau);
  return { tau, point, coefficients: unstandardiseCoefficients(problem, point), iterations, unique, smoothed };
}

/** The quantile process (remark 2.1). A smoothed fit starts from the one before it. */
export function fitLevels(
  problem: StandardisedRegression,
  levels: readonly number[],
  settings: Omit<LevelSettings, 'tau'>,
): LevelFit[] {
  const fits: LevelFit[] = [];
  for (const tau of levels) fits.push(fitLevel(problem, { ...settings, tau }, fits.at(-1)?.smoothed));
  return fits;
}

export function computeLevelResiduals(problem: StandardisedRegression, { point, smoothed }: LevelFit): Float64Array {
  return smoothed ? computeRegressionResiduals(problem, point) : computeExactResiduals(problem, point);
}

/** ψᵢ = F(−rᵢ / h) − τ, or 1{rᵢ < 0} − τ for an exact fit. */
export function computeLevelScores({ tau, smoothed }: LevelFit, residuals: Float64Array): Float64Array {
  return residuals.map(
    (r) => (smoothed ? smoothingKernels[smoothed.kernel].cdf(-r / smoothed.bandwidth) : Number(r < 0)) - tau,
  );
}

export interface Sandwich {
  readonly covariance: Matrix;
  readonly degreesOfFreedom?: number;
  /** db/dτ = J⁻¹ mean(x). The conditional density at a row's quantile is 1 / x′(db/dτ). */
  readonly derivative: Float64Array;
}

/**
 * J⁻¹ and V of He et al., eq. 2.11. An exact fit takes J from Powell's densities and, if the rows are independent,
 * V = τ (1 − τ) X′X / n.
 */
function computeAsymptoticSandwich(
  problem: StandardisedRegression,
  fit: LevelFit,
  dependence: RowDependence,
): Omit<SandwichParts, 'degreesOfFreedom'> {
  const { x, gram } = problem;
  const { tau, smoothed } = fit;
  const residuals = computeLevelResiduals(problem, fit);
  const hessian = smoothed
    ? computeSmoothedHessian(problem, smoothed, residuals)
    : computeMeanGram(x, estimatePowellDensities(residuals, tau));
  const bread = invertHessian(hessian, tau);
  const meat =
    smoothed || dependence.lags > 0
      ? computeStackedScoreCovariance(x, [computeLevelScores(fit, residuals)], dependence)
      : scaleMatrix(gram, tau * (1 - tau));
  return { bread, meat };
}

/**
 * J⁻¹ V J⁻¹ / n, for rows of equal weight and a design with an intercept.
 * @throws {AnalysisError} `no-density`.
 */
export function computeLevelSandwich(
  problem: StandardisedRegression,
  fit: LevelFit,
  dependence: RowDependence = { lags: 0 },
): Sandwich {
  const { bread, meat, ...rest } = dependence.isSmallSample
    ? computeQuantileSandwich(
        problem,
        fitWorkingModel(problem, dependence),
        fit.tau,
        computeLevelResiduals(problem, fit),
      )
    : computeAsymptoticSandwich(problem, fit, dependence);
  return {
    ...rest,
    covariance: unstandardiseCovariance(problem, scaleMatrix(sandwich(bread, meat), 1 / problem.x.rows)),
    derivative: unstandardiseChange(problem, multiplyVector(bread, row(problem.gram, 0))),
  };
}
