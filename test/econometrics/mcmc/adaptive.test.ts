import { expect, test } from 'vitest';
import { fitTransportMap } from '../../../src-main/econometrics/mcmc/adaptive/fit-transport-map.ts';
import { advanceMixtureChain } from '../../../src-main/econometrics/mcmc/adaptive/mixture-kernel.ts';
import { sampleAdaptively, type AdaptiveSample } from '../../../src-main/econometrics/mcmc/adaptive/sampler.ts';
import { measureParameterShortfall, planLengths } from '../../../src-main/econometrics/mcmc/adaptive/settings.ts';
import { createLinearMap, Transport } from '../../../src-main/econometrics/mcmc/adaptive/transport-map.ts';
import { summariseMarginal } from '../../../src-main/econometrics/mcmc/marginal.ts';
import { approximatePeak, selectDistinctMaxima } from '../../../src-main/econometrics/mcmc/peaks.ts';
import { cholesky, choleskyLogDeterminant } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import { normalLogDensity } from '../../../src-main/numerics/distributions/distributions.ts';
import {
  crossProduct,
  fromRows,
  identity,
  row,
  scaleMatrix,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { maximise, type Objective } from '../../../src-main/numerics/optimization/maximise.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const computeLogNormal = (x: number, mean: number, sd: number) => normalLogDensity((x - mean) / sd) - Math.log(sd);

/** Neal's funnel and a curved ridge: x₀ ~ N(0, 1), x₁ | x₀ ~ N(0, e^x₀), x₂ | x₀ ~ N(x₀², 0.5²). */
const logFunnel: Objective = ([a, b, c]) =>
  computeLogNormal(a, 0, 1) + computeLogNormal(b, 0, Math.exp(a / 2)) + computeLogNormal(c, a * a, 0.5);

function sampleFrom(logDensity: Objective, starts: number[][], overrides: object = {}) {
  const maxima = starts.map((start) => maximise(logDensity, Float64Array.from(start)));
  const peaks = selectDistinctMaxima(logDensity, maxima).map(({ point }) => approximatePeak(logDensity, point));
  const lengths = planLengths('parameters', starts[0].length, { chains: 2 });
  const settings = { ...lengths, maxStoredDraws: 10_000, measureShortfall: measureParameterShortfall, ...overrides };
  return { peaks, ...sampleAdaptively(logDensity, peaks, settings, new Random(1)) };
}

/** The mean of `statistic` is within four Monte Carlo standard errors of `expected`. */
function expectMean(chains: readonly { draws: Matrix }[], statistic: Objective, expected: number) {
  const values = chains.map(({ draws }) =>
    Float64Array.from(range(0, draws.rows - 1), (t) => statistic(row(draws, t))),
  );
  const { mean, sd, ess } = summariseMarginal(values);
  expect(ess).toBeGreaterThan(400);
  expect(Math.abs(mean - expected)).toBeLessThan((4 * sd) / Math.sqrt(ess));
}

test('a fitted map is invertible, and its Jacobian is that of finite differences', () => {
  const random = new Random(2);
  const draws = range(1, 2000).map(() => {
    const [a, b, c] = random.normals(3);
    return [a, b * Math.exp(a / 2), Math.tanh(a * b + c / 2)];
  });
  const map = fitTransportMap(fromRows(draws), 2000, { centre: new Float64Array(3), factor: identity(3) })!;
  expect(map.conditionals.flatMap(({ shiftTerms }) => shiftTerms)).not.toEqual([]);
  expect(map.conditionals.flatMap(({ scaleTerms }) => scaleTerms)).not.toEqual([]);
  const transport = new Transport(map);
  for (const latent of [Float64Array.of(0.3, -0.5, 1), Float64Array.of(-6, 5, 7)]) {
    const [point, recovered, moved] = range(1, 3).map(() => new Float64Array(3));
    const logJacobian = transport.apply(latent, point, true);
    expect(transport.apply(recovered, point, false)).toBeCloseTo(logJacobian, 9);
    expectClose(recovered, latent, 1e-9);
    const slopes = range(0, 2).map((j) => {
      transport.apply(latent.with(j, latent[j] + 1e-7), moved, true);
      return moved.map((value, i) => (value - point[i]) / 1e-7);
    });
    expect(choleskyLogDeterminant(cholesky(crossProduct(fromRows(slopes)))!) / 2).toBeCloseTo(logJacobian, 4);
  }
});

test('the kernel keeps a standard normal invariant under a wrong mixture and a position-dependent choice of step', () => {
  const components = [-0.5, 1.5].map((centre, k) => ({
    weight: [0.8, 0.2][k],
    map: createLinearMap({ centre: Float64Array.of(centre), factor: scaleMatrix(identity(1), 0.6) }),
  }));
  const proposal = { components, independenceShare: 0.9, switchLogRatio: 0, localScale: 0.7 };
  const state = { point: Float64Array.of(0), steps: 0, accepted: 0 };
  const setup = { proposal, firstStep: 0, thinning: 5 };
  const chain = advanceMixtureChain(([x]) => normalLogDensity(x), setup, state, 150_000, new Random(3));
  expect(Math.min(chain.independent.proposed, chain.local.proposed)).toBeGreaterThan(30_000);
  expectMean([chain], ([x]) => x, 0);
  expectMean([chain], ([x]) => x * x, 1);
});

test('a funnel with a curved ridge has its closed-form moments', () => {
  const { chains } = sampleFrom(logFunnel, [[1, 1, 1]]);
  expect(measureParameterShortfall(chains)).toBeLessThanOrEqual(1);
  expectMean(chains, ([a]) => a, 0);
  expectMean(chains, ([a]) => a * a, 1);
  expectMean(chains, ([, b]) => Math.abs(b), Math.sqrt(2 / Math.PI) * Math.exp(1 / 8));
  expectMean(chains, ([, , c]) => c, 1);
});

test('two distant modes of different widths get their true masses', () => {
  const logComponent = (x: Float64Array, mean: number, sd: number) =>
    sum(x.map((value) => computeLogNormal(value, mean, sd)));
  const logDensity: Objective = (x) =>
    Math.log(0.3 * Math.exp(logComponent(x, -3, 0.4)) + 0.7 * Math.exp(logComponent(x, 3, 1)));
  const { peaks, chains } = sampleFrom(
    logDensity,
    [-2.5, 2, 4].map((value) => new Array<number>(8).fill(value)),
  );
  expect(peaks).toHaveLength(2);
  expectMean(chains, (x) => Number(sum(x) < 0), 0.3);
  expectMean(chains, ([x]) => x * x, 0.3 * 9.16 + 0.7 * 10);
});

test('chains are lengthened or restarted until the stopping rule holds, and never beyond maxDraws', () => {
  const sampleUntil = (measureShortfall: (chains: AdaptiveSample['chains']) => number) =>
    sampleFrom(logFunnel, [[1, 1, 1]], { burnIn: 200, draws: 100, maxDraws: 3000, measureShortfall }).plan;
  expect(sampleUntil(() => 1)).toEqual({ burnIn: 200, draws: 100, thinning: 1 });
  expect(sampleUntil(([{ draws }]) => 200 / draws.rows)).toEqual({ burnIn: 200, draws: 300, thinning: 1 });
  const capped = sampleUntil(() => Infinity);
  expect(capped.burnIn).toBeGreaterThan(200);
  expect(capped.burnIn + capped.draws).toBe(3200);
});
