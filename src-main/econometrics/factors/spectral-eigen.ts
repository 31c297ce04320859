/**
 * Leading eigenpairs of the spectral density. A long panel uses the n × n matrices Σ(θ). A wide one uses the dual form:
 * with H the (T + M) × T matrix of the filter Σₖ e^(−ikθ) Lᵏ for k from 0 to M, and Y = X′H*,
 *
 *     Σ(θ) = Y Y* / (T (M + 1))   has the positive eigenvalues of   H X X′ H* / (T (M + 1))
 *
 * and an eigenvector u of the second gives the eigenvector Y u of the first. Only X X′ is stored, for all frequencies.
 */
import { AnalysisError } from '../../contract/errors.ts';
import { createLanczosSolver, type EigenCounts, type LeadingEigen } from '../../numerics/linear-algebra/lanczos.ts';
import {
  addCrossProduct,
  addMatrixProduct,
  dot,
  multiply,
  roundUpToTile,
  selectRows,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { bindKernel } from '../../numerics/native.ts';
import { applyFrequencyFilter, buildFrequencyGrid, createLagWindowSpectrum } from './spectrum.ts';

export interface NestedSubsamples {
  /** A permutation of the series. */
  readonly order: readonly number[];
  /** Ascending: each subsample is that many of the first series in `order`. */
  readonly sizes: readonly number[];
}

/** The autocovariances of a long panel take (M + 1) n² numbers: at most 600 MB. */
const maxAutocovarianceSize = 75e6;
/** The dual form stores T² numbers, and multiplies by them in every step. */
const maxDualPeriodCount = 5000;

function usesDualForm({ rows, columns }: Matrix, bandwidth: number): boolean {
  return rows <= 2 * columns || (bandwidth + 1) * columns ** 2 > maxAutocovarianceSize;
}

/** @throws {AnalysisError} If the panel is both too wide and too long, or too short for this lag window. */
export function requireSpectrum(x: Matrix, bandwidth: number): void {
  const { rows, columns } = x;
  if (rows > maxDualPeriodCount && usesDualForm(x, bandwidth)) {
    const maxSeriesCount = Math.min(
      Math.ceil(rows / 2) - 1,
      Math.floor(Math.sqrt(maxAutocovarianceSize / (bandwidth + 1))),
    );
    throw new AnalysisError({
      code: 'too-many-series',
      message:
        `With ${rows} periods and bandwidth=${bandwidth}, dynamic factors can be estimated from at most ` +
        `${maxSeriesCount} series; the panel has ${columns}.`,
      remedy: `Choose fewer series or at most ${maxDualPeriodCount} periods, or use principal components.`,
      place: { option: 'series' },
    });
  }
  if (2 * bandwidth > rows) {
    throw new AnalysisError({
      code: 'bandwidth-too-wide',
      message: `bandwidth=${bandwidth} requires at least ${2 * bandwidth} periods; the panel has ${rows}.`,
      remedy: `Use a longer sample, or a bandwidth (and, for the projection, horizons) of at most ${Math.floor(rows / 2)}.`,
      place: { option: 'bandwidth' },
    });
  }
}

const hermitianProductKernel =
  bindKernel<
    [
      dimension: number,
      count: number,
      sizes: Int32Array,
      real: Float64Array,
      imaginary: Float64Array,
      isReal: 0 | 1,
      vectors: Float64Array,
      products: Float64Array,
      workspace: Float64Array,
    ]
  >('addHermitianProducts');

/** Each batch is one frequency, and holds every subsample. */
function solvePrimalForm(
  x: Matrix,
  bandwidth: number,
  { order, sizes }: NestedSubsamples,
  counts: EigenCounts,
): LeadingEigen[][] {
  const paddedSize = roundUpToTile(x.columns);
  const [getSpectrum, solveBatch] = [
    createLagWindowSpectrum(x, bandwidth, order, paddedSize),
    createLanczosSolver(counts),
  ];
  const [activeSizes, workspace] = [new Int32Array(sizes.length), new Float64Array(2 * sizes.length * paddedSize)];
  const byFrequency = buildFrequencyGrid(bandwidth).map(({ frequency }) => {
    const { real, imaginary } = getSpectrum(frequency);
    return solveBatch({
      dimension: paddedSize,
      sizes,
      multiply(vectors, indices, products) {
        indices.forEach((index, i) => (activeSizes[i] = sizes[index]));
        hermitianProductKernel(
          paddedSize,
          indices.length,
          activeSizes,
          real.data,
          imaginary.data,
          frequency === 0 ? 1 : 0,
          vectors.data,
          products.data,
          workspace,
        );
      },
    });
  });
  return sizes.map((_, j) =>
    byFrequency.map((results) => ({ ...results[j], vectors: sliceColumns(results[j].vectors, 0, x.columns) })),
  );
}

/** Scales each complex vector to unit norm, in place. */
function normaliseVectors(vectors: Matrix): Matrix {
  for (let j = 0; j < vectors.rows; j += 2) {
    const { data } = sliceRows(vectors, j, j + 2);
    const scale = 1 / Math.sqrt(dot(data, data));
    for (let i = 0; i < data.length; i++) data[i] *= scale;
  }
  return vectors;
}

/** Each batch is one subsample, and holds every frequency. */
function solveDualForm(
  x: Matrix,
  bandwidth: number,
  { order, sizes }: NestedSubsamples,
  counts: EigenCounts,
): LeadingEigen[][] {
  const [periodCount, dimension, grid] = [x.rows, x.rows + bandwidth, buildFrequencyGrid(bandwidth)];
  const filters = grid.map(({ frequency }) => ({ frequency: -frequency, leadCount: 0, lagCount: bandwidth }));
  const adjoints = filters.map(({ frequency }) => ({ frequency, leadCount: bandwidth, lagCount: 0 }));
  const [series, gram, solveBatch] = [
    selectRows(transpose(x), order),
    zeros(periodCount, periodCount),
    createLanczosSolver(counts),
  ];
  const [filtered, multiplied] = [zeros(2 * grid.length, periodCount), zeros(2 * grid.length, periodCount)];
  return sizes.map((size, j) => {
    const addedSeries = sliceRows(series, sizes[j - 1] ?? 0, size);
    addCrossProduct(addedSeries, addedSeries, gram);
    const results = solveBatch({
      dimension,
      sizes: grid.map(() => dimension),
      multiply(vectors, indices, products) {
        indices.forEach((index, i) => applyFrequencyFilter(adjoints[index], vectors, filtered, i));
        multiplied.data.fill(0);
        addMatrixProduct(sliceRows(filtered, 0, vectors.rows), gram, multiplied);
        indices.forEach((index, i) => applyFrequencyFilter(filters[index], multiplied, products, i));
      },
    });
    return results.map(({ values, vectors }, index) => {
      const weights = zeros(vectors.rows, periodCount);
      for (let i = 0; i < counts.vectorCount; i++) applyFrequencyFilter(adjoints[index], vectors, weights, i);
      return {
        values: values.map((value) => value / (periodCount * (bandwidth + 1))),
        vectors: normaliseVectors(multiply(weights, x)),
      };
    });
  });
}

/**
 * The leading eigenpairs of Σ(θ), by subsample and then by frequency of the grid. With a bandwidth of 0 they are those
 * of the covariance matrix.
 * @param counts Eigenvectors require the whole panel, in its own order.
 */
export function computeSpectralEigen(
  x: Matrix,
  bandwidth: number,
  subsamples: NestedSubsamples,
  counts: EigenCounts,
): LeadingEigen[][] {
  return (usesDualForm(x, bandwidth) ? solveDualForm : solvePrimalForm)(x, bandwidth, subsamples, counts);
}
