import type { Chart } from '../../../contract/chart.ts';
import { formatStrategyTitle } from '../../../models/selection/predictor-rules.ts';
import type { SelectionInputs } from './inputs.ts';
import type { StrategyResult } from './tasks.ts';

export function buildInclusionChart({ options, search }: SelectionInputs, results: readonly StrategyResult[]): Chart {
  const [lead] = results;
  const { fixed } = search.candidates;
  const x = options.predictors.map((_, j) => j);
  return {
    id: 'inclusion-rates',
    title: 'How often each candidate is kept',
    x: { categories: options.predictors },
    y: { min: 0, max: 1 },
    layers: results
      .filter((each) => each === lead || (each.bagging === 'standard' && each.rule !== 'james-stein'))
      .map((each, colour) => ({
        kind: 'bars',
        name: formatStrategyTitle(each),
        x,
        y: each.inclusion.slice(fixed),
        colour,
      })),
  };
}
