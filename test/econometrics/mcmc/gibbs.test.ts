import { expect, test } from 'vitest';
import { measureParameterShortfall } from '../../../src-main/econometrics/mcmc/adaptive/settings.ts';
import { summariseMarginal } from '../../../src-main/econometrics/mcmc/marginal.ts';
import { fitInverseMass } from '../../../src-main/econometrics/mcmc/gibbs/mass-matrix.ts';
import { sampleGibbs, type GibbsSchedule } from '../../../src-main/econometrics/mcmc/gibbs/schedule.ts';
import type { ChainFactory } from '../../../src-main/econometrics/mcmc/gibbs/segment.ts';
import { column, fromRows, identity, sandwich } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

/** exp(x) is gamma with shape 2, and y given x is normal about x with unit variance. x is the Metropolis block. */
const createChain: ChainFactory = ([firstX, firstY]) => {
  let [x, y] = [firstX, firstY];
  const logDensity = (value: number) => 2 * value - Math.exp(value) - (y - value) ** 2 / 2;
  return {
    getPoint: () => Float64Array.of(x, y),
    sweep(proposer, random) {
      const { point, logCorrection } = proposer.propose(Float64Array.of(x), random);
      const isAccepted = Math.log(random.uniform()) < logDensity(point[0]) - logDensity(x) + logCorrection;
      if (isAccepted) x = point[0];
      y = x + random.normal();
      return Number(isAccepted);
    },
  };
};

function sample(schedule: Partial<GibbsSchedule>) {
  const shape = { centre: Float64Array.of(3), factor: identity(1) };
  return sampleGibbs(
    createChain,
    { shape, points: [Float64Array.of(3, 0), Float64Array.of(-3, 0)], move: 'crank-nicolson' },
    {
      burnIn: 400,
      draws: 50,
      maxDraws: 50_000,
      maxStoredDraws: 700,
      measureShortfall: ({ chains }) => measureParameterShortfall(chains),
      ...schedule,
    },
    new Random(1),
  );
}

test('chains that start too short are lengthened until they converge, to the closed-form moments', () => {
  const { chains, plan } = sample({});
  // The digamma and trigamma functions at 2.
  const [expectedMean, trigamma] = [1 - 0.5772156649, Math.PI ** 2 / 6 - 1];
  [trigamma, trigamma + 1].forEach((expectedVariance, j) => {
    const { mean, sd, ess, rHat } = summariseMarginal(chains.map(({ draws }) => column(draws, j)));
    expect([rHat <= 1.01, ess >= 400]).toEqual([true, true]);
    expect(Math.abs(mean - expectedMean)).toBeLessThan(4 * Math.sqrt(expectedVariance / ess));
    expect(Math.abs(sd ** 2 / expectedVariance - 1)).toBeLessThan(4 * Math.sqrt(3 / ess));
  });
  expect(plan.draws).toBeLessThan(10_000);
});

test.for([1.5, Infinity])(
  'with a required length ratio of %d, chains stop at maxDraws, and store evenly spaced draws',
  (shortfall) => {
    const { chains, plan } = sample({ maxDraws: 3001, maxStoredDraws: 100, measureShortfall: () => shortfall });
    for (const { state, draws } of chains) {
      expect([state.steps, plan.burnIn + plan.draws]).toEqual([3401, 3401]);
      expect(draws.rows).toBe(Math.floor(plan.draws / plan.thinning));
      expect(draws.rows).toBeLessThanOrEqual(100);
    }
  },
);

test("the inverse mass matrix M solves M G M = C for the gradients' covariance G, and never exceeds the draws' covariance C", () => {
  const centre = new Float64Array(2);
  const shape = {
    centre,
    factor: fromRows([
      [2, 0],
      [1, 1],
    ]),
  };
  const fitToGradients = (lowerTriangle: number[][]) =>
    fitInverseMass(shape, { count: 1, mean: centre, products: fromRows(lowerTriangle) }).factor;
  const inverseMass = sandwich(
    fitToGradients([
      [30, 0],
      [-4, 5],
    ]),
    identity(2),
  );
  expectClose(
    sandwich(
      inverseMass,
      fromRows([
        [30, -4],
        [-4, 5],
      ]),
    ).data,
    [4, 2, 2, 2],
    1e-10,
  );
  expectClose(
    fitToGradients([
      [0.01, 0],
      [0, 0],
    ]).data,
    shape.factor.data,
    1e-10,
  );
});
