import { expect, test } from 'vitest';
import { fitCaviar } from '../../../src-main/econometrics/risk/caviar.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';

// With σ′ = 0.05 + 0.8 σ + 0.05 r⁺ + 0.3 r⁻ and normal shocks, the 5% VaR is −1.6449 σ and the ES −2.0627 σ.
let volatility = 1;
const returns = new Random(1).normals(10_000).map((shock) => {
  const value = volatility * shock;
  volatility = 0.05 + 0.8 * volatility + (value > 0 ? 0.05 : -0.3) * value;
  return value;
});

test.for(['two-step', 'constant', 'autoregressive'] as const)('with a %s ratio it recovers the true model', (ratio) => {
  const { coefficients, computePaths, converged } = fitCaviar(returns, { news: 'asymmetric', ratio }, 0.05);
  const [valueAtRisk, shortfall] = Object.values(computePaths(returns)).map((path) => path[returns.length]);
  expect(converged).toBe(true);
  const actual = [...coefficients.subarray(1), valueAtRisk / volatility / 1.6449, shortfall / volatility / 2.0627];
  for (const [j, truth] of [0.8, -0.05 * 1.6449, -0.3 * 1.6449, -1, -1].entries())
    expect(Math.abs(actual[j] - truth)).toBeLessThan(0.08);
});

test('a window without losses is rejected', () => {
  expect(() => fitCaviar(returns.map(Math.abs), { news: 'symmetric', ratio: 'two-step' }, 0.05)).toThrow(/is a loss/);
});
