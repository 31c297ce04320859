/** The sample of an ARIMA model, and the differenced problem that its likelihood solves. */
import { AnalysisError } from '../../../contract/errors.ts';
import { dot, fromColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { range } from '../../../numerics/statistics.ts';
import { fitLinearModel } from '../../regression/linear-model.ts';
import type { ArimaProblem } from './likelihood.ts';
import { applyPolynomial, buildDifferencePolynomial, type ArimaOrder } from './polynomials.ts';

export interface NamedSeries {
  readonly name: string;
  readonly values: Float64Array;
}

export interface ArimaSample {
  /** NaN is missing. The first is observed. */
  readonly values: Float64Array;
  /** Finite in every row. */
  readonly regressors: readonly NamedSeries[];
  /** By row, the relative standard deviation s of the innovation. Default: 1. */
  readonly scales?: Float64Array;
  /** The rows whose values also hold a transitory disturbance, with relative variance s² − 1. */
  readonly noisyRows?: readonly number[];
}

export interface ArimaSpecification extends ArimaOrder {
  /** A mean if the series is not differenced, and a drift if it is differenced once. */
  readonly hasConstant: boolean;
}

export interface PreparedProblem extends ArimaProblem {
  /** The constant, if there is one, and the sample's regressors. */
  readonly regressors: readonly NamedSeries[];
  /** The coefficients that were subtracted from the response beforehand, to limit rounding error. */
  readonly baseline: Float64Array;
  /** The sample's values, with a placeholder for each missing one. A dummy's coefficient is the placeholder's error. */
  readonly filled: Float64Array;
}

/** Linear between observations, and constant after the last. */
export function interpolateGaps(values: Float64Array): Float64Array {
  const filled = values.slice();
  for (let t = 1, previous = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) filled[t] = values[previous];
    else {
      for (let i = previous + 1; i < t; i++)
        filled[i] += ((values[t] - values[previous]) * (i - previous)) / (t - previous);
      previous = t;
    }
  }
  return filled;
}

export function countDifferences({ order, seasonalOrder }: ArimaOrder): number {
  return order[1] + seasonalOrder[1];
}

function listRegressors({ values, regressors }: ArimaSample, specification: ArimaSpecification): NamedSeries[] {
  if (!specification.hasConstant) return [...regressors];
  const isMean = countDifferences(specification) === 0;
  return [{ name: isMean ? 'mean' : 'drift', values: values.map((_, t) => (isMean ? 1 : t + 1)) }, ...regressors];
}

/**
 * @param fixedCoefficients Of the regressors, which then are not among the problem's columns.
 * @throws {AnalysisError} If the differenced regressors are collinear, or explain the series exactly.
 */
export function prepareArimaProblem(
  sample: ArimaSample,
  specification: ArimaSpecification,
  fixedCoefficients?: Float64Array,
): PreparedProblem {
  const { values, scales = values.map(() => 1), noisyRows = [] } = sample;
  const polynomial = buildDifferencePolynomial(specification);
  const lostRows = polynomial.length - 1;
  const [regressors, filled] = [listRegressors(sample, specification), interpolateGaps(values)];
  const differenced = regressors.map((each) => applyPolynomial(polynomial, each.values));
  const differences = applyPolynomial(polynomial, filled);
  const names = regressors.map(({ name }) => (lostRows > 0 ? `${name} (differenced)` : name));
  const baseline =
    fixedCoefficients ??
    (names.length > 0 ? fitLinearModel(fromColumns(differenced), differences, names).coefficients : new Float64Array());
  const response = differenced.reduce((rest, each, j) => addScaledVector(rest, each, -baseline[j]), differences);
  if (!(dot(response, response) > 1e-26 * dot(filled, filled))) {
    throw new AnalysisError({
      code: 'deterministic-series',
      message: `The series is explained exactly by its differences (d=${specification.order[1]}, D=${specification.seasonalOrder[1]}) and regressors, so the innovation variance is zero.`,
      remedy: 'Model a series that has a random component, or leave out the regressor that determines it.',
    });
  }
  const dummyRows = range(0, values.length - 1).filter((t) => Number.isNaN(values[t]) || noisyRows.includes(t));
  const dummies = dummyRows.map((row) => ({
    values: applyPolynomial(polynomial, new Float64Array(values.length).fill(1, row, row + 1)),
    start: Math.max(0, row - lostRows),
  }));
  const dense = [...(fixedCoefficients ? [] : differenced), response];
  return {
    columns: [...dummies, ...dense.map((each) => ({ values: each, start: 0 }))],
    noiseVariances: dummyRows.map((t) => (Number.isNaN(values[t]) ? Infinity : scales[t] ** 2 - 1)),
    scales: scales.subarray(lostRows),
    regressors,
    baseline,
    filled,
  };
}
