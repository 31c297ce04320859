/** The Nelder–Mead simplex search, for losses that are not differentiable. */
import { addScaledVector } from '../linear-algebra/vectors.ts';
import { mean } from '../statistics.ts';
interface Vertex {
  readonly point: Float64Array;
  readonly value: number;
}

type Loss = (point: Float64Array) => number;

const firstStep = 0.05;
const maxSteps = 1500;
const maxRestarts = 12;

/** The range of vertex values that ends a search, and the reduction that triggers a restart. */
type Tolerances = Readonly<Record<'value' | 'restart', number>>;

const logLikelihoodTolerances: Tolerances = { value: 1e-4, restart: 1e-2 };

/** A difference within rounding error is negligible whatever the tolerance. */
const isNegligible = (difference: number, tolerance: number, { value }: Vertex): boolean =>
  difference < Math.max(tolerance, 1e-15 * Math.abs(value));

function runNelderMead(loss: Loss, start: Vertex, tolerance: number): Vertex {
  const createVertex = (point: Float64Array): Vertex => ({ point, value: loss(point) });
  const interpolateVertex = (from: Float64Array, to: Float64Array, share: number): Vertex =>
    createVertex(from.map((x, j) => x + share * (to[j] - x)));
  const size = start.point.length;
  let vertices = [start, ...Array.from(start.point, (x, j) => createVertex(start.point.with(j, x - firstStep)))];
  for (let step = 0; ; step++) {
    vertices.sort((a, b) => a.value - b.value);
    const [best, worst] = [vertices[0], vertices[size]];
    if (isNegligible(worst.value - best.value, tolerance, best) || step === maxSteps) return best;
    const centre = new Float64Array(size);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) centre[j] += vertices[i].point[j] / size;
    const reflected = interpolateVertex(centre, worst.point, -1);
    if (reflected.value < vertices[size - 1].value) {
      const expanded = reflected.value < best.value ? interpolateVertex(centre, worst.point, -2) : reflected;
      vertices[size] = expanded.value < reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = interpolateVertex(centre, worst.point, reflected.value < worst.value ? -0.5 : 0.5);
    if (contracted.value < Math.min(reflected.value, worst.value)) vertices[size] = contracted;
    else vertices = vertices.map(({ point }) => interpolateVertex(best.point, point, 0.5));
  }
}

/**
 * A local minimum. The search restarts until a restart no longer reduces the loss.
 * @param loss Infinity where it is not defined, and finite at `start`.
 */
export function minimiseByNelderMead(
  loss: Loss,
  start: Float64Array,
  tolerances = logLikelihoodTolerances,
): { point: Float64Array; converged: boolean } {
  let current: Vertex = { point: start, value: loss(start) };
  for (let restart = 0; restart < maxRestarts; restart++) {
    const before = current.value;
    current = runNelderMead(loss, current, tolerances.value);
    if (isNegligible(before - current.value, tolerances.restart, current))
      return { point: current.point, converged: true };
  }
  return { point: current.point, converged: false };
}

/**
 * The variant for a piecewise constant loss: it contracts only inside the simplex, stops when all vertices tie, and
 * does not restart. Returns `start` unless it finds a strictly lower loss.
 * @param step The length of the first simplex's edges.
 */
export function minimiseStepFunction(loss: Loss, start: Float64Array, step: number): Float64Array {
  const createVertex = (point: Float64Array): Vertex => ({ point, value: loss(point) });
  let simplex = [start, ...Array.from(start, (x, j) => start.with(j, x + step))].map(createVertex);
  for (let iteration = 0; iteration < 100 * start.length; iteration++) {
    // The sort is stable, so a tie leaves `start` first.
    simplex.sort((a, b) => a.value - b.value);
    if (simplex[0].value === simplex[start.length].value) break;
    simplex = updateSimplex(simplex, createVertex);
  }
  return simplex.reduce((best, other) => (other.value < best.value ? other : best)).point;
}

/** @param simplex In ascending order of the loss. */
function updateSimplex(simplex: readonly Vertex[], createVertex: (point: Float64Array) => Vertex): Vertex[] {
  const [best, worst, rest] = [simplex[0], simplex[simplex.length - 1], simplex.slice(0, -1)];
  const centre = best.point.map((_, j) => mean(rest.map(({ point }) => point[j])));
  const reflect = (distance: number): Vertex =>
    createVertex(addScaledVector(centre, addScaledVector(centre, worst.point, -1), distance));
  const reflected = reflect(1);
  if (reflected.value < best.value) {
    const expanded = reflect(2);
    return [...rest, expanded.value < reflected.value ? expanded : reflected];
  }
  if (reflected.value < rest[rest.length - 1].value) return [...rest, reflected];
  const contracted = reflect(-0.5);
  if (contracted.value < worst.value) return [...rest, contracted];
  return [best, ...simplex.slice(1).map(({ point }) => createVertex(point.map((x, j) => (x + best.point[j]) / 2)))];
}
