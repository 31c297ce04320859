import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { dropMissing } from '../../../numerics/statistics.ts';
import { getNoInferenceWarnings } from '../covariance.ts';
import { formatOriginLabel } from '../design-notes.ts';
import { getThinTailWarnings, getPersistenceWarnings } from '../warnings.ts';
import type { GrowthAtRiskInputs } from './inputs.ts';
import type { GrowthAtRiskOutlook } from './outlook.ts';

export function getGrowthAtRiskWarnings(
  inputs: GrowthAtRiskInputs,
  outlooks: readonly GrowthAtRiskOutlook[],
): Warning[] {
  const { options, frame, target, origin, regressors } = inputs;
  const outOfRangeRegressors = regressors.filter(({ values }) => {
    const before = dropMissing(values.subarray(0, origin));
    return before.every((value) => value < values[origin]) || before.every((value) => value > values[origin]);
  });
  const { sample, tail, dependence } =
    outlooks.findLast((each) => each.tail.bands[0].degreesOfFreedom === 0) ?? outlooks[outlooks.length - 1];
  return [
    ...inputs.warnings,
    ...(dependence.isSmallSample
      ? getNoInferenceWarnings([{ ...tail.bands[0], tailShare: options.tau }], sample.y.length, sample.names.length)
      : getThinTailWarnings(sample.y.length, options.tau)),
    ...getPersistenceWarnings(target.name, dropMissing(target.values)),
    ...warnIf(
      origin < target.values.findLastIndex(Number.isFinite),
      'early-origin',
      `The outlook is from ${formatOriginLabel(frame, origin)}, the last period that has every predictor.`,
    ),
    ...outOfRangeRegressors.flatMap(({ name }) =>
      warnIf(
        true,
        'extrapolation',
        `${name} lies outside its earlier range at the origin, so the outlook is an extrapolation.`,
      ),
    ),
  ];
}
