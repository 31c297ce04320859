/** Nonlinear least squares for MIDAS with weights proportional to exp(θ₁u + θ₂u²), where u runs from 0 to 1 over the lags. */
import { columnMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { minimiseByNelderMead } from '../../../numerics/optimization/nelder-mead.ts';
import { sum } from '../../../numerics/statistics.ts';
import { fitEquation, type CompleteRows, type Equation, type LagBlock } from './equation.ts';

/** Beyond this, all the weight is on one lag or two. */
const maxShape = 200;
const maxSweeps = 50;
const relativeTolerance = 1e-9;

/** Flat, decaying and hump-shaped weights. */
const startingShapes = [
  ...[0, -2, -6].map((slope) => Float64Array.of(slope, 0)),
  ...[0.2, 0.4, 0.7].flatMap((peak) => [5, 25].map((curvature) => Float64Array.of(2 * curvature * peak, -curvature))),
];

function buildWeights([slope, curvature]: Float64Array, lagCount: number): Matrix {
  const weights = Float64Array.from({ length: lagCount }, (_, lag) => {
    const u = lag / (lagCount - 1);
    return Math.exp(slope * u + curvature * u * u);
  });
  const total = sum(weights);
  return columnMatrix(weights.map((weight) => weight / total));
}

/**
 * Minimises the sum of squares over each indicator's shape in turn, with the linear coefficients concentrated out.
 * @param blocks The first holds the target's own lags. The bases of the others are replaced.
 */
export function fitExponentialAlmon(rows: CompleteRows, [own, ...indicators]: readonly LagBlock[]): Equation {
  const shapes = indicators.map((): Float64Array => startingShapes[0]);
  const fitShapes = (trial: readonly Float64Array[]): Equation =>
    fitEquation(rows, [
      own,
      ...indicators.map((block, i) => ({ ...block, basis: buildWeights(trial[i], block.terms.length) })),
    ]);
  let best = fitShapes(shapes);
  for (let sweep = 0; sweep < maxSweeps; sweep++) {
    for (const i of shapes.keys()) {
      const computeLoss = (shape: Float64Array): number =>
        shape.every((value) => Math.abs(value) <= maxShape)
          ? Math.log(fitShapes(shapes.with(i, shape)).residualVariance)
          : Infinity;
      const starts = [shapes[i], ...startingShapes];
      shapes[i] = minimiseByNelderMead(computeLoss, starts[Math.max(0, findMinIndex(starts.map(computeLoss)))]).point;
    }
    const previous = best;
    best = fitShapes(shapes);
    if (best.residualVariance >= (1 - relativeTolerance) * previous.residualVariance) break;
  }
  const nonlinearCount = 2 * indicators.length;
  const degreesOfFreedom = best.rowCount - 1 - own.terms.length - indicators.length;
  return {
    ...best,
    residualVariance: (best.residualVariance * degreesOfFreedom) / Math.max(1, degreesOfFreedom - nonlinearCount),
  };
}
