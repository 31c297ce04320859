/** Regression for the mean of a tail, or of a band between two quantiles (Barendse 2017). */
import { AnalysisError } from '../../contract/errors.ts';
import { dot, sandwich } from '../../numerics/linear-algebra/matrix.ts';
import { computeJointCovariance, extractBlock } from './interquantile-covariance.ts';
import {
  type QuantileBand,
  type InterquantileSettings,
  type QuantileStage,
  type BandStage,
  fitInterquantileStages,
} from './interquantile-stages.ts';
import { checkLoss } from './kernels.ts';
import type { CoefficientEstimate } from './sandwich.ts';
import { standardise, type RegressionData } from './standardise.ts';

export interface InterquantileFit {
  readonly quantiles: readonly (QuantileStage & CoefficientEstimate)[];
  readonly bands: readonly (BandStage & CoefficientEstimate)[];
  /** The quantiles' coefficients and then the bands', stacked, with the bands' smallest degrees of freedom. */
  readonly joint: CoefficientEstimate;
}

/** @throws {AnalysisError} `empty-tail` or `no-density`, or as `exactQuantileFit` does. */
export function fitInterquantile(
  data: Omit<RegressionData, 'weights'>,
  settings: InterquantileSettings,
): InterquantileFit {
  const problem = standardise(data);
  const stages = fitInterquantileStages(problem, settings);
  for (const band of stages.bands)
    if (band.count === 0 && (band.lower === 0 || band.upper === 1)) throw createEmptyTailError(band);
  const { covariance, degreesOfFreedom } = computeJointCovariance(problem, stages, settings);
  const getInference = (index: number): Omit<CoefficientEstimate, 'coefficients'> => ({
    covariance: extractBlock(covariance, index, data.x.columns),
    degreesOfFreedom: degreesOfFreedom?.[index],
  });
  const coefficients = Float64Array.from(
    [...stages.quantiles, ...stages.bands].flatMap((stage) => [...stage.coefficients]),
  );
  return {
    quantiles: stages.quantiles.map((stage, index) => ({ ...stage, ...getInference(index) })),
    bands: stages.bands.map((stage, index) => ({ ...stage, ...getInference(stages.quantiles.length + index) })),
    joint: {
      coefficients,
      covariance,
      degreesOfFreedom: degreesOfFreedom && Math.min(...degreesOfFreedom.slice(stages.quantiles.length)),
    },
  };
}

/** x′b and √(x′V x) */
export function predictWithStandardError(
  { coefficients, covariance }: CoefficientEstimate,
  x: Float64Array,
): { value: number; standardError: number } {
  const [variance] = sandwich({ rows: 1, columns: x.length, data: x }, covariance).data;
  return { value: dot(x, coefficients), standardError: Math.sqrt(Math.max(variance, 0)) };
}

/** The joint score of a quantile and a shortfall (eq. 5); lower is better. Its ranking depends on the units of y. */
export function computeShortfallScore(
  y: number,
  { quantile, shortfall }: { quantile: number; shortfall: number },
  tau: number,
): number {
  return (
    checkLoss(y - quantile, tau) + Math.exp(shortfall) * (shortfall - quantile - Math.min(y - quantile, 0) / tau - 1)
  );
}

function createEmptyTailError({ lower, upper }: QuantileBand): AnalysisError {
  return new AnalysisError({
    code: 'empty-tail',
    message:
      `No observation lies ${lower === 0 ? `below the fitted quantile ${upper}` : `above the fitted quantile ${lower}`}, ` +
      'so the tail mean is not identified separately from the quantile and has no standard error.',
    remedy: 'Choose a wider tail, a longer sample or fewer predictors.',
  });
}
