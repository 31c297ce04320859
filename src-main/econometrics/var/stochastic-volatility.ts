/**
 * The scale of an innovation as exp(s(t)) · o(t), where s is a persistent AR(1) around zero and o is an outlier's
 * scale: 1 in most periods, and otherwise drawn from a Pareto distribution (after Stock and Watson 2016).
 *
 * Given everything else, the log likelihood of a scale d is −a log d − b / (2 d²) − c / d in each period.
 */
import { buildMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { drawNormalMatrix } from '../../numerics/random/normal-matrix.ts';
import type { Random } from '../../numerics/random/random.ts';

export interface VolatilityPrior {
  /** The AR(1) coefficient of s. */
  readonly persistence: number;
  /** The inverse gamma distribution of the variance of the innovations to s. */
  readonly stepVariance: { readonly shape: number; readonly scale: number };
  /** The beta distribution of an outlier's probability. */
  readonly outlierCounts: { readonly outliers: number; readonly others: number };
}

/** The state of one scale's process. Samplers change it in place. */
export interface VolatilityProcess {
  /** s(t) */
  readonly logScales: Float64Array;
  /** o(t) */
  readonly outliers: Float64Array;
  stepVariance: number;
  outlierProbability: number;
}

export interface ScaleLikelihood {
  /** a: the number of series that share the scale. */
  readonly dimension: number;
  /** b and c, by period. */
  readonly squares: Float64Array;
  readonly crossTerms: Float64Array;
  /** The expected information about s(t), which only shapes the proposals. */
  readonly information: number;
}

/** What a posterior draw's future volatility depends on: one process for each series, or one for all. */
export interface VolatilityForecastState {
  readonly persistence: number;
  readonly processes: readonly { logScale: number; stepVariance: number; outlierProbability: number }[];
}

/** An outlier's scale has a density proportional to o⁻³ between these. April 2020 needs more than 100. */
const [minOutlier, maxOutlier] = [2, 200];
const outlierMass = minOutlier ** -2 - maxOutlier ** -2;
const logOutlierRange = Math.log(maxOutlier / minOutlier);
const [minBlockLength, maxBlockLength] = [4, 32];

/** A half-life of nine years, steps of about 10% a quarter, and one outlier in ten years. */
export function createVolatilityPrior(rowsPerYear: number): VolatilityPrior {
  const quarters = 4 / rowsPerYear;
  return {
    persistence: 0.98 ** quarters,
    stepVariance: { shape: 10, scale: 0.09 * quarters },
    outlierCounts: { outliers: 1, others: 10 * rowsPerYear - 1 },
  };
}

/** A process at its prior means. @param scales Those that are large enough start as outliers. */
export function createVolatilityProcess(prior: VolatilityPrior, scales: Float64Array): VolatilityProcess {
  const { stepVariance, outlierCounts } = prior;
  return {
    logScales: new Float64Array(scales.length),
    outliers: scales.map((scale) => (scale > minOutlier ? Math.min(scale, maxOutlier) : 1)),
    stepVariance: stepVariance.scale / (stepVariance.shape - 1),
    outlierProbability: outlierCounts.outliers / (outlierCounts.outliers + outlierCounts.others),
  };
}

function drawOutlier(probability: number, random: Random): number {
  return random.uniform() < probability ? (minOutlier ** -2 - outlierMass * random.uniform()) ** -0.5 : 1;
}

/** Element t of the AR(1)'s precision matrix times `values`, for innovations of unit variance. */
function applyPrecision(values: Float64Array, t: number, persistence: number): number {
  const [before, after] = [t > 0 ? values[t - 1] : 0, t < values.length - 1 ? values[t + 1] : 0];
  return getPrecisionDiagonal(t, values.length, persistence) * values[t] - persistence * (before + after);
}

function getPrecisionDiagonal(t: number, length: number, persistence: number): number {
  return t > 0 && t < length - 1 ? 1 + persistence * persistence : 1;
}

/** The sum of the squared innovations of s + `shift`, the first from the stationary distribution. */
export function sumSquaredSteps(logScales: Float64Array, persistence: number, shift = 0): number {
  let total = (1 - persistence * persistence) * (logScales[0] + shift) ** 2;
  for (let t = 1; t < logScales.length; t++) {
    const step = logScales[t] + shift - persistence * (logScales[t - 1] + shift);
    total += step * step;
  }
  return total;
}

/**
 * An independence step for each o(t), which proposes 1 or a log-uniform scale. A scale that many series share is known
 * too precisely for that, so there half of the steps move s(t) the opposite way and leave the likelihood unchanged.
 */
function updateOutliers(
  { logScales, outliers, stepVariance, outlierProbability }: VolatilityProcess,
  { dimension, squares, crossTerms }: ScaleLikelihood,
  persistence: number,
  random: Random,
): void {
  const odds = ((outlierProbability / (1 - outlierProbability)) * 2 * logOutlierRange) / outlierMass;
  for (let t = 0; t < outliers.length; t++) {
    const [current, position] = [outliers[t], 2 * random.uniform() - 1];
    if (position < 0 && current === 1) continue;
    const proposed = position < 0 ? 1 : minOutlier * Math.exp(position * logOutlierRange);
    const change = Math.log(proposed / current);
    const priorRatio = (proposed === 1 ? 1 : odds / proposed ** 2) / (current === 1 ? 1 : odds / current ** 2);
    const isOffset = dimension > 1 && random.uniform() < 0.5;
    let logRatio: number;
    if (isOffset) {
      const diagonal = getPrecisionDiagonal(t, outliers.length, persistence);
      logRatio = (change * (applyPrecision(logScales, t, persistence) - 0.5 * change * diagonal)) / stepVariance;
    } else {
      const inverse = Math.exp(-logScales[t]);
      const [before, after] = [inverse / current, inverse / proposed];
      logRatio = (before - after) * (0.5 * squares[t] * (before + after) + crossTerms[t]) - dimension * change;
    }
    if (!(random.uniform() < priorRatio * Math.exp(logRatio))) continue;
    outliers[t] = proposed;
    if (isOffset) logScales[t] -= change;
  }
}

/**
 * Metropolis–Hastings steps for blocks of s of random lengths. Each proposal is one step of Fisher scoring plus normal
 * noise, with the tridiagonal precision L L′ of the prior plus the expected information.
 * @param isWarmingUp Accept every proposal, with bounded steps: far from the mode the exact ratio would reject all.
 */
function updateLogScales(
  { logScales, outliers, stepVariance }: VolatilityProcess,
  { dimension, squares, crossTerms, information }: ScaleLikelihood,
  { persistence, isWarmingUp }: { persistence: number; isWarmingUp: boolean },
  random: Random,
): void {
  const count = logScales.length;
  const noise = drawNormalMatrix(1, count, random).data;
  const [pivots, forward, backward, previous] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const link = -persistence / stepVariance;
  /** Writes L⁻¹ times the gradient to `whitened`, and returns the terms of the log posterior that the block changes. */
  const evaluateBlock = (start: number, end: number, whitened: Float64Array): number => {
    let total = start > 0 ? -0.5 * link * logScales[start - 1] * logScales[start] : 0;
    if (end < count) total -= 0.5 * link * logScales[end - 1] * logScales[end];
    for (let t = start; t < end; t++) {
      const inverse = Math.exp(-logScales[t]) / outliers[t];
      const [square, cross] = [squares[t] * inverse * inverse, crossTerms[t] * inverse];
      const pull = applyPrecision(logScales, t, persistence) / stepVariance;
      total -= (dimension + 0.5 * pull) * logScales[t] + 0.5 * square + cross;
      const carried = t > start ? (link / pivots[t - 1]) * whitened[t - 1] : 0;
      whitened[t] = (square + cross - dimension - pull - carried) / pivots[t];
    }
    return total;
  };
  for (let start = 0, end: number; start < count; start = end) {
    end = Math.min(count, start + minBlockLength + random.integer(maxBlockLength - minBlockLength + 1));
    for (let t = start; t < end; t++) {
      const diagonal = getPrecisionDiagonal(t, count, persistence) / stepVariance + information;
      pivots[t] = Math.sqrt(t > start ? diagonal - (link / pivots[t - 1]) ** 2 : diagonal);
    }
    let logRatio = -evaluateBlock(start, end, forward);
    for (let t = end - 1, step = 0; t >= start; t--) {
      step = (forward[t] + noise[t] - (link / pivots[t]) * step) / pivots[t];
      previous[t] = logScales[t];
      logScales[t] += isWarmingUp ? Math.max(-0.3, Math.min(0.3, step)) : step;
    }
    if (isWarmingUp) continue;
    logRatio += evaluateBlock(start, end, backward);
    for (let t = start; t < end; t++) logRatio += 0.5 * (noise[t] ** 2 - (forward[t] + noise[t] + backward[t]) ** 2);
    if (!(random.uniform() < Math.exp(logRatio))) for (let t = start; t < end; t++) logScales[t] = previous[t];
  }
}

/** A Gibbs draw given s, interwoven with a step that rescales s with it (Kastner and Frühwirth-Schnatter 2014). */
function updateStepVariance(
  process: VolatilityProcess,
  { dimension, squares, crossTerms, information }: ScaleLikelihood,
  { persistence, stepVariance: { shape, scale } }: VolatilityPrior,
  random: Random,
): void {
  const { logScales, outliers } = process;
  const count = logScales.length;
  process.stepVariance = (scale + 0.5 * sumSquaredSteps(logScales, persistence)) / random.gamma(shape + count / 2);
  const logFactor = (random.normal() * 2) / Math.sqrt(4 * shape + 0.1 * count * information);
  const factor = Math.exp(logFactor);
  let logRatio = -2 * shape * logFactor - (scale / process.stepVariance) * (factor ** -2 - 1);
  for (let t = 0; t < count; t++) {
    const [before, after] = [Math.exp(-logScales[t]) / outliers[t], Math.exp(-factor * logScales[t]) / outliers[t]];
    logRatio += (before - after) * (0.5 * squares[t] * (before + after) + crossTerms[t]);
    logRatio -= dimension * (factor - 1) * logScales[t];
  }
  if (!(random.uniform() < Math.exp(logRatio))) return;
  process.stepVariance *= factor * factor;
  for (let t = 0; t < count; t++) logScales[t] *= factor;
}

/** One sweep over the whole process. */
export function updateVolatilityProcess(
  process: VolatilityProcess,
  likelihood: ScaleLikelihood,
  { prior, isWarmingUp }: { prior: VolatilityPrior; isWarmingUp: boolean },
  random: Random,
): void {
  const { persistence, outlierCounts } = prior;
  updateOutliers(process, likelihood, persistence, random);
  updateLogScales(process, likelihood, { persistence, isWarmingUp }, random);
  updateStepVariance(process, likelihood, prior, random);
  let count = 0;
  for (let t = 0; t < process.outliers.length; t++) if (process.outliers[t] > 1) count++;
  const outliers = random.gamma(outlierCounts.outliers + count);
  process.outlierProbability =
    outliers / (outliers + random.gamma(outlierCounts.others + process.outliers.length - count));
}

/**
 * One future of the innovations' scales, relative to exp(s) in the last period of the sample.
 * @param minOutliers A lower bound on o(t), with a row for each period and a column for each series.
 * @param edgeRowCount No outlier is drawn in this many first periods, which are partly observed.
 */
export function drawFutureScales(
  { persistence, processes }: VolatilityForecastState,
  minOutliers: Matrix,
  edgeRowCount: number,
  random: Random,
): Matrix {
  const { rows, columns, data } = minOutliers;
  const logScales = processes.map(({ logScale }) => logScale);
  const outliers = processes.map(() => 1);
  return buildMatrix(rows, columns, (t, j) => {
    if (j < processes.length) {
      logScales[j] = persistence * logScales[j] + Math.sqrt(processes[j].stepVariance) * random.normal();
      if (t >= edgeRowCount) outliers[j] = drawOutlier(processes[j].outlierProbability, random);
    }
    const i = j % processes.length;
    return Math.exp(logScales[i] - processes[i].logScale) * Math.max(outliers[i], data[t * columns + j]);
  });
}
