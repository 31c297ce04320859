import type { Chart } from '../../../contract/chart.ts';
import { computePitHistogram } from '../../../econometrics/evaluation/density.ts';
import { range } from '../../../numerics/statistics.ts';
import { applySharedScale } from '../../shared-scale.ts';
import { getScoringCaseId, formatScoringCaseTitle } from '../scoring-cases.ts';
import type { ScoredDensityCase } from './scores.ts';

export function buildPitCharts(panel: ScoredDensityCase, bins: number): Chart[] {
  const x = range(0, bins - 1).map((bin) => (bin + 0.5) / bins);
  const note =
    'The share of outturns in each part of the predictive distribution; the dashed line is perfect calibration. A hump means ' +
    'bands that are too wide, a U too narrow, and a slope a bias.';
  const charts = panel.scores.flatMap(({ pits, count }, model): Chart[] =>
    count === 0
      ? []
      : [
          {
            id: `pit-histogram/${getScoringCaseId(panel)}/${panel.record.models[model].label}`,
            title: `PITs of ${panel.record.models[model].label}`,
            subtitle: formatScoringCaseTitle(panel),
            note,
            size: panel.scores.length % 3 === 0 || panel.scores.length > 4 ? 'third' : 'half',
            x: {},
            y: {},
            layers: [
              { kind: 'bars', x, y: computePitHistogram(pits, bins), colour: model },
              { kind: 'rule', axis: 'y', at: 1 / bins, dashed: true },
            ],
          },
        ],
  );
  return applySharedScale(charts).map((chart) => ({ ...chart, y: { ...chart.y, min: 0 } }));
}
