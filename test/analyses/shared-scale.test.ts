import { expect, test } from 'vitest';
import { markExtremePeriods } from '../../src-main/analyses/extreme-period-charts.ts';
import type { Layer } from '../../src-main/contract/chart.ts';
import { range } from '../../src-main/numerics/statistics.ts';

const x = range(0, 39);
// A year-on-year rate: the shock of period 30 returns four periods later.
const y = x.map(Math.sin).with(30, -50).with(34, 60);
const markChart = (...layers: Layer[]) =>
  markExtremePeriods({ id: 'chart', title: 'Chart', x: {}, y: {}, layers }, [{ period: 30, series: 'y', scale: 50 }]);

test('the axis leaves out a shock and its base effect, and includes the whole forecast band', () => {
  const chart = markChart({ kind: 'line', x, y }, { kind: 'band', x: [40, 41], lower: [-4, -5], upper: [4, 5] });
  expect(chart.y).toEqual({ min: -5.4, max: 5.4 });
  expect(chart.note).toMatch(/^The axis is cut: values reach .50 and 60\.$/);
});

test('a band around the history may leave the axis in a shaded period', () => {
  const centre = y.with(34, 0);
  const band = { x, lower: centre.map((value) => value - 1), upper: centre.map((value) => value + 1) };
  expect(markChart({ kind: 'band', ...band }, { kind: 'line', x, y: centre }).y.min).toBeGreaterThan(-3);
});

test('stacked bars leave the axis only in a shaded period', () => {
  const { y: axis } = markChart({ kind: 'bars', x, y: y.with(34, 0).with(39, 8), stacked: true });
  expect(axis.min).toBeGreaterThan(-2);
  expect(axis.max).toBeGreaterThan(8);
});
