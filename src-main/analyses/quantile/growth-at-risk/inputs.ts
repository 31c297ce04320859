import type { Column, Frame } from '../../../contract/data.ts';
import { AnalysisError } from '../../../contract/errors.ts';
import type { Warning } from '../../../contract/result.ts';
import { quantileGrid } from '../../../econometrics/forecasting/skewed-predictive.ts';
import { getRegressorRow } from '../../../econometrics/quantile/growth-at-risk.ts';
import { computeComponentRegressors, listRequiredSeries } from '../../../models/quantile/regressors.ts';
import { prepareTargetRegression, type TargetRegression } from '../../../models/quantile/target-regression.ts';
import { findNumericColumn, listNumericNames, requireVariation } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import type { GrowthAtRiskOptions } from './options.ts';

export interface GrowthAtRiskInputs extends TargetRegression {
  readonly options: GrowthAtRiskOptions;
  readonly frame: Frame;
  readonly target: Column;
  /** The last row that has every regressor. */
  readonly origin: number;
  /** The levels of `quantileGrid` and τ, ascending. */
  readonly levels: readonly number[];
  readonly warnings: readonly Warning[];
}

export function prepareGrowthAtRiskInputs(options: GrowthAtRiskOptions, data: Frame): GrowthAtRiskInputs {
  findNumericColumn(data, options.target, 'target');
  for (const name of options.predictors) findNumericColumn(data, name, 'predictors');
  const numericNames = listNumericNames(data);
  const frame = prepareSeries(data, [options.target, ...listRequiredSeries(options, numericNames)], options);
  requireVariation(frame, options.target, 'target');
  const components = computeComponentRegressors(frame, options, numericNames, options);
  const regression = prepareTargetRegression(frame, options.target, options, components);
  const origin = frame.periods.findLastIndex((_, row) => getRegressorRow(regression.regressors, row));
  if (origin < 0) {
    throw new AnalysisError({
      code: 'no-observations',
      message: `No period has a value for every regressor (${regression.regressors.map(({ name }) => name).join(', ')}), so there is no forecast origin.`,
      remedy: 'Choose other predictors, or a sample in which they are observed.',
      place: { option: 'predictors' },
    });
  }
  const levels = [...new Set([...quantileGrid, options.tau])].sort((a, b) => a - b);
  return { ...regression, options, frame, target: frame.columns[0], origin, levels, warnings: components.warnings };
}
