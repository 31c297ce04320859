import { expect, test } from 'vitest';
import { createPrior } from '../../../../src-main/econometrics/dsge/model/priors.ts';
import { expectClose } from '../../../support/close.ts';

// SciPy's cdf at 0.3, of: norm(.5, .2), beta(2.625, 2.625), gamma(6.25, scale=.08), invgamma(8.25, scale=3.625),
// the square root of invgamma(1, scale=.25/π), and expon(scale=.5). The uniform one is exact.
test.for([
  ['normal_pdf', 0.2, 0.15865525393145707],
  ['beta_pdf', 0.2, 0.1805731546632551],
  ['gamma_pdf', 0.2, 0.1495919166750025],
  ['inv_gamma2_pdf', 0.2, 0.09975503053381549],
  ['inv_gamma_pdf', Infinity, 0.4130469020066374],
  ['weibull_pdf', 0.5, 0.4511883639059736],
  ['uniform_pdf', 12 ** -0.5, 0.3],
] as const)('the distribution function of %s with mean 0.5 and sd %d', ([shape, sd, expected]) => {
  const prior = createPrior(shape, { mean: 0.5, sd });

  expect(prior.cdf(0.3)).toBeCloseTo(expected, 12);
  expect([prior.cdf(-Infinity), prior.cdf(Infinity)]).toEqual([0, 1]);
  expect(prior.isUnbounded).toBeFalsy();
});

test.for(['normal', 'beta', 'gamma', 'uniform', 'inv_gamma', 'inv_gamma2', 'weibull'])(
  'the %s prior integrates to one, with the specified moments and quantiles',
  (shape) => {
    const prior = createPrior(`${shape}_pdf`, {
      mean: 0.6,
      sd: 0.1,
      ...(shape !== 'uniform' && { third: 0.1, fourth: 2 }),
    });
    const integrate = (f: (x: number) => number, from: number, to: number) => {
      const [count, width] = [20_000, (to - from) / 20_000];
      const points = Array.from({ length: count }, (_, i) => from + (i + 0.5) * width);
      return points.reduce((total, x) => total + f(x) * Math.exp(prior.logDensity(x)) * width, 0);
    };
    const [low, high] = [prior.quantile(1e-12), prior.quantile(1 - 1e-12)];
    const moments = [() => 1, (x: number) => x, (x: number) => (x - 0.6) ** 2].map((f) => integrate(f, low, high));
    expectClose([...moments, integrate(() => 1, low, prior.quantile(0.3))], [1, 0.6, 0.01, 0.3], 1e-6);
  },
);
