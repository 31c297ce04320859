/** The GMM objective is a step function of θ, so it is minimised exactly along random lines. */
import { solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  dot,
  multiply,
  multiplyVector,
  identity,
  row,
  selectRows,
  transpose,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector, computeRowNorm, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { minimiseStepObjective } from '../../../numerics/optimization/step-objective.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { computeHitJumps, computeMomentSum, type Point } from './moments.ts';
import { multiplyRowsByWeights, type Problem } from './problem.ts';

const directionCount = 40;
/** In standard errors, on either side. */
const searchRadius = 3;
/** How far θ may move, in standard errors, before the search is repeated on more days. */
const initialMargin = 2;

function drawUnitDirections(size: number, random: Random): Matrix {
  const normals = { rows: directionCount, columns: size, data: random.normals(directionCount * size) };
  return multiplyRowsByWeights(
    normals,
    new Float64Array(directionCount).map((_, line) => 1 / computeRowNorm(normals, line)),
  );
}

/** The days whose residual can change sign within this distance of the start. */
function listReachableDays(x: Matrix, residuals: Float64Array, distance: number): number[] {
  const days: number[] = [];
  for (let t = 0; t < x.rows; t++) if (Math.abs(residuals[t]) <= distance * computeRowNorm(x, t)) days.push(t);
  return days;
}

/** The sum of the steps, and the greatest length of a partial sum. */
function accumulateSteps(directions: Matrix, steps: Float64Array): { move: Float64Array; maxDistance: number } {
  let move: Float64Array = new Float64Array(directions.columns);
  let maxDistance = 0;
  steps.forEach((step, line) => {
    if (step === 0) return;
    move = addScaledVector(move, row(directions, line), step);
    maxDistance = Math.max(maxDistance, Math.sqrt(dot(move, move)));
  });
  return { move, maxDistance };
}

/**
 * Improves θ with w and the weight matrix held; undefined if no line search lowers the objective.
 * @param factors Cholesky factors of nS and of the rough covariance of θ.
 */
export function searchQuantileWeights(
  problem: Problem,
  start: Point,
  factors: { readonly weight: Matrix; readonly covarianceFactor: Matrix },
  random: Random,
): Point | undefined {
  const whitener = solveLower(factors.weight, identity(factors.weight.rows));
  const moments = multiplyVector(whitener, computeMomentSum(problem, start));
  const directions = drawUnitDirections(start.quantileWeights.length, random);
  // In these coordinates θ moves in standard errors, and a move of 1 changes a residual by at most its row's norm.
  const x = multiply(problem.quantile.x, factors.covarianceFactor);
  for (let margin = initialMargin; ; margin *= 3) {
    const days = listReachableDays(x, start.residuals, searchRadius + margin);
    const jumps = multiply(computeHitJumps(problem, start, days), transpose(whitener));
    const objective = { x: selectRows(x, days), residuals: pickElements(start.residuals, days), moments, jumps };
    const steps = minimiseStepObjective(objective, directions, searchRadius);
    if (steps.every((step) => step === 0)) return undefined;
    const { move, maxDistance } = accumulateSteps(directions, steps);
    if (maxDistance > margin) continue;
    return {
      ...start,
      quantileWeights: addScaledVector(start.quantileWeights, multiplyVector(factors.covarianceFactor, move), 1),
      residuals: addScaledVector(start.residuals, multiplyVector(x, move), -1),
    };
  }
}
