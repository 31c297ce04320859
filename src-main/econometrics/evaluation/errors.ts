/** Validation errors shared by the forecast evaluation tests. */
import { AnalysisError } from '../../contract/errors.ts';
import { isConstant } from '../../numerics/statistics.ts';

export function requireForecasts(sampleSize: number, minCount: number): void {
  if (sampleSize >= minCount) return;
  throw new AnalysisError({
    code: 'too-few-forecasts',
    message: `The test needs at least ${minCount} forecasts with an outturn; the sample has ${sampleSize}.`,
    remedy: 'Start the evaluation period earlier, or choose a shorter horizon.',
  });
}

export function createConstantLossDifferenceError(): AnalysisError {
  return new AnalysisError({
    code: 'constant-loss-difference',
    message: 'The loss difference has zero variance, as when the two forecasts are identical.',
    remedy: 'Compare forecasts that differ.',
  });
}

export function requireVaryingDifference(differences: ArrayLike<number>): void {
  if (isConstant(differences)) throw createConstantLossDifferenceError();
}
