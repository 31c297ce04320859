import { PredictorSearch, type Strategy } from '../../src-main/econometrics/forecasting/selection/bagging.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { dot, multiplyVector } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { range } from '../../src-main/numerics/statistics.ts';

/** Section 2.5. */
export const paperExperiment = { correlation: 0, split: 0.5, combine: false, drift: 0, longRun: 1, resamples: 100 };

export const paperStrategies = [
  ...(['none', 'standard'] as const).flatMap((bagging) =>
    (['aic', 'out-of-sample', 'split-sample'] as const).map((rule) => ({ rule, bagging })),
  ),
  ...(['out-of-sample', 'split-sample'] as const).map((rule) => ({ rule, bagging: 'scores' as const })),
].map((each): Strategy => ({ ...each, split: 0.5, combine: false }));

/** Section 3: the mean of T |b̃ − β|², with β = b / √T, normal predictors and errors, and no constant. */
export function simulateFiniteSampleRisks(
  b: readonly number[],
  strategies: readonly Strategy[],
  draws: number,
  T = 100,
  resamples = 100,
) {
  const random = new Random(1, `${b} ${T}`);
  const beta = Float64Array.from(b, (value) => value / Math.sqrt(T));
  const risks = strategies.map(() => 0);
  for (let draw = 0; draw < draws; draw++) {
    const x = { rows: T, columns: b.length, data: random.normals(T * b.length) };
    const y = multiplyVector(x, beta).map((value) => value + random.normal());
    const search = new PredictorSearch({ x, y, latest: beta, horizon: 1, names: [], dates: range(0, T - 1) }, 0);
    strategies.forEach((strategy, k) => {
      const errors = search.select(strategy, resamples, random).coefficients.map((value, j) => value - beta[j]);
      risks[k] += (T * dot(errors, errors)) / draws;
    });
  }
  return risks;
}
