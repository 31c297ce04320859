import type { Chart } from '../../../contract/chart.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatWholePercent } from '../format.ts';

export function buildScreeChart(shares: Float64Array, usedCount: number): Chart {
  const x = range(1, Math.min(shares.length, Math.max(20, usedCount + 2)));
  const y = x.map((k) => 100 * shares[k - 1]);
  return {
    id: 'scree',
    title: `The first component explains ${formatWholePercent(shares[0])} of the variance`,
    subtitle: "Each principal component's share, per cent",
    x: { label: 'Component', integer: true },
    y: { min: 0 },
    layers: [
      {
        kind: 'bars',
        name: 'Used',
        x,
        y: y.map((share, i) => (i < usedCount ? share : null)),
        colour: 0,
        stacked: true,
      },
      {
        kind: 'bars',
        name: 'Not used',
        x,
        y: y.map((share, i) => (i < usedCount ? null : share)),
        colour: 'muted',
        stacked: true,
      },
    ],
  };
}
