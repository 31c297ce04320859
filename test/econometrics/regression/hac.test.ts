import { expect, test } from 'vitest';
import { testUnconditionalAbility } from '../../../src-main/econometrics/evaluation/giacomini-white.ts';
import { studentTCdf } from '../../../src-main/numerics/distributions/distributions.ts';
import { computeFixedBandwidthPValue } from '../../../src-main/econometrics/regression/hac.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

test("with no lags the fixed-b distribution is Student's t", () => {
  for (const [t, n] of [
    [0.5, 10],
    [2, 10],
    [3, 60],
  ]) {
    expectClose(computeFixedBandwidthPValue(t, n, 0), 2 * studentTCdf(-t * Math.sqrt((n - 1) / n), n - 1), 1e-8);
  }
});

test('with a bandwidth of the whole sample, the 5% point is the 4.771 of Kiefer and Vogelsang (2002)', () => {
  expectClose(computeFixedBandwidthPValue(4.771, 1000, 999), 0.05, 1e-3);
});

test('on white noise the small-sample p-values are uniform', () => {
  const random = new Random(1);
  const count = 3000;
  const sorted = Float64Array.from(
    { length: count },
    () => testUnconditionalAbility(random.normals(24), 3, 'small-sample').pValue,
  ).sort();
  const distance = sorted.reduce((max, value, i) => Math.max(max, Math.abs(value - (i + 0.5) / count)), 0);
  // The Kolmogorov–Smirnov test at 1%.
  expect(distance * Math.sqrt(count)).toBeLessThan(1.63);
});
