import { expect, test } from 'vitest';
import { fitMomentTail } from '../../../src-main/econometrics/risk/moment-tail.ts';
import {
  computeSimultaneousRiskBands,
  computeMomentVarianceFactor,
} from '../../../src-main/econometrics/risk/simultaneous-bands.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { measureBandPerformance, simulateGarchSample, paperSettings } from './band-design.ts';

const residuals = simulateGarchSample(1000, new Random(1)).returns.map((value) => 10 * value);
const largest = [...residuals].sort((a, b) => b - a);
const computeLogExcesses = (k: number) => largest.slice(0, k).map((value) => Math.log(value / largest[k]));
const fitTail = (settings: object) =>
  fitMomentTail(residuals.slice().sort(), { ...paperSettings, days: 1000, ...settings });

test("the moment estimator is Hill's at order 1, and its influences add up to zero", () => {
  const [first, second] = [1, 2].map((order) => fitTail({ order, count: 40 }));
  expectClose(
    [first.index, second.index],
    [mean(computeLogExcesses(40)), Math.sqrt(mean(computeLogExcesses(40).map((l) => l * l)) / 2)],
    1e-12,
  );
  expectClose(
    [sum(first.influence), sum(second.influence), second.influence[0]],
    [0, 0, (computeLogExcesses(40)[0] ** 2 - 2 * second.index ** 2) / (4 * second.index)],
    1e-12,
  );
  expectClose([0.5, 1, 1.5, 2].map(computeMomentVarianceFactor), [1.09296, 1, 1.06458, 1.25], 1e-5);
});

test('each rule chooses the k of its formula', () => {
  const findBestCount = (gap: (j: number, fitted: number, index: number) => number) => {
    const distances = range(20, 150).map((l) => {
      const index = mean(computeLogExcesses(l));
      return Math.max(...range(1, 150).map((j) => Math.abs(gap(j, largest[l - 1] * (j / l) ** -index, index))));
    });
    return 20 + distances.indexOf(Math.min(...distances));
  };
  expect(['quantile', 'shortfall', 'log-squared'].map((rule) => fitTail({ rule }).count)).toEqual([
    findBestCount((j, fitted) => largest[j] - fitted),
    findBestCount((j, fitted, index) => mean(largest.slice(0, j)) - fitted / (1 - index)),
    71,
  ]);
});

const computeBands = (sign: number, settings: object = {}) =>
  computeSimultaneousRiskBands(
    { mean: 0.1 * sign, nextVolatility: 2, residuals: residuals.map((z) => sign * z) },
    { ...paperSettings, ...settings },
    new Random(1),
  );

test("the downside is minus the mean plus Weissman's quantile, and negating the returns swaps the sides", () => {
  const [up, down, ratio, upShortfall] = computeBands(1, { upsideCount: 40 }).bands.map((band) => band.estimate(0.005));
  const kept = [...residuals.subarray(7)].sort((a, b) => b - a);
  const index = mean(kept.slice(0, 40).map((value) => Math.log(value / kept[40])));
  const quantile = kept[40] * 8 ** index;
  expectClose([up, upShortfall], [0.1 + 2 * quantile, 0.1 + (2 * quantile) / (1 - index)], 1e-12);
  expectClose(
    computeBands(-1, { downsideCount: 40 })
      .bands.slice(0, 3)
      .map((band) => band.estimate(0.005)),
    [down, up, 1 / ratio],
    1e-12,
  );
});

test('at one level, the limit process gives the pointwise interval', () => {
  const { bands } = computeBands(1, { lowestTail: 0.01, order: 2, method: 'limit', draws: 20_000 });
  expectClose(
    bands.map((band) => band.critical / band.computePointwiseCritical(0.01)),
    [1, 1, 1, 1, 1, 1],
    0.02,
  );
});

test("relative lengths and coverage are near Table 2's", () => {
  const { length, coverage } = measureBandPerformance(1000, 100, { draws: 400 });
  expectClose(length, [1.431, 1.43, 1.668, 1.773, 1.768, 2.274], 0.05);
  expectClose(coverage, [0.855, 0.859, 0.956, 0.917, 0.93, 0.968], 0.1);
});
