/** The one-step Monte Carlo designs of Clark and McCracken (2007, eq. 9, 11, 16 and 18), with one revision a period later. */
import type { DirectRegressionTerm } from '../../../../src-main/econometrics/evaluation/nested/direct-models.ts';
import {
  simulateBrownianIntegrals,
  computeNoRevisionDraws,
} from '../../../../src-main/econometrics/evaluation/nested/limits.ts';
import { forecastFromVintage } from '../../../../src-main/econometrics/evaluation/nested/real-time-forecasts.ts';
import {
  testRealTimeAccuracy,
  type RealTimeTest,
} from '../../../../src-main/econometrics/evaluation/nested/real-time-tests.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range } from '../../../../src-main/numerics/statistics.ts';

/** Of e, v (news) and w (noise), for y and then for x. */
export const variances = {
  dgp1: [0.1, 0.9, 0.2, 1.7, 0.3, 2],
  dgp2: [0.8, 0.2, 0.2, 1.7, 0.3, 0.5],
  nested: [0.8, 0.2, 1.8, 0.2, 0.3, 0.5],
};

export interface RealTimeExperiment {
  nested: boolean;
  variances: number[];
  R?: number;
  P?: number;
  /** The extra coefficient: 0 for size. */
  beta?: number;
  /** Of e(y) and e(x), when nested. */
  covariance?: number;
  /** Selects the small-sample tests. */
  cosineCount?: number;
}

/** Final values and first releases of y and the predictors. */
function simulateReleases(
  { nested, variances, R = 80, P = 80, beta = 0, covariance = 0.35 }: RealTimeExperiment,
  random: Random,
) {
  const [burnIn, sds] = [40, variances.map(Math.sqrt)];
  const createEmptySeries = () => range(0, nested ? 1 : 2).map(() => new Float64Array(burnIn + R + P));
  const [final, first] = [createEmptySeries(), createEmptySeries()];
  const simulateRelease = (series: number, t: number, known: number) => {
    const offset = series === 0 ? 0 : 3;
    final[series][t] = known + sds[offset + 1] * random.normal();
    first[series][t] = known + sds[offset + 2] * random.normal();
  };
  const [y, x1, x2] = final;
  for (let t = 1; t < y.length; t++) {
    const shock = sds[0] * random.normal();
    simulateRelease(
      0,
      t,
      shock + (nested ? 0.7 * y[t - 1] + beta * x1[t - 1] : 0.4 * x1[t - 1] + (0.4 + beta) * x2[t - 1]),
    );
    const slope = covariance / variances[0];
    if (nested)
      simulateRelease(
        1,
        t,
        0.7 * x1[t - 1] + slope * shock + Math.sqrt(variances[3] - slope * covariance) * random.normal(),
      );
    else for (const series of [1, 2]) simulateRelease(series, t, sds[3] * random.normal());
  }
  return [final, first].map((all) => all.map((own) => own.slice(burnIn)));
}

export function simulateRealTime(experiment: RealTimeExperiment, random: Random): RealTimeTest {
  const { nested, R = 80, P = 80 } = experiment;
  const [revised, first] = simulateReleases(experiment, random);
  const models: DirectRegressionTerm[][] = (nested ? [[0], [0, 1]] : [[1], [2]]).map((own) =>
    own.map((series) => ({ series, lag: 0 })),
  );
  const outcomeDefinition = { horizon: 1, outcome: 'value' } as const;
  const origins = range(R - 1, R + P - 2);
  const forecasts = models.map((terms) => {
    const vintage = revised.map((own) => own.slice());
    return origins.map((origin) => {
      for (let j = 0; j < vintage.length; j++)
        [vintage[j][origin - 1], vintage[j][origin]] = [revised[j][origin - 1], first[j][origin]];
      return forecastFromVintage(vintage, origin, terms, outcomeDefinition)!;
    });
  });
  return testRealTimeAccuracy({
    ...outcomeDefinition,
    models,
    revised,
    origins,
    forecasts,
    outturns: first[0].slice(R),
    firstWindow: R,
    lags: 2,
    cosineCount: experiment.cosineCount,
  });
}

/** At 5%. With one extra regressor the limit of MSE-F is proportional to its eigenvalue, so one simulation serves all. */
export function simulateRealTimeRejections(experiment: RealTimeExperiment, replications: number, paths = 20_000) {
  const random = new Random(1, JSON.stringify(experiment));
  const tests = range(1, replications).map(() => simulateRealTime(experiment, random));
  const computeRate = (rejects: (test: RealTimeTest) => boolean) => mean(tests.map((test) => Number(rejects(test))));
  const limit =
    experiment.nested && simulateBrownianIntegrals({ motions: 1, ratio: tests[0].ratio, draws: paths }, random);
  const critical = limit ? quantiles(computeNoRevisionDraws(limit, [1]).mseF, [0.95])[0] : NaN;
  return {
    conventional: computeRate(({ conventional }) => conventional.pValue < 0.05),
    corrected: computeRate(({ corrected }) => corrected !== undefined && corrected.pValue < 0.05),
    mseF: computeRate(({ mseF, eigenvalues }) => mseF > critical * eigenvalues[0]),
  };
}
