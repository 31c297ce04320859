/** Entropic tilting (Robertson, Tallman and Whiteman 2005): the weights nearest to equal ones that give chosen moments. */
import { crossProduct, dot, fromColumns, multiplyVector, row, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { extent } from '../../../numerics/linear-algebra/vectors.ts';
import { maximiseConcave } from '../../../numerics/optimization/newton.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { computeColumnMeans } from './ensemble.ts';

export interface Tilt {
  /** The measure on each path. They must vary. */
  readonly values: Float64Array;
  readonly mean?: number;
  /** Without `mean`, the mean is held. */
  readonly sd?: number;
  /** The third standardised moment. The mean and the standard deviation are held unless they are given. */
  readonly skewness?: number;
}

export interface Tilting {
  /** They sum to 1. */
  readonly weights: Float64Array;
  /** 1 / Σw², as a share of the number of paths. */
  readonly effectiveShare: number;
}

/** Functions of the paths whose weighted means must be zero. */
function listMomentFunctions(tilt: Tilt): Float64Array[] {
  const { values, skewness } = tilt;
  const ownMean = mean(values);
  const sd = tilt.sd ?? Math.sqrt(mean(values.map((value) => (value - ownMean) ** 2)));
  const scores = values.map((value) => (value - (tilt.mean ?? ownMean)) / sd);
  return [
    scores,
    ...(tilt.sd !== undefined || skewness !== undefined ? [scores.map((score) => score ** 2 - 1)] : []),
    ...(skewness === undefined ? [] : [scores.map((score) => score ** 3 - skewness)]),
  ];
}

/**
 * The weights are proportional to exp(λ′g), where g holds the moment functions and λ minimises Σ exp(λ′g).
 * @returns Undefined if no weights give the moments, or the moments are linearly dependent.
 */
export function computeTiltingWeights(tilts: readonly Tilt[]): Tilting | undefined {
  const moments = fromColumns(tilts.flatMap(listMomentFunctions));
  const computeWeights = (multipliers: Float64Array): { weights: Float64Array; logTotal: number } => {
    const exponents = multiplyVector(moments, multipliers);
    const [, max] = extent(exponents);
    const terms = exponents.map((exponent) => Math.exp(exponent - max));
    const total = sum(terms);
    return { weights: terms.map((term) => term / total), logTotal: max + Math.log(total) };
  };
  const outcome = maximiseConcave(moments.columns, (multipliers) => {
    const { weights, logTotal } = computeWeights(multipliers);
    const means = computeColumnMeans(moments, weights);
    const scaled = zeros(moments.rows, moments.columns);
    weights.forEach((weight, i) =>
      row(scaled, i).set(row(moments, i).map((value, j) => Math.sqrt(weight) * (value - means[j]))),
    );
    return { logLikelihood: -logTotal, score: means.map((value) => -value), information: crossProduct(scaled) };
  });
  if (!outcome.converged) return undefined;
  const { weights } = computeWeights(outcome.coefficients);
  return { weights, effectiveShare: 1 / dot(weights, weights) / weights.length };
}
