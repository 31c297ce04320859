/** A monotone map from a standard normal score u to one coordinate x, with its own skewness and tails. */
import { cholesky, solveVector } from '../../../numerics/linear-algebra/cholesky.ts';
import { normalQuantile } from '../../../numerics/distributions/distributions.ts';
import { buildMatrix, columnMatrix, crossProduct } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, standardDeviation } from '../../../numerics/statistics.ts';

/**
 * x = centre + scale · u (1 + c |u|), where c is the curvature on u's side of zero. A positive c gives an exponential
 * tail, as a logit has. With a negative c the map continues linearly once its slope has fallen to `minSlope`.
 */
export interface MarginalMap {
  readonly centre: number;
  readonly scale: number;
  readonly lowerCurvature: number;
  readonly upperCurvature: number;
}

/** Relative to `scale`. */
const minSlope = 0.6;
const maxCurvature = 1;

/** The |u| beyond which the map is linear. */
const getLinearLimit = (curvature: number): number => (curvature < 0 ? (minSlope - 1) / (2 * curvature) : Infinity);

export function mapScoreToValue(map: MarginalMap, score: number): number {
  const curvature = score < 0 ? map.lowerCurvature : map.upperCurvature;
  const size = Math.abs(score);
  const curved = Math.min(size, getLinearLimit(curvature));
  return map.centre + Math.sign(score) * map.scale * (curved * (1 + curvature * curved) + minSlope * (size - curved));
}

export function mapValueToScore(map: MarginalMap, value: number): number {
  const curvature = value < map.centre ? map.lowerCurvature : map.upperCurvature;
  const size = Math.abs(value - map.centre) / map.scale;
  const curved = Math.min(size, (getLinearLimit(curvature) * (1 + minSlope)) / 2);
  const root = (2 * curved) / (1 + Math.sqrt(1 + 4 * curvature * curved));
  return Math.sign(value - map.centre) * (root + (size - curved) / minSlope);
}

/** dx/du */
export function computeSlope(map: MarginalMap, score: number): number {
  const curvature = score < 0 ? map.lowerCurvature : map.upperCurvature;
  return map.scale * Math.max(minSlope, 1 + 2 * curvature * Math.abs(score));
}

const quantileCount = 200;
const probabilities = Array.from({ length: quantileCount }, (_, i) => (i + 0.5) / quantileCount);
const regressors = buildMatrix(quantileCount, 4, (i, j) => {
  const score = normalQuantile(probabilities[i]);
  return [1, score, score < 0 ? -score * score : 0, score > 0 ? score * score : 0][j];
});

/**
 * Regresses the draws' quantiles on the normal's, with a ridge penalty on the two curvatures.
 * @param effectiveSize Of `draws`, which must not all be equal. The smaller it is, the nearer the map is to linear.
 */
export function fitMarginalMap(draws: Float64Array, effectiveSize: number): MarginalMap {
  const sorted = draws.toSorted();
  const quantiles = Float64Array.from(probabilities, (probability) => sorted[Math.floor(probability * sorted.length)]);
  const gram = crossProduct(regressors);
  for (const j of [2, 3]) gram.data[5 * j] += (20 * quantileCount) / effectiveSize;
  const factor = cholesky(gram);
  const sd = standardDeviation(draws);
  if (!factor) return { centre: mean(draws), scale: sd, lowerCurvature: 0, upperCurvature: 0 };
  const [centre, slope, lower, upper] = solveVector(factor, crossProduct(regressors, columnMatrix(quantiles)).data);
  const scale = Math.max(slope, sd / 4);
  const limit = (coefficient: number): number => Math.min(maxCurvature, coefficient / scale);
  return { centre, scale, lowerCurvature: limit(lower), upperCurvature: limit(upper) };
}
