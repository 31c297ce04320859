/**
 * Unobserved-components models by their banded precision matrix (Chan and Jeliazkov 2009). The unknowns are the values of
 * a few components in every period, and each equation says that a combination of them is normal. A component's first
 * values, which no equation restricts, are diffuse.
 */
import {
  computeSelectedInverse,
  computeSkylineLogDeterminant,
  createEnvelope,
  createSkyline,
  factoriseSkylineInPlace,
  substituteBackward,
  substituteForward,
  type Skyline,
} from '../../numerics/linear-algebra/skyline.ts';

/** Σ coefficient · component(t − lag) ~ N(targets(t), variance · weights(t)), for t from the longest lag to `end`. */
export interface ComponentEquation {
  readonly terms: readonly (readonly [component: number, lag: number, coefficient: number])[];
  readonly variance: number;
  /** Default: 1. An infinite weight removes the equation in that period. */
  readonly weights?: Float64Array;
  /** Default: 0. */
  readonly targets?: Float64Array;
  /** One past the last period. Default: the end of the sample. */
  readonly end?: number;
}

export interface ComponentSolution {
  /** Component k of period t is at t · componentCount + k. */
  readonly means: Float64Array;
  /** The diffuse log likelihood, up to a term that the variances and coefficients do not affect. */
  readonly logLikelihood: number;
  /** The Cholesky factor of the precision. */
  readonly factor: Skyline;
  readonly componentCount: number;
}

interface IndexedEquation {
  /** Ascending, from the first unknown of period t. */
  readonly shifts: Int32Array;
  readonly coefficients: Float64Array;
  readonly start: number;
  readonly end: number;
}

function indexEquation({ terms, end }: ComponentEquation, componentCount: number, rowCount: number): IndexedEquation {
  const sorted = terms
    .map(([component, lag, coefficient]) => [component - lag * componentCount, coefficient])
    .sort((a, b) => a[0] - b[0]);
  return {
    shifts: Int32Array.from(sorted, ([shift]) => shift),
    coefficients: Float64Array.from(sorted, ([, coefficient]) => coefficient),
    start: Math.max(...terms.map(([, lag]) => lag)),
    end: end ?? rowCount,
  };
}

function computeResidual({ shifts, coefficients }: IndexedEquation, means: Float64Array, base: number): number {
  let total = 0;
  for (let a = 0; a < shifts.length; a++) total += coefficients[a] * means[base + shifts[a]];
  return total;
}

/**
 * The function returned takes equations with the components and lags of `template`, and overwrites its previous
 * solution. It returns undefined if they do not determine the components.
 */
export function createComponentSolver(
  template: readonly ComponentEquation[],
  componentCount: number,
  rowCount: number,
): (equations: readonly ComponentEquation[]) => ComponentSolution | undefined {
  const firstColumns = Int32Array.from({ length: componentCount * rowCount }, (_, i) => i);
  for (const { shifts, start, end } of template.map((each) => indexEquation(each, componentCount, rowCount)))
    for (let base = start * componentCount; base < end * componentCount; base += componentCount)
      for (const shift of shifts) firstColumns[base + shift] = Math.min(firstColumns[base + shift], base + shifts[0]);
  const factor = createSkyline(createEnvelope(firstColumns));
  const { offsets, data } = factor;
  const means = new Float64Array(firstColumns.length);

  /** Adds the equation to the precision and to the right-hand side, and returns its sum of log variances. */
  function accumulate({ variance, weights, targets }: ComponentEquation, indexed: IndexedEquation): number {
    const { shifts, coefficients, start, end } = indexed;
    const logVariance = Math.log(variance);
    let total = 0;
    for (let t = start; t < end; t++) {
      const weight = weights ? weights[t] : 1;
      if (weight === Infinity) continue;
      total += weight === 1 ? logVariance : logVariance + Math.log(weight);
      const base = t * componentCount;
      for (let a = 0; a < shifts.length; a++) {
        const scaled = coefficients[a] / (variance * weight);
        const offset = offsets[base + shifts[a]] + base;
        if (targets) means[base + shifts[a]] += scaled * targets[t];
        for (let b = 0; b <= a; b++) data[offset + shifts[b]] += scaled * coefficients[b];
      }
    }
    return total;
  }

  function sumSquares({ variance, weights, targets }: ComponentEquation, indexed: IndexedEquation): number {
    let total = 0;
    for (let t = indexed.start; t < indexed.end; t++) {
      const residual = computeResidual(indexed, means, t * componentCount) - (targets ? targets[t] : 0);
      total += (residual * residual) / (weights ? weights[t] : 1);
    }
    return total / variance;
  }

  return (equations) => {
    const indexed = equations.map((each) => indexEquation(each, componentCount, rowCount));
    data.fill(0);
    means.fill(0);
    const logVariances = equations.reduce((total, each, i) => total + accumulate(each, indexed[i]), 0);
    if (!factoriseSkylineInPlace(factor)) return undefined;
    substituteForward(factor, means);
    substituteBackward(factor, means);
    const squares = equations.reduce((total, each, i) => total + sumSquares(each, indexed[i]), 0);
    const logLikelihood = -0.5 * (logVariances + computeSkylineLogDeterminant(factor) + squares);
    return { means, logLikelihood, factor, componentCount };
  };
}

export function getComponent({ means, componentCount }: ComponentSolution, component: number): Float64Array {
  return new Float64Array(means.length / componentCount).map((_, t) => means[t * componentCount + component]);
}

export function computeComponentVariances(solution: ComponentSolution, component: number): Float64Array {
  const { offsets, data } = computeSelectedInverse(solution.factor);
  const means = data.subarray(0, offsets.length).map((_, i) => data[offsets[i] + i]);
  return getComponent({ ...solution, means }, component);
}

/**
 * By equation and period, the t statistic of a dummy in that equation: Harvey and Koopman's (1992) auxiliary residual.
 * It is 0 where the equation is absent or the dummy is not identified.
 */
export function computeAuxiliaryResiduals(
  { means, factor, componentCount }: ComponentSolution,
  equations: readonly ComponentEquation[],
): Float64Array[] {
  const { offsets, data } = computeSelectedInverse(factor);
  const rowCount = means.length / componentCount;
  return equations.map((equation) => {
    const indexed = indexEquation(equation, componentCount, rowCount);
    const { shifts, coefficients } = indexed;
    const statistics = new Float64Array(rowCount);
    for (let t = indexed.start; t < indexed.end; t++) {
      const [base, variance] = [t * componentCount, equation.variance * (equation.weights?.[t] ?? 1)];
      let rest = variance;
      for (let a = 0; a < shifts.length; a++)
        for (let b = 0; b <= a; b++)
          rest -=
            (a === b ? 1 : 2) * coefficients[a] * coefficients[b] * data[offsets[base + shifts[a]] + base + shifts[b]];
      if (rest > 1e-8 * variance)
        statistics[t] = (computeResidual(indexed, means, base) - (equation.targets?.[t] ?? 0)) / Math.sqrt(rest);
    }
    return statistics;
  });
}

/** A local linear trend, whose level is component 0 and whose slope is component 1. */
export function buildTrendEquations(levelVariance: number, slopeVariance: number): ComponentEquation[] {
  return [
    {
      terms: [
        [0, 0, 1],
        [0, 1, -1],
        [1, 1, -1],
      ],
      variance: levelVariance,
    },
    {
      terms: [
        [1, 0, 1],
        [1, 1, -1],
      ],
      variance: slopeVariance,
    },
  ];
}
