/** Draws of a matrix, held exactly or rounded to one byte for each element. */
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';

/** Draw i of a cell is `minima[cell] + steps[cell] * codes[cell * count + i]`. */
interface RoundedDraws extends Pick<Matrix, 'rows' | 'columns'> {
  readonly count: number;
  readonly minima: Float64Array;
  readonly steps: Float64Array;
  readonly codes: Uint8Array;
}

/** One exact draw, or several rounded ones. */
export type DrawBatch = Matrix | RoundedDraws;

const maxCode = 255;

export function countDraws(batches: readonly DrawBatch[]): number {
  let count = 0;
  for (const batch of batches) count += 'codes' in batch ? batch.count : 1;
  return count;
}

/** @param values Receives the draws, and must have an element for each. */
export function readCellDraws(
  batches: readonly DrawBatch[],
  cell: number,
  values = new Float64Array(countDraws(batches)),
): Float64Array {
  let index = 0;
  for (const batch of batches) {
    if ('codes' in batch) {
      const { count, minima, steps, codes } = batch;
      for (let i = 0; i < count; i++) values[index++] = minima[cell] + steps[cell] * codes[cell * count + i];
    } else values[index++] = batch.data[cell];
  }
  return values;
}

/** No draw, and so no quantile, moves by more than 1/510 of the range of its cell's draws. */
export function roundDraws(batches: readonly DrawBatch[]): DrawBatch {
  const { rows, columns } = batches[0];
  const [count, cellCount] = [countDraws(batches), rows * columns];
  const [minima, steps, values] = [cellCount, cellCount, count].map((length) => new Float64Array(length));
  const codes = new Uint8Array(cellCount * count);
  for (let cell = 0; cell < cellCount; cell++) {
    readCellDraws(batches, cell, values);
    let [min, max] = [Infinity, -Infinity];
    for (let i = 0; i < count; i++) {
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
    minima[cell] = min;
    steps[cell] = (max - min) / maxCode;
    for (let i = 0; max > min && i < count; i++) codes[cell * count + i] = Math.round((values[i] - min) / steps[cell]);
  }
  return { rows, columns, count, minima, steps, codes };
}
