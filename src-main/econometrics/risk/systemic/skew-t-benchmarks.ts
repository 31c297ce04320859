/** The two methods with which Nolde, Zhou and Zhou compare theirs. Both give X and Y one tail index. */
import { AnalysisError } from '../../../contract/errors.ts';
import { studentTCdf, studentTLogDensity } from '../../../numerics/distributions/distributions.ts';
import { gaussLegendre, integrate } from '../../../numerics/quadrature.ts';
import { findPositiveRoot } from '../../../numerics/optimization/roots.ts';
import { correlation, sum } from '../../../numerics/statistics.ts';
import { computeHillPath } from '../hill.ts';
import { maximiseLikelihood, type Parameter } from '../../../numerics/optimization/maximum-likelihood.ts';
import { toPolarCoordinates, standardiseWithMoments } from './regular-variation.ts';

const [gridLimit, spacing] = [8, 0.25];

/** log T(x) of Student's t. A fit needs millions, so they are cubic interpolations, good to about 10⁻⁵. */
function createLogStudentCdf(degrees: number): (x: number) => number {
  const [values, slopes] = [0, 1].map(() => new Float64Array((2 * gridLimit) / spacing + 1).fill(NaN));
  const fillNode = (node: number): void => {
    const x = node * spacing - gridLimit;
    values[node] = Math.log(studentTCdf(x, degrees));
    slopes[node] = spacing * Math.exp(studentTLogDensity(x, degrees) - values[node]);
  };
  return (x) => {
    if (!(Math.abs(x) < gridLimit)) return Math.log(studentTCdf(x, degrees));
    const i = Math.floor((x + gridLimit) / spacing);
    const u = (x + gridLimit) / spacing - i;
    if (Number.isNaN(values[i])) fillNode(i);
    if (Number.isNaN(values[i + 1])) fillNode(i + 1);
    const rise = values[i + 1] - values[i];
    return values[i] + u * rise + u * (1 - u) * ((1 - u) * (slopes[i] - rise) - u * (slopes[i + 1] - rise));
  };
}

type LogDensity = (x: number, y: number) => number;

/** Maximum likelihood, with scores by forward differences. */
function fitDensity(
  createDensity: (point: Float64Array) => LogDensity,
  parameters: readonly Parameter[],
  x: Float64Array,
  y: Float64Array,
): Float64Array {
  const step = 1e-7;
  const logDensities = new Float64Array(x.length);
  const writeDensities = (point: Float64Array, into: Float64Array): void => {
    const density = createDensity(point);
    for (let t = 0; t < x.length; t++) into[t] = density(x[t], y[t]);
  };
  const { point, converged } = maximiseLikelihood(
    (candidate, scores) => {
      writeDensities(candidate, logDensities);
      for (const [i, score] of scores.entries()) {
        writeDensities(candidate.with(i, candidate[i] + step), score);
        for (let t = 0; t < x.length; t++) score[t] = (score[t] - logDensities[t]) / step;
      }
      return sum(logDensities);
    },
    parameters,
    x.length,
  );
  if (converged) return point;
  throw new AnalysisError({
    code: 'not-converged',
    message: `The maximum-likelihood fit of the bivariate skew-t distribution to ${x.length} observations did not converge.`,
    remedy: 'Use a longer sample, or another method.',
  });
}

const createParameter = (start: number, width: number): Parameter => ({ start, lower: -width, upper: width });

/** The correlation, as its inverse hyperbolic tangent, and the two slants. */
const buildShapeParameters = (x: Float64Array, y: Float64Array): Parameter[] => [
  createParameter(Math.atanh(Math.max(-0.98, Math.min(0.98, correlation(x, y)))), 3),
  createParameter(0, 10),
  createParameter(0, 10),
];

/**
 * Azzalini and Capitanio's bivariate skew-t, 2 t₂(z; ν) T(α′z √((ν + 2)/(Q + ν)); ν + 2).
 * @param point Two locations, two log scales, atanh ρ, two slants α, and 1/ν.
 */
export function createSkewTLogDensity(point: Float64Array): LogDensity {
  const [centreX, centreY, logScaleX, logScaleY, angle, slantX, slantY, inverse] = point;
  const [nu, rho, byX, byY] = [1 / inverse, Math.tanh(angle), Math.exp(-logScaleX), Math.exp(-logScaleY)];
  const logCdf = createLogStudentCdf(nu + 2);
  const constant = -Math.log(Math.PI * Math.sqrt(1 - rho * rho)) - logScaleX - logScaleY;
  return (x, y) => {
    const u = (x - centreX) * byX;
    const v = (y - centreY) * byY;
    const quadraticForm = (u * u - 2 * rho * u * v + v * v) / (1 - rho * rho);
    return (
      constant -
      (nu / 2 + 1) * Math.log(1 + quadraticForm / nu) +
      logCdf((slantX * u + slantY * v) * Math.sqrt((nu + 2) / (quadraticForm + nu)))
    );
  };
}

const rule = gaussLegendre(40);

/** P(X > x, Y > y), for a density on the scale of 1. */
export function computeJointTailProbability(density: LogDensity, x: number, y: number): number {
  const integrateTail = (f: (value: number) => number, from: number): number =>
    integrate(rule, (u) => (2 * f(from + (2 * u) / (1 - u))) / (1 - u) ** 2);
  return integrateTail((first) => integrateTail((second) => Math.exp(density(first, second)), y), x);
}

function findLossLevel(excess: (level: number) => number): number {
  if (excess(0.01) > 0 && excess(1000) < 0) return findPositiveRoot(excess, 0.01, 1000, 24);
  throw new AnalysisError({
    code: 'no-tail-dependence',
    message:
      'The CoVaR equation of the fitted skew-t distribution has no root between 0.01 and 1000 in standardised units.',
    remedy: 'Choose a smaller tail probability, or another method.',
  });
}

/** The point of `createSkewTLogDensity` that best fits standardised pairs. */
function fitSkewT(u: Float64Array, v: Float64Array): Float64Array {
  const margins = [createParameter(0, 5), createParameter(0, 5), createParameter(-0.25, 5), createParameter(-0.25, 5)];
  return fitDensity(
    createSkewTLogDensity,
    [...margins, ...buildShapeParameters(u, v), { start: 0.2, lower: 0.01, upper: 1 }],
    u,
    v,
  );
}

/** "FP": the c at which P(X > `distress`, Y > c) is `probability`, under a skew-t fitted to all days. */
export function estimateParametricCovar(
  x: Float64Array,
  y: Float64Array,
  distress: number,
  probability: number,
): number {
  const [first, second] = [x, y].map(standardiseWithMoments);
  const density = createSkewTLogDensity(fitSkewT(first.values, second.values));
  const from = (distress - first.centre) / first.scale;
  return (
    second.centre +
    second.scale * findLossLevel((level) => computeJointTailProbability(density, from, level) - probability)
  );
}

/** 1/ν as the intercept of Hill's estimates on k = 5 to n/2, weighted by k (Huisman et al. 2001). */
function extrapolateTailIndex(radii: Float64Array): number {
  const path = computeHillPath(radii.slice().sort(), Math.floor(radii.length / 2)).subarray(4);
  const computeWeightedMean = (f: (k: number, index: number) => number): number =>
    sum(path.map((index, i) => (i + 5) * f(i + 5, index))) / sum(path.map((_, i) => i + 5));
  const [meanCount, meanIndex] = [computeWeightedMean((k) => k), computeWeightedMean((_, index) => index)];
  const slope =
    computeWeightedMean((k, index) => (k - meanCount) * index) / computeWeightedMean((k) => (k - meanCount) ** 2);
  return meanIndex - slope * meanCount;
}

const directionShare = 0.15;

/**
 * "EVT-NZ", after Nolde and Zhang (2020): fits the skew-t's limit density λ to the directions of the days farthest
 * from the skew-t's location, and solves λ(X > v, Y > c) = `probability` × λ(X > v). As λ is homogeneous, c is linear in v.
 * @returns c as a function of v.
 */
export function fitLimitCovar(x: Float64Array, y: Float64Array, probability: number): (distress: number) => number {
  const [first, second] = [x, y].map(standardiseWithMoments);
  const nu = 1 / Math.max(0.02, extrapolateTailIndex(toPolarCoordinates(first.values, second.values).radii));
  const [originX, originY] = fitSkewT(first.values, second.values);
  const { radii, angles } = toPolarCoordinates(
    first.values.map((u) => u - originX),
    second.values.map((v) => v - originY),
  );
  const logCdf = createLogStudentCdf(nu + 2);
  const createDensity = ([angle, slantX, slantY, logRatio]: Float64Array): LogDensity => {
    const [rho, ratio] = [Math.tanh(angle), Math.exp(logRatio)];
    const computeQuadraticForm = (u: number, v: number): number =>
      (u * u - 2 * rho * u * v * ratio + (v * ratio) ** 2) / (1 - rho * rho);
    // The skewing factors of opposite directions add up to 1, so half the circle gives the whole mass without them.
    const computeAngularDensity = (direction: number): number =>
      computeQuadraticForm(Math.cos(direction), Math.sin(direction)) ** (-nu / 2 - 1);
    const logMass = Math.log(
      integrate(rule, computeAngularDensity, 0, Math.PI / 2) +
        integrate(rule, computeAngularDensity, Math.PI / 2, Math.PI),
    );
    return (u, v) =>
      logCdf((slantX * u + slantY * v * ratio) * Math.sqrt((nu + 2) / computeQuadraticForm(u, v))) -
      (nu / 2 + 1) * Math.log(computeQuadraticForm(u, v)) -
      logMass;
  };
  const threshold = radii.slice().sort()[Math.floor((1 - directionShare) * radii.length)];
  const outer = angles.filter((_, t) => radii[t] >= threshold);
  const density = createDensity(
    fitDensity(
      createDensity,
      [...buildShapeParameters(x, y), createParameter(0, 3)],
      outer.map(Math.cos),
      outer.map(Math.sin),
    ),
  );
  const computeMass = (from: number, to: number, getInverseRadius: (direction: number) => number): number =>
    integrate(
      rule,
      (direction) => Math.exp(density(Math.cos(direction), Math.sin(direction))) * getInverseRadius(direction) ** nu,
      from,
      to,
    );
  const inDistress = computeMass(-Math.PI / 2, 0, Math.cos) + computeMass(0, Math.PI / 2, Math.cos);
  const slope = findLossLevel(
    (c) =>
      computeMass(0, Math.atan(c), (direction) => Math.sin(direction) / c) +
      computeMass(Math.atan(c), Math.PI / 2, Math.cos) -
      probability * inDistress,
  );
  return (distress) =>
    second.centre + second.scale * (originY + slope * ((distress - first.centre) / first.scale - originX));
}
