import type { Chart, Layer } from '../../../contract/chart.ts';
import { getScoringCaseId, formatScoringCaseTitle, getScoringCaseOutturns } from '../../evaluation/scoring-cases.ts';
import { formatLevelPercent } from '../../percentages.ts';
import type { QuantileScorePanel } from './scores.ts';

export function buildQuantileForecastChart(panel: QuantileScorePanel): Chart {
  const { record, levels, scores } = panel;
  const x = record.origins.map((row) => record.frame.periods.at(row + record.horizons[panel.horizon]) ?? NaN);
  const selectDated = (values: ArrayLike<number>): number[] => Array.from(values).filter((_, t) => !Number.isNaN(x[t]));
  const lines = scores[0].flatMap((score, model): Layer[] =>
    score
      ? [
          {
            kind: 'line',
            name: record.models[model].label,
            x: selectDated(x),
            y: selectDated(score.quantiles),
            colour: model,
          },
        ]
      : [],
  );
  return {
    id: `quantile-forecasts/${getScoringCaseId(panel)}`,
    title: `Forecasts of the ${formatLevelPercent(levels[0])} quantile`,
    subtitle: formatScoringCaseTitle(panel),
    note: `Dated by the outturn, which should fall below a model's line ${formatLevelPercent(levels[0])} of the time.`,
    x: { frequency: record.frame.frequency },
    y: {},
    layers: [
      ...lines,
      {
        kind: 'points',
        name: 'Outturn',
        x: selectDated(x),
        y: selectDated(getScoringCaseOutturns(record, panel)),
        colour: 'ink',
      },
    ],
  };
}
