import { expect, test } from 'vitest';
import { scheduleRounds, type AdaptiveSettings } from '../../../../src-main/econometrics/mcmc/adaptive/sampler.ts';
import { diagnoseChains } from '../../../../src-main/econometrics/mcmc/convergence.ts';
import { selectSpacedDraws } from '../../../../src-main/econometrics/mcmc/draws.ts';
import { createLinearMap } from '../../../../src-main/econometrics/mcmc/adaptive/transport-map.ts';
import { MapProposer } from '../../../../src-main/econometrics/mcmc/gibbs/proposer.ts';
import { sampleGibbs } from '../../../../src-main/econometrics/mcmc/gibbs/schedule.ts';
import { GibbsSampler } from '../../../../src-main/econometrics/revisions/release/gibbs.ts';
import { advanceReleaseMixtureChain } from '../../../../src-main/econometrics/revisions/release/mixture-chain.ts';
import type { ReleasePosterior } from '../../../../src-main/econometrics/revisions/release/posterior.ts';
import { simulateTruths } from '../../../../src-main/econometrics/revisions/release/predict.ts';
import {
  convertPointToValues,
  createReleaseChainFactory,
  findReleaseStart,
  type ReleaseStart,
  type SamplerSettings,
} from '../../../../src-main/econometrics/revisions/release/sampler.ts';
import { at, buildMatrix, column, fromRows } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range, variance } from '../../../../src-main/numerics/statistics.ts';
import { maskUnpublished, simulateSmall, createSmallPosterior, smallSpace, trueTheta } from './small-model.ts';

/** The mean of a chain, and the variance of that mean. */
function summariseChain(chain: Float64Array) {
  return { centre: mean(chain), error: variance(chain) / diagnoseChains([chain]).ess };
}

type TestSettings = Partial<SamplerSettings> & { usesMixture?: boolean };

function sampleMixture(posterior: ReleasePosterior, start: ReleaseStart, schedule: AdaptiveSettings, random: Random) {
  const peaks = [{ ...start.shape, logDensity: 0 }];
  const rounds = scheduleRounds(posterior.conventional.logDensityOfFree, peaks, schedule, random);
  let next = rounds.next();
  while (!next.done) {
    const { setup, initialStates, totalSteps } = next.value;
    const [state] = initialStates;
    const releaseSetup = { ...setup, start, proposalsPerSweep: 2 };
    next = rounds.next([
      [advanceReleaseMixtureChain(posterior, releaseSetup, state, totalSteps - state.steps, random)],
    ]);
  }
  return next.value;
}

function sample(posterior: ReleasePosterior, draws: number, settings: TestSettings, seed = 1) {
  const lengths = { chainCount: 1, burnIn: draws / 5, draws, maxDraws: draws };
  const all = { sampler: 'gibbs', step: 'exact', proposals: 1, lengths, ...settings } as const;
  const random = new Random(seed);
  const start = findReleaseStart(posterior, smallSpace.getPriorMeans(), all, 1, random);
  const schedule = { ...lengths, maxStoredDraws: 2000, measureShortfall: () => 0 };
  const { chains } = settings.usesMixture
    ? sampleMixture(posterior, start, schedule, random)
    : sampleGibbs(createReleaseChainFactory(posterior, start, all), start, schedule, random);
  return fromRows(
    selectSpacedDraws(chains[0].draws, Infinity).map((point) => convertPointToValues(posterior, start, point)),
  );
}

/** For each parameter, the gaps between the first and each other sampler's means and mean squared deviations, in standard errors. */
function computeSamplerZScores(posterior: ReleasePosterior, samplers: [number, TestSettings][]) {
  const chains = samplers.map(([draws, settings]) => sample(posterior, draws, settings));
  return range(0, chains[0].columns - 1).flatMap((j) => {
    const levels = chains.map((chain) => column(chain, j));
    const centre = mean(levels[0]);
    return [levels, levels.map((values) => values.map((value) => (value - centre) ** 2))].flatMap((bySampler) => {
      const [first, ...others] = bySampler.map(summariseChain);
      return others.map(({ centre, error }) => Math.abs(first.centre - centre) / Math.sqrt(first.error + error));
    });
  });
}

test('Gibbs with either proposal agrees with the joint random walk within Monte Carlo error', () => {
  const revisions = [{ bias: -0.2, persistence: 0.4, news: [-0.3, 0.2, 0], noise: 0.3 }, { noise: 0.2 }];
  const { releases, prices } = simulateSmall(trueTheta, revisions, 40, new Random(1));
  releases[0][20] = releases[2][25] = NaN;
  const posterior = createSmallPosterior(maskUnpublished(releases), prices, { persistence: true });
  const normal = { mean: 0, sd: 0.3 };
  const priors = [{ news: normal, noise: { scale: 0.3, degreesOfFreedom: 6 } }];

  const gaps = computeSamplerZScores(posterior, [
    [24_000, { sampler: 'metropolis', priors }],
    [4000, { priors }],
    [3000, { priors, usesMixture: true }],
  ]);

  expect(gaps).toHaveLength(40);
  expect(Math.max(...gaps)).toBeLessThan(3.5);
});

test("without news, the paper's step has the same target", () => {
  const { releases, prices } = simulateSmall(trueTheta, [{ bias: 0.2, noise: 0.6 }, { noise: 0.4 }], 20, new Random(2));
  const gaps = computeSamplerZScores(createSmallPosterior(maskUnpublished(releases), prices, { news: false }), [
    [3000, {}],
    [3000, { step: 'paper' }],
  ]);

  expect(Math.max(...gaps)).toBeLessThan(3.5);
});

test("with news, the paper's step has a different target distribution", () => {
  const { releases, prices } = simulateSmall(trueTheta, [{ news: [-0.9, -0.9, -0.9], noise: 0.05 }], 20, new Random(2));
  const priors = [{ news: { mean: -0.9, sd: 0.05 } }];
  const gaps = computeSamplerZScores(createSmallPosterior(maskUnpublished(releases), prices), [
    [1500, { priors }],
    [1500, { priors, step: 'paper' }],
  ]);

  expect(Math.max(...gaps)).toBeGreaterThan(3.5);
});

/**
 * Geweke (2004): a chain that simulates data from the parameters and then takes one sweep must keep the prior. Gives
 * the gap from each known moment in standard errors.
 */
function computeGewekeZScores(sweeps: number) {
  const random = new Random(3);
  const noise = { scale: 0.4, degreesOfFreedom: 12 };
  const prior = [
    { mean: 0.1, sd: 0.2 },
    { mean: 0, sd: 0.2 },
    ...range(1, 3).map(() => ({ mean: -0.2, sd: 0.3 })),
    noise,
    noise,
  ];
  const factor = buildMatrix(3, 3, (i, j) => (i === j ? [0.25, 0.6, 0.25][i] : 0));
  let point = smallSpace.toFree(smallSpace.getPriorMeans());
  const proposer = new MapProposer(
    createLinearMap({ centre: point.map((x) => x + 0.2), factor }),
    'crank-nicolson',
    0.9,
  );
  const scales = Float64Array.of(1, 1, 4, 1, 2.5, 3);
  let beta: Float64Array = Float64Array.of(0.1, 0, -0.2, -0.2, -0.2, 0.4, 0.4);
  const visited = range(1, sweeps).map(() => {
    const [demand, rho, trend] = smallSpace.convertToValues(point);
    const revisions = [
      { bias: beta[0], persistence: beta[1], news: [...beta.slice(2, 5)], noise: beta[5] },
      { noise: beta[6] },
    ];
    const { releases, prices } = simulateSmall({ demand, rho, trend }, revisions, 6, random, scales);
    releases[0][2] = NaN;
    const posterior = createSmallPosterior(maskUnpublished(releases), prices, { persistence: true }, undefined, scales);
    const gibbs = new GibbsSampler(
      posterior,
      prior,
      { step: 'exact', proposals: 2 },
      Float64Array.of(...point, ...beta),
      // The surrogate is wrong on purpose: the exact acceptance step must correct it.
      {
        logDensity: (free) => posterior.conventional.logDensityOfFree(free) + 2 * Math.tanh(free[0] + free[2]),
        subchainLength: 3,
      },
    );
    gibbs.sweep(proposer, random);
    const drawn = gibbs.getPoint();
    [point, beta] = [drawn.slice(0, point.length), drawn.slice(point.length)];
    // 1/σ² is gamma, with a mean of 1/s² and a variance of 2/(ν s⁴).
    return [...smallSpace.convertToValues(point), ...beta.map((value, j) => (j < 5 ? value : value ** -2))];
  });
  const moments = [
    ...smallSpace.parameters.map((parameter) => parameter.prior),
    ...prior.map((each) => ('sd' in each ? each : { mean: 6.25, sd: 6.25 / Math.sqrt(6) })),
  ];
  return moments.flatMap((known, j) => {
    const scores = Float64Array.from(visited, (values) => (values[j] - known.mean) / known.sd);
    return [scores, scores.map((score) => score ** 2 - 1)]
      .map(summariseChain)
      .map((m) => Math.abs(m.centre) / Math.sqrt(m.error));
  });
}

test("the Gibbs sampler passes Geweke's joint-distribution test, with scaled periods", () => {
  expect(Math.max(...computeGewekeZScores(5000))).toBeLessThan(3.5);
});

test('90% backcast intervals cover about 90%', () => {
  const revisions = [{ bias: -0.2, news: [-0.3, 0.2, 0], noise: 0.4 }, { noise: 0.3 }, { noise: 0.2 }];
  const covered = range(1, 70).flatMap((seed) => {
    const { releases, prices, growth } = simulateSmall(trueTheta, revisions, 60, new Random(seed, 'coverage'));
    const posterior = createSmallPosterior(maskUnpublished(releases), prices);
    const draws = selectSpacedDraws(sample(posterior, 60, {}, seed), 30);
    const paths = simulateTruths(posterior, draws, { horizons: 0, pairs: 3 }, new Random(seed));
    return range(57, 59).map((t) => {
      const [lower, upper] = quantiles(
        paths.map((path) => at(path, t, 0)),
        [0.05, 0.95],
      );
      return Number(growth[t] > lower && growth[t] < upper);
    });
  });

  // 210 intervals: a standard error of 0.02.
  expect(Math.abs(mean(covered) - 0.9)).toBeLessThan(0.05);
});
