import { test } from 'vitest';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import {
  computeBaxterKingCycle,
  computeHodrickPrescottCycle,
  computeOneSidedHodrickPrescottCycle,
} from '../../src-main/numerics/trend-filters.ts';
import { expectClose } from '../support/close.ts';

const values = new Random(1).normals(30).map((value, t) => value + 0.01 * t * t);

test('the Hodrick–Prescott cycle satisfies its first-order condition, c = λ D′D τ', () => {
  const cycle = computeHodrickPrescottCycle(values, 100);
  const trend = values.map((value, t) => value - cycle[t]);
  const computeCurvature = (t: number) => (t < 2 || t >= 30 ? 0 : trend[t] - 2 * trend[t - 1] + trend[t - 2]);
  expectClose(
    cycle,
    cycle.map((_, t) => 100 * (computeCurvature(t) - 2 * computeCurvature(t + 1) + computeCurvature(t + 2))),
    1e-10,
  );
});

test('the one-sided cycle is the end of the two-sided cycle of each leading sample', () => {
  const expected = range(1, 30).map((length) => computeHodrickPrescottCycle(values.slice(0, length), 100)[length - 1]);
  expectClose(computeOneSidedHodrickPrescottCycle(values, 100), expected, 1e-10);
});

test('the Baxter–King filter agrees with statsmodels', () => {
  // statsmodels 0.13.5: bkfilter(np.sin(np.arange(27) ** 2), 6, 32, 12)
  const series = Float64Array.from({ length: 27 }, (_, t) => Math.sin(t * t));
  expectClose(
    computeBaxterKingCycle(series, 6, 32),
    [0.1611324278207417, 0.06037809356271234, -0.08628720720004868],
    1e-12,
  );
});
