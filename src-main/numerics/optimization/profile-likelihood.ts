/** Profile-likelihood intervals that allow for a misspecified likelihood. */
import { studentTQuantile } from '../distributions/distributions.ts';
import { dot } from '../linear-algebra/matrix.ts';
import { maximiseLikelihood, type ScoredLikelihood, type Parameter, type SandwichError } from './maximum-likelihood.ts';

export interface LikelihoodMaximum {
  readonly likelihood: ScoredLikelihood;
  readonly parameters: readonly Parameter[];
  readonly point: Float64Array;
  readonly value: number;
  readonly observationCount: number;
}

const maxStepCount = 20;
/** On the square root of the likelihood-ratio statistic, relative to its critical value. */
const tolerance = 0.005;

/** The maximum subject to weights′θ = `target`, where weights[pivot] = 1. θ[pivot] is eliminated by substitution. */
function maximiseConstrained(
  { likelihood, parameters, point, observationCount }: LikelihoodMaximum,
  { weights, pivot, target }: { weights: Float64Array; pivot: number; target: number },
): { point: Float64Array; value: number } {
  const restorePivot = (free: Float64Array): Float64Array =>
    free.with(pivot, target - dot(weights, free.with(pivot, 0)));
  const constrainedLikelihood: ScoredLikelihood = (free, scores) => {
    const full = restorePivot(free);
    if (full[pivot] < parameters[pivot].lower - 1e-12 || full[pivot] > parameters[pivot].upper + 1e-12)
      return -Infinity;
    const value = likelihood(full, scores);
    weights.forEach((weight, i) => {
      if (i === pivot || weight === 0) return;
      for (let t = 0; t < observationCount; t++) scores[i][t] -= weight * scores[pivot][t];
    });
    return value;
  };
  const maximum = maximiseLikelihood(
    constrainedLikelihood,
    parameters.map((parameter, i) =>
      i === pivot ? { start: 0, lower: 0, upper: 0 } : { ...parameter, start: point[i] },
    ),
    observationCount,
  );
  return { point: restorePivot(maximum.point), value: maximum.value };
}

/**
 * The point at which gradient′θ is largest (`side` = 1) or smallest (−1), among those whose likelihood-ratio statistic
 * is at most `critical`². The search stops at a parameter's bound.
 */
function findProfileLimit(
  maximum: LikelihoodMaximum,
  { gradient, hessianError }: SandwichError,
  critical: number,
  side: number,
): Float64Array {
  const { parameters, point, value } = maximum;
  const boundDistances = parameters.map(({ lower, upper }, i) =>
    gradient[i] === 0 ? -1 : side * gradient[i] > 0 ? upper - point[i] : point[i] - lower,
  );
  const maxDistance = Math.max(...boundDistances);
  const pivot = boundDistances.indexOf(maxDistance);
  const weights = gradient.map((slope) => slope / gradient[pivot]);
  let inside = { distance: 0, root: 0, point };
  let outside: typeof inside | undefined;
  let distance = Math.min(maxDistance / 2, (critical * hessianError) / Math.abs(gradient[pivot]));
  for (let step = 0; step < maxStepCount; step++) {
    const target = dot(weights, point) + Math.sign(side * gradient[pivot]) * distance;
    const fit = maximiseConstrained({ ...maximum, point: inside.point }, { weights, pivot, target });
    const root = Number.isFinite(fit.value) ? Math.sqrt(2 * Math.max(0, value - fit.value)) : Infinity;
    if (Math.abs(root / critical - 1) < tolerance || (root < critical && distance === maxDistance)) return fit.point;
    if (root < critical) inside = { distance, root, point: fit.point };
    else outside = { distance, root, point: fit.point };
    // The root is nearly linear in the distance. The limits on each step keep the search convergent where it is not.
    if (outside) {
      const share = (critical - inside.root) / (outside.root - inside.root);
      distance = inside.distance + Math.min(0.9, Math.max(0.1, share)) * (outside.distance - inside.distance);
    } else distance = Math.min(maxDistance, distance * Math.min(3, (1.02 * critical) / root));
  }
  return inside.point;
}

/**
 * The two points at the ends of the interval for a quantity that is monotone in `error.gradient`′θ. The critical value
 * of the likelihood ratio's root is Student's t, times the ratio of the sandwich standard error to the Hessian's
 * (Stafford 1996) if that exceeds 1.
 * @param pooledErrors Those of the quantities that share this ratio in the limit, `error` included. The largest is used.
 */
export function findProfileLimits(
  maximum: LikelihoodMaximum,
  error: SandwichError,
  pooledErrors: readonly SandwichError[],
  confidence: number,
): Float64Array[] {
  const critical =
    studentTQuantile((1 + confidence) / 2, error.degreesOfFreedom) *
    Math.max(1, ...pooledErrors.map(({ standardError, hessianError }) => standardError / hessianError));
  return [-1, 1].map((side) => findProfileLimit(maximum, error, critical, side));
}
