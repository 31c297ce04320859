import { expect, test } from 'vitest';
import { buildChainConstraints, ConeProjection } from '../../../../src-main/econometrics/evaluation/nested/cone.ts';
import { computeSchemeWeights } from '../../../../src-main/econometrics/evaluation/nested/estimation-error.ts';
import {
  countNormalExceedances,
  computeJointStatistics,
} from '../../../../src-main/econometrics/evaluation/nested/joint-statistics.ts';
import {
  simulateBrownianIntegrals,
  drawLimitGains,
  computeLimitWeights,
  computeNoRevisionDraws,
} from '../../../../src-main/econometrics/evaluation/nested/limits.ts';
import { computeHarveyMeanStatistic } from '../../../../src-main/econometrics/evaluation/nested/point-statistics.ts';
import { computeOutcome } from '../../../../src-main/econometrics/evaluation/nested/real-time-forecasts.ts';
import { computeSystemErrors } from '../../../../src-main/econometrics/evaluation/nested/system-errors.ts';
import {
  computeKernelLogScore,
  computeSystemScores,
} from '../../../../src-main/econometrics/evaluation/nested/system-scores.ts';
import { buildLaggedVarRegression } from '../../../../src-main/econometrics/evaluation/nested/system.ts';
import { computeLargestRoot } from '../../../../src-main/econometrics/var/parameters.ts';
import { buildVarDesign } from '../../../../src-main/econometrics/var/design.ts';
import { computeTextbookPosterior } from '../../var/textbook.ts';
import { solveLower } from '../../../../src-main/numerics/linear-algebra/cholesky.ts';
import { studentTLogDensity } from '../../../../src-main/numerics/distributions/distributions.ts';
import {
  at,
  column,
  dot,
  fromColumns,
  fromRows,
  multiply,
  row,
} from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range } from '../../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../../support/close.ts';
import { simulateRealTimeRejections, variances } from './real-time-designs.ts';
import { chain, computeMixturePValue, simulateNormalRejections, simulateNestedComparison } from './several-designs.ts';
import { processes, simulateVarRejectionRate, simulateVarComparison } from './var-designs.ts';

/** Within three standard errors of a published rate. */
const expectRate = (actual: number, published: number, replications: number) =>
  expect(Math.abs(actual - published)).toBeLessThan(3 * Math.sqrt((published * (1 - published)) / replications));

test("the largest roots of Clark and McCracken's two processes", () => {
  expectClose(
    [1, 2].map((dgp) => computeLargestRoot(processes[dgp].coefficients)),
    [0.9245, 0.9227],
    5e-5,
  );
});

test.for(['expanding', 'rolling', 'fixed'] as const)(
  'a loose BVAR is least squares, and one step ahead so is a direct VAR: %s',
  (scheme) => {
    const comparison = simulateVarComparison({ dgp: 2, P: 20, scheme }, new Random(1));
    const computeErrors = (changes: object) => computeSystemErrors([{ ...comparison.rival, ...changes }], comparison);
    expectClose(computeErrors({ prior: { tightness: 1e5, ownLag: 1 } }), computeErrors({}), 1e-5);
    expectClose(computeErrors({ method: 'direct' })[0][0], computeErrors({})[0][0], 1e-12);
  },
);

test("one step ahead the simulated score is that of the posterior's Student t", () => {
  const comparison = simulateVarComparison(
    { dgp: 2, R: 25, P: 1, bayesian: true, targets: [1], horizons: [1] },
    new Random(3),
  );
  const { data, rival } = comparison;
  const series = range(0, 2).map((j) => ({ name: '', values: column(data, j).slice(0, -1) }));
  const posterior = computeTextbookPosterior(buildVarDesign({ series, lags: 4 }, rival.prior!), rival.prior!);
  const { x } = buildLaggedVarRegression(data, rival, 1);
  const latest = row(x, x.rows - 1);
  const whitenedRegressors = solveLower(posterior.precisionFactor, fromColumns([latest])).data;
  const degrees = posterior.degreesOfFreedom - 2;
  const scale = Math.sqrt(
    (dot(row(posterior.scaleFactor, 1), row(posterior.scaleFactor, 1)) *
      (1 + dot(whitenedRegressors, whitenedRegressors))) /
      degrees,
  );
  const centre = at(multiply(fromRows([latest]), posterior.mean), 0, 1);
  data.data[data.data.length - 2] = centre;
  const [[[score]]] = computeSystemScores([rival], comparison, { from: 0, to: 1, draws: 50_000 }, new Random(1)).scores;
  // The kernel lowers the peak by 0.008, and the simulation's standard error is 0.011.
  expectClose(score - (studentTLogDensity(0, degrees) - Math.log(scale)), -0.008, 0.033);
});

test('a kernel score far beyond the draws is finite, and a negative variance falls back on Bartlett', () => {
  expect(Number.isFinite(computeKernelLogScore(new Random(1).normals(200), 500))).toBe(true);
  const alternating = Float64Array.from({ length: 20 }, (_, t) => 1 + (-1) ** t);
  // γ₀ = 1 and γ₁ = −0.95, so Bartlett's variance is 0.05; Harvey's factor squared is 17.1 / 20.
  expect(computeHarveyMeanStatistic(alternating, 2)).toEqual({
    statistic: expect.closeTo(Math.sqrt(17.1 / 0.05), 10),
    usedBartlett: true,
  });
});

test("West's weights for a rolling and a fixed window", () => {
  const weights = [
    computeSchemeWeights('rolling', 0.5),
    computeSchemeWeights('rolling', 2),
    computeSchemeWeights('fixed', 2),
  ];
  expectClose(
    weights.map(Object.values),
    [
      [1 / 4, 5 / 12],
      [3 / 4, 5 / 6],
      [0, 2],
    ],
    1e-15,
  );
});

test('the two VAR bootstraps have their published size and power', () => {
  // A critical value from as many pooled draws doubles the variance.
  expectRate(simulateVarRejectionRate({ dgp: 1, targets: [1], horizons: [4] }, 'mseF', 'VARBS', 300), 0.108, 150);
  expectRate(simulateVarRejectionRate({ dgp: 1, targets: [2], horizons: [2] }, 'encF', 'FRBS', 300), 0.138, 150);
  expectRate(simulateVarRejectionRate({ dgp: 2, targets: [1], horizons: [1] }, 'encF', 'VARBS', 200), 0.944, 100);
});

const gains = {
  scaledMeans: Float64Array.of(1.5, -0.5, 2),
  variance: fromRows([
    [1, 0.7, 0.5],
    [0.7, 2, 1.6],
    [0.5, 1.6, 3],
  ]),
};

test('the joint statistics match a general quadratic programme, and their simulated p-values the mixture of χ²', () => {
  const statistics = computeJointStatistics(gains, chain);
  expectClose(statistics, [7.582046, 1.5, 7.457046, 5.082046], 1e-7);
  const exact = [
    computeMixturePValue(statistics[2], gains.variance, [[0], [1], [2]]),
    computeMixturePValue(statistics[3], gains.variance, chain),
  ];
  expectClose(exact, [0.02705, 0.04982], 1e-5);
  const simulated = countNormalExceedances(gains, chain, 50_000, new Random(1));
  for (const [s, pValue] of [0.05549, 0.153, ...exact].entries()) expectRate(simulated[s] / 50_000, pValue, 50_000);
});

test('a projection lies in the cone, at the stated distance, and no point of the cone is nearer', () => {
  const random = new Random(1);
  const cone = new ConeProjection(buildChainConstraints(chain, 3), gains.variance);
  for (let trial = 0; trial < 200; trial++) {
    const point = random.normals(3);
    const computeDistance = (other: ArrayLike<number>) =>
      computeJointStatistics({ ...gains, scaledMeans: point.map((value, i) => value - other[i]) }, chain)[0];
    const nearest = cone.project(point);
    expect(Math.min(nearest[0], nearest[1] - nearest[0], nearest[2] - nearest[1])).toBeGreaterThan(-1e-9);
    expectClose(cone.computeDistance(point), computeDistance(nearest), 1e-9);
    expect(computeDistance(nearest.map((value) => value + 0.01 * random.uniform()).sort())).toBeGreaterThan(
      cone.computeDistance(point) - 1e-9,
    );
  }
});

test('with independent gains the grouped statistics have closed forms', () => {
  const independent = {
    scaledMeans: Float64Array.of(3, 1, -2),
    variance: fromRows([
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]),
  };
  // The chain pools (3, 1) to (2, 2), at a distance of 2; the third is cut to 0, at a distance of 4.
  expectClose(computeJointStatistics(independent, [[0, 1], [2]]), [14, 3, 10, 12, 8], 1e-12);
});

test('the joint tests have their published size', () => {
  expectRate(simulateNormalRejections({ horizon: 4 }, 600).lrtD, 0.276, 600);
});

test('the limit of the joint tests has E V = ln(1 + λ) for each regressor that two models both add', () => {
  const random = new Random(1);
  const weights = computeLimitWeights(simulateNestedComparison({ T: 5000 }, random));
  const draws = range(1, 1500).map(() => drawLimitGains(weights, 1, random, 50).variance);
  const expected = [
    [0, 0],
    [1, 2],
    [2, 2],
  ].map(([m, n]) => mean(draws.map((draw) => at(draw, m, n))) / Math.LN2);
  expectClose(expected, [1, 2, 3], 0.15);
});

test('the limits without revisions have the 5% points of a separate simulation, for one regressor and P = R', () => {
  const { mseF, mseT } = computeNoRevisionDraws(
    simulateBrownianIntegrals({ motions: 1, ratio: 1, draws: 20_000, steps: 150 }, new Random(1)),
    [1],
  );
  expectClose(quantiles(mseF, [0.95])[0] - 1.55, 0, 0.1);
  expectClose(quantiles(mseT, [0.95])[0], 0.79, 0.05);
});

test('the real-time tests have their published size and power', () => {
  expectRate(
    simulateRealTimeRejections({ nested: false, variances: variances.dgp2, beta: 0.6 }, 200).corrected,
    0.55,
    200,
  );
  expectRate(simulateRealTimeRejections({ nested: true, variances: variances.nested }, 200, 1000).corrected, 0.09, 200);
});

test('an outcome is a value, a mean, or a mean less the value at the origin', () => {
  const target = Float64Array.of(1, 2, 4, 9);
  const outcomes = (['value', 'average', 'average-change'] as const).map((outcome) =>
    computeOutcome(target, 3, { horizon: 2, outcome }),
  );
  expect(outcomes).toEqual([9, 6.5, 4.5]);
  expect(computeOutcome(target, 1, { horizon: 2, outcome: 'average-change' })).toBeNaN();
});
