/**
 * The sup-F test for a break in all coefficients at an unknown date (Quandt 1960; Andrews 1993), with p-values from
 * Hansen's (2000) fixed-regressor wild bootstrap, which allows for heteroskedasticity and for trending regressors.
 */
import { solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import { symmetricEigen } from '../../numerics/linear-algebra/eigen.ts';
import {
  addCrossProduct,
  at,
  buildMatrix,
  columnMatrix,
  dot,
  multiply,
  sliceRows,
  add,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { buildLinearGrid, findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range } from '../../numerics/statistics.ts';
import { computeUpperTailPValue } from './bootstrap.ts';
import { buildLagMatrix } from './lag-matrix.ts';
import { fitLinearModel, type LinearFit } from './linear-model.ts';

export interface StabilityTest {
  /** The largest Chow statistic, not divided by the number of coefficients. */
  readonly statistic: number;
  readonly pValue: number;
  /** The first row after the break that fits best. */
  readonly breakRow: number;
  /** The order of the autoregression that was filtered out of the errors. */
  readonly errorLags: number;
}

const trimming = 0.15;
const maxCandidateCount = 250;
const drawCount = 499;
const maxErrorLags = 5;
/** The bootstrap's errors are formed for this many rows at a time, so that their memory does not grow with the sample. */
const blockRowCount = 128;

function fitAutoregression(values: Float64Array, order: number): LinearFit {
  const terms = range(1, order).map((lag) => ({ values, lag }));
  return fitLinearModel(buildLagMatrix(terms, range(order, values.length - 1)), values.subarray(order));
}

/** Cochrane and Orcutt's transformation, at the order that BIC chooses for the residuals. It drops that many rows. */
function prewhitenRegression(fit: LinearFit, y: Float64Array): LinearFit {
  const { design } = fit;
  const maxOrder = Math.max(1, Math.min(maxErrorLags, Math.floor(design.rows / 15)));
  const criteria = range(1, maxOrder).map((order) => {
    const { residuals } = fitAutoregression(fit.residuals.subarray(maxOrder - order), order);
    return residuals.length * Math.log(dot(residuals, residuals)) + order * Math.log(residuals.length);
  });
  const order = 1 + findMinIndex(criteria);
  let [errors, whitened] = [fit.residuals, fit];
  for (let iteration = 0; iteration < 3; iteration++) {
    const { coefficients } = fitAutoregression(errors, order);
    const filter = (matrix: Matrix): Matrix =>
      coefficients.reduce(
        (total, weight, j) => add(total, sliceRows(matrix, order - j - 1, matrix.rows - j - 1), -weight),
        sliceRows(matrix, order),
      );
    whitened = fitLinearModel(filter(design), filter(columnMatrix(y)).data);
    errors = add(columnMatrix(y), multiply(design, columnMatrix(whitened.coefficients)), -1).data;
  }
  return whitened;
}

/** Adds to `scores` the products of the rows of `basis` from `start` up to `end` with those of the errors. */
type ScoreAccumulator = (start: number, end: number, scores: Matrix) => void;

/** The errors have the residuals in column 0, and the residuals with random signs in a further column for each draw. */
function drawWildErrors(basis: Matrix, residuals: Float64Array, random: Random): ScoreAccumulator {
  const columnCount = drawCount + 1;
  const wordCount = Math.ceil(columnCount / 32);
  const signBits = new Int32Array(residuals.length * wordCount);
  for (let t = 0; t < residuals.length; t++)
    for (let j = 1; j < columnCount; j++)
      signBits[t * wordCount + (j >> 5)] |= Number(random.uniform() >= 0.5) << (j & 31);
  const errors = zeros(blockRowCount, columnCount);
  return (start, end, scores) => {
    for (let first = start; first < end; first += blockRowCount) {
      const blockEnd = Math.min(end, first + blockRowCount);
      for (let t = first, i = 0; t < blockEnd; t++)
        for (let j = 0; j < columnCount; j++, i++)
          errors.data[i] = residuals[t] * (1 - 2 * ((signBits[t * wordCount + (j >> 5)] >>> (j & 31)) & 1));
      addCrossProduct(sliceRows(basis, first, blockEnd), sliceRows(errors, 0, blockEnd - first), scores);
    }
  };
}

/**
 * With orthonormal regressors q(t), a break at row τ lowers the sum of squares by c′ [S (I − S)]⁻¹ c, where S and c
 * are the sums of q q′ and of q û before τ. A direction in which S is 0 or 1, as for a dummy, cannot break.
 * For errors e with coefficients b = Σ q e, c is the sum of q e before τ less S b, and Σ û² = Σ e² − b′b.
 * @returns For each candidate, the Chow statistic of the sample and then that of each bootstrap draw.
 */
function computeChowStatistics(
  basis: Matrix,
  residuals: Float64Array,
  candidates: readonly number[],
  random: Random,
): Float64Array[] {
  const { rows, columns: k } = basis;
  const addScores = drawWildErrors(basis, residuals, random);
  const [gram, errorScores, coefficients] = [zeros(k, k), zeros(k, drawCount + 1), zeros(k, drawCount + 1)];
  addScores(0, rows, coefficients);
  const squares = new Float64Array(drawCount + 1).fill(dot(residuals, residuals));
  coefficients.data.forEach((value, i) => (squares[i % squares.length] -= value * value));
  return candidates.map((end, index) => {
    const start = index === 0 ? 0 : candidates[index - 1];
    const block = sliceRows(basis, start, end);
    addCrossProduct(block, block, gram);
    addScores(start, end, errorScores);
    const scores = add(errorScores, multiply(gram, coefficients), -1);
    const { values, vectors } = symmetricEigen(gram);
    const weights = values.map((share) => (share * (1 - share) > 1e-9 ? (share * (1 - share)) ** -0.5 : 0));
    const { data } = multiply(
      buildMatrix(k, k, (i, j) => weights[i] * at(vectors, j, i)),
      scores,
    );
    const degreesOfFreedom = rows - k - weights.filter(Boolean).length;
    const statistics = new Float64Array(squares.length);
    for (let j = 0; j < statistics.length; j++) {
      let explained = 0;
      for (let i = j; i < data.length; i += statistics.length) explained += data[i] * data[i];
      statistics[j] = (degreesOfFreedom * explained) / (squares[j] - explained);
    }
    return statistics;
  });
}

/**
 * Undefined if 15% of the sample is fewer rows than there are coefficients.
 * @param settings.isPrewhitened Whether serial correlation is filtered out of the errors first.
 */
export function testStability(
  original: LinearFit,
  y: Float64Array,
  settings: { readonly isPrewhitened: boolean; readonly random: Random },
): StabilityTest | undefined {
  if (trimming * original.design.rows <= original.design.columns + 1) return undefined;
  const { design, crossFactor, residuals } = settings.isPrewhitened ? prewhitenRegression(original, y) : original;
  const margin = Math.floor(trimming * design.rows);
  const candidateCount = Math.min(maxCandidateCount, design.rows - 2 * margin + 1);
  const candidates = Array.from(buildLinearGrid(margin, design.rows - margin, candidateCount), Math.round);
  const basis = transpose(solveLower(crossFactor, transpose(design)));
  const statistics = computeChowStatistics(basis, residuals, candidates, settings.random);
  const maxima = new Float64Array(drawCount + 1);
  for (const each of statistics) for (let j = 0; j <= drawCount; j++) maxima[j] = Math.max(maxima[j], each[j]);
  const errorLags = original.design.rows - design.rows;
  return {
    statistic: maxima[0],
    pValue: computeUpperTailPValue(maxima[0], maxima.subarray(1)),
    breakRow: errorLags + candidates[findMinIndex(statistics.map((each) => -each[0]))],
    errorLags,
  };
}
