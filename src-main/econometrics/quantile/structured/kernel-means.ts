/** Nadaraya–Watson means within cells, with a product Epanechnikov kernel (Wei, Tan and He, eq. 13). */
import { sum } from '../../../numerics/statistics.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { computeKernelSums, type KernelOrder, type KernelPoints } from './kernel-sums.ts';

interface Cell extends KernelPoints {
  readonly rows: readonly number[];
  readonly pointOfRow: Int32Array;
}

export function groupRowsByCell(cells: ArrayLike<number>): number[][] {
  const groups = new Map<number, number[]>();
  for (let i = 0; i < cells.length; i++) {
    if (!groups.get(cells[i])?.push(i)) groups.set(cells[i], [i]);
  }
  return [...groups.values()];
}

function buildCell(rows: number[], coordinates: readonly Float64Array[], values: Float64Array): Cell {
  const compare = (a: number, b: number): number => {
    for (const axis of coordinates) if (axis[a] !== axis[b]) return axis[a] - axis[b];
    return 0;
  };
  rows.sort(compare);
  const representativeRows: number[] = [];
  const pointOfRow = new Int32Array(rows.length);
  rows.forEach((i, k) => {
    if (k === 0 || compare(i, rows[k - 1]) !== 0) representativeRows.push(i);
    pointOfRow[k] = representativeRows.length - 1;
  });
  const [counts, sums] = [new Float64Array(representativeRows.length), new Float64Array(representativeRows.length)];
  rows.forEach((i, k) => {
    counts[pointOfRow[k]]++;
    sums[pointOfRow[k]] += values[i];
  });
  return {
    rows,
    pointOfRow,
    coordinates: coordinates.map((axis) => pickElements(axis, representativeRows)),
    counts,
    sums,
  };
}

export interface KernelSmoother {
  /** Each row's mean, kept within [0, 1]. A window without positive weight gives the mean of the cell. */
  computeMeans(bandwidth: number, leaveOneOut?: boolean): Float64Array;
  /** The bandwidth with the least sum of absolute errors when each row is left out in turn (Remark 4). */
  selectBandwidth(grid: readonly number[]): number;
}

/** @param values Zeros and ones. Without coordinates, their means are those of the cells. */
export function createKernelSmoother(
  values: Float64Array,
  coordinates: readonly Float64Array[],
  cellOfRow: ArrayLike<number>,
  order: KernelOrder,
): KernelSmoother {
  const cells = groupRowsByCell(cellOfRow).map((rows) => buildCell(rows, coordinates, values));
  const computeMeans: KernelSmoother['computeMeans'] = (bandwidth, leaveOneOut = false) => {
    const result = new Float64Array(values.length);
    const selfWeight = Number(leaveOneOut);
    for (const cell of cells) {
      const [weights, totals] = computeKernelSums(cell, bandwidth, order);
      const fallback = sum(cell.sums) / cell.rows.length;
      cell.rows.forEach((i, k) => {
        const weight = weights[cell.pointOfRow[k]] - selfWeight;
        const ratio = weight > 1e-9 ? (totals[cell.pointOfRow[k]] - selfWeight * values[i]) / weight : fallback;
        result[i] = Math.min(1, Math.max(0, ratio));
      });
    }
    return result;
  };
  return {
    computeMeans,
    selectBandwidth(grid) {
      const errors = grid.map((h) =>
        computeMeans(h, true).reduce((total, mean, i) => total + Math.abs(values[i] - mean), 0),
      );
      const minError = Math.min(...errors);
      return grid[errors.findIndex((error) => error <= minError * (1 + 1e-10))];
    },
  };
}
