/**
 * A VAR's moving-average recursion. It costs m²p per period where the companion form costs (mp)², which matters when it
 * runs for every draw. A path is stacked: row t·m + i is series i in period t, and each column is one experiment.
 */
import { LuDecomposition, Matrix as Dense } from 'ml-matrix';
import { fromRows, identity, toRows, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { advancePaths } from '../parameters.ts';

function reversePeriodsInPlace({ columns, data }: Matrix, seriesCount: number): void {
  const size = seriesCount * columns;
  for (let early = 0, late = data.length - size; early < late; early += size, late -= size) {
    for (let i = 0; i < size; i++) {
      const value = data[early + i];
      data[early + i] = data[late + i];
      data[late + i] = value;
    }
  }
}

/** Turns stacked innovations u(t) into y(t) = A₁ y(t − 1) + … + Aₚ y(t − p) + u(t), from y = 0 and without the constant. */
export function propagateInPlace(coefficients: Matrix, path: Matrix): Matrix {
  reversePeriodsInPlace(path, coefficients.columns);
  advancePaths(coefficients, path, path.rows, path.rows / coefficients.columns);
  reversePeriodsInPlace(path, coefficients.columns);
  return path;
}

/** The stacked responses to each column of `impact`, from the impact period on. */
export function computeVarResponses(coefficients: Matrix, impact: Matrix, periodCount: number): Matrix {
  const path = zeros(periodCount * impact.rows, impact.columns);
  path.data.set(impact.data);
  return propagateInPlace(coefficients, path);
}

/** A(1)⁻¹ × `impact`, the sum of the responses over all periods; undefined if A(1) = I − A₁ − … − Aₚ is singular. */
export function computeLongRunResponses(coefficients: Matrix, impact: Matrix): Matrix | undefined {
  const m = coefficients.columns;
  const polynomial = identity(m);
  for (let j = 1; j < coefficients.rows; j++)
    for (let i = 0; i < m; i++) polynomial.data[i * m + ((j - 1) % m)] -= coefficients.data[j * m + i];
  const factors = new LuDecomposition(toRows(polynomial));
  return factors.isSingular() ? undefined : fromRows(factors.solve(new Dense(toRows(impact))).to2DArray());
}

/** A series whose responses are reported as `scale` times their running sum. */
export interface Cumulation {
  readonly series: number;
  readonly scale: number;
}

export function cumulateInPlace(responses: Matrix, seriesCount: number, cumulations: readonly Cumulation[]): Matrix {
  const { columns, data } = responses;
  const stride = seriesCount * columns;
  for (const { series, scale } of cumulations) {
    for (let shock = 0; shock < columns; shock++) {
      let total = 0;
      for (let i = series * columns + shock; i < data.length; i += stride) data[i] = total += scale * data[i];
    }
  }
  return responses;
}
