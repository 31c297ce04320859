import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { computeFz0Loss } from '../../../../src-main/econometrics/risk/backtests.ts';
import { createNullOutcomeSampler } from '../../../../src-main/econometrics/risk/encompassing/bootstrap.ts';
import {
  fitCombination,
  estimateTwoStepWeights,
} from '../../../../src-main/econometrics/risk/encompassing/combination.ts';
import {
  computeMomentJacobian,
  computeMomentSum,
  computeGmmWeightFactor,
  type Point,
} from '../../../../src-main/econometrics/risk/encompassing/moments.ts';
import {
  factorIdentifiedMatrix,
  buildEncompassingProblem,
  type Problem,
} from '../../../../src-main/econometrics/risk/encompassing/problem.ts';
import { searchQuantileWeights } from '../../../../src-main/econometrics/risk/encompassing/search.ts';
import { inverseQuadraticForm, choleskySolve } from '../../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  at,
  column,
  crossProduct,
  fromRows,
  buildMatrix,
  multiply,
  multiplyVector,
  scaleMatrix,
} from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, sum } from '../../../../src-main/numerics/statistics.ts';
import { minimiseByNelderMead } from '../../../../src-main/numerics/optimization/nelder-mead.ts';
import { expectClose } from '../../../support/close.ts';
import {
  applyCalibrationTest,
  applyChiSquareTest,
  simulateQuantileDesign,
  simulateEncompassingRejectionRates,
  simulateShortfallDesign,
} from '../encompassing-designs.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');

function buildPoint(problem: Problem, weights: Float64Array): Point {
  const residuals = multiplyVector(problem.quantile.x, weights.slice(0, 3)).map((q, t) => problem.outcomes[t] - q);
  return { quantileWeights: weights.slice(0, 3), shortfallWeights: weights.slice(3), residuals };
}

test('the start and the kernel Jacobian agree with quantreg and lm', () => {
  const peer = JSON.parse(read('../../../reference/risk/encompassing.json'));
  const lines = read('../../../../examples/data/simulated-risk-forecasts.csv').trim().split('\n').slice(1);
  const table = fromRows(lines.map((line) => line.split(',').map(Number)));
  const [outcomes, ...forecasts] = [0, 1, 3, 2, 4].map((j) => column(table, j).map((x) => (j === 0 ? x : -x)));
  const problem = buildEncompassingProblem(
    { outcomes, valuesAtRisk: forecasts.slice(0, 2), shortfalls: forecasts.slice(2) },
    { tail: 0.05, horizon: 1, intercept: true, instruments: 'current', lags: 0, density: 'kernel' },
  );
  const point = estimateTwoStepWeights(problem);
  // R regressed losses, which reverses the intercepts.
  const toReturnWeights = ([intercept, ...slopes]: number[]) => [-intercept, ...slopes];
  expectClose(
    [point.quantileWeights, point.shortfallWeights],
    [peer.quantile, peer.shortfall].map(toReturnWeights),
    1e-8,
  );

  const { x } = problem.quantile;
  const exact = { ...problem, quantile: { ...problem.quantile, z: x }, shortfall: undefined };
  const bread = choleskySolve(factorIdentifiedMatrix(scaleMatrix(computeMomentJacobian(exact, point), -1)));
  const covariance = multiply(bread, multiply(scaleMatrix(crossProduct(x), 0.05 * 0.95), bread));
  expectClose(
    [0, 1, 2].map((j) => Math.sqrt(at(covariance, j, j))),
    peer.errors,
    1e-5,
  );
});

test('the Jacobian is the slope of the mean moments in a long sample', () => {
  const problem = simulateShortfallDesign(200_000, new Random(1));
  const truth = Float64Array.of(0, 1, 0, 0, 1, 0);
  const derivative = computeMomentJacobian(problem, buildPoint(problem, truth), {
    ...problem.settings,
    density: problem.trueDensity,
  });
  for (const j of [1, 4]) {
    const [up, down] = [0.03, -0.03].map((step) =>
      computeMomentSum(problem, buildPoint(problem, truth.with(j, 1 + step))),
    );
    for (const i of j === 1 ? [0, 4] : [4]) expect((up[i] - down[i]) / 0.06 / at(derivative, i, j)).toBeCloseTo(1, 1);
  }
});

test('the search never raises the objective, mostly lowers it, and keeps its residuals consistent with the weights', () => {
  const gains = [2, 3, 4, 5, 6].map((seed) => {
    const random = new Random(seed);
    const problem = simulateShortfallDesign(1500, random);
    const start = estimateTwoStepWeights(problem);
    const weight = computeGmmWeightFactor(problem, start);
    const fit = fitCombination(problem, random);
    expectClose(fit.residuals, buildPoint(problem, fit.quantileWeights).residuals, 1e-9);
    const dispersion = factorIdentifiedMatrix(buildMatrix(3, 3, (i, j) => at(fit.covariance, i, j)));
    const found = searchQuantileWeights(problem, start, { weight, covarianceFactor: dispersion }, random) ?? start;
    return (
      inverseQuadraticForm(weight, computeMomentSum(problem, start)) -
      inverseQuadraticForm(weight, computeMomentSum(problem, found))
    );
  });
  expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
  expect(gains.filter((gain) => gain > 0).length).toBeGreaterThan(2);
});

test("the bootstrap's outcomes satisfy the null hypothesis, even for the wrong model", () => {
  const problem = simulateShortfallDesign(100_000, new Random(3));
  const drawn = createNullOutcomeSampler(problem, 1)(new Random(4));
  const beyond = drawn
    .map((y, t) => y / problem.shortfall!.forecasts[1][t])
    .filter((_, t) => drawn[t] < problem.quantile.forecasts[1][t]);
  expect(Math.abs(beyond.length - 2500)).toBeLessThan(150);
  expect(mean(beyond)).toBeCloseTo(1, 2);
});

test('the chi-square test of shortfall rejects too often, and the bootstrap corrects its size', () => {
  const { wald, bootstrap, own } = simulateEncompassingRejectionRates(
    (random) => simulateShortfallDesign(1000, random),
    { samples: 150, seed: 5, warp: true },
    { wald: applyChiSquareTest, own: applyCalibrationTest },
  );
  expect(wald).toBeGreaterThan(0.3);
  expect(Math.max(bootstrap, own)).toBeLessThan(0.125); // 0.05 and three standard errors.
}, 60_000);

test('the test has power against a mixture of two quantiles', () => {
  expect(
    simulateEncompassingRejectionRates(
      (random) => simulateQuantileDesign(2500, random, { share: 0.5 }),
      { samples: 20, seed: 6 },
      { chiSquare: applyChiSquareTest },
    ).chiSquare,
  ).toBeGreaterThanOrEqual(0.85);
});

test("a general search finds no lower joint loss than the comparator's", () => {
  const random = new Random(7);
  const problem = simulateShortfallDesign(1500, random, { estimator: 'joint-loss' });
  const computeLoss = (weights: Float64Array) => {
    const [q, e] = [
      multiplyVector(problem.quantile.x, weights.slice(0, 3)),
      multiplyVector(problem.shortfall!.x, weights.slice(3)),
    ];
    return sum(problem.outcomes.map((y, t) => computeFz0Loss(y, q[t], e[t], 0.025))) || Infinity;
  };
  const { quantileWeights, shortfallWeights } = fitCombination(problem, random);
  const actual = Float64Array.of(...quantileWeights, ...shortfallWeights);
  for (const start of [actual, Float64Array.of(0, 1, 0, 0, 1, 0)])
    expect(computeLoss(actual)).toBeLessThan(computeLoss(minimiseByNelderMead(computeLoss, start).point) + 1e-3);
});

test.for(['two-step', 'joint-loss'] as const)('the %s variances are those of the normal closed form', (estimator) => {
  // With a constant volatility each equation is a regression, with the variance of a sample quantile or shortfall.
  const random = new Random(8);
  const [n, tail, z, shortfall, density] = [30_000, 0.05, -1.644854, -2.062713, 0.103136];
  const drawNoise = (centre: number) => [0, 1].map(() => random.normals(n + 1).map((x) => centre + 0.1 * x));
  const problem = buildEncompassingProblem(
    { outcomes: random.normals(n + 1), valuesAtRisk: drawNoise(z), shortfalls: drawNoise(shortfall) },
    {
      tail,
      horizon: 1,
      intercept: true,
      instruments: 'current',
      lags: 0,
      density: new Float64Array(n).fill(density),
      estimator,
    },
  );
  const { covariance } = fitCombination(problem, random);
  const beyond = 1 + z * shortfall - shortfall ** 2;
  // The regressors of the two equations are independent, so the error in θ does not reach the slopes in w.
  const dispersion = beyond + (estimator === 'joint-loss' ? (1 - tail) * (z - shortfall) ** 2 : 0);
  const expected = [(tail * (1 - tail)) / density ** 2, dispersion / tail];
  expectClose(
    [1, 4].map((j, i) => (at(covariance, j, j) * n * 0.01) / expected[i]),
    [1, 1],
    0.25,
  );
});
