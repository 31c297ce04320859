/** The generalised dynamic factor model of Forni, Hallin, Lippi and Reichlin: two-sided (2000) and one-sided (2005). */
import { AnalysisError } from '../../contract/errors.ts';
import { choleskySolve, requireCholesky } from '../../numerics/linear-algebra/cholesky.ts';
import type { LeadingEigen } from '../../numerics/linear-algebra/lanczos.ts';
import {
  at,
  buildMatrix,
  crossProduct,
  identity,
  multiply,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';
import { range } from '../../numerics/statistics.ts';
import { computeColumnSquares, computeRightSingularVectors } from './principal-components.ts';
import { computeSpectralEigen } from './spectral-eigen.ts';
import { applyFrequencyFilter, buildFrequencyGrid } from './spectrum.ts';

/** The spectrum's leading eigenvalues and q leading eigenvectors, at each frequency from 0 to nearly π. */
export type DynamicComponents = readonly (LeadingEigen & { frequency: number; weight: number })[];

export interface Gdfm {
  /** Periods × series, standardised. */
  readonly x: Matrix;
  readonly components: DynamicComponents;
  /** For each series, the common part of its variance. */
  readonly commonShares: readonly number[];
  /** Z, series × r: the factors are Z′x(t). */
  readonly weights: Matrix;
}

export interface GdfmSettings {
  /** q */
  readonly dynamicFactors: number;
  /** r */
  readonly factors: number;
  /** M */
  readonly bandwidth: number;
  /** How many eigenvalues `components` has at each frequency, from q to n. Default: q. */
  readonly eigenvalueCount?: number;
}

/** Keeps a series that the dynamic factors span exactly from getting an infinite weight. */
const minIdiosyncraticVariance = 1e-6;

export function computeDynamicComponents(
  x: Matrix,
  count: number,
  bandwidth: number,
  eigenvalueCount = x.columns,
): DynamicComponents {
  const wholePanel = { order: range(0, x.columns - 1), sizes: [x.columns] };
  const [results] = computeSpectralEigen(x, bandwidth, wholePanel, { valueCount: eigenvalueCount, vectorCount: count });
  return buildFrequencyGrid(bandwidth).map((point, j) => ({ ...point, ...results[j] }));
}

/**
 * R(k), whose rows are the real and imaginary parts of √(weight · λ) e^(ikθ) v for every frequency and eigenvector.
 * Γχ(k) = R(k)′R(0), so no n × n matrix is needed.
 */
function buildCommonRoot(components: DynamicComponents, lag: number): Matrix {
  const { rows, columns: n } = components[0].vectors;
  const root = zeros(components.length * rows, n);
  components.forEach(({ frequency, weight, values, vectors: { data } }, index) => {
    const target = sliceRows(root, index * rows, (index + 1) * rows).data;
    for (let j = 0; 2 * j < rows; j++) {
      const scale = Math.sqrt(weight * Math.max(0, values[j]));
      const [cos, sin] = [scale * Math.cos(lag * frequency), scale * Math.sin(lag * frequency)];
      for (let i = 2 * j * n; i < (2 * j + 1) * n; i++) {
        target[i] = cos * data[i] - sin * data[i + n];
        target[i + n] = sin * data[i] + cos * data[i + n];
      }
    }
  });
  return root;
}

/**
 * Γχ(k) Z, the covariance of χ(t) with Z′χ(t − k). It carries the lag window's taper, and repeats itself past k = M.
 * @param weights Z. Default: the identity.
 */
export function computeCommonCovariance(
  components: DynamicComponents,
  lag: number,
  weights = identity(components[0].vectors.columns),
): Matrix {
  if (Math.abs(lag) >= components.length)
    throw new RangeError(`lag=${lag} exceeds the bandwidth ${components.length - 1}.`);
  return crossProduct(buildCommonRoot(components, lag), multiply(buildCommonRoot(components, 0), weights));
}

function divideColumnsInPlace({ columns, data }: Matrix, divisors: readonly number[]): void {
  for (let start = 0; start < data.length; start += columns)
    for (let i = 0; i < columns; i++) data[start + i] /= divisors[i];
}

/**
 * Z holds the r leading solutions of Γχ(0) z = ν D z, where D is the diagonal of Γξ(0) = Γ(0) − Γχ(0): the
 * combinations of the series with the highest ratio of common to idiosyncratic variance.
 * @param coverage For each series, the share of its values that are observed. A filled value has no idiosyncratic
 *   part, so D is divided by this: otherwise a series would gain weight by being missing.
 * @throws {AnalysisError} If the common components span fewer than r directions.
 */
export function fitGdfm(x: Matrix, settings: GdfmSettings, coverage?: readonly number[]): Gdfm {
  const { dynamicFactors, factors, bandwidth, eigenvalueCount = dynamicFactors } = settings;
  const components = computeDynamicComponents(x, dynamicFactors, bandwidth, eigenvalueCount);
  const root = buildCommonRoot(components, 0);
  const common = computeColumnSquares(root);
  const total = (x.rows - 1) / x.rows;
  const idiosyncratic = Array.from(common, (variance, i) => Math.max(0, total - variance) / (coverage?.[i] ?? 1));
  const deviations = idiosyncratic.map((variance) => Math.sqrt(Math.max(variance, minIdiosyncraticVariance)));
  divideColumnsInPlace(root, deviations);
  const vectors = computeRightSingularVectors(root, factors);
  if (vectors.columns < factors) throw createCommonRankError(settings, vectors.columns);
  return {
    x,
    components,
    commonShares: idiosyncratic.map((variance, i) => common[i] / (common[i] + variance)),
    weights: buildMatrix(x.columns, factors, (i, j) => at(vectors, i, j) / deviations[i]),
  };
}

/**
 * Row t is the estimate of χ(t + h) from x(t) alone, Γχ(h) Z (Z′Γ(0)Z)⁻¹ Z′x(t). At h = 0 that is the one-sided
 * common component.
 */
export function projectCommon({ x, components, weights }: Gdfm, horizon: number): Matrix {
  const factors = multiply(x, weights);
  const root = requireCholesky(
    scaleMatrix(crossProduct(factors), 1 / x.rows),
    'covariance matrix of the generalised principal components',
  );
  const covariances = computeCommonCovariance(components, horizon, weights);
  return multiply(factors, choleskySolve(root, transpose(covariances)));
}

/**
 * χ(t) = Σₖ K(k) x(t − k) for |k| ≤ M, where K is the inverse transform of the projection on the leading
 * eigenvectors. The filter is cut short in the first and last M periods, where the estimate is poorer.
 */
export function computeTwoSidedCommon({ x, components }: Gdfm): Matrix {
  const bandwidth = components.length - 1;
  const series = transpose(x);
  // χ(t) is the average over θ of Re Σⱼ vⱼ conj(fⱼ(t)), where fⱼ(t) = Σₖ e^(−ikθ) vⱼ′x(t − k).
  const filtered = components.map(({ frequency, weight, vectors }) => {
    const filter = { frequency: -frequency, leadCount: bandwidth, lagCount: bandwidth };
    const [scores, sums] = [multiply(scaleMatrix(vectors, weight), series), zeros(vectors.rows, x.rows)];
    for (let j = 0; 2 * j < vectors.rows; j++) applyFrequencyFilter(filter, scores, sums, j);
    return sums;
  });
  const stackMatrices = (parts: readonly Matrix[]): Matrix => ({
    rows: parts.length * parts[0].rows,
    columns: parts[0].columns,
    data: concatenate(parts.map(({ data }) => data)),
  });
  return crossProduct(stackMatrices(filtered), stackMatrices(components.map(({ vectors }) => vectors)));
}

function createCommonRankError({ factors, dynamicFactors }: GdfmSettings, rank: number): AnalysisError {
  return new AnalysisError({
    code: 'too-many-factors',
    message: `factors=${factors} exceeds the rank of the common components' covariance matrix, which is ${rank} with dynamicFactors=${dynamicFactors}.`,
    remedy: `Ask for at most ${rank} static factors, or for more dynamic ones.`,
    place: { option: 'factors' },
  });
}
