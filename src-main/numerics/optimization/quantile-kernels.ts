/** The inner loops of the quantile solvers: native/kernels/quantile.cc. */
import { zeros, type Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';

export interface WeightedRows {
  readonly x: Matrix;
  readonly y: Float64Array;
  readonly weights: Float64Array;
}

const scoreNames = ['gaussian', 'logistic', 'uniform', 'epanechnikov', 'triangular', 'huber'] as const;

/** ψ(r) = F(−r / width) − τ for a kernel with distribution F; for `huber`, −|τ − 1{r < 0}| · (r clipped at ± width). */
export interface Score {
  readonly name: (typeof scoreNames)[number];
  readonly tau: number;
  readonly width: number;
}

type Doubles = Float64Array;
type Rows = [rows: number, columns: number, x: Doubles];
type Data = [...Rows, y: Doubles, weights: Doubles];

const gramKernel = bindKernel<[...Rows, weights: Doubles, gram: Doubles, workspace: Doubles]>('weightedGram');
const gradientKernel =
  bindKernel<[...Data, score: number, tau: number, width: number, b: Doubles, residuals: Doubles, gradient: Doubles]>(
    'quantileGradient',
  );
const residualsKernel = bindKernel<[...Rows, y: Doubles, b: Doubles, residuals: Doubles]>('regressionResiduals');
type ChosenRows = [...Rows, count: number, chosen: Int32Array];
const deviationsKernel =
  bindKernel<[...ChosenRows, origin: Doubles, sums: Doubles, squares: Doubles]>('sumColumnDeviations');
const rescaleKernel = bindKernel<[...ChosenRows, centres: Doubles, factors: Doubles, target: Doubles]>('rescaleRows');
const absoluteDeviationsKernel =
  bindKernel<[values: Doubles, centre: number, deviations: Doubles]>('writeAbsoluteDeviations');
const interiorPointKernel =
  bindKernel<[...Data, tau: number, tolerance: number, maxIterations: number, b: Doubles, workspace: Doubles]>(
    'quantileInteriorPoint',
  );
const orderStatisticKernel = bindKernel<[rank: number, values: Doubles]>('orderStatistic');

const gramRows = 32;

/** A small fit is repeated so often that allocating its temporary arrays would dominate garbage collection. */
const sharedScratch = new Float64Array(32_768);

/** Uninitialised, and valid only until the next call. */
function getScratch(length: number): Float64Array {
  return length <= sharedScratch.length ? sharedScratch.subarray(0, length) : new Float64Array(length);
}

/** X′ diag(weights) X */
export function weightedGram(x: Matrix, weights: Float64Array): Matrix {
  const gram = zeros(x.columns, x.columns);
  gramKernel(x.rows, x.columns, x.data, weights, gram.data, new Float64Array(gramRows * x.columns));
  return gram;
}

/** For each column, the sums of x − origin and of its square over the chosen rows. */
export function sumColumnDeviations(
  x: Matrix,
  chosen: Int32Array,
  origin: Float64Array,
): { sums: Float64Array; squares: Float64Array } {
  const [sums, squares] = [new Float64Array(x.columns), new Float64Array(x.columns)];
  deviationsKernel(x.rows, x.columns, x.data, chosen.length, chosen, origin, sums, squares);
  return { sums, squares };
}

/** Writes (x − centres) / scales for each chosen row x. If the rows ascend, `target` may be the matrix's own data. */
export function rescaleRows(
  x: Matrix,
  chosen: Int32Array,
  { centres, scales }: { centres: Float64Array; scales: Float64Array },
  target: Float64Array,
): void {
  const factors = scales.map((scale) => 1 / scale);
  rescaleKernel(x.rows, x.columns, x.data, chosen.length, chosen, centres, factors, target);
}

/** y − X b */
export function subtractFittedValues(x: Matrix, y: Float64Array, b: Float64Array): Float64Array {
  const residuals = new Float64Array(x.rows);
  residualsKernel(x.rows, x.columns, x.data, y, b, residuals);
  return residuals;
}

/** Σ wᵢ ψ(rᵢ) xᵢ. Writes r = y − X b into `residuals`, except for rows without weight. */
export function sumQuantileScores(
  data: WeightedRows,
  score: Score,
  b: Float64Array,
  residuals: Float64Array,
): Float64Array {
  const { x, y, weights } = data;
  const sum = new Float64Array(x.columns);
  const code = scoreNames.indexOf(score.name);
  gradientKernel(x.rows, x.columns, x.data, y, weights, code, score.tau, score.width, b, residuals, sum);
  return sum;
}

/**
 * Minimises Σ wᵢ ρ_τ(yᵢ − xᵢ′b) for positive weights, until the duality gap is 10⁻¹² of the loss.
 * @returns Undefined if it does not converge.
 */
export function solveByInteriorPoint(
  { x, y, weights }: WeightedRows,
  tau: number,
  start: Float64Array,
): { coefficients: Float64Array; iterations: number } | undefined {
  const coefficients = start.slice();
  const workspace = getScratch(10 * (x.rows + 3) + (x.columns + gramRows + 2) * x.columns);
  const iterations = interiorPointKernel(
    x.rows,
    x.columns,
    x.data,
    y,
    weights,
    tau,
    1e-12,
    500,
    coefficients,
    workspace,
  );
  return iterations < 0 ? undefined : { coefficients, iterations };
}

/** Writes |value − centre| for each value, and returns their sum. */
export function writeAbsoluteDeviations(values: Float64Array, centre: number, deviations: Float64Array): number {
  return absoluteDeviationsKernel(values, centre, deviations);
}

/**
 * The smallest value with at least this share of the values at or below it, in linear time.
 * @param scratch As long as the values, and overwritten. It may be the values themselves.
 */
export function orderStatistic(
  values: Float64Array,
  share: number,
  scratch: Float64Array = getScratch(values.length),
): number {
  const rank = Math.min(values.length - 1, Math.max(0, Math.ceil(share * values.length) - 1));
  scratch.set(values);
  return orderStatisticKernel(rank, scratch);
}
