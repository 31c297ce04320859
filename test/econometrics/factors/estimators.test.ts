import { describe, expect, test } from 'vitest';
import { countFactorsByBaiNg, baiNgCriteria } from '../../../src-main/econometrics/factors/bai-ng.ts';
import {
  computeCommonCovariance,
  computeDynamicComponents,
  fitGdfm,
  projectCommon,
} from '../../../src-main/econometrics/factors/gdfm.ts';
import { toOriginalUnits, preparePanel } from '../../../src-main/econometrics/factors/panel.ts';
import {
  computeCommonComponent,
  computePrincipalComponents,
} from '../../../src-main/econometrics/factors/principal-components.ts';
import { createLagWindowSpectrum } from '../../../src-main/econometrics/factors/spectrum.ts';
import {
  countFactorsByAbc,
  countFactorsByHallinLiska,
  searchForStability,
} from '../../../src-main/econometrics/factors/stability.ts';
import { at, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { sliceFrame } from '../../../src-main/series/frame.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { reference, createReferenceFrame } from './reference.ts';
import { simulateCommonComponentErrors, simulateHallinLiskaCount, simulatePanel } from './simulate.ts';

const rules = { minCoverage: 0.5 };
const { x } = preparePanel(createReferenceFrame(), rules);

test.for([['long', 48] as const, ['wide', 12] as const])(
  'principal components and Bai–Ng criteria of a %s panel agree with statsmodels',
  ([shape, periods]) => {
    const panel = preparePanel(sliceFrame(createReferenceFrame(), 0, periods), rules);
    const components = computePrincipalComponents(panel.x, 3);

    const { shares, factors, common, criteria } = reference[shape];
    expectClose(
      panel.variances.slice(0, 6).map((value) => value / 14),
      shares,
      1e-10,
    );
    expectClose(components.factors.data.map(Math.abs), factors, 1e-10);
    expectClose(
      toRows(toOriginalUnits(panel, computeCommonComponent(components))).map((row) => row.slice(0, 2)),
      common,
      1e-10,
    );
    expectClose(
      baiNgCriteria.map((criterion) => countFactorsByBaiNg(panel, criterion, 6).values),
      criteria,
      1e-10,
    );
  },
);

describe('the dynamic model', () => {
  test('spectrum, dynamic eigenvalues and common covariances agree with NumPy', () => {
    const { real, imaginary } = createLagWindowSpectrum(x, 6)((2 * Math.PI * 2) / 13);
    const components = computeDynamicComponents(x, 2, 6);

    expectClose([real.data, imaginary.data], [reference.spectrum.real, reference.spectrum.imaginary], 1e-10);
    expectClose(
      components.map(({ values }) => values),
      reference.dynamicEigenvalues,
      1e-10,
    );
    expectClose(computeCommonCovariance(components, 2).data, reference.commonCovariance, 1e-10);
  });

  test('the projection forecasts a lagging series from the leading ones, and not the reverse', () => {
    const random = new Random(3);
    const shock = random.normals(401);
    const drawNoisySeries = (delay: number) => range(1, 400).map((t) => shock[t - delay] + 0.2 * random.normal());
    const frame = createTestFrame(Object.fromEntries(range(0, 19).map((i) => [`x${i}`, drawNoisySeries(i % 2)])));
    const model = fitGdfm(preparePanel(frame, rules).x, { dynamicFactors: 1, factors: 2, bandwidth: 20 });

    const ahead = projectCommon(model, 1);
    const computeError = (i: number) =>
      range(0, 398).reduce((sum, t) => sum + (at(model.x, t + 1, i) - at(ahead, t, i)) ** 2, 0) / 399;
    expect(computeError(1)).toBeLessThan(0.1);
    expect(computeError(0)).toBeGreaterThan(0.9);
  });

  test.for([2, 3])('its common component beats principal components with %i shocks and uneven noise', (shocks) => {
    for (const draw of range(1, 5)) {
      const { oneSided, principal } = simulateCommonComponentErrors(shocks, new Random(draw, 'accuracy'));
      expect(oneSided).toBeLessThan(principal);
    }
  });
});

describe('counts by stability', () => {
  test("the whole panel's count agrees with NumPy along the grid of c", () => {
    const thinCounts = ({ counts }: { counts: readonly number[] }) => counts.filter((_, i) => i % 25 === 24);
    expect(thinCounts(countFactorsByAbc(x, 6, new Random(1)))).toEqual(reference.abcCounts);
    expect(thinCounts(countFactorsByHallinLiska(x, 6, 6, new Random(1)))).toEqual(reference.hallinLiskaCounts);
  });

  /** A factor is kept while c is below its gain. */
  const withGains = (gains: number[]) => ({
    fit: range(0, gains.length).map((k) => -gains.slice(0, k).reduce((a, b) => a + b, 0)),
    penalty: 1,
  });

  test("the second interval gives the count, skipping the bound's and one too short", () => {
    const search = searchForStability([
      withGains([3.001, 1.001, 0.509, 0.401]),
      withGains([2.501, 1.201, 0.601, 0.501]),
    ]);

    expect(search.count).toBe(2);
    expect(search.intervals).toEqual([
      { count: 2, from: 0.602, to: 1 },
      { count: 1, from: 1.202, to: 2.5 },
    ]);
  });

  test('subsamples that never agree give no interval, and the most stable count is used', () => {
    const search = searchForStability([withGains([0.3, 0.2, 0.1]), withGains([2, 1.9, 0.5])]);
    expect(search).toMatchObject({ intervals: [], count: 2 });
  });

  test.for([2, 3])('Hallin–Liška finds %i shocks in at least nine draws of ten', (shocks) => {
    const counts = range(1, 10).map((draw) => simulateHallinLiskaCount(shocks, new Random(draw, 'count')));
    expect(counts.filter((count) => count === shocks).length).toBeGreaterThanOrEqual(9);
  });

  test('the static criteria find four strong factors', () => {
    const random = new Random(4);
    const { panel } = simulatePanel(
      { series: 100, periods: 120, shocks: 4, persistence: 0, shareHalfWidth: 0.2 },
      random,
    );

    expect([countFactorsByBaiNg(panel, 'ic1', 10).count, countFactorsByBaiNg(panel, 'ic2', 10).count]).toEqual([4, 4]);
    expect(countFactorsByAbc(panel.x, 10, random).intervals[0].count).toBe(4);
  });
});
