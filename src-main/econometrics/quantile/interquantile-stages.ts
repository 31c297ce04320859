import { mean } from '../../numerics/statistics.ts';
import { computeExactResiduals, solveExact } from './exact.ts';
import { fitGmmQuantile } from './gmm-quantile.ts';
import { requireTail } from './inference.ts';
import type { RowDependence } from './sandwich.ts';
import {
  unstandardiseCoefficients,
  computeRegressionResiduals,
  solveStandardisedLeastSquares,
  type StandardisedRegression,
} from './standardise.ts';

/** The outcomes between two quantiles. From 0 it is the lower tail, whose mean is expected shortfall; to 1, the upper. */
export interface QuantileBand {
  readonly lower: number;
  readonly upper: number;
}

export interface InterquantileSettings {
  readonly bands: readonly QuantileBand[];
  /** Default `exact`. */
  readonly firstStage?: 'exact' | 'gmm';
  /** c of eq. 17, in the response's units. Without it the quantiles' densities are Powell's. */
  readonly densityConstant?: number;
  readonly dependence?: RowDependence;
}

export interface QuantileStage {
  readonly tau: number;
  readonly coefficients: Float64Array;
  readonly residuals: Float64Array;
  readonly unique: boolean;
}

export interface BandStage extends QuantileBand {
  readonly coefficients: Float64Array;
  /** The residuals of the pseudo-response. */
  readonly residuals: Float64Array;
  /** The rows strictly inside the band: how many, and the fitted mean at their mean predictors (section 2.1). */
  readonly count: number;
  readonly marginalMean: number | undefined;
}

export interface InterquantileStages {
  /** At the bands' distinct ends, ascending. */
  readonly quantiles: readonly QuantileStage[];
  readonly bands: readonly BandStage[];
}

function listBandLevels(bands: readonly QuantileBand[]): number[] {
  const ends = new Set(bands.flatMap(({ lower, upper }) => [lower, upper]));
  return [...ends].filter((tau) => tau > 0 && tau < 1).sort((a, b) => a - b);
}

/** The estimates alone: quantile regressions, then least squares of each band's pseudo-response over all rows. */
export function fitInterquantileStages(
  problem: StandardisedRegression,
  { bands, firstStage }: InterquantileSettings,
): InterquantileStages {
  const quantiles = listBandLevels(bands).map((tau): QuantileStage => {
    requireTail(problem.y.length, tau);
    const { point: exact, unique } = solveExact(problem, tau);
    const point = firstStage === 'gmm' ? fitGmmQuantile(problem, tau, exact) : exact;
    return {
      tau,
      unique,
      coefficients: unstandardiseCoefficients(problem, point),
      residuals: computeExactResiduals(problem, point),
    };
  });
  return { quantiles, bands: bands.map((band) => fitBandStage(problem, band, quantiles)) };
}

/** ỹ = [Z(b) − Z(a)] / (b − a), where Z(a) = a q(a) + min(y − q(a), 0), Z(0) = 0 and Z(1) = y (eq. 48). */
function fitBandStage(
  problem: StandardisedRegression,
  { lower, upper }: QuantileBand,
  quantiles: readonly QuantileStage[],
): BandStage {
  const { x, y, responseCentre } = problem;
  const [below, above] = [lower, upper].map((level) => quantiles.find(({ tau }) => tau === level)?.residuals);
  const computePartialMean = (level: number, residuals: Float64Array | undefined, i: number): number =>
    residuals ? level * (y[i] - residuals[i]) + Math.min(residuals[i], 0) : level * y[i];
  const pseudo = y.map(
    (_, i) => (computePartialMean(upper, above, i) - computePartialMean(lower, below, i)) / (upper - lower),
  );
  const point = solveStandardisedLeastSquares(problem, pseudo);
  const residuals = computeRegressionResiduals({ x, y: pseudo }, point);
  const inside = pseudo
    .map((value, i) => value - residuals[i])
    .filter((_, i) => (!below || below[i] > 0) && (!above || above[i] < 0));
  const marginalMean = inside.length > 0 ? responseCentre + mean(inside) : undefined;
  return {
    lower,
    upper,
    coefficients: unstandardiseCoefficients(problem, point),
    residuals,
    count: inside.length,
    marginalMean,
  };
}
