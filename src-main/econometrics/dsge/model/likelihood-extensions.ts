import { createUnsupportedFeatureError } from '../language/syntax.ts';
import type { EstimationSettings } from './model.ts';

/** @throws {AnalysisError} If the file extends the likelihood in a way that `method`, which has its own filter, lacks. */
export function rejectLikelihoodExtensions(settings: EstimationSettings, method: string): void {
  const { heteroskedasticShocks, trends, priorRestrictions } = settings;
  if (heteroskedasticShocks.length > 0)
    throw createUnsupportedFeatureError(heteroskedasticShocks[0].location, `heteroskedastic_shocks in ${method}`);
  if (trends) throw createUnsupportedFeatureError(trends.location, `observation_trends in ${method}`);
  if (!priorRestrictions) return;
  const { file } = priorRestrictions;
  throw createUnsupportedFeatureError(
    { file, line: 1, column: 1 },
    `${file} in ${method}`,
    'Import the model without it.',
  );
}
