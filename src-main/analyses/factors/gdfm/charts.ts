import type { Chart, Layer } from '../../../contract/chart.ts';
import { getPeriodNoun } from '../../../contract/periods.ts';
import type { Panel } from '../../../econometrics/factors/panel.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { formatWholePercent } from '../format.ts';
import type { SharesAtFrequency } from './variance-shares.ts';

export function buildFrequencyChart(
  { frame }: Panel,
  byFrequency: readonly SharesAtFrequency[],
  usedCount: number,
): Chart {
  const x = byFrequency.map(({ frequency }) => frequency);
  const common = byFrequency.map(({ shares }) => sum(shares.subarray(0, usedCount)));
  const lines = range(0, Math.min(byFrequency[0].shares.length, usedCount + 2) - 1).map((j): Layer => ({
    kind: 'line',
    x,
    y: byFrequency.map(({ shares }) => 100 * shares[j]),
    ...(j < usedCount
      ? { name: `Eigenvalue ${j + 1}`, colour: j }
      : { name: 'Not used', colour: 'muted', dashed: true }),
  }));
  return {
    id: 'common-share-by-frequency',
    title: `The common share is ${formatWholePercent(common[0])} in the long run and ${formatWholePercent(common[common.length - 1])} in the shortest cycles`,
    subtitle: "Each dynamic eigenvalue's share of the variance at each frequency, per cent",
    note: `A frequency θ is a cycle of 2π/θ ${getPeriodNoun(frame.frequency)}.`,
    x: { label: 'Frequency, radians', min: 0, max: Math.PI },
    y: { min: 0 },
    layers: lines,
  };
}
