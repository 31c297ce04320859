import type { Chart } from '../../../contract/chart.ts';
import { buildExceedanceLayers } from '../charts.ts';
import { describeLossConvention } from '../position.ts';
import { getLossAxisLabel } from '../signs.ts';
import type { BacktestOptions } from './options.ts';
import type { ScoredModel, RiskScores } from './scores.ts';

export function buildExceedanceChart(
  options: BacktestOptions,
  { calendar, outcomes, models }: RiskScores,
  model: ScoredModel,
): Chart {
  const { name, exceedances } = model.verdict;
  return {
    id: `exceedance-path/${name}`,
    title: `${name}: exceeded on ${exceedances} of ${outcomes.length} days, against ${(outcomes.length * options.tail).toFixed(1)} expected`,
    note: describeLossConvention(options),
    x: { frequency: calendar.frequency },
    y: { label: getLossAxisLabel(options) },
    layers: buildExceedanceLayers(options, calendar.periods, outcomes, model, models.indexOf(model)),
  };
}
