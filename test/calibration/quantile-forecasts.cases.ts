import { prepareGrowthAtRiskInputs } from '../../src-main/analyses/quantile/growth-at-risk/inputs.ts';
import { computeFanQuantile, computeOutlook } from '../../src-main/analyses/quantile/growth-at-risk/outlook.ts';
import { growthAtRiskOptions } from '../../src-main/analyses/quantile/growth-at-risk/options.ts';
import { catchAnalysisError } from '../../src-main/analyses/catch-analysis-error.ts';
import { testUnconditionalAbility } from '../../src-main/econometrics/evaluation/giacomini-white.ts';
import { predictiveQuantile } from '../../src-main/econometrics/forecasting/predictive.ts';
import { computeExactHitRateTest } from '../../src-main/econometrics/quantile/coverage.ts';
import { checkLoss } from '../../src-main/econometrics/quantile/kernels.ts';
import { normalQuantile } from '../../src-main/numerics/distributions/distributions.ts';
import type { Random } from '../../src-main/numerics/random/random.ts';
import { mean, sum } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import { setUpModel } from '../support/models.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { drawStudent, excludesValue, simulateAutoregression } from './tail-processes.ts';

function simulateGrowth(rowCount: number, random: Random) {
  const stress = simulateAutoregression(rowCount, 0.85, () => random.normal());
  const shocks = simulateAutoregression(rowCount, 0.3, () => drawStudent(random));
  return { stress, growth: shocks.map((shock, t) => shock - 0.4 * (stress[t - 1] ?? 0)) };
}

function createFanCase([rowCount, horizon, measure]: readonly [number, number, 'period' | 'average']): CalibrationCase {
  const options = growthAtRiskOptions.parse({ target: 'growth', predictors: ['stress'], tau: 0.25, measure });
  return {
    design: `n = ${rowCount}, h = ${horizon}, ${measure}`,
    alternative: 'the outcome is 3 lower',
    nominal: { coverage: 0.9 },
    replicationCount: 400,
    simulate(random, isAlternative) {
      const { stress, growth } = simulateGrowth(rowCount + horizon, random);
      const frame = createTestFrame({ growth: growth.slice(0, rowCount), stress: stress.slice(0, rowCount) });
      const outcome = mean(growth.slice(measure === 'average' ? rowCount : -1)) - (isAlternative ? 3 : 0);
      const excludesOutcome = (getQuantile: (level: number) => number) =>
        excludesValue({ lower: getQuantile(0.05), upper: getQuantile(0.95) }, outcome);
      const inputs = prepareGrowthAtRiskInputs(options, frame);
      const outlook = computeOutlook(inputs, horizon);
      const fan = { '`growth-at-risk`, fan': excludesOutcome((level) => computeFanQuantile(inputs, outlook, level)) };
      if (measure === 'average') return fan;
      const fit = setUpModel({ type: 'growth-at-risk', predictors: ['stress'] }, frame, {
        targets: ['growth'],
        horizons: [horizon],
      });
      const [[{ distribution }]] = fit().predictions;
      return {
        ...fan,
        '`growth-at-risk`, forecaster': excludesOutcome((level) => predictiveQuantile(distribution!, level)),
      };
    },
  };
}

function createEvaluationCase([rowCount, horizon, tau]: readonly [number, number, number]): CalibrationCase {
  return {
    design: `${rowCount} forecasts, h = ${horizon}, τ = ${tau}`,
    alternative: 'one forecast is 1 too high',
    nominal: { size: 0.05 },
    replicationCount: 1000,
    simulate(random, isAlternative) {
      const shocks = random.normals(rowCount + horizon);
      const errors = shocks
        .slice(0, rowCount)
        .map((_, t) => sum(shocks.subarray(t, t + horizon)) / Math.sqrt(horizon) - normalQuantile(tau));
      const bias = isAlternative ? 1 : 0;
      const [first, second] = [0, bias].map((shift) =>
        simulateAutoregression(rowCount, 0.5, () => random.normal()).map((noise, t) =>
          checkLoss(errors[t] - shift - 0.4 * noise, tau),
        ),
      );
      const differences = first.map((loss, t) => loss - second[t]);
      return {
        '`quantile-evaluation`, hit rate': computeExactHitRateTest(
          errors.map((error) => error - bias),
          tau,
          horizon,
        ).pValue,
        '`quantile-evaluation`, equal loss':
          catchAnalysisError(() => testUnconditionalAbility(differences, horizon, 'small-sample').pValue) ?? null,
      };
    },
  };
}

export default {
  title: 'Quantile forecasts',
  description: `Growth depends on a persistent predictor, and has AR(1) errors with Student's t shocks. The 90% bands are checked
against the outcome that follows the sample. In the rows for \`quantile-evaluation\`, each outturn is the sum of h normal
shocks, and the two rival forecasts add independent AR(1) noise to the true quantile.`,
  cases: [
    ...(
      [
        [40, 1, 'period'],
        [80, 4, 'period'],
        [160, 8, 'period'],
        [80, 8, 'average'],
      ] as const
    ).map(createFanCase),
    ...(
      [
        [40, 1, 0.1],
        [80, 1, 0.05],
        [80, 4, 0.1],
        [160, 4, 0.05],
        [160, 8, 0.5],
      ] as const
    ).map(createEvaluationCase),
  ],
} satisfies CalibrationFamily;
