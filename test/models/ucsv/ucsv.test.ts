import { expect, test } from 'vitest';
import { predictiveVariance } from '../../../src-main/econometrics/forecasting/predictive.ts';
import {
  drawVolatilityFutures,
  filterTrendVolatility,
  initialLogDeviation,
  outlierScales,
} from '../../../src-main/econometrics/time-series/trend-volatility.ts';
import { normalCdf } from '../../../src-main/numerics/distributions/distributions.ts';
import { column } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { setUpModel } from '../../support/models.ts';

const probabilities = [0.94, 0.05, 0.01];
const model = { volatilityStep: 0.2, initialVariance: 1, getOutlierProbabilities: () => probabilities };

function simulateFromPrior(length: number, random: Random) {
  let [noise, step] = [0, 1].map(() => Math.exp(initialLogDeviation * random.normal()));
  let trend = 0;
  const [values, trends, noises] = [0, 1, 2].map(() => new Float64Array(length));
  for (let t = 0; t < length; t++) {
    if (t > 0) [noise, step] = [noise, step].map((each) => each * Math.exp(model.volatilityStep * random.normal()));
    const position = random.uniform();
    const scale = outlierScales[position < 0.94 ? 0 : position < 0.99 ? 1 : 2];
    trends[t] = trend += Math.sqrt(step) * random.normal();
    values[t] = trend + Math.sqrt(scale ** 2 * (noise + step) - step) * random.normal();
    noises[t] = noise;
  }
  return { values, trends, noises };
}

test('on draws from the prior, the ranks of the true trend, variance and next value are uniform', () => {
  const [random, count, last] = [new Random(1), 500, 24];
  const ranks = range(1, count).map(() => {
    const { values, trends, noises } = simulateFromPrior(last + 2, random);
    const { particles } = filterTrendVolatility(values.slice(0, -1).fill(NaN, 10, 12), model, 200, random);
    const [means, variances, noiseDraws] = [0, 1, 2].map((j) => column(particles, j));
    const futures = drawVolatilityFutures(particles, model, { count: 100, horizon: 1 }, random);
    const getDeviation = (i: number) => Math.sqrt(futures.trendVariances.data[i] + futures.noiseVariances.data[i]);
    return [
      mean(means.map((centre, i) => normalCdf((trends[last] - centre) / Math.sqrt(variances[i])))),
      mean(noiseDraws.map((draw) => Number(draw < noises[last]))),
      mean(futures.means.map((centre, i) => normalCdf((values[last + 1] - centre) / getDeviation(i)))),
    ];
  });
  for (const j of [0, 1, 2]) {
    const sorted = ranks.map((each) => each[j]).sort((a, b) => a - b);
    // The 1% point of the Kolmogorov–Smirnov statistic.
    expect(Math.max(...sorted.map((rank, i) => Math.abs(rank - (i + 0.5) / count)))).toBeLessThan(
      1.63 / Math.sqrt(count),
    );
  }
});

test('a jump of 60 standard deviations in a smooth series leaves enough effective particles', () => {
  let level = 5;
  const y = new Random(4).normals(100).map((shock, t) => (level += 0.15 * (t === 99 ? 60 : shock)));
  expect(setUpModel({ type: 'ucsv' }, createTestFrame({ y }), { targets: ['y'], horizons: [1] })().warnings).toEqual(
    [],
  );
});

test('an outlier moves the forecast little, and the paths have the predictive variance', () => {
  const y = new Random(2).normals(100).map((value) => 2 + 0.5 * value);
  const request = { targets: ['y'], horizons: [1, 2, 3, 4] };
  const [calm, shocked] = [y, y.with(99, -20)].map((values) =>
    setUpModel({ type: 'ucsv' }, createTestFrame({ y: values }), request)(),
  );
  const plain = setUpModel({ type: 'ucsv', volatility: 'constant' }, createTestFrame({ y }), request)();

  expectClose(shocked.predictions[0][0].point, calm.predictions[0][0].point, { absolute: 0.4 });
  expect(shocked.extremePeriods).toHaveLength(1);
  const [paths] = plain.simulatePaths!(20_000, new Random(3));
  expectClose(variance(column(paths!, 3)), predictiveVariance(plain.predictions[0][3].distribution!), {
    relative: 0.04,
  });
});
