/** The normal–inverse-Wishart posterior of a VAR under a flat prior, and draws from it. */
import { AnalysisError } from '../../contract/errors.ts';
import { cholesky, solveLower } from '../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  crossProduct,
  multiply,
  row,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../numerics/linear-algebra/matrix.ts';
import { solveUpperInPlace } from '../../numerics/linear-algebra/triangular.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range, sum } from '../../numerics/statistics.ts';
import { fitDirectRegression, buildLaggedRegressors, type Regressor } from '../forecasting/direct-regression.ts';
import type { LeastSquaresFit } from '../regression/least-squares.ts';
import { scaleCovariance } from '../state-space/model.ts';
import type { VarParameters } from './parameters.ts';

export interface VarSample {
  readonly series: readonly Regressor[];
  readonly lags: number;
  /** The relative variance of each period's innovations. Default: 1. */
  readonly variances?: Float64Array;
}

export interface VarPosterior {
  readonly mean: Matrix;
  /** The Cholesky factor of X′X. */
  readonly precisionFactor: Matrix;
  /** The Cholesky factor of the inverse Wishart's scale. */
  readonly scaleFactor: Matrix;
  readonly degreesOfFreedom: number;
}

function factoriseScale(scale: Matrix): Matrix {
  const factor = cholesky(scale);
  if (factor) return factor;
  throw new AnalysisError({
    code: 'deterministic-series',
    message: `The residual covariance of the VAR in ${scale.rows} series is singular: a series is predicted exactly, or the sample is too short.`,
    remedy: 'Leave trends and dummies out, or use a longer window.',
  });
}

/** The posterior whose mean is the least-squares estimate, and whose one-step forecast is the regression's Student t. */
export function computeFlatPosterior({ series, lags, variances }: VarSample): VarPosterior {
  const responses = series.map(({ values }) => values);
  return convertFitToPosterior(fitDirectRegression(responses, buildLaggedRegressors(series, lags), 1, { variances }));
}

/** Under the flat prior, for any regressors that all equations share. */
export function convertFitToPosterior(fit: LeastSquaresFit): VarPosterior {
  return {
    mean: fit.coefficients,
    precisionFactor: fit.crossFactor,
    scaleFactor: factoriseScale(crossProduct(fit.residuals)),
    degreesOfFreedom: fit.degreesOfFreedom + fit.residuals.columns - 1,
  };
}

/** The least-squares coefficients, with Σ = U′U / (n − k). */
export function getLeastSquaresEstimate({ mean, scaleFactor, degreesOfFreedom }: VarPosterior): VarParameters {
  const products = multiply(scaleFactor, transpose(scaleFactor));
  return { coefficients: mean, covariance: scaleMatrix(products, 1 / (degreesOfFreedom - mean.columns + 1)) };
}

/** R, where R′R is a draw from the inverse Wishart distribution with scale U′U, by Bartlett's decomposition. */
export function drawCovarianceRoot(upper: Matrix, degreesOfFreedom: number, random: Random): Matrix {
  const size = upper.rows;
  // The transposed Bartlett factor and a copy of `upper`, in one allocation.
  const both = zeros(2 * size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) both.data[j * size + i] = random.normal();
    both.data[i * size + i] = Math.sqrt(random.chiSquare(degreesOfFreedom - i));
  }
  both.data.set(upper.data, size * size);
  return solveUpperInPlace(both, sliceRows(both, size), true);
}

/**
 * As `drawCovarianceRoot`, transposed and without allocation, for a sampler of small systems. It solves F A′ = L column by
 * column, and draws each element of Bartlett's triangle A when it is needed.
 * @param factor L, the lower factor of the scale. It becomes F, where F F′ is the draw.
 */
export function drawCovarianceFactorInPlace(
  { rows: size, data }: Matrix,
  degreesOfFreedom: number,
  random: Random,
): void {
  for (let j = 0; j < size; j++) {
    for (let earlier = 0; earlier < j; earlier++) {
      const element = random.normal();
      for (let i = 0; i < size; i++) data[i * size + j] -= element * data[i * size + earlier];
    }
    const diagonal = Math.sqrt(random.chiSquare(degreesOfFreedom - j));
    for (let i = 0; i < size; i++) data[i * size + j] /= diagonal;
  }
}

/** Two draws with one Σ, whose coefficients lie on opposite sides of the mean. */
export function drawAntitheticPair(posterior: VarPosterior, random: Random): VarParameters[] {
  const { rows: k, columns: n } = posterior.mean;
  const root = drawCovarianceRoot(transpose(posterior.scaleFactor), posterior.degreesOfFreedom, random);
  const noise = solveLower(posterior.precisionFactor, { rows: k, columns: n, data: random.normals(k * n) }, true);
  const [deviation, covariance] = [multiply(noise, root), crossProduct(root)];
  return [1, -1].map((sign) => ({ coefficients: add(posterior.mean, deviation, sign), covariance }));
}

/** Antithetic pairs, so that the mean of the coefficients is exact. */
export function drawVarParameters(posterior: VarPosterior, drawCount: number, random: Random): VarParameters[] {
  return range(1, Math.ceil(drawCount / 2)).flatMap(() => drawAntitheticPair(posterior, random));
}

/** The draws with each series' variance rescaled so that its mean is the posterior mean. Few draws then give steady bands. */
export function matchMeanVariances(
  { scaleFactor, degreesOfFreedom }: VarPosterior,
  draws: readonly VarParameters[],
): VarParameters[] {
  const divisor = degreesOfFreedom - scaleFactor.rows - 1;
  // With so few degrees of freedom the sample mean of the draws has no finite variance.
  if (divisor <= 2) return [...draws];
  const scales = range(0, scaleFactor.rows - 1).map((i) => {
    const drawn = sum(draws.map(({ covariance }) => at(covariance, i, i))) / draws.length;
    return Math.hypot(...row(scaleFactor, i)) / Math.sqrt(divisor * drawn);
  });
  return draws.map((draw) => ({ ...draw, covariance: scaleCovariance(draw.covariance, scales) }));
}
