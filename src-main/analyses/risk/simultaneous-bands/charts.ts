import type { Chart } from '../../../contract/chart.ts';
import { computeWeissmanQuantile } from '../../../econometrics/risk/hill.ts';
import type { Bands, Measure } from '../../../econometrics/risk/simultaneous-bands.ts';
import {
  measureIds,
  measureTitles,
  sideTitles,
  tailSides,
  listBandLevels,
  computeBandCurve,
  selectOrderedBands,
} from './curves.ts';
import type { BandSample } from './inputs.ts';

const colours = { downside: 0, upside: 1, ratio: 2 };

export function buildRiskBandCharts({ options }: BandSample, { bands }: Bands, measure: Measure): Chart[] {
  const levels = listBandLevels(options, 51);
  if (levels.length === 1) return [];
  const x = levels.map((level) => 100 * level);
  return selectOrderedBands(bands, measure).map((band) => {
    const { estimate, lower, upper } = computeBandCurve(options, band, levels);
    const colour = colours[band.side];
    const pointwise = computeBandCurve(options, band, levels, (level) => band.computePointwiseCritical(level));
    return {
      id: `${measureIds[measure]}-band/${band.side}`,
      title: sideTitles[band.side],
      subtitle: measureTitles[measure],
      note: 'Shaded: the band. Dashed: the interval for one probability by the normal limit, which can be the wider.',
      size: 'third',
      x: { label: 'Tail probability, %', min: x[0], max: x[x.length - 1] },
      y: {},
      layers: [
        { kind: 'band', colour, opacity: 0.2, x, lower, upper },
        ...[pointwise.lower, pointwise.upper].map(
          (y) => ({ kind: 'line', colour, weight: 'thin', dashed: true, x, y }) as const,
        ),
        { kind: 'line', colour, x, y: estimate },
        ...(band.side === 'ratio' ? [{ kind: 'rule', axis: 'y', at: 1 } as const] : []),
      ],
    };
  });
}

export function buildResidualTailCharts({ returns }: BandSample, fit: Bands): Chart[] {
  const buildTailSizeCharts = (id: string, title: string, label: string, of: 'indices' | 'distances'): Chart[] => {
    const layers = tailSides.flatMap((side) => {
      const { search, count } = fit[side];
      const y = search[of]?.map((value) => (Number.isFinite(value) ? value : null));
      if (!y || y.length < 2) return [];
      const line = { kind: 'line', name: sideTitles[side], colour: colours[side], x: search.counts, y } as const;
      const at = search.counts.indexOf(count);
      return at < 0
        ? [line]
        : [line, { kind: 'points', name: 'Chosen', colour: 'ink', x: [count], y: [y[at]] } as const];
    });
    return layers.length > 0
      ? [{ id, title, size: 'half', x: { label: 'Residuals in the tail (k)', integer: true }, y: { label }, layers }]
      : [];
  };
  const fits = tailSides.map((side): Chart => {
    const tail = fit[side];
    const y = tail.largest.slice(0, 2 * tail.count).map(Math.log);
    const x = y.map((_, j) => Math.log(returns.length / (j + 1)));
    const ends = [tail.share, 1 / returns.length];
    return {
      id: `tail-fit/${side}`,
      title: `${sideTitles[side]} tail and its fit`,
      note: 'A Pareto tail is a straight line, with slope γ.',
      size: 'half',
      x: { label: '−log of the share of days beyond' },
      y: { label: 'Log size of the residual' },
      layers: [
        { kind: 'points', name: 'Residuals', colour: colours[side], x, y },
        {
          kind: 'line',
          name: 'Pareto tail',
          colour: 'ink',
          x: ends.map((share) => -Math.log(share)),
          y: ends.map((share) => Math.log(computeWeissmanQuantile(tail, share))),
        },
      ],
    };
  });
  return [
    ...buildTailSizeCharts('tail-index-by-tail-size', 'Tail index by size of the tail', 'γ', 'indices'),
    ...buildTailSizeCharts(
      'fit-distance-by-tail-size',
      'Distance of the fit from the data',
      'Largest gap',
      'distances',
    ),
    ...fits,
  ];
}
