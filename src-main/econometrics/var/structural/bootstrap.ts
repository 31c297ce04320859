/** Kilian's (1998) bias-corrected bootstrap of a VAR that is estimated by weighted least squares. */
import { AnalysisError } from '../../../contract/errors.ts';
import { cholesky, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  multiply,
  scaleMatrix,
  selectRows,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { dropMissing, mean } from '../../../numerics/statistics.ts';
import { centreColumns } from '../../regression/hac.ts';
import { isExplosive } from '../../state-space/unit-roots.ts';
import { buildCompanionForm, countLags, type VarParameters } from '../parameters.ts';
import { propagateInPlace } from './responses.ts';

interface BootstrapSample {
  readonly series: readonly Float64Array[];
  /** The index in `series` of each row of the regression. */
  readonly rows: readonly number[];
  /** The relative standard deviation of each row. */
  readonly scales: Float64Array;
  readonly estimate: VarParameters;
  /** Divided by `scales`. */
  readonly residuals: Matrix;
}

/** The constant in `coefficients` is that of centred data. */
export interface BootstrapDraw extends VarParameters {
  /** For each row, the row of the sample whose residual it took. */
  readonly sourceRows: Int32Array;
  /** Divided by the rows' scales. */
  computeResiduals(): Matrix;
}

/** Subtracts as much of `bias` as keeps the VAR from being explosive, to an eighth. An explosive VAR stays as it is. */
function correctBias({ coefficients, covariance }: VarParameters, bias: Matrix): Matrix {
  const isAdmissible = (share: number): boolean =>
    !isExplosive(buildCompanionForm({ coefficients: add(coefficients, bias, -share), covariance }, 0));
  if (isAdmissible(1)) return add(coefficients, bias, -1);
  let share = 0;
  for (let step = 1 / 2; step >= 1 / 8; step /= 2) if (isAdmissible(share + step)) share += step;
  return add(coefficients, bias, -share);
}

/** Each row is (1, lags, y) divided by its scale. `data` has a row for each period. */
function buildWeightedRows({ rows, scales, estimate }: BootstrapSample, data: Matrix): Matrix {
  const { rows: k, columns: m } = estimate.coefficients;
  const lagCount = countLags(estimate.coefficients);
  const weighted = zeros(rows.length, k + m);
  for (let t = 0, index = 0; t < rows.length; t++) {
    const weight = 1 / scales[t];
    weighted.data[index++] = weight;
    for (let lag = 1; lag <= lagCount + 1; lag++) {
      const offset = (rows[t] - (lag % (lagCount + 1))) * m;
      for (let i = 0; i < m; i++) weighted.data[index++] = weight * data.data[offset + i];
    }
  }
  return weighted;
}

/** y − X B, for the rows of `buildWeightedRows`. */
function computeRowResiduals(weighted: Matrix, coefficients: Matrix): Matrix {
  const { rows: k, columns: m } = coefficients;
  return multiply(
    weighted,
    buildMatrix(k + m, m, (j, i) => (j < k ? -at(coefficients, j, i) : Number(j - k === i))),
  );
}

/** Least squares from one Cholesky factor of the moments of (X, y), which is several times faster than QR. */
function fitWeightedRows(weighted: Matrix, m: number): VarParameters {
  const k = weighted.columns - m;
  const factor = cholesky(crossProduct(weighted), 1e-15);
  if (!factor) {
    throw new AnalysisError({
      code: 'singular-bootstrap-sample',
      message: `A bootstrap sample of ${weighted.rows} rows is singular for ${k} coefficients per equation: the VAR has too few rows, or is strongly explosive.`,
      remedy: 'Use fewer lags, a longer sample, growth rates in place of levels, or a "bvar".',
    });
  }
  const projections = buildMatrix(k, m, (j, i) => at(factor, k + i, j));
  const root = buildMatrix(m, m, (i, j) => at(factor, k + j, k + i));
  return {
    // Only the leading k × k block of the factor is read.
    coefficients: solveLower(factor, projections, true),
    covariance: scaleMatrix(crossProduct(root), 1 / (weighted.rows - k)),
  };
}

/**
 * Returns a function that simulates the VAR with these lag coefficients and estimates it again. A simulated sample is the
 * data plus the propagated difference between the new innovations and the data's own, so it keeps the data's initial
 * values and gaps.
 */
function createSimulator(sample: BootstrapSample, coefficients: Matrix): (sourceRows: Int32Array) => BootstrapDraw {
  const { series, rows, scales, residuals } = sample;
  const { rows: k, columns: m } = coefficients;
  const means = series.map((values) => mean(dropMissing(values)));
  const data = buildMatrix(series[0].length, m, (t, i) => series[i][t] - means[i]);
  const own = computeRowResiduals(buildWeightedRows(sample, data), coefficients);
  const weights = { rows: rows.length, columns: 1, data: scales.map((scale) => 1 / scale) };
  // Estimate the constant again, given the lag coefficients.
  const constants = scaleMatrix(crossProduct(weights, own), 1 / crossProduct(weights).data[0]);
  const ownCentred = add(own, multiply(weights, constants), -1);
  const pool = scaleMatrix(centreColumns(residuals), Math.sqrt(rows.length / (rows.length - k)));
  return (sourceRows) => {
    const innovations = selectRows(pool, sourceRows).data;
    const change = zeros(data.rows * m, 1);
    for (let t = 0; t < rows.length; t++)
      for (let i = 0; i < m; i++)
        change.data[rows[t] * m + i] = scales[t] * (innovations[t * m + i] - ownCentred.data[t * m + i]);
    propagateInPlace(coefficients, sliceRows(change, rows[0] * m));
    const weighted = buildWeightedRows(sample, add(data, { ...data, data: change.data }));
    const fit = fitWeightedRows(weighted, m);
    return { ...fit, sourceRows, computeResiduals: () => computeRowResiduals(weighted, fit.coefficients) };
  };
}

/**
 * A first round estimates the bias of the coefficients. A second simulates from the corrected estimate, and corrects
 * each of its `drawCount` estimates too.
 * @param drawRows Resamples the rows.
 */
export function* generateBootstrapDraws(
  sample: BootstrapSample,
  drawCount: number,
  drawRows: () => Int32Array,
): Generator<BootstrapDraw> {
  const { coefficients } = sample.estimate;
  const biasDrawCount = Math.max(50, Math.ceil(drawCount / 4));
  const simulateUncorrected = createSimulator(sample, coefficients);
  let bias = scaleMatrix(coefficients, -1);
  for (let i = 0; i < biasDrawCount; i++)
    bias = add(bias, simulateUncorrected(drawRows()).coefficients, 1 / biasDrawCount);
  bias.data.fill(0, 0, bias.columns);
  const simulate = createSimulator(sample, correctBias(sample.estimate, bias));
  for (let i = 0; i < drawCount; i++) {
    const draw = simulate(drawRows());
    yield { ...draw, coefficients: correctBias(draw, bias) };
  }
}
