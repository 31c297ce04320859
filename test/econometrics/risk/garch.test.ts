import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  errorDistributions,
  type ErrorDistributionName,
} from '../../../src-main/econometrics/risk/error-distributions.ts';
import { fitGarch, createGarchLikelihood, refitGarch } from '../../../src-main/econometrics/risk/garch.ts';
import {
  computeEmpiricalTailRisk,
  fitParetoTail,
  computeParetoRisk,
} from '../../../src-main/econometrics/risk/sample-tails.ts';
import { varianceEquations, type VarianceName } from '../../../src-main/econometrics/risk/variance-equations.ts';
import { expectClose } from '../../support/close.ts';

const peer = JSON.parse(readFileSync(new URL('../../reference/risk/garch.json', import.meta.url), 'utf8'));
const returns = Float64Array.from(peer.returns);
const pairs = (['garch', 'gjr', 'egarch'] as const).flatMap((type) =>
  (['normal', 't', 'skewed-t', 'laplace'] as const).map((errors) => ({ type, errors })),
);

test.for([0, 1, 2, 3])('fit %i agrees with fGarch', (index) => {
  const expected = peer.fits[index];
  const fit = fitGarch(
    returns,
    varianceEquations[expected.variance as VarianceName],
    errorDistributions[expected.errors as ErrorDistributionName],
  );
  // fGarch starts GJR's recursion from a slightly different variance.
  const tolerance = expected.variance === 'gjr' ? 1e-3 : 1e-4;
  expect(fit.converged).toBe(true);
  expectClose(
    [fit.mean, ...Object.values(fit.coefficients), ...fit.shape, fit.nextVolatility, fit.logLikelihood / 100],
    [
      expected.mean,
      ...expected.coefficients,
      ...expected.shape.map((nu: number) => 1 / nu),
      expected.next_sd,
      expected.logLikelihood / 100,
    ],
    tolerance,
  );
});

test.for(['garch', 'gjr'] as const)('a chain of %s refits forecasts as fits from the fixed starts do', (type) => {
  const model = [varianceEquations[type], errorDistributions['skewed-t'], 'autoregressive'] as const;
  const getWindow = (day: number) => returns.subarray(day, returns.length - 10 + day);
  let { maximum } = fitGarch(getWindow(0), ...model);
  for (let day = 1; day <= 10; day++) {
    const [actual, expected] = [refitGarch(getWindow(day), ...model, maximum), fitGarch(getWindow(day), ...model)];
    expectClose([actual.mean, actual.nextVolatility], [expected.mean, expected.nextVolatility], 1e-5);
    maximum = actual.maximum;
  }
});

test.for(pairs)('the scores of $type with $errors errors are the slopes of its likelihood', ({ type, errors }) => {
  const [equation, distribution] = [varianceEquations[type], errorDistributions[errors]];
  const { likelihood } = createGarchLikelihood(returns, equation, distribution);
  const point = Float64Array.from(
    [{ start: 0.1 }, ...equation.parameters, ...distribution.parameters],
    ({ start }, i) => start + 0.002 * i,
  );
  const scores = Array.from(point, () => new Float64Array(returns.length));
  const perturbPoint = (i: number, step: number) => likelihood(point.with(i, point[i] + step), scores);
  const slopes = point.map((_, i) => (perturbPoint(i, 1e-6) - perturbPoint(i, -1e-6)) / 2e-6);
  likelihood(point, scores);
  expectClose(
    scores.map((score) => score.reduce((a, b) => a + b)),
    slopes,
    1e-4,
  );
});

test('tails agree with evd, fGarch and closed forms', () => {
  const tail = fitParetoTail(returns, 0.1);
  expectClose([tail.scale, tail.shape, ...Object.values(computeParetoRisk(tail, 0.01))], peer.pareto, 1e-4);
  expectClose(Object.values(errorDistributions.t.lowerTail(0.025, Float64Array.of(1 / 5))), peer.student, 1e-7);
  expectClose(
    Object.values(errorDistributions.normal.lowerTail(0.025, new Float64Array())),
    [-1.959964, -2.337803],
    1e-6,
  );
  expectClose(Object.values(computeEmpiricalTailRisk(Float64Array.of(1, -4, 2, -1, 3), 0.3)), [-1, -3], 1e-12);
});

test('a tail with too few exceedances, or too heavy, is rejected', () => {
  expect(() => fitParetoTail(returns.subarray(0, 100), 0.1)).toThrow(/Too few exceedances/);
  const heavy = returns.map((_, i) => -((1500 / (i + 1)) ** 1.5));
  expect(() => computeParetoRisk(fitParetoTail(heavy, 0.1), 0.01)).toThrow(/too heavy/);
});

test("robust standard errors are within 2% of fGarch's, whose derivatives are numerical", () => {
  const estimates = fitGarch(returns, varianceEquations.garch, errorDistributions.normal).computeEstimates();
  expectClose(
    estimates.map(({ standardError }, i) => standardError! / peer.robustErrors[i]),
    [1, 1, 1, 1],
    0.02,
  );
});
