import type { Chart } from '../../../contract/chart.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { formatReleaseLabel } from './comparisons.ts';
import type { SeriesRevisions, RevisionInputs } from './inputs.ts';

export function buildRevisionCharts({ sample }: RevisionInputs, seriesRevisions: SeriesRevisions): Chart[] {
  const { first, comparisons, sdByRelease } = seriesRevisions;
  const last = comparisons[comparisons.length - 1];
  const shown = comparisons.findLast(({ release }) => release !== 'latest') ?? last;
  const shared = { subtitle: formatSeriesSubtitle(first), x: { frequency: sample.frequency }, y: {} };
  const x = sample.periods;
  return [
    {
      id: `releases/${first.name}`,
      ...shared,
      title: `${first.name}: as first published, and as revised`,
      layers: [
        { kind: 'line', name: 'First release', x, y: first.values, colour: 0 },
        {
          kind: 'line',
          name: formatReleaseLabel(seriesRevisions, last),
          x,
          y: last.values,
          colour: 'ink',
          weight: 'thin',
        },
      ],
    },
    {
      id: `revisions/${first.name}`,
      ...shared,
      title: `${formatReleaseLabel(seriesRevisions, shown)} less the first`,
      size: 'half',
      layers: [
        { kind: 'line', x, y: shown.revisions, colour: 0, weight: 'thin' },
        { kind: 'rule', axis: 'y', at: 0 },
      ],
    },
    {
      id: `cumulative-revisions/${first.name}`,
      ...shared,
      title: 'How revisions build up',
      note: 'The standard deviation of each release less the first.',
      size: 'half',
      x: { label: 'Release', integer: true },
      y: { min: 0 },
      layers: [{ kind: 'line', x: range(1, sdByRelease.length), y: sdByRelease, colour: 0, markers: true }],
    },
  ];
}
