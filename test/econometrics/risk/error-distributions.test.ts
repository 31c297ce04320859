import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  errorDistributions,
  type ErrorDistributionName,
} from '../../../src-main/econometrics/risk/error-distributions.ts';
import { fitGarch } from '../../../src-main/econometrics/risk/garch.ts';
import { varianceEquations, type VarianceName } from '../../../src-main/econometrics/risk/variance-equations.ts';
import { gaussLegendre, integrate } from '../../../src-main/numerics/quadrature.ts';
import { expectClose } from '../../support/close.ts';

const peer = JSON.parse(
  readFileSync(new URL('../../reference/risk/error-distributions.json', import.meta.url), 'utf8'),
);
const returns = Float64Array.from(peer.returns);

const logDensity = (name: ErrorDistributionName, z: number, shape: Float64Array) =>
  errorDistributions[name].logLikelihood(Float64Array.of(z), shape, new Float64Array(1), [
    new Float64Array(1),
    new Float64Array(1),
  ]);

test.for([0, 1, 2])('the skewed t agrees with fGarch, case %i', (index) => {
  const { skew, probability, expected } = peer.laws[index];
  const [distribution, shape] = [errorDistributions['skewed-t'], Float64Array.of(1 / 5, Math.log(skew))];
  const { valueAtRisk, shortfall } = distribution.lowerTail(probability, shape);
  expectClose(
    [valueAtRisk, shortfall, distribution.lossShare!(shape), logDensity('skewed-t', valueAtRisk, shape)],
    expected,
    1e-8,
  );
});

// fGarch starts GJR's recursion from a slightly different variance, and sets the first residual of an autoregression to 0.
test.for([
  [0, 1e-5],
  [1, 1e-3],
  [2, 2e-3],
  [3, 1e-4],
])('fit %i agrees with fGarch', ([index, tolerance]) => {
  const expected = peer.fits[index];
  const fit = fitGarch(
    returns,
    varianceEquations[expected.variance as VarianceName],
    errorDistributions[expected.errors as ErrorDistributionName],
    expected.mean,
  );
  expectClose(
    [...fit.computeEstimates().map(({ value }) => value), fit.mean, fit.nextVolatility],
    [...expected.estimates, expected.nextMean, expected.nextVolatility],
    tolerance,
  );
});

test.for([0.3, 0.541, 0.7])(
  'the tails of the asymmetric Laplace distribution with p = %f are integrals of its density',
  (p) => {
    const [shape, rule] = [Float64Array.of(p), gaussLegendre(60)];
    const mode = (2 * p - 1) / Math.hypot(p, 1 - p);
    const computeMoment = (power: number, to: number) => {
      const integrand = (z: number) => z ** power * Math.exp(logDensity('laplace', z, shape));
      return integrate(rule, integrand, -40, Math.min(mode, to)) + integrate(rule, integrand, Math.min(mode, to), to);
    };
    expectClose(
      [computeMoment(0, 40), computeMoment(1, 40), computeMoment(2, 40), computeMoment(2, 0)],
      [1, 0, 1, errorDistributions.laplace.lossShare!(shape)],
      1e-9,
    );
    for (const probability of [0.025, 0.45]) {
      const { valueAtRisk, shortfall } = errorDistributions.laplace.lowerTail(probability, shape);
      expectClose(
        [computeMoment(0, valueAtRisk), computeMoment(1, valueAtRisk)],
        [probability, probability * shortfall],
        1e-9,
      );
    }
  },
);

test.for(['garch', 'gjr', 'egarch'] as const)(
  '%s forecasts later days by the recursion that it was fitted with',
  (name) => {
    const fit = fitGarch(returns, varianceEquations[name], errorDistributions.normal, 'autoregressive');
    const {
      constant,
      lag,
      omega,
      alpha,
      gamma = 0,
      beta,
    } = Object.fromEntries(fit.computeEstimates().map(({ name, value }) => [name, value]));
    const [shock, h] = [-3 - fit.mean, fit.nextVolatility ** 2];
    const z = shock / fit.nextVolatility;
    const next =
      name === 'egarch'
        ? Math.exp(omega + alpha * (-z - Math.sqrt(2 / Math.PI)) + gamma * z + beta * Math.log(h))
        : omega + (alpha + gamma) * shock ** 2 + beta * h;
    const { means, volatility } = fit.forecastPath(Float64Array.of(-3, 50));
    expect(fit.converged).toBe(true);
    expectClose([means, volatility], [fit.mean, constant - 3 * lag, fit.nextVolatility, Math.sqrt(next)], 1e-10);
  },
);
