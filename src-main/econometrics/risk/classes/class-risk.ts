/** Value at risk and expected shortfall of one unit over a full period, from the three steps. */
import { logistic } from '../../regression/binary-model.ts';
import { at, dot } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, standardDeviation, sum } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import type { TailRisk } from '../error-distributions.ts';
import { paretoExcessQuantile, paretoTailMean, type ParetoDistribution } from '../generalised-pareto.ts';
import { predictParetoDistribution } from './pareto-regression.ts';
import { exceedsThreshold } from './threshold.ts';
import type { Portfolio, ThreeSteps } from './three-steps.ts';

export interface RiskClass {
  /** A row like those of the portfolio's cells. */
  readonly x: Float64Array;
  /** The units of the same categories, and those of them with a loss, from the smallest loss up. */
  readonly units: Int32Array;
  readonly positive: Int32Array;
  /** For each of `positive`, its kernel weight in the numeric predictors; 1 if there are none. */
  readonly closeness: Float64Array;
}

/** @param numeric The columns that are no dummies. Their kernel is Gaussian, of bandwidth 1.06 sd ñ^(−1/(4 + d)). */
export function buildRiskClass(data: Portfolio, x: Float64Array, numeric: readonly number[]): RiskClass {
  const { cells, cellOf } = data;
  const isSameCategory = Array.from({ length: cells.rows }, (_, cell) =>
    x.every((value, j) => value === at(cells, cell, j) || numeric.includes(j)),
  );
  const positive = data.positive.filter((unit) => isSameCategory[cellOf[unit]]);
  const distances = new Float64Array(positive.length);
  for (const j of numeric) {
    const sd = standardDeviation(Array.from(data.positive, (unit) => at(cells, cellOf[unit], j)));
    const bandwidth = 1.06 * sd * data.positive.length ** (-1 / (4 + numeric.length));
    positive.forEach((unit, i) => (distances[i] += ((at(cells, cellOf[unit], j) - x[j]) / bandwidth) ** 2));
  }
  const units = cellOf.map((_, unit) => unit).filter((unit) => isSameCategory[cellOf[unit]]);
  return { x, units, positive, closeness: distances.map((distance) => Math.exp(-distance / 2)) };
}

export interface ClassDistribution extends ParetoDistribution {
  /** 1 − p(x) */
  readonly lossProbability: number;
  readonly threshold: number;
  readonly thresholdLevel: number;
}

export function computeClassDistribution({ uses }: Portfolio, fit: ThreeSteps, x: Float64Array): ClassDistribution {
  const { occurrence, thresholdLevel } = fit;
  return {
    lossProbability: occurrence ? logistic(dot(pickElements(x, uses.probability), occurrence.coefficients)) : 1,
    threshold: Math.exp(dot(pickElements(x, uses.threshold), fit.threshold)),
    thresholdLevel,
    ...predictParetoDistribution(fit.tail, pickElements(x, uses.scale), pickElements(x, uses.shape)),
  };
}

/** α* = (α − p)/(1 − p): the level among the positive losses that is α among all units. */
export function computeAdjustedLevel({ lossProbability }: ClassDistribution, level: number): number {
  return 1 - (1 - level) / lossProbability;
}

/**
 * Equations 11 and 12 from α* = α₀ up, and Remark 1 below it, where the class's own losses estimate the distribution up
 * to the threshold; NaN if it has none. The tail's integral is divided by 1 − α*: the paper's 1 − α overstates the
 * shortfall by 1/(1 − p). The shortfall is infinite from a shape of 1.
 */
export function computeClassRisk(
  distribution: ClassDistribution,
  level: number,
  classLosses: { readonly losses: Float64Array; readonly weights: Float64Array },
): TailRisk {
  const { threshold, thresholdLevel } = distribution;
  const adjusted = computeAdjustedLevel(distribution, level);
  if (adjusted >= thresholdLevel) {
    const excess = paretoExcessQuantile(distribution, (1 - adjusted) / (1 - thresholdLevel));
    return { valueAtRisk: threshold + excess, shortfall: threshold + paretoTailMean(distribution, excess) };
  }
  const { losses, weights } = classLosses;
  const total = sum(weights);
  if (!(total > 0)) return { valueAtRisk: adjusted > 0 ? NaN : 0, shortfall: NaN };
  let cumulativeWeight = 0;
  const position = weights.findIndex((weight) => (cumulativeWeight += weight) >= adjusted * total);
  const valueAtRisk = adjusted > 0 ? Math.min(losses[position], threshold) : 0;
  const between = weights.map((weight, i) =>
    exceedsThreshold(losses[i], valueAtRisk) && !exceedsThreshold(losses[i], threshold) ? weight : 0,
  );
  const body = sum(between) > 0 ? dot(between, losses) / sum(between) : (valueAtRisk + threshold) / 2;
  const beyond = (1 - thresholdLevel) * (threshold + paretoTailMean(distribution, 0));
  return { valueAtRisk, shortfall: ((thresholdLevel - Math.max(adjusted, 0)) * body + beyond) / (1 - adjusted) };
}

/**
 * The interpolated quantile of a class's losses, zeros included, and the mean of those above it. If the quantile is 0,
 * zeros fill the rest of the tail.
 */
export function computeNaiveRisk(losses: Float64Array, level: number): TailRisk {
  const [valueAtRisk] = quantiles(losses, [level]);
  if (valueAtRisk === 0) return { valueAtRisk, shortfall: mean(losses) / (1 - level) };
  return { valueAtRisk, shortfall: mean(losses.filter((loss) => loss > valueAtRisk)) };
}
