import { expect, test } from 'vitest';
import { diagnoseChains, classifyConvergence } from '../../../src-main/econometrics/mcmc/convergence.ts';
import { advanceChain, planChain, startChain } from '../../../src-main/econometrics/mcmc/metropolis.ts';
import { buildHessianProposal } from '../../../src-main/econometrics/mcmc/proposal.ts';

import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

function simulateAutoregression(key: string, rho: number, centre = 0, sd = 1) {
  let last = 0;
  return new Random(1, key).normals(20_000).map((z) => centre + sd * (last = rho * last + Math.sqrt(1 - rho ** 2) * z));
}

test('the effective sample of an AR(1) is n (1 − ρ)/(1 + ρ)', () => {
  const diagnostics = diagnoseChains(['a', 'b', 'c'].map((key) => simulateAutoregression(key, 0.8)));
  expectClose(diagnostics.ess / (60_000 / 9), 1, 0.1);
  expect(classifyConvergence(diagnostics)).toBe('converged');
});

test('chains that differ in location or only in scale, or never move, have not converged', () => {
  const others = [simulateAutoregression('b', 0, 1), simulateAutoregression('b', 0, 0, 4)];
  for (const other of others) expect(diagnoseChains([simulateAutoregression('a', 0), other]).rHat).toBeGreaterThan(1.1);
  expect(diagnoseChains([new Float64Array(100), new Float64Array(100)])).toEqual({ rHat: Infinity, ess: 0 });
});

test('a saddle, a flat direction and a discontinuity still give a usable proposal', () => {
  const logIrregularDensity = ([x, y, , w]: Float64Array) => (w > 0 ? -Infinity : x * x - 50 * y * y);
  const { factor, repaired } = buildHessianProposal(logIrregularDensity, new Float64Array(4));
  expect(repaired).toBe(true);
  for (let i = 0; i < 4; i++) expect(factor.data[5 * i]).toSatisfy((sd: number) => sd > 0.05 && sd < 4);
});

test('a chain run in segments equals the uninterrupted chain, and its scale is fixed after the burn-in', () => {
  const logNormalKernel = ([x]: Float64Array) => -0.5 * x * x;
  const proposal = buildHessianProposal(logNormalKernel, Float64Array.of(0));
  const chain = {
    state: startChain(logNormalKernel, proposal, 1, new Random(1)),
    factor: proposal.factor,
    plan: planChain(900, 100, 130),
  };
  const whole = advanceChain(logNormalKernel, chain, Infinity, new Random(2));

  const random = new Random(2);
  const first = advanceChain(logNormalKernel, chain, 333, random);
  const second = advanceChain(logNormalKernel, { ...chain, state: first.state }, Infinity, random);

  expect([...first.draws.data, ...second.draws.data]).toEqual([...whole.draws.data]);
  expect(second.state.scale).toBe(first.state.scale);
});
