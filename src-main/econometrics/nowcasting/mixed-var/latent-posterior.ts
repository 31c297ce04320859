/**
 * The normal distribution of a mixed-frequency VAR's missing values, from its banded precision (Chan, Poon and Zhu 2023).
 * The standardised values of the first `lags` months are independent standard normals.
 */
import { choleskySolve, requireCholesky } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  at,
  buildMatrix,
  crossProduct,
  multiply,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import {
  createSkyline,
  factoriseSkylineInPlace,
  substituteBackward,
  substituteForward,
  type Skyline,
} from '../../../numerics/linear-algebra/skyline.ts';
import type { VarParameters } from '../../var/parameters.ts';
import { assembleMonthlyValues, type VarLayout } from './layout.ts';

export interface LatentPosterior {
  readonly layout: VarLayout;
  /** The Cholesky factor of the precision. */
  readonly factor: Skyline;
  /** Maps a row of `stackWindows` to that month's innovations. */
  readonly innovationMap: Matrix;
  /** Positions × series: the innovation map without the constant, times Σ⁻¹. */
  readonly scoreMap: Matrix;
}

/** A row for each month from `lags`: its values, then their lags, then 1. */
export function stackWindows({ rows, columns, data }: Matrix, lags: number): Matrix {
  const stacked = zeros(rows - lags, (lags + 1) * columns + 1);
  const output = stacked.data;
  for (let t = lags, i = 0; t < rows; t++) {
    for (let lag = 0; lag <= lags; lag++)
      for (let j = (t - lag) * columns, end = j + columns; j < end; j++) output[i++] = data[j];
    output[i++] = 1;
  }
  return stacked;
}

export function createLatentPosterior(layout: VarLayout, { coefficients, covariance }: VarParameters): LatentPosterior {
  const { lags, seriesCount: n, windows } = layout;
  const size = (lags + 1) * n;
  const innovationMap = buildMatrix(size + 1, n, (i, j) =>
    i < n ? Number(i === j) : -at(coefficients, i === size ? 0 : i - n + 1, j),
  );
  const transposed = buildMatrix(n, size, (j, i) => at(innovationMap, i, j));
  const weighted = choleskySolve(requireCholesky(covariance, 'innovation covariance'), transposed);
  const block = crossProduct(transposed, weighted).data;
  const factor = createSkyline(layout.envelope);
  const { offsets, data } = factor;
  for (let t = 0; t < windows.length; t++) {
    const { positions, indices, weights } = windows[t];
    for (let a = 0; a < indices.length; a++) {
      const index = indices[a];
      const offset = offsets[index];
      const position = positions[a];
      for (let b = 0; b < indices.length; b++) {
        if (indices[b] > index) continue;
        const element = t < lags ? Number(position === positions[b]) : block[position * size + positions[b]];
        data[offset + indices[b]] += weights[a] * weights[b] * element;
      }
    }
  }
  if (!factoriseSkylineInPlace(factor))
    throw new RangeError('The precision of the latent monthly values is not positive definite.');
  return { layout, factor, innovationMap, scoreMap: buildMatrix(size, n, (i, j) => at(weighted, j, i)) };
}

/** What the posterior mean needs of the data: the monthly values with every latent variable at zero. */
export interface ObservedPart {
  readonly monthly: Matrix;
  readonly stacked: Matrix;
}

export function extractObservedPart(layout: VarLayout, values: Matrix): ObservedPart {
  const monthly = assembleMonthlyValues(layout, values);
  return { monthly, stacked: stackWindows(monthly, layout.lags) };
}

export function computeLatentMeans(
  { layout, factor, innovationMap, scoreMap }: LatentPosterior,
  observed: ObservedPart,
): Float64Array {
  const { lags, seriesCount: n, windows } = layout;
  const innovations = multiply(observed.stacked, innovationMap).data;
  const means = new Float64Array(factor.offsets.length);
  for (let t = 0; t < windows.length; t++) {
    const { positions, indices, weights } = windows[t];
    let score = 0;
    for (let a = 0; a < indices.length; a++) {
      const position = positions[a];
      if (t < lags) score = observed.monthly.data[t * n + position];
      else if (a === 0 || position !== positions[a - 1]) {
        score = 0;
        for (let j = 0; j < n; j++) score += scoreMap.data[position * n + j] * innovations[(t - lags) * n + j];
      }
      means[indices[a]] -= weights[a] * score;
    }
  }
  substituteForward(factor, means);
  substituteBackward(factor, means);
  return means;
}
