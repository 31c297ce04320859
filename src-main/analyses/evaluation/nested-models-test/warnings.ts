import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import {
  computeGainCorrelation,
  computeGainPrecision,
} from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { buildSampleSizeWarnings } from '../../../models/inference-option.ts';
import { symmetricEigen } from '../../../numerics/linear-algebra/eigen.ts';
import type { NestedModelsDesign } from './statistics.ts';

export function listNestedModelsWarnings(design: NestedModelsDesign): Warning[] {
  const { gains, periods, horizon, options } = design;
  const size = gains.scaledMeans.length;
  const isSingular = !computeGainPrecision(gains.variance);
  const smallest = Math.min(...symmetricEigen(computeGainCorrelation(gains.variance), 0).values);
  return [
    ...design.warnings,
    ...warnIf(
      isSingular,
      'singular-covariance',
      "The covariance of the gains is not positive definite, as when one model's gain is a combination of the others'. Only max-t can be computed.",
    ),
    ...warnIf(
      !isSingular && smallest < 0.005,
      'nearly-singular-covariance',
      "One model's gain is nearly a combination of the others', which makes χ² and the likelihood-ratio tests unreliable. Max-t is not affected.",
    ),
    ...warnIf(
      size > periods.length / 10,
      'many-models',
      `There are fewer than ten forecasts for each of the ${size} alternatives, so the joint tests have little power.`,
    ),
    ...buildSampleSizeWarnings(periods.length, horizon),
    ...warnIf(
      !options.adjusted,
      'unadjusted',
      'Without the Clark–West adjustment the normal p-values are not valid. They are for comparison only.',
    ),
  ];
}
