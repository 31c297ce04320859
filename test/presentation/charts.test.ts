import { describe, expect, test } from 'vitest';
import type { Chart, DataLayer } from '../../src-main/contract/chart.ts';
import { computeBarExtent, computeLogarithmicTicks } from '../../src-main/presentation/chart-axes.ts';
import { computeLayerStyles } from '../../src-main/presentation/chart-legend.ts';
import { findNearestPoint, buildChartTooltip } from '../../src-main/presentation/chart-tooltip.ts';
import { createDownsampler, downsampleChart } from '../../src-main/presentation/chart-downsampling.ts';
import { lightTheme } from '../../src-main/presentation/palette.ts';

describe('a chart of 25,000 days', () => {
  const x = Array.from({ length: 25_000 }, (_, t) => t);
  const spikes = x.filter((t) => t % 97 === 13);
  const isGap = (t: number) => t >= 12_040 && t < 12_110;
  const y = x.map((t) => (isGap(t) ? null : t % 97 === 13 ? 20 * (t % 2 ? 1 : -1) : Math.sin(t * t)));
  const line = { kind: 'line', x, y, colour: 0 } as const;

  test.for([
    [-Infinity, Infinity],
    [3000.5, 14_321.5],
    [11_000, 12_500],
  ])('keeps every spike, its ends and its gap from %d to %d, in few rows', ([min, max]) => {
    const rows = createDownsampler(line)(min, max);
    expect(rows.length).toBeLessThanOrEqual(2006);
    expect(rows).toEqual(expect.arrayContaining(spikes.filter((t) => t >= min && t <= max && !isGap(t))));
    expect(rows[0]).toBeLessThanOrEqual(Math.max(0, min));
    expect(rows.at(-1)).toBeGreaterThanOrEqual(Math.min(24_999, max));
    expect(rows.some(isGap)).toBe(true);
  });

  test('keeps every day in a narrow range', () => {
    expect(createDownsampler(line)(100, 1100)).toEqual(x.slice(99, 1101));
  });

  test('keeps the extremes of both edges of a band', () => {
    const [lower, upper] = [x.map((t) => (t === 777 ? -9 : 0)), x.map((t) => (t === 780 ? 9 : 1))];
    expect(createDownsampler({ kind: 'band', x, lower, upper, colour: 0 })(0, 24_999)).toEqual(
      expect.arrayContaining([777, 780]),
    );
  });

  test('drops no exceedance, and no row of a line that turns back', () => {
    const hits = x.filter((t) => t % 10 === 0);
    expect(createDownsampler({ kind: 'points', x: hits, y: hits, colour: 0 })(0, 24_999)).toHaveLength(2500);
    expect(createDownsampler({ ...line, x: x.map(Math.sin) })(-1, 1)).toHaveLength(25_000);
  });
});

test('a logarithmic axis has round ticks, and fewer of them for a smaller maxTicks', () => {
  expect(computeLogarithmicTicks(0.8, 120, 10)).toEqual([1, 2, 5, 10, 20, 50, 100]);
  expect(computeLogarithmicTicks(0.8, 120, 5)).toEqual([1, 10, 100]);
  expect(computeLogarithmicTicks(1e-6, 100, 4)).toEqual([1e-6, 1e-4, 0.01, 1, 100]);
  expect(computeLogarithmicTicks(3, 9, 5)).toEqual([4, 6, 8]);
});

test('an axis reaches half a step beyond its outer bars', () => {
  expect(computeBarExtent({ kind: 'bars', x: [10, 12, 14], y: [1, 2, 3], colour: 0 })).toEqual([9, 15]);
  expect(computeBarExtent({ kind: 'bars', x: [3], y: [1], colour: 0 })).toEqual([2.5, 3.5]);
});

test('a tooltip has every layer that has a value at the date, and skips gaps', () => {
  const layers: DataLayer[] = [
    { kind: 'band', name: '90%', x: [8034, 8035], lower: [-1.5, -2], upper: [2.5, 3], colour: 0 },
    { kind: 'line', name: 'Outturn', x: [8033, 8034, 8035], y: [null, 0.25, NaN], colour: 'ink' },
  ];
  const chart = { id: 'chart', title: '', x: { frequency: 'quarterly' }, y: {}, layers } as const;
  const point = findNearestPoint(layers, (x) => Math.abs(x - 8033))!;
  expect(buildChartTooltip(chart, layers, point)).toMatchObject({
    title: '2008Q3',
    lines: [{ text: '−1.500 to 2.500' }, { text: '0.250' }],
  });
  expect(buildChartTooltip(chart, layers, { x: 8035, y: 0 }).lines).toHaveLength(1);
});

test('from four lines on, each has a shape, and no two of seventy share both colour and shape', () => {
  const computeStyles = (length: number) =>
    computeLayerStyles(
      Array.from({ length }, (_, colour) => ({ kind: 'line', name: `${colour}`, x: [], y: [], colour })),
      lightTheme,
    );
  expect(computeStyles(3).filter(({ shape }) => shape)).toEqual([]);
  expect(new Set(computeStyles(7).map(({ shape }) => shape)).size).toBe(7);
  expect(new Set(computeStyles(70).map((style) => JSON.stringify(style))).size).toBe(70);
});

test('a result keeps a long series whole, and a very long one as its extremes with a note', () => {
  const createChart = (length: number): Chart => {
    const x = Array.from({ length }, (_, t) => t);
    const y = x.map((t) => (t === 31_415 ? -7 : t % 2));
    return { id: 'c', title: 'C', x: {}, y: {}, layers: [{ kind: 'line', x, y, colour: 0 }] };
  };
  const long = createChart(50_000);
  expect(downsampleChart(long)).toBe(long);

  const { layers, note } = downsampleChart(createChart(200_000));
  const { x, y } = layers[0] as { x: number[]; y: number[] };
  expect(x.length).toBeLessThanOrEqual(2002);
  expect([x[0], x.at(-1), x[y.indexOf(-7)]]).toEqual([0, 199_999, 31_415]);
  expect(note).toContain('more than 50,000 points');
});
