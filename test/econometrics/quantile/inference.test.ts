import { expect, test } from 'vitest';
import { predictiveQuantile } from '../../../src-main/econometrics/forecasting/predictive.ts';
import { computeHitRateTest } from '../../../src-main/econometrics/quantile/coverage.ts';
import { fitGmmQuantile } from '../../../src-main/econometrics/quantile/gmm-quantile.ts';
import {
  computeEmpiricalTailFactors,
  estimateStudentDegreesOfFreedom,
  computeNormalTailFactors,
  computeStudentTailFactors,
} from '../../../src-main/econometrics/quantile/har.ts';
import { fitLevel, computeLevelSandwich } from '../../../src-main/econometrics/quantile/inference.ts';
import { fitInterquantile, computeShortfallScore } from '../../../src-main/econometrics/quantile/interquantile.ts';
import { drawMultiplierBootstrap } from '../../../src-main/econometrics/quantile/multiplier-bootstrap.ts';
import { extractStandardErrors, testLinearRestrictions } from '../../../src-main/econometrics/quantile/sandwich.ts';
import { quantileGrid, fitSkewedPredictive } from '../../../src-main/econometrics/forecasting/skewed-predictive.ts';
import { computePaperBandwidth, solveSmoothed } from '../../../src-main/econometrics/quantile/smoothed.ts';
import {
  computeMeanScore,
  unstandardiseCoefficients,
  computeRegressionResiduals,
  standardise,
} from '../../../src-main/econometrics/quantile/standardise.ts';
import { computeAmseBandwidth, fitHorowitz, fitOneStep } from '../../../src-main/econometrics/quantile/variants.ts';
import {
  gammaQuantile,
  normalDensity,
  normalQuantile,
  studentTQuantile,
} from '../../../src-main/numerics/distributions/distributions.ts';
import { leastSquares } from '../../../src-main/econometrics/regression/least-squares.ts';
import { at, buildMatrix, fromColumns, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { data, reference } from './reference.ts';
import { measureBandPerformance, measureBootstrapCoverage, measureEstimationErrors } from './simulate.ts';

const problem = standardise(data);
const getStandardErrors = ({ covariance }: Pick<ReturnType<typeof computeLevelSandwich>, 'covariance'>) =>
  extractStandardErrors(covariance);

/** A distribution without sampling noise. */
const buildQuantileSample = (count: number, quantile: (level: number) => number) =>
  new Float64Array(count).map((_, i) => quantile((i + 0.5) / count));
const normal = standardise({ x: buildMatrix(4000, 1, () => 1), y: buildQuantileSample(4000, normalQuantile) });

test.each(reference.exact)("Powell's standard errors agree with summary.rq at $tau", ({ tau, errors }) => {
  expectClose(
    getStandardErrors(computeLevelSandwich(problem, fitLevel(problem, { tau, method: 'exact' }))),
    errors,
    1e-8,
  );
});

test('the smoothed sandwich agrees with conquer', () => {
  const fit = fitLevel(problem, { tau: 0.2, method: 'smoothed', bandwidth: 0.4 });
  expectClose(getStandardErrors(computeLevelSandwich(problem, fit)), reference.sandwichErrors, 1e-6);
});

test("the paper's bandwidth gives conquer's fit to the stack loss data", () => {
  const { stackloss } = reference;
  const stacklossProblem = standardise({
    x: fromRows(stackloss.map((row) => [1, ...row.slice(0, 3)])),
    y: Float64Array.from(stackloss, (row) => row[3]),
  });
  const fit = fitLevel(stacklossProblem, { tau: 0.5, method: 'smoothed', bandwidth: 'paper' });
  expectClose(fit.coefficients, [-38.4722, 0.83426, 0.64271, -0.09475], 1e-5);
  expectClose(
    getStandardErrors(computeLevelSandwich(stacklossProblem, fit)),
    [4.05082, 0.07055, 0.20185, 0.06246],
    1e-5,
  );
  expect(computePaperBandwidth(2000, 100)).toBeCloseTo(0.3107, 4);
});

test('smoothing a normal widens it by √(1 + h²), and the one-step estimator removes most of that bias', () => {
  const z = normalQuantile(0.1);
  const fit = fitLevel(normal, { tau: 0.1, method: 'smoothed', bandwidth: 0.25 });
  const widening = Math.hypot(1, 0.25);
  expect(fit.coefficients[0]).toBeCloseTo(z * widening, 4);
  expect(computeLevelSandwich(normal, fit).derivative[0]).toBeCloseTo(widening / normalDensity(z), 3);
  expect(Math.abs(unstandardiseCoefficients(normal, fitOneStep(normal, fit.smoothed!)!)[0] - z)).toBeLessThan(0.002);
  // Horowitz's score is the smoothed one less h² f′, which reverses the bias.
  const horowitz = unstandardiseCoefficients(normal, fitHorowitz(normal, fit.smoothed!)!)[0];
  expect((horowitz - z) / (fit.coefficients[0] - z)).toBeCloseTo(-1, 0);
});

test("the AMSE bandwidth is near its value for the normal's true density, and capped at the median", () => {
  const z = normalQuantile(0.1);
  const oracle = Math.cbrt(1 / (Math.sqrt(Math.PI) * 4000 * z * z * normalDensity(z)));
  expect(computeAmseBandwidth(normal, solveSmoothed(normal, { tau: 0.1 })) / oracle).toBeCloseTo(1, 0);
  expect(computeAmseBandwidth(normal, solveSmoothed(normal, { tau: 0.5, bandwidth: 0.1 }))).toBe(0.2);
});

test.each(['exact', 'smoothed'] as const)(
  '%s draws that lose a rare dummy fail, unless the weights are exponential',
  (method) => {
    const rare = standardise({ ...data, x: buildMatrix(160, 3, (i, j) => (j < 2 ? at(data.x, i, j) : Number(i < 2))) });
    const fit = fitLevel(rare, { tau: 0.4, method });
    const countSuccessfulDraws = (multiplier: 'rademacher' | 'exponential') =>
      drawMultiplierBootstrap(rare, fit, { count: 200, multiplier }, new Random(1)).length;
    expect(countSuccessfulDraws('rademacher') / 200).toBeCloseTo(0.75, 1);
    expect(countSuccessfulDraws('exponential')).toBe(200);
  },
);

test('smoothing lowers the error, and bootstrap intervals cover', () => {
  const design = { rows: 400, predictors: 10, tau: 0.9, noise: 2 };
  const { smoothed, exact } = measureEstimationErrors(design, 20);
  expect(smoothed).toBeLessThan(exact);
  expect(measureBootstrapCoverage(design, 10, 100)[0].coverage).toBeGreaterThan(0.9);
});

test('expected shortfall and its standard errors agree with lm, vcovHC and NeweyWest', () => {
  const fit = (lags: number) =>
    fitInterquantile(data, { bands: [{ lower: 0, upper: 0.263 }], dependence: { lags } }).bands[0];
  expectClose(fit(0).coefficients, reference.shortfall.coefficients, 1e-9);
  expectClose(getStandardErrors(fit(0)), reference.shortfall.white, 1e-9);
  expectClose(getStandardErrors(fit(4)), reference.shortfall.neweyWest, 1e-9);
});

test('bands add up to least squares, in estimates and in joint covariance, and mirror when the sign changes', () => {
  const bands = [
    { lower: 0, upper: 0.263 },
    { lower: 0.263, upper: 0.913 },
    { lower: 0.913, upper: 1 },
  ];
  const fit = fitInterquantile(data, { bands });
  const ordinary = leastSquares(data.x, fromColumns([data.y])).coefficients.data;
  const shares = [0, 0, 0.263, 0.65, 0.087];
  const total = buildMatrix(4, 20, (i, j) => (j % 4 === i ? shares[j >> 2] : 0));
  expect(testLinearRestrictions(fit.joint, total, ordinary)!.statistic).toBeCloseTo(0, 12);
  const whole = fitInterquantile(data, { bands: [{ lower: 0, upper: 1 }] }).joint;
  expect(testLinearRestrictions(fit.joint, total)!.statistic).toBeCloseTo(
    testLinearRestrictions(
      whole,
      buildMatrix(4, 4, (i, j) => Number(i === j)),
    )!.statistic,
    6,
  );
  const mirror = fitInterquantile(
    { ...data, y: data.y.map((value) => -value) },
    { bands: [{ lower: 0, upper: 0.087 }] },
  );
  expectClose(
    mirror.bands[0].coefficients.map((value) => -value),
    fit.bands[2].coefficients,
    1e-9,
  );
});

test('a Wald test counts a repeated restriction once', () => {
  const estimate = {
    coefficients: Float64Array.of(3, 1),
    covariance: fromRows([
      [4, 0],
      [0, 1],
    ]),
  };
  const { statistic, degreesOfFreedom } = testLinearRestrictions(
    estimate,
    fromRows([
      [1, 0],
      [0, 1],
      [1, 1],
    ]),
  )!;
  expectClose([statistic, degreesOfFreedom], [3.25, 2], 1e-12);
});

test('the GMM stage brings the moments closer to zero than the exact fit does', () => {
  const computeMomentNorm = (point: Float64Array) =>
    Math.hypot(
      ...computeMeanScore(
        problem,
        computeRegressionResiduals(problem, point).map((r) => Number(r < -1e-9) - 0.263),
      ),
    );
  const { point } = fitLevel(problem, { tau: 0.263, method: 'exact' });
  expect(computeMomentNorm(fitGmmQuantile(problem, 0.263, point))).toBeLessThan(computeMomentNorm(point));
});

test('an empty tail throws an error', () => {
  expect(() => fitInterquantile(data, { bands: [{ lower: 0, upper: 0.007 }] })).toThrow('No observation lies below');
  expect(() => fitInterquantile(data, { bands: [{ lower: 0.999, upper: 1 }] })).toThrow(
    'requires at least 1000 observations',
  );
});

test("Barendse's table 1 at T = 100, on 300 samples", () => {
  const [intercept] = measureBandPerformance({ rows: 100, band: { lower: 0, upper: 0.05 } }, 300);
  expectClose([intercept.bias, intercept.sd], [0.08, 0.26], 0.05);
});

test('tail factors match their distributions, and the true ones score best', () => {
  const t = buildQuantileSample(4000, (level) => Math.sqrt(4 / 6) * studentTQuantile(level, 6));
  expectClose(
    Object.values(computeStudentTailFactors(0.05, 6)),
    Object.values(computeEmpiricalTailFactors(0.05, t)),
    3e-3,
  );
  expect(estimateStudentDegreesOfFreedom(t)).toBeCloseTo(6, 0);
  expect(computeNormalTailFactors(0.025).shortfall).toBeCloseTo(-2.3378, 4);
  const { quantile, shortfall } = computeStudentTailFactors(0.05, 6);
  const score = (q: number, s: number) =>
    mean(t.map((y) => computeShortfallScore(y, { quantile: quantile + q, shortfall: shortfall + s }, 0.05)));
  for (const step of [-0.1, 0.1]) expect(score(0, 0)).toBeLessThan(Math.min(score(step, 0), score(0, step)));
});

test.each([
  ['normal', (level: number) => 2 + normalQuantile(level), 2],
  ['fat-tailed', (level: number) => studentTQuantile(level, 5), 0],
  ['left-skewed', (level: number) => -gammaQuantile(1 - level, 4, 2), -2],
])('the fitted distribution follows %s quantiles', (_, quantile, centre) => {
  const { point, distribution } = fitSkewedPredictive(quantileGrid.map(quantile));
  expectClose(
    quantileGrid.map((level) => predictiveQuantile(distribution, level) - quantile(level)),
    quantileGrid.map(() => 0),
    0.05,
  );
  expect(point).toBeCloseTo(centre, 1);
});

test("Kupiec's statistic, and its allowance for overlap", () => {
  const hits = new Float64Array(250).map((_, t) => Number(t % 25 === 0));
  expect(computeHitRateTest(hits, 0.01, 1).statistic).toBeCloseTo(20 * Math.log(4) + 480 * Math.log(0.96 / 0.99), 10);
  expect(computeHitRateTest(new Float64Array(100), 0.05, 4).statistic).toBeCloseTo((-200 * Math.log(0.95)) / 4, 10);
});
