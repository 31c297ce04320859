import { expect, test } from 'vitest';
import { runBerkowitzTest, crps } from '../../../../src-main/econometrics/evaluation/density.ts';
import { normalCdf, normalLogDensity } from '../../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean } from '../../../../src-main/numerics/statistics.ts';
import r from '../../../reference/evaluation/density.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

test("the CRPS agrees with R's numerical integration", () => {
  expectClose(crps({ kind: 'student-t', location: 1, scale: 2, degreesOfFreedom: 5 }, -0.5), r.studentT, 1e-9);
  expectClose(
    crps({ kind: 'normal-mixture', means: Float64Array.of(-1, 0, 3), sds: Float64Array.of(0.5, 1, 2) }, 0.7),
    r.mixture,
    1e-9,
  );
});

test("Berkowitz's tests agree with R's arima, with gaps", () => {
  const pits = Float64Array.from({ length: 40 }, (_, i) =>
    [7, 8, 21].includes(i + 1) ? NaN : normalCdf(0.3 + 1.2 * Math.sin((i + 1) ** 2) + 0.8 * Math.sin((i + 1) / 3)),
  );
  const actual = [false, true].map((independence) => runBerkowitzTest(pits, { independence }));
  expectClose(
    actual.map(({ statistic, pValue }) => [statistic, pValue]),
    r.berkowitz,
    1e-7,
  );
});

async function evaluateDensities(y: ArrayLike<number>, competition: object, options: object = {}) {
  const { outputs } = await runAnalysis('competition', {
    data: createTestFrame({ y }),
    options: { targets: ['y'], ...competition },
  });
  return runAnalysis('density-evaluation', { data: outputs.forecasts, options });
}

test('each PIT and score is of the right forecast and outturn', async () => {
  // Every change is ±1, so the random walk's distribution two steps ahead is N(last value, 2).
  const { values } = await evaluateDensities([0, 1, 2, 1, 2, 3, 4], {
    models: [{ type: 'random-walk' }],
    window: { length: 3 },
    horizons: [2],
  });
  const z = [0, 2, 2].map((error) => error / Math.SQRT2);
  expect(values.pits.map(({ origin }) => origin)).toEqual(['1980Q3', '1980Q4', '1981Q1']);
  expectClose(
    values.pits.map(({ pit }) => pit),
    z.map(normalCdf),
    1e-12,
  );
  expectClose(
    [values.scores[0].logScore, values.scores[0].coverage[0.7]],
    [mean(z.map(normalLogDensity)) - Math.log(Math.SQRT2), 1 / 3],
    1e-12,
  );
});

test('the true model is calibrated and beats a wrong one', async () => {
  const y = new Random(1).normals(400);
  for (let t = 1; t < y.length; t++) y[t] += 0.8 * y[t - 1];
  const { values } = await evaluateDensities(y, {
    models: [{ type: 'mean' }, { type: 'ar', lags: 1 }],
    window: { length: 100 },
    horizons: [1],
  });
  const [wrong, right] = values.scores;

  expect(Math.abs(right.coverage[0.9] - 0.9)).toBeLessThan(3 * Math.sqrt(0.09 / 300));
  expect(right.berkowitzWithIndependence.pValue).toBeGreaterThan(0.01);
  expect(wrong.berkowitzWithIndependence.pValue).toBeLessThan(1e-6);
  for (const { statistic } of [right.amisanoGiacomini, right.crpsTest]) expect(statistic).toBeGreaterThan(3);
});

test('other data, and what the competition did not have, are rejected', async () => {
  expect((await captureFailure(runAnalysis('density-evaluation', { data: 'example:sw-observables' }))).code).toBe(
    'not-a-competition',
  );
  const error = await captureFailure(
    runAnalysis('density-evaluation', { data: 'example:us-competition', options: { horizons: [8] } }),
  );
  expect(error).toMatchObject({ place: { option: 'horizons' }, remedy: 'Choose from 1, 2, 3, 4.' });
});
