import { bSplines } from '../../../numerics/b-splines.ts';
import { orthonormalise, rotate } from '../../../numerics/linear-algebra/orthonormal.ts';
import { buildLinearGrid } from '../../../numerics/linear-algebra/vectors.ts';

/** Each function's values at points of [0, 1]. */
export type SplineBasis = (points: Float64Array) => Float64Array[];

/** Three-point Gauss–Legendre on [0, 1], exact for the product of two quadratics. */
const nodes = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const nodeWeights = [5 / 18, 8 / 18, 5 / 18];

/** The interior knots of a basis of `size` functions. */
export function listSplineKnots(size: number): number[] {
  return [...buildLinearGrid(0, 1, size - 1).subarray(1, -1)];
}

/**
 * The basis of Honda and Yabe (2017, eq. 8 and Appendix A) for quadratic splines with equally spaced knots: b₁ = 1/√L,
 * b₂ = √(12/L)(t − ½), and L − 2 more, all orthogonal on [0, 1] with squared norm 1/L. So a function's first coefficient
 * gives its average, the second its linear part, and the others what is left.
 */
export function createOrthogonalSplines(size: number): SplineBasis {
  const intervals = size - 2;
  const knots = listSplineKnots(size);
  const evaluateSpanningSet: SplineBasis = (points) => [
    points.map(() => 1),
    points,
    ...bSplines(points, knots, 2).slice(2),
  ];
  const points = Float64Array.from({ length: 3 * intervals }, (_, k) => (Math.floor(k / 3) + nodes[k % 3]) / intervals);
  const weighted = evaluateSpanningSet(points).map((values) =>
    values.map((value, k) => value * Math.sqrt(3 * size * nodeWeights[k % 3])),
  );
  const { rotation } = orthonormalise(weighted, false);
  return (at) => rotate(rotation, evaluateSpanningSet(at));
}
