/**
 * Liu's comparator, the unconditional test of Dimitriadis and Schnaitmann: the weights minimise the FZ0 loss
 *
 *     Σ u/e + log(−e),   u = q − max(0, q − y)/τ,   q = θ′V,   e = w′E.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { at, buildMatrix, crossProduct, multiplyVector, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { searchByStepHalving } from '../../../numerics/optimization/step-halving.ts';
import { sum } from '../../../numerics/statistics.ts';
import { fitExactQuantile } from '../../quantile/exact.ts';
import { estimateQuantileDensities, type Point } from './moments.ts';
import { concatenateMatrixColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { solveScaledLeastSquares, multiplyRowsByWeights, type Equation, type Problem } from './problem.ts';

const maxIterations = 200;

/** u, whose mean is the shortfall when q is the quantile. */
function computeSurrogates({ outcomes, settings }: Problem, residuals: Float64Array): Float64Array {
  return residuals.map((residual, t) => outcomes[t] - residual + Math.min(0, residual) / settings.tail);
}

function createNoMinimumError(): AnalysisError {
  return new AnalysisError({
    code: 'not-identified',
    message: 'The joint loss has no minimum at which the combined shortfall is a loss in every period.',
    remedy: 'Choose another estimator, or leave out the intercept.',
    place: { option: 'estimator' },
  });
}

/** Alternates a quantile regression for θ, weighted by −1/e, with a scoring step for w. Starts from equal weights. */
export function estimateJointLossWeights(problem: Problem, { x, forecasts }: Equation): Point {
  const { outcomes, quantile, settings } = problem;
  let weights: Float64Array = new Float64Array(x.columns).fill(1 / forecasts.length, x.columns - forecasts.length);
  let fitted = multiplyVector(x, weights);
  if (fitted.some((e) => e >= 0)) throw createNoMinimumError();
  let pilot = problem.pilotWeights;
  for (let round = 0; round < maxIterations; round++) {
    const inverses = fitted.map((e) => -1 / e);
    const { coefficients, residuals } = fitExactQuantile(
      { x: quantile.x, y: outcomes, weights: inverses },
      settings.tail,
      pilot,
    );
    pilot = coefficients;
    const u = computeSurrogates(problem, residuals);
    const computeLoss = (path: Float64Array): number => sum(path.map((e, t) => u[t] / e + Math.log(-e)));
    const before = computeLoss(fitted);
    const target = solveScaledLeastSquares(x, u, inverses);
    let gain = NaN;
    // If no trial lowers the loss, the last and shortest is kept.
    searchByStepHalving(weights, addScaledVector(target, weights, -1), 1e-9, (trial) => {
      [weights, fitted] = [trial, multiplyVector(x, trial)];
      gain = before - computeLoss(fitted);
      return gain >= 0 ? trial : undefined;
    });
    if (Number.isNaN(gain)) break;
    if (gain < 1e-7) return { quantileWeights: coefficients, residuals, shortfallWeights: weights };
  }
  throw createNoMinimumError();
}

/** Each period's gradient of the loss, and the expected Hessian, which is block diagonal if the combination is right. */
export function computeJointLossDerivatives(
  problem: Problem,
  { x }: Equation,
  point: Point,
): { scores: Matrix; hessian: Matrix } {
  const { quantile, settings } = problem;
  const fitted = multiplyVector(x, point.shortfallWeights);
  const [u, density] = [
    computeSurrogates(problem, point.residuals),
    estimateQuantileDensities(point.residuals, settings),
  ];
  const scores = concatenateMatrixColumns(
    multiplyRowsByWeights(
      quantile.x,
      fitted.map((e, t) => (1 - Number(point.residuals[t] < 0) / settings.tail) / e),
    ),
    multiplyRowsByWeights(
      x,
      fitted.map((e, t) => (e - u[t]) / (e * e)),
    ),
  );
  const upper = crossProduct(
    quantile.x,
    multiplyRowsByWeights(
      quantile.x,
      fitted.map((e, t) => -density[t] / (settings.tail * e)),
    ),
  );
  const lower = crossProduct(
    multiplyRowsByWeights(
      x,
      fitted.map((e) => 1 / e),
    ),
  );
  const size = upper.rows;
  const hessian = buildMatrix(2 * size, 2 * size, (i, j) =>
    i < size !== j < size ? 0 : at(i < size ? upper : lower, i % size, j % size),
  );
  return { scores, hessian };
}
