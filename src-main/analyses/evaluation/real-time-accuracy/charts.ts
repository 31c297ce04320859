import type { Chart, Layer } from '../../../contract/chart.ts';
import { computeCriticalValue } from '../../../econometrics/evaluation/inference.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { RealTimeCase } from './replay.ts';

export const formatCaseLabel = ({ horizon, release }: RealTimeCase): string =>
  `Horizon ${horizon}, ${release === 'latest' ? 'latest' : `release ${release}`}`;

export function buildIntervalChart({ labels }: RealTimeDesign, cases: readonly RealTimeCase[]): Chart {
  const buildIntervalLayers = (
    name: string,
    colour: 'muted' | 0,
    x: number,
    centre: number,
    halfWidth: number,
  ): Layer[] => [
    { kind: 'line', name, x: [x, x], y: [centre - halfWidth, centre + halfWidth], colour, weight: 'bold' },
    { kind: 'points', x: [x], y: [centre], colour },
  ];
  return {
    id: 'mse-difference-intervals',
    title: `MSE of ${labels[0]} less that of ${labels[1]}`,
    note: 'With 95% intervals from the usual and the corrected standard errors.',
    x: { categories: cases.map(formatCaseLabel) },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 0 },
      ...cases.flatMap(({ meanDifference, conventional, corrected, ...estimator }, i) => [
        ...buildIntervalLayers(
          'Usual',
          'muted',
          i - 0.1,
          meanDifference,
          computeCriticalValue(0.95, estimator) * conventional.standardError,
        ),
        ...(corrected
          ? buildIntervalLayers(
              'Corrected',
              0,
              i + 0.1,
              meanDifference,
              computeCriticalValue(0.95, estimator) * corrected.standardError,
            )
          : []),
      ]),
    ],
  };
}
