import { expect, test } from 'vitest';
import {
  computeIntervalRatio,
  computeMultivariateScaleReduction,
} from '../../../src-main/econometrics/mcmc/brooks-gelman.ts';
import { diagnoseChains, computeTailEffectiveSize } from '../../../src-main/econometrics/mcmc/convergence.ts';
import { condenseMixture } from '../../../src-main/econometrics/dsge/estimation/draws.ts';
import { computeRelativeDisagreement } from '../../../src-main/econometrics/mcmc/forecast-error.ts';
import {
  advanceChain,
  planChain,
  startChain,
  enableAdaptation,
} from '../../../src-main/econometrics/mcmc/metropolis.ts';
import { mutateParticles, runTemperedSmc } from '../../../src-main/econometrics/mcmc/smc.ts';
import { normalLogDensity } from '../../../src-main/numerics/distributions/distributions.ts';
import {
  column,
  fromColumns,
  identity,
  multiply,
  row,
  toRows,
  transpose,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, variance } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

/** x has mean 3 and variance 1, and y = 9x + √19 z: a variance of 100 and a correlation of 0.9. */
const logCorrelatedNormal = ([x, y]: Float64Array) => -0.5 * ((x - 3) ** 2 + (y - 9 * x) ** 2 / 19);
const guess = { centre: Float64Array.of(2, 20), factor: identity(2) };

test.for(['random-walk', 'crank-nicolson'] as const)(
  'a %s chain learns the covariance, and only in its burn-in',
  (move) => {
    const state = enableAdaptation(startChain(logCorrelatedNormal, guess, 1, new Random(1)), move, guess, false);
    const chain = { state, factor: guess.factor, plan: planChain(20_000, 6000, 20_000) };
    const random = new Random(2);

    const midway = advanceChain(logCorrelatedNormal, chain, 2500, random);
    const tuned = advanceChain(logCorrelatedNormal, { ...chain, state: midway.state }, 3500, random);
    const { state: last, draws } = advanceChain(
      logCorrelatedNormal,
      { ...chain, state: tuned.state },
      Infinity,
      random,
    );

    const { factor } = last.learning!.shape;
    const [[xx, xy], [, yy]] = toRows(multiply(factor, transpose(factor)));
    expectClose([xx, xy / 9, yy / 100], [1, 1, 1], 0.25);
    expect([last.scale, last.learning!.shape]).toEqual([tuned.state.scale, tuned.state.learning!.shape]);
    const y = column(draws, 1);
    expect(Math.abs(mean(y) - 27)).toBeLessThan((4 * 10) / Math.sqrt(diagnoseChains([y]).ess));
    expectClose(variance(y), 100, 0.08);
  },
);

test('SMC recovers the weights of two distant modes, and the marginal likelihood', async () => {
  // The prior is N(0, 5²), and the likelihood 0.2 N(−4, 0.1²) + 0.8 N(4, 0.1²).
  const computeNormalDensity = (x: number, centre: number, sd: number) =>
    Math.exp(normalLogDensity((x - centre) / sd)) / sd;
  const target = {
    logPrior: ([x]: Float64Array) => normalLogDensity(x / 5),
    logLikelihood: ([x]: Float64Array) =>
      Math.log(x < 0 ? 0.2 : 0.8) + normalLogDensity((Math.abs(x) - 4) / 0.1) - Math.log(0.1),
  };
  const random = new Random(4);
  const points = fromColumns([random.normals(4000).map((z) => 5 * z)]);
  const logLikelihoods = points.data.map((_, i) => target.logLikelihood(row(points, i)));

  const population = await runTemperedSmc({ points, logLikelihoods }, 4, random, (mutation) =>
    mutateParticles(target, mutation, random),
  );

  expectClose(mean(population.points.data.map((x) => Number(x > 0))), 0.8, 0.04);
  expect(Math.abs(population.logEvidence - Math.log(computeNormalDensity(4, 0, Math.hypot(5, 0.1))))).toBeLessThan(0.1);
});

test("Brooks and Gelman's ratios have their closed forms", () => {
  const drawNormals = (key: string, shift = 0) => new Random(1, key).normals(5000).map((z) => z + shift);
  const uniform = Float64Array.from({ length: 1001 }, (_, i) => i / 1000);
  expectClose(computeIntervalRatio([uniform, uniform.map((u) => u + 1)]), 2, 0.002);
  expect(computeIntervalRatio([uniform])).toBeNull();
  // W = I, and the means differ by (1, 1): λ = 1.
  const chains = [
    fromColumns([drawNormals('a'), drawNormals('b')]),
    fromColumns([drawNormals('c', 1), drawNormals('d', 1)]),
  ];
  expectClose(computeMultivariateScaleReduction(chains), Math.sqrt(1 + 3 / 2), 0.03);
  expectClose(computeTailEffectiveSize([drawNormals('a'), drawNormals('b')]), 10_000, 0.1);
});

test('a condensed mixture keeps its mean and variance, and chains that differ are measured', () => {
  const mixture = {
    kind: 'normal-mixture',
    means: Float64Array.of(0, 2, 4, 6),
    sds: Float64Array.of(1, 1, 3, 1),
  } as const;
  const { means, sds } = condenseMixture(mixture, 2);
  expectClose(
    [means, sds],
    [
      [1, 5],
      [Math.sqrt(2), Math.sqrt(6)],
    ],
    1e-14,
  );
  expectClose(computeRelativeDisagreement(mixture, 2), 2 / Math.sqrt(20 / 3 + 3), 1e-14);
});
