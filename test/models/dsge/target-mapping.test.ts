import { expect, test } from 'vitest';
import { computeForecastMoments } from '../../../src-main/econometrics/dynamics/forecast.ts';
import { createTargetConverter, mapForecast } from '../../../src-main/models/dsge/target-mapping.ts';
import { at, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';

test("a mapped target's state space has the moments of its marginal forecasts", () => {
  // s(t) = 0.5 s(t−1) + e(t) with s(−1) = 2 and unit variance; the observed series are 0 and 1 + s(t).
  const model = {
    intercept: Float64Array.of(0, 0, 1),
    system: fromRows([[0.5], [0], [0.5]]),
    impact: fromRows([[1], [0], [1]]),
    shockCovariance: fromRows([[1]]),
  };
  const window = createTestFrame({ population: new Random(6).normals(40).map((z) => 3 + z) });
  const mapping = { target: 'total', index: 1, column: 'y', scale: 4, plus: 'population' };

  const converted = createTargetConverter([mapping], window, 2)(model);

  const { means, variances } = computeForecastMoments(converted, { mean: Float64Array.of(2) }, 2);
  for (const [period, [mean, variance]] of [
    [2, 1],
    [1.5, 1.25],
  ].entries()) {
    const observed = {
      kind: 'normal-mixture',
      means: Float64Array.of(mean),
      sds: Float64Array.of(Math.sqrt(variance)),
    } as const;
    const { point, distribution } = mapForecast(mapping, observed, window, period + 1);
    expect(at(means, period, 0)).toBeCloseTo(point, 12);
    expectClose([Math.sqrt(at(variances, period, 0))], (distribution as typeof observed).sds, 1e-12);
  }
});
