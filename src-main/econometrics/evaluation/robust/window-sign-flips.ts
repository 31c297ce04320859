/**
 * A small-sample version of Rossi and Inoue's statistics. The moments are summed within blocks of dates that all
 * windows share, and standardised by those sums. Under the null the sums are nearly independent and symmetric, so
 * flipping their signs gives the joint distribution over the windows (Canay, Romano and Shaikh 2017).
 */
import { dot, column, fromColumns, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { drawBootstrapMultipliers } from '../../regression/bootstrap.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import type { LimitDraws, LimitProcess } from './window-limits.ts';

/** With fewer blocks there are too few sign patterns for a test at 5%. */
export const minBlockCount = 8;
const maxBlockCount = 60;

/** Twice the horizon, so that neighbouring blocks overlap little, and at least the cube root of the forecasts. */
export function chooseBlockLength(forecastCount: number, horizon: number): number {
  return Math.max(2 * horizon, Math.ceil(Math.cbrt(forecastCount)), Math.ceil(forecastCount / maxBlockCount));
}

export const hasEnoughBlocks = (forecastCount: number, horizon: number): boolean =>
  forecastCount >= minBlockCount * chooseBlockLength(forecastCount, horizon);

/**
 * The block sums of `moments`, the latest block first, with their columns made orthogonal and of squared length P / T.
 * A column that the others span is set to zero, as happens in a window with fewer blocks than moments.
 */
export function standardiseBlockSums(moments: Matrix, blockLength: number, sampleSize: number): Matrix {
  const { rows, columns, data } = moments;
  const sums = zeros(Math.ceil(rows / blockLength), columns);
  for (let t = 0; t < rows; t++) {
    const offset = Math.floor((rows - 1 - t) / blockLength) * columns;
    for (let j = 0; j < columns; j++) sums.data[offset + j] += data[t * columns + j];
  }
  const squaredLength = rows / sampleSize;
  const basis: Float64Array[] = [];
  for (let j = 0; j < columns; j++) {
    const vector = column(sums, j);
    const initialSquares = dot(vector, vector);
    for (const earlier of basis) {
      const projection = dot(vector, earlier) / squaredLength;
      for (let k = 0; k < vector.length; k++) vector[k] -= projection * earlier[k];
    }
    const squares = dot(vector, vector);
    const scale = squares > 1e-12 * initialSquares ? Math.sqrt(squaredLength / squares) : 0;
    basis.push(vector.map((value) => scale * value));
  }
  return fromColumns(basis);
}

/** One window's statistic: the sum of its one column, or for a Wald test the sum of its squared column sums. */
export function computeBlockStatistic(blockSums: Matrix, isWald: boolean): number {
  const totals = range(0, blockSums.columns - 1).map((j) => sum(column(blockSums, j)));
  return isWald ? dot(totals, totals) : totals[0];
}

/**
 * The maximum and the mean over the windows, in `count` draws of random signs. Independent signs lose the covariance
 * between neighbouring blocks, which for h-step errors is a share (h² − 1) / (3 h L) of the variance; the draws restore it.
 * @param blockSums From `standardiseBlockSums`, for windows in ascending order.
 */
export function drawSignFlips(
  blockSums: readonly Matrix[],
  { process, horizon, blockLength }: { process: LimitProcess; horizon: number; blockLength: number },
  count: number,
  random: Random,
): LimitDraws {
  const scale = 1 / Math.sqrt(1 - (horizon ** 2 - 1) / (3 * horizon * blockLength));
  const [sup, average] = [new Float64Array(count).fill(-Infinity), new Float64Array(count)];
  for (let draw = 0; draw < count; draw++) {
    const signs = drawBootstrapMultipliers(blockSums[0].rows, 'rademacher', random);
    for (const { rows, columns, data } of blockSums) {
      let statistic = 0;
      for (let j = 0; j < columns; j++) {
        let total = 0;
        for (let k = 0; k < rows; k++) total += signs[k] * data[k * columns + j];
        total *= scale;
        statistic += process === 'wald' ? total * total : process === 'absolute' ? Math.abs(total) : total;
      }
      sup[draw] = Math.max(sup[draw], statistic);
      average[draw] += statistic;
    }
    average[draw] /= blockSums.length;
  }
  return { sup, average };
}
