/**
 * Stock and Watson's (2007) unobserved-components model with stochastic volatility, with outliers as in their 2016 paper:
 *
 *     y(t) = τ(t) + ε(t),   τ(t) = τ(t − 1) + η(t),   Var η = q,   Var ε = r + (o² − 1)(r + q)
 *
 * log r and log q are random walks, and o is an outlier's scale, which is 1 in most periods.
 *
 * It has no constant parameter to estimate, and a forecast needs only the last period's filtered distribution. A particle
 * filter over the two variances, each with its own Kalman filter for τ, gives that without a Markov chain (Shephard 2015).
 */
import { zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { drawNormalMatrix } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';

export interface TrendVolatilityModel {
  /** The standard deviation of each step in log r and log q. */
  readonly volatilityStep: number;
  /** The median of r and of q in the first period. Their logarithms have a standard deviation of `initialLogDeviation`. */
  readonly initialVariance: number;
  /** The probability of each of `outlierScales`, in row t. */
  getOutlierProbabilities(t: number): readonly number[];
}

export const outlierScales = [1, 4, 20];
export const initialLogDeviation = 1.5;
/** r and q stay above this share of `initialVariance`, so that a run of equal values cannot drive them to zero. */
const minVarianceShare = 1e-4;

/** Each row is one equally likely particle: the mean and variance of τ, then r and q. */
type Particles = Matrix;
const [meanField, varianceField, noiseField, stepField, fieldCount] = [0, 1, 2, 3, 4];

export interface TrendVolatilityFit {
  readonly particles: Particles;
  /** By row, the filtered mean of o. */
  readonly expectedOutliers: Float64Array;
  /** The effective number of particles in the last observed period. */
  readonly effectiveCount: number;
}

/** An outlier is relative to both variances, since r alone is near zero for a smooth series. */
const computeNoiseVariance = (noise: number, step: number, scale: number): number =>
  noise + (scale * scale - 1) * (noise + step);

function drawIndex(weights: ArrayLike<number>, position: number): number {
  let index = 0;
  for (let total = weights[0]; total < position && index < weights.length - 1; total += weights[index]) index++;
  return index;
}

/** Systematic resampling. @param total The sum of `weights`. */
function resample(from: Float64Array, to: Float64Array, weights: Float64Array, total: number, random: Random): void {
  const [spacing, offset] = [total / weights.length, random.uniform()];
  for (let i = 0, source = 0, covered = weights[0]; i < weights.length; i++) {
    while (covered < (i + offset) * spacing && source < weights.length - 1) covered += weights[++source];
    for (let k = 0; k < fieldCount; k++) to[i * fieldCount + k] = from[source * fieldCount + k];
  }
}

/** @param values NaN is missing. The first is observed, and τ is diffuse before it. */
export function filterTrendVolatility(
  values: Float64Array,
  model: TrendVolatilityModel,
  particleCount: number,
  random: Random,
): TrendVolatilityFit {
  const { volatilityStep, initialVariance } = model;
  const minVariance = minVarianceShare * initialVariance;
  let [data, spare] = [0, 1].map(() => new Float64Array(particleCount * fieldCount));
  for (let i = 0; i < data.length; i += fieldCount) {
    const [noise, step] = [0, 1].map(() => initialVariance * Math.exp(initialLogDeviation * random.normal()));
    const scale = outlierScales[drawIndex(model.getOutlierProbabilities(0), random.uniform())];
    data.set([values[0], computeNoiseVariance(noise, step, scale), noise, step], i);
  }
  const [weights, densities] = [new Float64Array(particleCount), new Float64Array(outlierScales.length)];
  const expectedOutliers = new Float64Array(values.length).fill(1);
  let effectiveCount = particleCount;
  for (let t = 1; t < values.length; t++) {
    const probabilities = Float64Array.from(model.getOutlierProbabilities(t));
    const shocks = drawNormalMatrix(particleCount, 2, random).data;
    let total = 0;
    let squares = 0;
    let outlierTotal = 0;
    for (let particle = 0, i = 0; particle < particleCount; particle++, i += fieldCount) {
      const noise = Math.max(minVariance, data[i + noiseField] * Math.exp(volatilityStep * shocks[2 * particle]));
      const step = Math.max(minVariance, data[i + stepField] * Math.exp(volatilityStep * shocks[2 * particle + 1]));
      const variance = data[i + varianceField] + step;
      const error = values[t] - data[i + meanField];
      data[i + noiseField] = noise;
      data[i + stepField] = step;
      data[i + varianceField] = variance;
      if (Number.isNaN(error)) continue;
      let weight = 0;
      for (let k = 0; k < densities.length; k++) {
        const errorVariance = variance + computeNoiseVariance(noise, step, outlierScales[k]);
        // The floor keeps the weights positive, and in the order of the variances, if every density underflows.
        const kernel = Math.max(
          Math.exp((-0.5 * error * error) / errorVariance),
          (1e-120 * errorVariance) / initialVariance,
        );
        weight += densities[k] = probabilities[k] * kernel * Math.sqrt(initialVariance / errorVariance);
      }
      const scale = outlierScales[drawIndex(densities, weight * random.uniform())];
      const gain = variance / (variance + computeNoiseVariance(noise, step, scale));
      data[i + meanField] += gain * error;
      data[i + varianceField] = (1 - gain) * variance;
      total += weights[particle] = weight;
      squares += weight * weight;
      outlierTotal += weight * scale;
    }
    if (Number.isNaN(values[t])) continue;
    [effectiveCount, expectedOutliers[t]] = [(total * total) / squares, outlierTotal / total];
    resample(data, spare, weights, total, random);
    [data, spare] = [spare, data];
  }
  return { particles: { rows: particleCount, columns: fieldCount, data }, expectedOutliers, effectiveCount };
}

export interface TrendVolatilityFutures {
  /** The mean of τ, one for each future. */
  readonly means: Float64Array;
  /** By future and horizon: the variance that τ gains (at horizon 1, with its filtered variance), and that of the noise. */
  readonly trendVariances: Matrix;
  readonly noiseVariances: Matrix;
}

/**
 * Futures of the variances, from evenly spaced particles. Given one of them, y is normal. They hold no outlier of the
 * largest scale, whose exponential would dominate the mean of a level or a growth rate.
 */
export function drawVolatilityFutures(
  { data, rows }: Particles,
  model: TrendVolatilityModel,
  { count, horizon }: { readonly count: number; readonly horizon: number },
  random: Random,
): TrendVolatilityFutures {
  const [trendVariances, noiseVariances] = [zeros(count, horizon), zeros(count, horizon)];
  const [ordinary, moderate, extreme] = model.getOutlierProbabilities(Infinity);
  const probabilities = [ordinary + extreme, moderate];
  const means = new Float64Array(count).map((_, future) => {
    const i = fieldCount * Math.floor(((future + 0.5) * rows) / count);
    let [noise, step] = [data[i + noiseField], data[i + stepField]];
    for (let h = 0; h < horizon; h++) {
      noise *= Math.exp(model.volatilityStep * random.normal());
      step *= Math.exp(model.volatilityStep * random.normal());
      trendVariances.data[future * horizon + h] = step + (h === 0 ? data[i + varianceField] : 0);
      noiseVariances.data[future * horizon + h] = computeNoiseVariance(
        noise,
        step,
        outlierScales[drawIndex(probabilities, random.uniform())],
      );
    }
    return data[i + meanField];
  });
  return { means, trendVariances, noiseVariances };
}
