import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { isBaggingApplicable, type Strategy } from '../../../econometrics/forecasting/selection/bagging.ts';
import type { SubsetRule } from '../../../econometrics/forecasting/selection/subset-rules.ts';
import {
  resolveSelectionStrategy,
  subsetRuleTitles,
  type PredictorProblem,
} from '../../../models/selection/predictor-rules.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { predictorSelectionOptions } from './options.ts';

const maxModelsToCompare = 256;

export interface SelectionInputs extends PredictorProblem {
  readonly options: z.infer<typeof predictorSelectionOptions>;
  readonly frame: Frame;
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** The requested strategy, then every rule without bagging and, up to `maxModelsToCompare` models, the paper's bagged rules. */
export function listStrategies({ options, search }: SelectionInputs): Strategy[] {
  const lead = resolveSelectionStrategy(options);
  const rules = (Object.keys(subsetRuleTitles) as SubsetRule[]).filter(
    (rule) => rule !== 'james-stein' || options.predictors.length > 2,
  );
  const bagged: SubsetRule[] =
    search.candidates.models.length > maxModelsToCompare ? [] : ['james-stein', 'aic', 'out-of-sample', 'split-sample'];
  const others = rules.flatMap((rule) =>
    (['none', 'standard', 'scores', 'bridge'] as const)
      .map((bagging) => ({ ...lead, rule, bagging }))
      .filter((each) => each.bagging === 'none' || (bagged.includes(rule) && isBaggingApplicable(each))),
  );
  return [lead, ...others.filter(({ rule, bagging }) => rule !== lead.rule || bagging !== lead.bagging)];
}
