import { supportsRestrictions, type VarianceEstimator } from '../../../econometrics/evaluation/inference.ts';
import { computeSchemeWeights } from '../../../econometrics/evaluation/nested/estimation-error.ts';
import {
  estimateMseDifference,
  estimateRestrictedMseDifference,
  type AccuracyEstimate,
  type MomentCount,
  type RestrictedEstimate,
} from '../../../econometrics/evaluation/robust/gmm-accuracy.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { createOptionError } from '../../option-errors.ts';
import type { GmmDesign } from './inputs.ts';

interface Estimates {
  readonly plain: AccuracyEstimate;
  readonly fourMoments: RestrictedEstimate | null;
  readonly thirteenMoments: RestrictedEstimate | null;
}

export interface GmmTestResults {
  readonly estimates: Estimates;
  /** The asymptotic tests with h − 1 lags. */
  readonly fewestLags: Estimates;
  /** The estimate with the number of moments in `options.moments`, which gives the reported p-value. */
  readonly chosen: RestrictedEstimate;
  readonly overlap?: { readonly statistic: number; readonly pValue: number };
}

const overlapLevel = 0.05;
/** The loss difference and eight restrictions. */
const thirteenMomentContrastCount = 9;

export function computeGmmEstimates(
  { paths, options, set }: GmmDesign,
  getEstimator: (moments: MomentCount) => VarianceEstimator,
): Estimates {
  const estimateRestricted = (moments: MomentCount): RestrictedEstimate | null => {
    const computeEstimate = (): RestrictedEstimate => {
      const estimator = getEstimator(moments);
      if (
        estimator.cosineCount &&
        moments === 13 &&
        !supportsRestrictions(set.actual.length, set.horizon, thirteenMomentContrastCount)
      ) {
        const message = `${set.actual.length} forecasts at horizon ${set.horizon} are too few for a valid test with 13 moments.`;
        throw createOptionError(
          'moments',
          'too-few-forecasts',
          message,
          `Use 4 moments, or at least ${Math.max(49, 12 * set.horizon + 8)} forecasts.`,
        );
      }
      return estimateRestrictedMseDifference(paths, moments, estimator);
    };
    return moments === options.moments ? computeEstimate() : (catchAnalysisError(computeEstimate) ?? null);
  };
  return {
    plain: estimateMseDifference(paths, getEstimator(4)),
    fourMoments: estimateRestricted(4),
    thirteenMoments: paths[0].model.common.length > 0 ? estimateRestricted(13) : null,
  };
}

export const getChosenEstimate = ({ options }: GmmDesign, estimates: Estimates): RestrictedEstimate =>
  (options.moments === 4 ? estimates.fourMoments : estimates.thirteenMoments) as RestrictedEstimate;

export function labelEstimates({ plain, fourMoments, thirteenMoments }: Estimates): [string, AccuracyEstimate][] {
  const all = { Plain: plain, 'GMM, 4 moments': fourMoments, 'GMM, 13 moments': thirteenMoments };
  return Object.entries(all).flatMap(([label, estimate]): [string, AccuracyEstimate][] =>
    estimate ? [[label, estimate]] : [],
  );
}

export function getSampleSizes({ paths }: GmmDesign): {
  sampleSize: number;
  firstRows: number;
  estimationWeight: number;
} {
  const [sampleSize, firstRows] = [paths[0].errors.length, Math.min(paths[0].firstRows, paths[1].firstRows)];
  return { sampleSize, firstRows, estimationWeight: computeSchemeWeights('expanding', sampleSize / firstRows).cross };
}

export const isOverlapPossible = ({ overlap }: GmmTestResults): boolean =>
  overlap !== undefined && overlap.pValue > overlapLevel;
