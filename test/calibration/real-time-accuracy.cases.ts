import { getDecidingPValue } from '../../src-main/analyses/evaluation/real-time-accuracy/statistics.ts';
import { createCosineEstimator } from '../../src-main/econometrics/evaluation/inference.ts';
import type { DirectRegressionTerm } from '../../src-main/econometrics/evaluation/nested/direct-models.ts';
import {
  simulateBrownianIntegrals,
  computeNoRevisionDraws,
} from '../../src-main/econometrics/evaluation/nested/limits.ts';
import { forecastFromVintage } from '../../src-main/econometrics/evaluation/nested/real-time-forecasts.ts';
import {
  testRealTimeAccuracy,
  type RealTimeTest,
} from '../../src-main/econometrics/evaluation/nested/real-time-tests.ts';
import { computeUpperTailPValue } from '../../src-main/econometrics/regression/bootstrap.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { range } from '../../src-main/numerics/statistics.ts';
import { simulateRealTime, variances } from '../econometrics/evaluation/nested/real-time-designs.ts';
import { formatDesign, scaleEffect, simulatePredictiveRegression, type SampleDesign } from './forecast-designs.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { directGrid, firstWindow } from './regression-designs.ts';

/** The analysis's verdict. With one added regressor, one simulation of the limit serves every sample of a design. */
function createRealTimeVerdict(design: SampleDesign) {
  const { forecastCount, horizon } = design;
  const { cosineCount } = createCosineEstimator(forecastCount, horizon);
  let limitDraws: Float64Array | undefined;
  const decide = (test: RealTimeTest) => {
    if (!test.nested) return getDecidingPValue({ ...test, cosineCount }, true) ?? null;
    limitDraws ??= computeNoRevisionDraws(
      simulateBrownianIntegrals({ motions: 1, ratio: test.ratio, draws: 2000 }, new Random(1)),
      [1],
    ).mseF;
    const noRevision = { mseF: computeUpperTailPValue(test.mseF / test.eigenvalues[0], limitDraws), mseT: NaN };
    return getDecidingPValue({ ...test, cosineCount, noRevision }, true) ?? null;
  };
  return { cosineCount, decide };
}

/** Each series is revised once, a period after its first release. */
function createRealTimeCase(design: SampleDesign, isNested: boolean): CalibrationCase {
  const { forecastCount, horizon } = design;
  const { cosineCount, decide } = createRealTimeVerdict(design);
  const models = (
    isNested
      ? [[0], [0, 1]]
      : [
          [0, 1],
          [0, 2],
        ]
  ).map((indices): DirectRegressionTerm[] => ['constant', ...indices.map((series) => ({ series, lag: 0 }))]);
  const question = { horizon, outcome: 'value' } as const;
  const origins = range(firstWindow - 1, firstWindow + forecastCount - 2);
  const slope = scaleEffect(8, design);
  return {
    design: `${isNested ? 'nested, news' : 'not nested, noise'}, ${formatDesign(design)}`,
    alternative: `one slope ${slope}`,
    nominal: { size: 0.05 },
    isInteriorNull: isNested,
    replicationCount: 500,
    simulate(random, isAlternative) {
      const slopes = isAlternative ? [slope, 0] : isNested ? [0, 0] : [0.5, 0.5];
      const base = Object.values(
        simulatePredictiveRegression(firstWindow + forecastCount + horizon - 1, horizon, slopes, random),
      );
      const disturbed = base.map((values) => values.map((value) => value + 0.5 * random.normal()));
      const [first, revised] = isNested ? [base, disturbed] : [disturbed, base];
      const vintage = revised.map((values) => values.slice());
      const byOrigin = origins.map((origin) => {
        for (const [j, values] of vintage.entries()) values.set([revised[j][origin - 1], first[j][origin]], origin - 1);
        return models.map((terms) => forecastFromVintage(vintage, origin, terms, question)!);
      });
      const forecasts = models.map((_, m) => byOrigin.map((made) => made[m]));
      const outturns = first[0].subarray(-forecastCount);
      const comparison = {
        ...question,
        models,
        revised,
        origins,
        forecasts,
        outturns,
        firstWindow,
        lags: 2 * horizon,
        cosineCount,
      };
      return { '`real-time-accuracy`': decide(testRealTimeAccuracy(comparison)) };
    },
  };
}

function createNoisyNestedCase(): CalibrationCase {
  const design = { forecastCount: 80, horizon: 1 };
  const { cosineCount, decide } = createRealTimeVerdict(design);
  return {
    design: `nested, the paper's noise, ${formatDesign(design)}`,
    alternative: 'one slope 0.9',
    nominal: { size: 0.05 },
    replicationCount: 500,
    simulate(random, isAlternative) {
      const experiment = { nested: true, variances: variances.nested, beta: isAlternative ? 0.9 : 0, cosineCount };
      return { '`real-time-accuracy`': decide(simulateRealTime(experiment, random)) };
    },
  };
}

export default {
  title: 'Equal accuracy with revised data',
  description: `The data are generated as in the section on competitions, with a first window of ${firstWindow} observations and n forecasts.
Revisions have half the standard deviation of a shock.`,
  cases: [
    ...[false, true].flatMap((isNested) => directGrid.map((design) => createRealTimeCase(design, isNested))),
    createNoisyNestedCase(),
  ],
} satisfies CalibrationFamily;
