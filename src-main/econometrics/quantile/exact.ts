/** Exact quantile regression: minimises Σ wᵢ ρ_τ(yᵢ − xᵢ′b) as a linear programme. */
import { AnalysisError } from '../../contract/errors.ts';
import { dot, row } from '../../numerics/linear-algebra/matrix.ts';
import {
  solveByInteriorPoint,
  orderStatistic,
  writeAbsoluteDeviations,
  type WeightedRows,
} from '../../numerics/optimization/quantile-kernels.ts';
import { addScaledVector } from '../../numerics/linear-algebra/vectors.ts';
import { checkLoss } from './kernels.ts';
import { solveByPreprocessing } from './preprocessing.ts';
import { computeRobustScale } from './smoothed.ts';
import {
  unstandardiseCoefficients,
  computeRegressionResiduals,
  solveStandardisedLeastSquares,
  standardise,
  standardiseCoefficients,
  type RegressionData,
  type StandardisedRegression,
} from './standardise.ts';

export interface ExactSolution {
  /** Standardised coefficients. */
  readonly point: Float64Array;
  readonly iterations: number;
  /** False where other coefficients were seen to fit as well, as with the median of an even number of values. */
  readonly unique: boolean;
}

export interface ExactFit extends ExactSolution {
  readonly coefficients: Float64Array;
  /** Exactly zero in the rows that the fit passes through. */
  readonly residuals: Float64Array;
  /** Σ wᵢ ρ_τ(rᵢ) */
  readonly loss: number;
}

/**
 * @param pilot Coefficients near the solution, which shorten the search and do not affect a unique solution.
 * @throws {AnalysisError} `too-few-observations`, `collinear-regressors` or `not-converged`.
 */
export function fitExactQuantile(data: RegressionData, tau: number, pilot?: Float64Array): ExactFit {
  const problem = standardise(data);
  const solution = solveExact(problem, tau, pilot && standardiseCoefficients(problem, pilot));
  const coefficients = unstandardiseCoefficients(problem, solution.point);
  const residuals = computeExactResiduals(data, coefficients);
  return { ...solution, coefficients, residuals, loss: sumCheckLoss(residuals, tau, data.weights) };
}

/** Residuals, with those that are zero but for rounding set to zero. */
export function computeExactResiduals(data: RegressionData, coefficients: Float64Array): Float64Array {
  const sizes = data.y.map(Math.abs);
  const negligible = 1e-10 * computeRobustScale(data.y) + 1e-14 * orderStatistic(sizes, 0.5);
  return computeRegressionResiduals(data, coefficients).map((r, i) =>
    Math.abs(r) <= negligible + 1e-14 * sizes[i] ? 0 : r,
  );
}

function sumCheckLoss(residuals: Float64Array, tau: number, weights?: Float64Array): number {
  let total = 0;
  for (let i = 0; i < residuals.length; i++) total += (weights?.[i] ?? 1) * checkLoss(residuals[i], tau);
  return total;
}

/** @throws {AnalysisError} `not-converged`. */
export function solveExact(problem: StandardisedRegression, tau: number, pilot?: Float64Array): ExactSolution {
  if (!(tau > 0 && tau < 1)) throw new RangeError(`tau=${tau} must be strictly between 0 and 1.`);
  const solution =
    solveByPreprocessing(problem, tau, pilot) ??
    solveByInteriorPoint(problem, tau, solveStandardisedLeastSquares(problem));
  if (!solution) {
    throw new AnalysisError({
      code: 'not-converged',
      message: `The interior-point solver has not converged for the exact quantile regression at tau=${tau}.`,
      remedy: 'Check for extreme outliers and nearly collinear predictors, or set "method" to "smoothed".',
    });
  }
  const { coefficients: interior, iterations } = solution;
  const residuals = computeRegressionResiduals(problem, interior);
  const vertex = findNearestVertex(problem, interior, residuals);
  const computeLoss = (values: Float64Array): number => sumCheckLoss(values, tau, problem.weights);
  if (!vertex || computeLoss(computeRegressionResiduals(problem, vertex)) > (1 + 1e-12) * computeLoss(residuals)) {
    return { point: interior, iterations, unique: computeLoss(residuals) <= 1e-10 * computeLoss(problem.y) };
  }
  const change = addScaledVector(vertex, interior, -1);
  return { point: vertex, iterations, unique: Math.sqrt(dot(change, change)) <= 1e-5 * computeRobustScale(problem.y) };
}

/**
 * Row indices by ascending absolute residual.
 * @param batchEnds Ascending row counts. A batch is sorted only when it is reached, and the last ends the iteration.
 */
function* iterateNearestRows(residuals: Float64Array, batchEnds: readonly number[]): Generator<number> {
  const distances = new Float64Array(residuals.length);
  writeAbsoluteDeviations(residuals, 0, distances);
  let minDistance = -1;
  for (const batchEnd of batchEnds) {
    const maxDistance = orderStatistic(distances, batchEnd / distances.length);
    const batch: number[] = [];
    for (let i = 0; i < distances.length; i++)
      if (distances[i] > minDistance && distances[i] <= maxDistance) batch.push(i);
    yield* batch.sort((a, b) => distances[a] - distances[b]);
    minDistance = maxDistance;
  }
}

/**
 * An interior point stops just short of the solution, which passes through as many rows as there are coefficients.
 * This finds that vertex by interpolating the nearest linearly independent rows, one at a time, by Gram–Schmidt.
 */
function findNearestVertex(
  { x, y }: WeightedRows,
  interior: Float64Array,
  residuals: Float64Array,
): Float64Array | undefined {
  const basis: Float64Array[] = [];
  let point = interior;
  for (const i of iterateNearestRows(residuals, [2 * x.columns, 2000 + 20 * x.columns])) {
    const regressors = row(x, i);
    const orthogonalPart = regressors.slice();
    for (const unit of basis) {
      const overlap = dot(unit, orthogonalPart);
      for (let j = 0; j < orthogonalPart.length; j++) orthogonalPart[j] -= overlap * unit[j];
    }
    const length = Math.sqrt(dot(orthogonalPart, orthogonalPart));
    if (!(length > 1e-7 * Math.sqrt(dot(regressors, regressors)))) continue;
    point = addScaledVector(point, orthogonalPart, (y[i] - dot(regressors, point)) / dot(regressors, orthogonalPart));
    if (basis.push(orthogonalPart.map((value) => value / length)) === x.columns) return point;
  }
  return undefined;
}
