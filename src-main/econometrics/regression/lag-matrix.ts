/** The matrices of a regression on lagged series. NaN is missing. */
import { zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';

export interface LaggedSeries {
  readonly values: Float64Array;
  /** Periods before the origin; negative for a lead. Default: 0. */
  readonly lag?: number;
  /** Elements of `values` per period, so that a column of a matrix needs no copy. Default: 1. */
  readonly stride?: number;
}

export type LagTerm = 'constant' | LaggedSeries;

/** x(t), x(t − 1), …, x(t − lagCount + 1) for each series, lag by lag: the order of a VAR's coefficients. */
export function listLags<Series>(series: readonly Series[], lagCount: number): (Series & { lag: number })[] {
  const terms: (Series & { lag: number })[] = [];
  for (let lag = 0; lag < lagCount; lag++) for (const each of series) terms.push({ lag, ...each });
  return terms;
}

/** One row for each origin t, and one column for each term. Every t − lag must be inside its series. */
export function buildLagMatrix(terms: readonly LagTerm[], origins: ArrayLike<number>): Matrix {
  const matrix = zeros(origins.length, terms.length);
  const { rows, columns, data } = matrix;
  for (let j = 0; j < columns; j++) {
    const term = terms[j];
    if (term === 'constant') {
      for (let i = 0; i < rows; i++) data[i * columns + j] = 1;
      continue;
    }
    const { values, lag = 0, stride = 1 } = term;
    for (let i = 0; i < rows; i++) data[i * columns + j] = values[(origins[i] - lag) * stride];
  }
  return matrix;
}

/** Element t is values(t − lag). */
export function lagValues(values: Float64Array, lag: number): Float64Array {
  const lagged = new Float64Array(values.length).fill(NaN);
  if (Math.abs(lag) < values.length)
    lagged.set(values.subarray(Math.max(0, -lag), values.length - lag), Math.max(0, lag));
  return lagged;
}

/** For each origin t, x holds a constant and the terms, and y the responses at t + horizon. */
export function buildLagRegression(
  responses: readonly LaggedSeries[],
  terms: readonly LagTerm[],
  horizon: number,
  origins: ArrayLike<number>,
): { x: Matrix; y: Matrix } {
  const leads = responses.map(({ values, stride }) => ({ lag: -horizon, values, stride }));
  return { x: buildLagMatrix(['constant', ...terms], origins), y: buildLagMatrix(leads, origins) };
}
