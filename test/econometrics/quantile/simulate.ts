/** The simulation designs of He, Pan, Tan and Zhou, and of Barendse. */
import { fitExactQuantile } from '../../../src-main/econometrics/quantile/exact.ts';
import { fitLevel } from '../../../src-main/econometrics/quantile/inference.ts';
import { fitInterquantile } from '../../../src-main/econometrics/quantile/interquantile.ts';
import type {
  QuantileBand,
  InterquantileSettings,
} from '../../../src-main/econometrics/quantile/interquantile-stages.ts';
import {
  computeBootstrapInterval,
  drawMultiplierBootstrap,
} from '../../../src-main/econometrics/quantile/multiplier-bootstrap.ts';
import { extractStandardErrors } from '../../../src-main/econometrics/quantile/sandwich.ts';
import { fitSmoothedQuantile } from '../../../src-main/econometrics/quantile/smoothed.ts';
import { standardise } from '../../../src-main/econometrics/quantile/standardise.ts';
import { cholesky } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  normalCdf,
  normalDensity,
  normalQuantile,
  studentTQuantile,
} from '../../../src-main/numerics/distributions/distributions.ts';
import { at, buildMatrix, multiply, row, transpose } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation, sum } from '../../../src-main/numerics/statistics.ts';
import { catchAnalysisError } from '../../../src-main/analyses/catch-analysis-error.ts';

export interface SmoothingDesign {
  rows: number;
  predictors: number;
  tau: number;
  /** N(0, 4), or the degrees of freedom of Student's t. */
  noise: 'normal' | number;
}

/** Model 5.1: correlated uniform predictors, and every coefficient 1. */
export function simulateHomogeneousModel({ rows, predictors, tau, noise }: SmoothingDesign, random: Random) {
  const correlations = buildMatrix(
    predictors,
    predictors,
    (j, k) => 2 * Math.sin((Math.PI * 0.7 ** Math.abs(j - k)) / 6),
  );
  const z = multiply(
    { rows, columns: predictors, data: random.normals(rows * predictors) },
    transpose(cholesky(correlations)!),
  );
  const x = buildMatrix(rows, predictors + 1, (i, j) =>
    j === 0 ? 1 : Math.sqrt(3) * (2 * normalCdf(at(z, i, j - 1)) - 1),
  );
  const centre = noise === 'normal' ? 2 * normalQuantile(tau) : studentTQuantile(tau, noise);
  const drawError = () => random.normal() * (noise === 'normal' ? 2 : Math.sqrt(noise / (2 * random.gamma(noise / 2))));
  return { x, y: new Float64Array(rows).map((_, i) => sum(row(x, i)) + drawError() - centre) };
}

export const computeDistanceFromOnes = (coefficients: Float64Array) =>
  Math.hypot(...coefficients.map((value) => value - 1));

export function measureEstimationErrors(design: SmoothingDesign, runs: number) {
  const random = new Random(1, JSON.stringify(design));
  const errors = range(1, runs).map(() => {
    const data = simulateHomogeneousModel(design, random);
    const fits = [
      fitSmoothedQuantile(data, { tau: design.tau, bandwidth: 'paper', tolerance: 1e-4 }),
      fitExactQuantile(data, design.tau),
    ];
    return fits.map(({ coefficients }) => computeDistanceFromOnes(coefficients));
  });
  return { smoothed: mean(errors.map(([entry]) => entry)), exact: mean(errors.map(([, entry]) => entry)) };
}

/** Of the slopes' 95% intervals. */
export function measureBootstrapCoverage(design: SmoothingDesign, runs: number, count: number) {
  const random = new Random(1, JSON.stringify(design));
  const kinds = ['percentile', 'pivotal', 'normal'] as const;
  const intervals = range(1, runs).flatMap(() => {
    const problem = standardise(simulateHomogeneousModel(design, random));
    const fit = fitLevel(problem, { tau: design.tau, method: 'smoothed', bandwidth: 'paper' });
    const draws = drawMultiplierBootstrap(problem, fit, { count, multiplier: 'rademacher' }, random);
    return range(1, design.predictors).map((j) =>
      kinds.map((kind) =>
        computeBootstrapInterval(
          fit.coefficients[j],
          draws.map((draw) => draw[j]),
          kind,
          0.95,
        ),
      ),
    );
  });
  return kinds.map((kind, k) => ({
    kind,
    coverage: mean(intervals.map((entry) => Number(entry[k][0] <= 1 && 1 <= entry[k][1]))),
    width: mean(intervals.map((entry) => entry[k][1] - entry[k][0])),
  }));
}

export interface BandDesign extends Pick<InterquantileSettings, 'firstStage' | 'densityConstant'> {
  rows: number;
  band: QuantileBand;
  /** Report the quantile at the band's upper end instead. */
  quantile?: boolean;
  meanEffect?: number;
  volatilityEffect?: number;
}

/** Barendse's model 21. For the intercept and the slope: bias, spread, and the coverage of 95% intervals in per cent. */
export function measureBandPerformance(design: BandDesign, runs: number) {
  const { rows, band, meanEffect = 0.25, volatilityEffect = 0.25 } = design;
  const random = new Random(1, `${rows}`);
  const scale = Math.hypot(1, volatilityEffect);
  const computeDensity = (level: number) => normalDensity(normalQuantile(level));
  const centre = design.quantile
    ? normalQuantile(band.upper)
    : (computeDensity(band.lower) - computeDensity(band.upper)) / (band.upper - band.lower);
  const truth = [centre / scale, meanEffect + (volatilityEffect * centre) / scale];
  const fits = range(1, runs).flatMap(() => {
    let state = random.normal();
    const x = buildMatrix(rows, 2, (_, j) =>
      j === 0 ? 1 : (state = 0.85 * state + Math.sqrt(1 - 0.85 ** 2) * random.normal()),
    );
    const y = random
      .normals(rows)
      .map((e, t) => meanEffect * at(x, t, 1) + ((1 + volatilityEffect * at(x, t, 1)) * e) / scale);
    const fit = catchAnalysisError(() => fitInterquantile({ x, y }, { ...design, bands: [band] }));
    return fit ? [design.quantile ? fit.quantiles.at(-1)! : fit.bands[0]] : [];
  });
  return truth.map((value, j) => {
    const errors = fits.map(({ coefficients }) => coefficients[j] - value);
    const covered = fits.filter(
      ({ covariance }, run) => Math.abs(errors[run]) <= 1.96 * extractStandardErrors(covariance)[j],
    );
    // A sample that fails with an empty tail has no interval, and so counts as a miss.
    return { bias: mean(errors), sd: standardDeviation(errors), coverage: (100 * covered.length) / runs };
  });
}
