/**
 * Extreme-value CoVaR (Nolde, Zhou and Zhou 2025): the loss of Y that is exceeded with probability p₂ on the days when
 * X is among its worst p₁. Losses are positive here, and independent over time.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { normalQuantile } from '../../../numerics/distributions/distributions.ts';
import { findPositiveRoot } from '../../../numerics/optimization/roots.ts';
import { mean, quantiles, range } from '../../../numerics/statistics.ts';
import { estimateHillTail, computeWeissmanQuantile } from '../hill.ts';
import { fitLimitCovar, estimateParametricCovar } from './skew-t-benchmarks.ts';
import {
  computeEmpiricalTailMoments,
  evaluateEmpiricalSection,
  computeMinTailDependence,
  buildEmpiricalTailCopula,
  type Margin,
} from './tail-copula.ts';
import { tailFitters, type FittedTail } from './tail-families.ts';

export type Family = keyof typeof tailFitters | 'empirical';
export type CovarMethod = Family | 'skew-t' | 'skew-t-limit';

export interface CovarSettings {
  /** p₁ */
  readonly distress: number;
  /** p₂ */
  readonly tail: number;
  /** m, the days from which dependence is estimated. Default: the family's share. */
  readonly jointCount?: number;
  /** k₁, for Hill's estimate. */
  readonly indexCount: number;
  /** k₂, for Weissman's quantile; of several, the one with the lowest score in the sample. */
  readonly quantileCounts: readonly number[];
}

/** m/n, from Table 1. The paper gives none for the empirical function. */
const jointShares: Record<Family, number> = {
  logistic: 0.09,
  'husler-reiss': 0.14,
  'asymmetric-logistic': 0.08,
  t: 0.03,
  empirical: 0.09,
};
const screeningShare = 0.05;

/** 200, 210, …, 300 of 3,000 days, in proportion. */
export const listCandidateTailCounts = (days: number): number[] =>
  range(20, 30).map((step) => Math.round((step * days) / 300));

export interface Dependence {
  /** R̂(1, 1) */
  readonly coefficient: number;
  readonly count: number;
  /** Below this, the method does not apply. */
  readonly least: number;
}

/** On the same m for every family, so that whether there is tail dependence does not depend on the family. */
export function estimateTailDependence(x: Margin, y: Margin, jointCount?: number): Dependence {
  const days = x.values.length;
  const count = jointCount ?? Math.round(screeningShare * days);
  return {
    coefficient: evaluateEmpiricalSection(buildEmpiricalTailCopula(x, y, count), 1),
    count,
    least: computeMinTailDependence(count, days),
  };
}

function createNoDependenceError(message: string): AnalysisError {
  return new AnalysisError({
    code: 'no-tail-dependence',
    message,
    remedy:
      'Extreme-value CoVaR applies only to series whose worst days coincide. Check that their dates match, and that both lose in the same direction.',
  });
}

/** @throws {AnalysisError} `no-tail-dependence` */
export function requireDependence({ coefficient, count, least }: Dependence): void {
  if (coefficient >= least) return;
  throw createNoDependenceError(
    `There is no significant tail dependence: of the ${count} largest losses of each series, ${Math.round(coefficient * count)} fall on the same days, and at least ${Math.ceil(least * count)} are required.`,
  );
}

/** The mean of S(r, y) = (p₂ − 1{y > r}) r + 1{y > r} y over days of distress is least at the true CoVaR. */
export function computeCovarScore(forecast: number, loss: number, tail: number): number {
  return tail * forecast + Math.max(0, loss - forecast);
}

export const computeEmpiricalValueAtRisk = (x: Margin, probability: number): number =>
  quantiles(x.ascending, [1 - probability])[0];

/** Weissman's quantile, with the index from k₁ losses and the threshold from k₂. */
function computeTailQuantile({ ascending }: Margin, index: number, count: number, probability: number): number {
  return computeWeissmanQuantile({ ...estimateHillTail(ascending, count), index }, probability);
}

function selectQuantileCount(
  x: Margin,
  y: Margin,
  { distress, tail, quantileCounts }: CovarSettings,
  computeCovar: (count: number) => number,
): number {
  if (quantileCounts.length === 1) return quantileCounts[0];
  const limit = computeEmpiricalValueAtRisk(x, distress);
  const losses = y.values.filter((_, day) => x.values[day] > limit);
  const scores = quantileCounts
    .map(computeCovar)
    .map((covar) => mean(losses.map((loss) => computeCovarScore(covar, loss, tail))));
  // The score is flat between two losses if `tail` × the days of distress is a whole number, as it is by default. The
  // first of the tied counts is taken, so that rounding error does not choose.
  const minScore = Math.min(...scores);
  return quantileCounts[
    Math.max(
      0,
      scores.findIndex((score) => score - minScore <= 1e-12 * Math.abs(minScore)),
    )
  ];
}

export interface CovarFit {
  readonly covar: number;
  /** Y's own quantile at p₂. */
  readonly valueAtRisk: number;
  /** 95%, by Theorem 3.2 without its bias. It leaves out the error in the dependence. */
  readonly interval: readonly [number, number];
  /** η: CoVaR is Y's own quantile at p₂ η. */
  readonly adjustment: number;
  /** γ of Y. */
  readonly index: number;
  readonly jointCount: number;
  readonly quantileCount: number;
  /** Absent for the empirical function. */
  readonly fitted?: FittedTail;
}

const maxSectionArgument = 1e6;

/** The s at which R(1, s) = p₂, eq. 2.12. R(1, s) ≤ s, so s ≥ p₂. */
export function findSectionRoot({ tail }: Pick<FittedTail, 'tail'>, probability: number): number {
  if (tail(1, maxSectionArgument) > probability)
    return findPositiveRoot((s) => probability - tail(1, s), probability, maxSectionArgument, 36);
  throw createNoDependenceError(
    `The fitted tail dependence is too weak: the limit of R(1, s) is ${tail(1, maxSectionArgument).toPrecision(3)}, which does not exceed tail=${probability}.`,
  );
}

/** Eq. 2.6: CoVaR = η^(−γ) Q(p₂), where η = s p₁/p₂. */
export function fitCovar(x: Margin, y: Margin, family: Family, settings: CovarSettings): CovarFit {
  const { distress, tail, indexCount } = settings;
  const days = x.values.length;
  const { index } = estimateHillTail(y.ascending, indexCount);
  const jointCount = settings.jointCount ?? Math.round(jointShares[family] * days);
  const copula = buildEmpiricalTailCopula(x, y, jointCount);
  const fitted = family === 'empirical' ? undefined : tailFitters[family](computeEmpiricalTailMoments(copula), index);
  const root = fitted ? findSectionRoot(fitted, tail) : copula.points.at(Math.ceil(jointCount * tail - 1e-9) - 1)?.[1];
  if (root === undefined)
    throw createNoDependenceError(
      `The empirical tail copula is undefined at jointCount=${jointCount} and tail=${tail}: too many of the largest losses are tied.`,
    );
  const computeCovar = (count: number): number => computeTailQuantile(y, index, count, root * distress);
  const quantileCount = selectQuantileCount(x, y, settings, computeCovar);
  const covar = computeCovar(quantileCount);
  const error =
    index * Math.sqrt(1 / quantileCount + Math.log(quantileCount / (days * distress * tail)) ** 2 / indexCount);
  const factor = Math.exp(normalQuantile(0.975) * error);
  return {
    covar,
    valueAtRisk: computeTailQuantile(y, index, quantileCount, tail),
    interval: [covar / factor, covar * factor],
    adjustment: (root * distress) / tail,
    index,
    jointCount,
    quantileCount,
    fitted,
  };
}

/**
 * @param modelledDistress X's quantile at p₁ under the distribution of its filter, which the skew-t benchmark
 * conditions on.
 */
export function estimateCovarByMethod(
  method: CovarMethod,
  x: Margin,
  y: Margin,
  settings: CovarSettings,
  modelledDistress: number,
): number {
  const { distress, tail, indexCount } = settings;
  if (method === 'skew-t') return estimateParametricCovar(x.values, y.values, modelledDistress, distress * tail);
  if (method !== 'skew-t-limit') return fitCovar(x, y, method, settings).covar;
  const [covarFrom, { index }] = [fitLimitCovar(x.values, y.values, tail), estimateHillTail(x.ascending, indexCount)];
  const computeCovar = (count: number): number => covarFrom(computeTailQuantile(x, index, count, distress));
  return computeCovar(selectQuantileCount(x, y, settings, computeCovar));
}
