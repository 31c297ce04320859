/**
 * Bartlett's estimate of a panel's spectral density, without the factor 1/2π:
 *
 *     Σ(θ) = Σₖ (1 − |k| / (M + 1)) Γ(k) e^(−ikθ),   Γ(k) = Σₜ x(t) x(t − k)′ / T,   |k| ≤ M
 *
 * Dividing by T at every lag keeps it positive semidefinite.
 */
import { padColumns } from '../../numerics/linear-algebra/blocks.ts';
import {
  addCrossProduct,
  addMatrixProduct,
  buildMatrix,
  dot,
  roundUpToTile,
  row,
  sliceRows,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { bindKernel } from '../../numerics/native.ts';
import { range, sum } from '../../numerics/statistics.ts';

/** M = ⌊√T⌋ */
export function getDefaultSpectralBandwidth(periodCount: number): number {
  return Math.floor(Math.sqrt(periodCount));
}

/**
 * θ = 2πj / (2M + 1) for j from 0 to M. The weights average over all 2M + 1 frequencies: each positive one also
 * represents its negative, where the spectrum is the complex conjugate.
 */
export function buildFrequencyGrid(bandwidth: number): { frequency: number; weight: number }[] {
  const points = 2 * bandwidth + 1;
  return range(0, bandwidth).map((j) => ({
    frequency: (2 * Math.PI * j) / points,
    weight: (j === 0 ? 1 : 2) / points,
  }));
}

/** The weight of T (Γ(k) ± Γ(k)′) in the spectrum. */
function computeLagWeight(lag: number, bandwidth: number, periodCount: number): number {
  return (lag === 0 ? 0.5 : 1 - lag / (bandwidth + 1)) / periodCount;
}

/** Each row is the lower triangle of a matrix: symmetric in `real`, and antisymmetric in `imaginary`. */
interface PackedMatrices {
  readonly real: Matrix;
  readonly imaginary: Matrix;
}

/** Row k holds T (Γ(k) + Γ(k)′) and T (Γ(k) − Γ(k)′), so that a sum over the lags is a matrix product. */
function computePackedAutocovariances(x: Matrix, bandwidth: number): PackedMatrices {
  const { rows: periodCount, columns: n } = x;
  const [real, imaginary] = [zeros(bandwidth + 1, (n * (n + 1)) / 2), zeros(bandwidth + 1, (n * (n + 1)) / 2)];
  const [padded, product] = [padColumns(x, roundUpToTile(n)), zeros(roundUpToTile(n), roundUpToTile(n))];
  for (let k = 0; k <= bandwidth; k++) {
    product.data.fill(0);
    addCrossProduct(sliceRows(padded, k), sliceRows(padded, 0, periodCount - k), product);
    packTriangles(product, n, row(real, k), row(imaginary, k));
  }
  return { real, imaginary };
}

/** Writes the lower triangles of A + A′ and A − A′, for the leading block of A of that size. */
function packTriangles({ columns, data }: Matrix, size: number, sums: Float64Array, differences: Float64Array): void {
  for (let i = 0, cell = 0; i < size; i++) {
    for (let j = 0; j <= i; j++, cell++) {
      sums[cell] = data[i * columns + j] + data[j * columns + i];
      differences[cell] = data[i * columns + j] - data[j * columns + i];
    }
  }
}

/** Replaces B by A B for a square A, by blocks of columns so that B is not copied whole. */
function premultiplyInPlace(a: Matrix, b: Matrix): void {
  const blockWidth = 240;
  const [block, product] = [zeros(b.rows, blockWidth), zeros(b.rows, blockWidth)];
  for (let start = 0; start < b.columns; start += blockWidth) {
    const width = Math.min(blockWidth, b.columns - start);
    for (let i = 0; i < b.rows; i++) block.data.set(row(b, i).subarray(start, start + width), i * blockWidth);
    product.data.fill(0);
    addMatrixProduct(a, block, product);
    for (let i = 0; i < b.rows; i++) b.data.set(row(product, i).subarray(0, width), i * b.columns + start);
  }
}

/** By panel, for its latest bandwidth. The counts of factors and the fit share it, and a panel is never modified. */
const spectrumCache = new WeakMap<Matrix, PackedMatrices>();

/** Row j holds Σ(θ) at frequency j of the grid. */
function getPackedSpectrum(x: Matrix, bandwidth: number): PackedMatrices {
  const cached = spectrumCache.get(x);
  if (cached?.real.rows === bandwidth + 1) return cached;
  const [packed, grid] = [computePackedAutocovariances(x, bandwidth), buildFrequencyGrid(bandwidth)];
  const buildTransform = (wave: (angle: number) => number): Matrix =>
    buildMatrix(
      grid.length,
      grid.length,
      (j, k) => computeLagWeight(k, bandwidth, x.rows) * wave(-k * grid[j].frequency),
    );
  premultiplyInPlace(buildTransform(Math.cos), packed.real);
  premultiplyInPlace(buildTransform(Math.sin), packed.imaginary);
  spectrumCache.set(x, packed);
  return packed;
}

/**
 * Fills a symmetric (`sign` 1) or antisymmetric (−1) matrix from a packed lower triangle.
 * @param indices For each row and column of the triangle, its index in the matrix.
 */
function unpackTriangle(packed: Float64Array, sign: number, indices: Int32Array, { columns, data }: Matrix): void {
  for (let i = 0, cell = 0; i < indices.length; i++) {
    for (let j = 0; j <= i; j++, cell++) {
      data[indices[j] * columns + indices[i]] = sign * packed[cell];
      data[indices[i] * columns + indices[j]] = packed[cell];
    }
  }
}

/**
 * Σ(θ) as a function of a frequency of the grid. Each call overwrites the matrices that the previous one returned.
 * @param order The permutation of the series.
 * @param size The order of the matrices, which are padded with zeros.
 */
export function createLagWindowSpectrum(
  x: Matrix,
  bandwidth: number,
  order: readonly number[] = range(0, x.columns - 1),
  size = x.columns,
): (frequency: number) => { real: Matrix; imaginary: Matrix } {
  const packed = getPackedSpectrum(x, bandwidth);
  const indices = new Int32Array(x.columns);
  order.forEach((series, index) => (indices[series] = index));
  const [real, imaginary] = [zeros(size, size), zeros(size, size)];
  return (frequency) => {
    const gridIndex = Math.round((frequency * (2 * bandwidth + 1)) / (2 * Math.PI));
    unpackTriangle(row(packed.real, gridIndex), 1, indices, real);
    unpackTriangle(row(packed.imaginary, gridIndex), -1, indices, imaginary);
    return { real, imaginary };
  };
}

/** The trace of Σ(θ), which is the sum of all its eigenvalues, at each frequency of the grid. */
export function computeSpectralTraces(x: Matrix, bandwidth: number): number[] {
  const terms = range(0, bandwidth).map(
    (k) => 2 * computeLagWeight(k, bandwidth, x.rows) * dot(sliceRows(x, k).data, x.data),
  );
  return buildFrequencyGrid(bandwidth).map(({ frequency }) =>
    sum(terms.map((term, k) => term * Math.cos(k * frequency))),
  );
}

/** y(t) = Σₖ e^(ikθ) s(t − k), for k from −`leadCount` to `lagCount`. The signal s is zero outside its range. */
interface FrequencyFilter {
  readonly frequency: number;
  readonly leadCount: number;
  readonly lagCount: number;
}

const filterKernel =
  bindKernel<
    [
      frequency: number,
      leadCount: number,
      lagCount: number,
      vectorIndex: number,
      inputLength: number,
      outputLength: number,
      input: Float64Array,
      output: Float64Array,
    ]
  >('applyFrequencyFilter');

/**
 * Applies the filter by a running sum, in time that does not depend on its width.
 * @param vectorIndex s and y are the complex vectors of this index in `input` and `output`, whose lengths may differ.
 */
export function applyFrequencyFilter(
  { frequency, leadCount, lagCount }: FrequencyFilter,
  input: Matrix,
  output: Matrix,
  vectorIndex: number,
): void {
  filterKernel(frequency, leadCount, lagCount, vectorIndex, input.columns, output.columns, input.data, output.data);
}
