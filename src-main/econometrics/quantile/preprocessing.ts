/**
 * Portnoy and Koenker's (1997) preprocessing. Rows well above a pilot fit are merged into one, and so are those well
 * below. If every merged row is still on its side of the small problem's solution, that solves the whole problem too.
 * Their pilot is a fit to a subsample; here it is the smoothed fit, which is closer and needs no random numbers.
 */
import { zeros } from '../../numerics/linear-algebra/matrix.ts';
import { computeRowNorm } from '../../numerics/linear-algebra/vectors.ts';
import {
  solveByInteriorPoint,
  orderStatistic,
  type WeightedRows,
} from '../../numerics/optimization/quantile-kernels.ts';
import { computeHuberStart, minimiseSmoothed, computePaperBandwidth } from './smoothed.ts';
import { computeRegressionResiduals, type StandardisedRegression } from './standardise.ts';

function fitSmoothedPilot(problem: StandardisedRegression, tau: number): Float64Array {
  const start = computeHuberStart(problem, tau);
  const bandwidth = start.scale * computePaperBandwidth(problem.x.rows, problem.x.columns);
  return minimiseSmoothed(problem, { tau, kernel: 'triangular', bandwidth }, start, 1e-4).point;
}

/**
 * @param knownPilot Standardised coefficients near the solution. With them, much smaller problems gain.
 * @returns Undefined where the problem is too small to gain, or no small problem solves it.
 */
export function solveByPreprocessing(
  problem: StandardisedRegression,
  tau: number,
  knownPilot?: Float64Array,
): ReturnType<typeof solveByInteriorPoint> {
  const { rows, columns } = problem.x;
  let share = Math.max(knownPilot ? 0 : 2000, 3 * Math.sqrt(rows * columns)) / rows;
  if (share > 0.4) return undefined;
  const pilot = knownPilot ?? fitSmoothedPilot(problem, tau);
  // The pilot's error at a row grows with the row's Euclidean norm.
  const distances = computeRegressionResiduals(problem, pilot).map((r, i) => r && r / computeRowNorm(problem.x, i));
  const sizes = distances.map(Math.abs);
  for (; share < 0.8; share *= 2) {
    const maxDistance = orderStatistic(sizes, share);
    const sides = distances.map((distance, i) => (sizes[i] > maxDistance ? Math.sign(distance) : 0));
    for (let round = 0; round < 4; round++) {
      const solution = solveByInteriorPoint(mergeRows(problem, sides), tau, pilot);
      if (!solution) break;
      const wrongSideCount = releaseWrongSides(sides, computeRegressionResiduals(problem, solution.coefficients));
      if (wrongSideCount === 0) return solution;
      if (wrongSideCount > 0.1 * share * rows) break;
    }
  }
  return undefined;
}

function releaseWrongSides(sides: Float64Array, residuals: Float64Array): number {
  let count = 0;
  for (let i = 0; i < sides.length; i++) {
    if (sides[i] * residuals[i] >= 0) continue;
    sides[i] = 0;
    count++;
  }
  return count;
}

/** The rows of side 0, then for each other side its weighted mean, with its total weight. */
function mergeRows({ x, y, weights }: WeightedRows, sides: Float64Array): WeightedRows {
  const { columns, data } = x;
  const kept = sides.reduce((count, side) => count + Number(side === 0), 0);
  const [below, above] = [kept, kept + Number(sides.includes(-1))];
  const size = above + Number(sides.includes(1));
  const small = { x: zeros(size, columns), y: new Float64Array(size), weights: new Float64Array(size) };
  const sums = small.x.data;
  for (let i = 0, next = 0; i < sides.length; i++) {
    const target = sides[i] === 0 ? next++ : sides[i] < 0 ? below : above;
    const weight = weights[i];
    small.weights[target] += weight;
    small.y[target] += weight * y[i];
    for (let j = 0; j < columns; j++) sums[target * columns + j] += weight * data[i * columns + j];
  }
  for (let i = 0; i < size; i++) {
    small.y[i] /= small.weights[i];
    for (let j = 0; j < columns; j++) sums[i * columns + j] /= small.weights[i];
  }
  return small;
}
