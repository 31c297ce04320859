import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../../src-main/contract/data.ts';
import { testPanelAutocorrelation } from '../../../../src-main/econometrics/evaluation/panel/panel-diagnostics.ts';
import {
  runPanelGroupTest,
  estimateIndependentCovariance,
} from '../../../../src-main/econometrics/evaluation/panel/panel-tests.ts';
import { buildMatrix } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { mean, range, variance } from '../../../../src-main/numerics/statistics.ts';
import { findColumn } from '../../../../src-main/series/frame.ts';
import reference from '../../../reference/many/panel.json' with { type: 'json' };
import { buildUnitGrid, simulatePanelMean } from '../../../replication/akgun-designs.ts';
import { captureFailure, getPreset, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { hasShared, getSharedPath } from '../../../support/shared.ts';

const { frame } = await loadExampleDataset('example:simulated-panel');
const [outturn, survey, institute] = ['outturn', 'survey', 'institute'].map((name) => findColumn(frame, name).values);
const differences = buildMatrix(
  40,
  16,
  (t, i) => (outturn[40 * i + t] - survey[40 * i + t]) ** 2 - (outturn[40 * i + t] - institute[40 * i + t]) ** 2,
);
const levels = ['N', 'S'].flatMap((region) => range(1, 8).map((number) => region + number));
const line = createTestFrame(
  Object.fromEntries(levels.map((name, j) => [name, levels.map((_, i) => Math.abs(i - j))])),
  null,
);
const distances = {
  ...line,
  columns: [{ name: 'unit', levels, values: Float64Array.from(levels.keys()) }, ...line.columns],
};
const run = (options: object, data: Frame = frame) =>
  runAnalysis('panel-accuracy-test', {
    data,
    datasets: { distances },
    options: { ...getPreset('panel-accuracy-test').options, ...options },
  });
const changeValues = (change: (value: number, row: number, name: string) => number): Frame => ({
  ...frame,
  columns: frame.columns.map((column) => ({
    ...column,
    values: column.values.map((value, row) => change(value, row, column.name)),
  })),
});

test('the statistics agree with plm and sandwich', async () => {
  const { overall, clustered, units, dependence } = (
    await run({ bandwidth: 3, factors: 2, distances: 'distances', distanceBandwidth: 3 })
  ).values;
  const actual = {
    independent: overall.independent.statistic,
    spatial: overall.spatial.statistic,
    partialSample: overall['partial-sample'].statistic,
    unrestricted: overall.unrestricted.statistic,
    factors: overall.factors.statistic,
    clustered: clustered.unrestricted.statistic,
    joint: clustered.joint.statistic,
    clusterMeans: overall['cluster-means'].pValue,
    fewDates: (await run({ bandwidth: 1 })).values.overall['few-dates'].pValue,
    breuschPagan: dependence.breuschPagan.statistic,
    byDate: testPanelAutocorrelation(differences, 2, true)!.statistic,
    byUnit: testPanelAutocorrelation(differences, 2, false)!.statistic,
    units: units.map(({ statistic }) => statistic),
  };
  expectClose(
    Object.values(actual),
    Object.keys(actual).map((name) => reference[name]),
    1e-8,
  );
});

test('results are invariant to row order and units', async () => {
  const reversed = changeValues(
    (_, row, name) =>
      findColumn(frame, name).values[639 - row] * (/^(outturn|survey|institute)$/.test(name) ? 1e-6 : 1),
  );
  const [before, after] = [await run({}), await run({}, reversed)].map(({ values }) => [
    values.pValue,
    values.clustered.factors.statistic,
    values.factors,
    values.bandwidth,
  ]);
  expectClose(after, before, 1e-9);
});

test('a table that was pivoted to wide format on import gives the same test', async () => {
  const series = Object.entries({ outturn, survey, institute }).flatMap(([name, values]) =>
    levels.map((unit, i) => [`${unit}_${name}`, values.slice(40 * i, 40 * i + 40)]),
  );
  const wideFrame = createTestFrame(Object.fromEntries(series), '1980');
  const { values } = await run(
    { cluster: undefined, clusters: [{ name: 'North', units: levels.slice(0, 8) }], bandwidth: 3 },
    wideFrame,
  );
  expectClose(values.clustered.unrestricted.statistic, reference.clustered, 1e-8);
  expect((await captureFailure(run({}, wideFrame))).remedy).toContain('undated');
});

test('a single date is tested with the cross-sectional variance', async () => {
  const first = differences.data.subarray(0, 16);
  expect((await run({ to: 1980 })).values.statistic).toBeCloseTo(
    (4 * mean(first)) / Math.sqrt((variance(first) * 15) / 16),
    10,
  );
});

test('a gap is rejected, or trimmed on request', async () => {
  const frameWithGap = changeValues((value, row, name) => (row === 0 && name === 'survey' ? NaN : value));
  expect(await captureFailure(run({}, frameWithGap))).toMatchObject({
    code: 'unbalanced-panel',
    remedy: expect.stringContaining('15 of 16'),
  });
  expect((await run({ balance: 'drop-units' }, frameWithGap)).values.units).toHaveLength(15);
  expect((await run({ balance: 'drop-dates' }, frameWithGap)).values.dateCount).toBe(39);
});

test('the random walk is the outturn one horizon earlier', async () => {
  const { values } = await run({ forecasts: ['random-walk', 'survey'], horizon: 2, loss: 'absolute' });
  expect(values.units[0].mean).toBeCloseTo(
    mean(range(2, 39).map((t) => Math.abs(outturn[t] - outturn[t - 2]) - Math.abs(outturn[t] - survey[t]))),
    12,
  );
});

test.for([
  [{ unit: 'region', cluster: undefined }, 'repeated-rows'],
  [{ clusters: [{ name: 'A', units: ['N1'] }] }, 'invalid-option'],
  [{ where: { region: 'East' } }, 'invalid-option'],
  [{ from: 2030 }, 'too-few-forecasts'],
] as const)('%j is rejected', async ([options, code]) => {
  expect((await captureFailure(run(options))).code).toBe(code);
});

test('identical forecasts are rejected', async () => {
  const same = changeValues((value, row, name) => (name === 'survey' ? institute[row] : value));
  expect((await captureFailure(run({}, same))).code).toBe('constant-loss-difference');
});

test("common factors make the test for independent units oversized, as in the paper's Table 2", () => {
  const { all } = buildUnitGrid(10);
  const rate = simulatePanelMean({ process: 2, units: 10, dates: 10 }, 600, (panel) =>
    Number(runPanelGroupTest(panel, all, estimateIndependentCovariance(panel.deviations, all, 0))!.pValue < 0.05),
  );
  expect(Math.abs(rate - 0.48)).toBeLessThan(0.07);
});

test.skipIf(!hasShared)("the IMF's autumn forecasts of next year's growth beat its spring ones", async () => {
  const { values } = await runAnalysis('panel-accuracy-test', {
    data: getSharedPath('data/public/forecasts/weodat.csv'),
    options: {
      unit: 'country',
      date: 'target_year',
      actual: 'tv_1',
      forecaster: 'horizon',
      value: 'prediction',
      forecasts: ['1.5', '1'],
      where: { target: 'ngdp_rpch' },
    },
  });
  expect(values.units).toHaveLength(7);
  expect(values.meanLossDifference).toBeGreaterThan(0);
});
