/** Variance and historical decompositions of a VAR in which some or all shocks are identified. */
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import { multiply, zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { normaliseShares } from '../../dynamics/impulse-response.ts';
import type { VarParameters } from '../parameters.ts';
import { factoriseCovariance } from './identification.ts';
import { computeVarResponses, cumulateInPlace, type Cumulation } from './responses.ts';

/** The columns of `shares` and `innovations` are the identified shocks, and then all other shocks together. */
export interface ShockDecomposition {
  /** Of the forecast error's variance, stacked by horizon from the impact period. */
  readonly shares: Matrix;
  /** The parts of the residuals, stacked by period. Propagated, they are the historical decomposition. */
  readonly innovations: Matrix;
  /** A row for each residual, and a column for each identified shock only. */
  readonly shocks: Matrix;
}

export interface ResponseSettings {
  readonly periodCount: number;
  readonly cumulations: readonly Cumulation[];
}

export function computeReportedResponses(coefficients: Matrix, impact: Matrix, settings: ResponseSettings): Matrix {
  const responses = computeVarResponses(coefficients, impact, settings.periodCount);
  return cumulateInPlace(responses, impact.rows, settings.cumulations);
}

/**
 * @param allShocks The impact of a complete set of shocks, whose squared responses sum to the total. For correlated
 * generalised shocks this gives the shares of Lanne and Nyberg (2016).
 */
function computeShares(coefficients: Matrix, impact: Matrix, allShocks: Matrix, settings: ResponseSettings): Matrix {
  const { rows: m, columns: shockCount } = impact;
  const [own, all] = [impact, allShocks].map((each) => computeReportedResponses(coefficients, each, settings));
  const variances = zeros(own.rows, shockCount + 1);
  const { columns, data } = variances;
  for (let i = 0; i < own.rows; i++) {
    let remainder = 0;
    for (let j = 0; j < m; j++) remainder += all.data[i * m + j] ** 2;
    for (let j = 0; j < shockCount; j++) remainder -= data[i * columns + j] = own.data[i * shockCount + j] ** 2;
    data[i * columns + shockCount] = remainder;
    if (i >= m) for (let j = 0; j < columns; j++) data[i * columns + j] += data[(i - m) * columns + j];
  }
  return normaliseShares(variances, 0);
}

export interface ShockImpacts {
  readonly impact: Matrix;
  readonly allShocks?: Matrix;
  /** Shaped like the residuals. Row t is the diagonal of D(t), where the impact in period t is D(t) × `impact`. Default: 1. */
  readonly scales?: Matrix;
}

/** The shocks are ε(t) = impact′ Σ⁻¹ D(t)⁻¹ u(t). A period without a residual, after a missing value, has no shocks. */
export function decomposeShocks(
  parameters: VarParameters,
  { impact, allShocks, scales }: ShockImpacts,
  { residuals, rows }: { readonly residuals: Matrix; readonly rows: readonly number[] },
  settings: ResponseSettings,
): ShockDecomposition {
  const { rows: m, columns: shockCount } = impact;
  const factor = factoriseCovariance(parameters);
  const standardised = scales
    ? { ...residuals, data: residuals.data.map((value, i) => value / scales.data[i]) }
    : residuals;
  const shocks = multiply(standardised, choleskySolve(factor, impact));
  const innovations = zeros((rows[rows.length - 1] - rows[0] + 1) * m, shockCount + 1);
  rows.forEach((row, t) => {
    for (let i = 0; i < m; i++) {
      const offset = ((row - rows[0]) * m + i) * (shockCount + 1);
      const scale = scales ? scales.data[t * m + i] : 1;
      let remainder = residuals.data[t * m + i];
      for (let j = 0; j < shockCount; j++)
        remainder -= innovations.data[offset + j] =
          scale * impact.data[i * shockCount + j] * shocks.data[t * shockCount + j];
      innovations.data[offset + shockCount] = remainder;
    }
  });
  return {
    shares: computeShares(parameters.coefficients, impact, allShocks ?? factor, settings),
    innovations,
    shocks,
  };
}
