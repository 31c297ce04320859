/** Hirano and Wright's (2014) rules for choosing among regressions, or weighing them, on one sample. */
import { range, sum } from '../../../numerics/statistics.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import type { RangeRegression } from './range-regression.ts';

export type SubsetRule =
  | 'all'
  | 'none'
  | 'james-stein'
  | 'aic'
  | 'bic'
  | 'mallows'
  | 'leave-one-out'
  | 'out-of-sample'
  | 'split-sample'
  | 'bates-granger';

export interface SubsetSettings {
  readonly rule: SubsetRule;
  /** Weigh the models by the criterion, in place of choosing one. */
  readonly combine: boolean;
  /** π */
  readonly split: number;
}

export interface Candidates {
  /** The number of leading columns that are in every model. */
  readonly fixed: number;
  /** The columns of each model, the fixed ones included; smaller models first. */
  readonly models: readonly (readonly number[])[];
  readonly horizon: number;
}

export interface Estimate {
  readonly coefficients: Float64Array;
  /** By column: the weight of the models that hold it. */
  readonly inclusion: Float64Array;
}

/** All 2ᵏ subsets of 0 to k − 1, smaller ones first so that ties go to them. */
export function listAllSubsets(count: number): number[][] {
  const items = range(0, count - 1);
  return range(0, 2 ** count - 1)
    .map((bits) => items.filter((item) => (bits >> item) & 1))
    .sort((a, b) => a.length - b.length);
}

/** All weight on the minimum criterion; or, if combining, in proportion to exp(−criterion / 2). */
function computeCriterionWeights(criteria: readonly number[], combine: boolean): number[] {
  const best = findMinIndex(criteria);
  return normaliseWeights(
    criteria.map((value, g) => (combine ? Math.exp((criteria[best] - value) / 2) : Number(g === best))),
  );
}

function normaliseWeights(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Σ (ŷ² − 2 b′z) over the rows from `first` on: the squared out-of-sample errors, less the Σ y² that all models share. */
function computeOutOfSampleLoss(
  regression: RangeRegression,
  columns: readonly number[],
  first: number,
  horizon: number,
): number {
  let total = 0;
  for (let t = first; t < regression.x.rows; t++) {
    regression.fit(0, t - horizon + 1, columns);
    total += regression.predict(regression.x.data, t) ** 2 - 2 * regression.predict(regression.scores, t);
  }
  return total;
}

function computeLeaveOneOutLoss(regression: RangeRegression, columns: readonly number[]): number {
  const { x, y, equations } = regression;
  regression.fit(0, x.rows, columns);
  const computeLeverageComplement = (t: number): number =>
    Math.max(1e-8, 1 - equations.computeLeverage(columns.map((j) => x.data[t * x.columns + j])));
  return sum(y.map((value, t) => ((value - regression.predict(x.data, t)) / computeLeverageComplement(t)) ** 2));
}

function computeModelWeights(
  regression: RangeRegression,
  { models, horizon }: Candidates,
  settings: SubsetSettings,
  variance: number,
  hasY: boolean,
): number[] {
  const n = regression.x.rows;
  const first = Math.floor(settings.split * n);
  const computeCriterion = (end: number, columns: readonly number[], penalty: number): number => {
    const squares = regression.computeResidualSquares(0, end, columns);
    const misfit =
      hasY && settings.rule !== 'mallows'
        ? end * Math.log(Math.max(squares, Number.MIN_VALUE))
        : -regression.equations.explained / variance;
    return misfit + penalty * columns.length;
  };
  const criteria = models.map((columns) => {
    if (settings.rule === 'out-of-sample' || settings.rule === 'bates-granger')
      return (2 * computeOutOfSampleLoss(regression, columns, first, horizon)) / variance;
    if (settings.rule === 'leave-one-out') return computeLeaveOneOutLoss(regression, columns) / variance;
    return computeCriterion(
      settings.rule === 'split-sample' ? first : n,
      columns,
      settings.rule === 'bic' ? Math.log(n) : 2,
    );
  });
  if (settings.rule !== 'bates-granger') return computeCriterionWeights(criteria, settings.combine);
  // Resampled scores have no Σ y², so the best model's mean squared error is then taken to be the residual variance.
  const level = hasY
    ? (2 * sum(regression.y.subarray(first).map((value) => value ** 2))) / variance
    : 2 * (n - first) - criteria[findMinIndex(criteria)];
  return normaliseWeights(criteria.map((value) => 1 / (value + level)));
}

/** The share of the big model in max(0, 1 − (k − 2) / W), with W the Wald statistic of the k candidates. */
export function computeJamesSteinWeight(candidates: number, wald: number): number {
  return Math.max(0, 1 - (candidates - 2) / wald);
}

/**
 * Undefined if the columns are collinear in a part of the sample that the rule uses.
 * @param scoreVariance s², if the regression's scores are resampled and so do not correspond to its y.
 */
export function applyRule(
  regression: RangeRegression,
  candidates: Candidates,
  settings: SubsetSettings,
  scoreVariance?: number,
): Estimate | undefined {
  const { rows: n, columns: p } = regression.x;
  const { rule } = settings;
  const first = Math.floor(settings.split * n);
  const start = rule === 'split-sample' ? first : 0;
  const firstEnd =
    rule === 'split-sample'
      ? first
      : rule === 'out-of-sample' || rule === 'bates-granger'
        ? first - candidates.horizon + 1
        : n;
  const variance = scoreVariance ?? regression.computeResidualSquares(0, n) / (n - p);
  if (firstEnd <= p || !regression.fit(0, firstEnd) || !regression.fit(start, n) || !(variance > 0)) return undefined;
  let { models } = candidates;
  let weights: number[];
  if (rule === 'all' || rule === 'none' || rule === 'james-stein') {
    models = [range(0, candidates.fixed - 1), range(0, p - 1)];
    const wald = regression.computeResidualSquares(0, n, models[0]) / variance - (n - p);
    const big =
      rule === 'james-stein'
        ? computeJamesSteinWeight(p - candidates.fixed, Math.max(0, wald))
        : Number(rule === 'all');
    weights = [1 - big, big];
  } else weights = computeModelWeights(regression, candidates, settings, variance, scoreVariance === undefined);
  const estimate = { coefficients: new Float64Array(p), inclusion: new Float64Array(p) };
  models.forEach((columns, g) => {
    if (weights[g] === 0) return;
    regression.fit(start, n, columns);
    columns.forEach((j, i) => {
      estimate.coefficients[j] += weights[g] * regression.equations.solution[i];
      estimate.inclusion[j] += weights[g];
    });
  });
  return estimate;
}
