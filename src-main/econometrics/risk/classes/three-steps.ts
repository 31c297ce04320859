/** The three steps of Hou, Kang, Lo and Peng together, under one set of weights. Losses are positive. */
import { at, buildMatrix, multiplyVector, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { quantiles } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { paretoHazard } from '../generalised-pareto.ts';
import { fitOccurrence, type OccurrenceFit, type Occurrences } from './occurrence.ts';
import { fitParetoRegression, predictParetoDistribution, type ParetoRegression } from './pareto-regression.ts';
import { exceedsThreshold, fitThreshold, type ThresholdFit } from './threshold.ts';

export type Equation = 'probability' | 'threshold' | 'scale' | 'shape';

export interface Portfolio extends Occurrences {
  /** Of the columns of `cells`. */
  readonly names: readonly string[];
  /** The columns that each equation uses. All begin with 0, the intercept. */
  readonly uses: Readonly<Record<Equation, readonly number[]>>;
  /** The units with a loss, from the smallest loss to the largest. */
  readonly positive: Int32Array;
}

export interface ThresholdRule {
  /** α₀, among the positive losses. */
  readonly level: number;
  /** `static` is the one quantile of all positive losses, unweighted. */
  readonly fit: ThresholdFit | 'static';
}

export interface ThreeSteps {
  /** Undefined if every unit has a loss. */
  readonly occurrence: OccurrenceFit | undefined;
  readonly thresholdLevel: number;
  readonly threshold: Float64Array;
  readonly tail: ParetoRegression;
  readonly exceeding: Int32Array;
  readonly excesses: Float64Array;
}

function buildPredictorMatrix({ cells, cellOf, uses }: Portfolio, equation: Equation, units: Int32Array): Matrix {
  return buildMatrix(units.length, uses[equation].length, (i, j) => at(cells, cellOf[units[i]], uses[equation][j]));
}

/** @param start A fit under other weights. */
export function fitOccurrenceStep(
  data: Portfolio,
  weights: Float64Array,
  start?: OccurrenceFit,
): ThreeSteps['occurrence'] {
  if (data.positive.length === data.losses.length) return undefined;
  const columns = data.uses.probability;
  const cells = buildMatrix(data.cells.rows, columns.length, (i, j) => at(data.cells, i, columns[j]));
  return fitOccurrence({ ...data, cells }, weights, start?.converged ? start.coefficients : undefined);
}

export function fitThresholdStep(
  data: Portfolio,
  weights: Float64Array,
  { level, fit }: ThresholdRule,
): Omit<ThreeSteps, 'occurrence' | 'tail'> {
  const { positive, losses, uses } = data;
  const [x, y] = [buildPredictorMatrix(data, 'threshold', positive), pickElements(losses, positive)];
  const names = uses.threshold.map((j) => data.names[j]);
  const threshold =
    fit === 'static'
      ? Float64Array.from(names, (_, j) => (j === 0 ? Math.log(quantiles(y, [level])[0]) : 0))
      : fitThreshold({ x, y, weights: pickElements(weights, positive), names }, level, fit);
  const fitted = multiplyVector(x, threshold).map(Math.exp);
  const above = positive.map((_, i) => i).filter((i) => exceedsThreshold(y[i], fitted[i]));
  const excesses = Float64Array.from(above, (i) => y[i] - fitted[i]);
  return { thresholdLevel: level, threshold, exceeding: above.map((i) => positive[i]), excesses };
}

/** Steps 2 and 3, after `fitOccurrenceStep`. @throws {AnalysisError} If the losses do not determine them. */
export function fitThresholdAndTail(
  data: Portfolio,
  weights: Float64Array,
  occurrence: ThreeSteps['occurrence'],
  rule: ThresholdRule,
): ThreeSteps {
  const second = fitThresholdStep(data, weights, rule);
  const tail = fitParetoRegression({
    excesses: second.excesses,
    weights: pickElements(weights, second.exceeding),
    forScale: buildPredictorMatrix(data, 'scale', second.exceeding),
    forShape: buildPredictorMatrix(data, 'shape', second.exceeding),
  });
  return { occurrence, ...second, tail };
}

/** The fitted distribution function at each excess, sorted: uniform if the tail is right. */
export function computeExcessProbabilities(data: Portfolio, { tail, exceeding, excesses }: ThreeSteps): Float64Array {
  const [forScale, forShape] = [
    buildPredictorMatrix(data, 'scale', exceeding),
    buildPredictorMatrix(data, 'shape', exceeding),
  ];
  return excesses
    .map((excess, i) => {
      const { scale, shape } = predictParetoDistribution(tail, row(forScale, i), row(forShape, i));
      return -Math.expm1(-paretoHazard(excess / scale, shape));
    })
    .sort();
}
