import { describe, expect, test } from 'vitest';
import type { VarParameters } from '../../../src-main/econometrics/var/parameters.ts';
import { drawAntitheticPair, type VarPosterior } from '../../../src-main/econometrics/var/posterior.ts';
import { findWeightedQuantiles, summariseResponses } from '../../../src-main/econometrics/var/structural/bands.ts';
import {
  createConjugateProposals,
  createPosteriorProposals,
} from '../../../src-main/econometrics/var/structural/proposals.ts';
import { computeVarResponses } from '../../../src-main/econometrics/var/structural/responses.ts';
import {
  RestrictedSampler,
  type RestrictedDraw,
} from '../../../src-main/econometrics/var/structural/restricted-sampler.ts';
import type { RestrictionSet } from '../../../src-main/econometrics/var/structural/restrictions.ts';
import { computeLogZeroVolume } from '../../../src-main/econometrics/var/structural/zero-weights.ts';
import { cholesky, choleskyLogDeterminant, choleskySolve } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  columnMatrix,
  crossProduct,
  dot,
  fromRows,
  identity,
  multiply,
  row,
  scaleMatrix,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import peer from '../../reference/structural/bsvarsigns.json' with { type: 'json' };
import { expectClose } from '../../support/close.ts';

type Sign = -1 | 0 | 1;
const restrictResponse = (series: number, horizon: number, sign: Sign, shock = 0) => ({
  shock,
  source: 0,
  series,
  horizon,
  sign,
});
const createSet = (parts: Partial<RestrictionSet>): RestrictionSet => ({
  shockCount: 1,
  sourceCount: 1,
  responses: [],
  shockSigns: [],
  contributions: [],
  ...parts,
});

function createSampler(
  set: RestrictionSet,
  posterior: VarPosterior,
  { x, y }: { x: Matrix; y: Matrix },
  random: Random,
  isConjugate = true,
) {
  const proposals = isConjugate
    ? createConjugateProposals(posterior, random)
    : createPosteriorProposals(() => drawAntitheticPair(posterior, random)[0]);
  const computeResiduals = ({ coefficients }: VarParameters) => add(y, multiply(x, coefficients), -1);
  return new RestrictedSampler(
    set,
    y.columns,
    proposals,
    { computeResiduals, scales: new Float64Array(y.rows).fill(1) },
    random,
  );
}

describe('agreement with bsvarSIGNs (test/reference/structural/bsvarsigns.R)', () => {
  test('the closed-form weight of zeros equals the numerical one, up to a constant', () => {
    const restrictions = [restrictResponse(0, 0, 0), restrictResponse(2, 3, 0), restrictResponse(1, 1, 0, 1)];
    const differences = peer.zeroWeights.map(({ logWeight, ...draw }) => {
      const rotation = fromRows(draw.rotation);
      const responses = computeVarResponses(fromRows(draw.coefficients), fromRows(draw.factor), 4);
      const getResponses = (horizon: number) => sliceRows(responses, 4 * horizon, 4 * horizon + 4);
      const [first, second, third] = restrictions.map(({ horizon, series }) => row(getResponses(horizon), series));
      const firstVolume = choleskyLogDeterminant(cholesky(crossProduct(transpose(fromRows([first, second]))))!);
      const secondVolume = Math.log(dot(third, third) - dot(third, row(rotation, 0)) ** 2);
      return (
        logWeight - computeLogZeroVolume(restrictions, getResponses, rotation, 2) + (firstVolume + secondVolume) / 2
      );
    });
    // The peer differentiates numerically.
    expectClose(
      differences,
      differences.map(() => differences[0]),
      { absolute: 1e-3 },
    );
  });

  const signs = [restrictResponse(0, 0, 1), restrictResponse(1, 1, 1)];
  const firstRow = peer.narrativeRow;
  const sets = {
    zeros: createSet({ responses: [...signs, restrictResponse(2, 0, 0), restrictResponse(3, 1, 0)] }),
    narrative: createSet({
      responses: signs,
      shockSigns: [{ shock: 0, source: 0, row: firstRow, sign: 1 }],
      contributions: [{ shock: 0, source: 0, kind: 'largest', series: 0, firstRow, lastRow: firstRow + 1 }],
    }),
  };
  const posterior = {
    mean: fromRows(peer.posterior.mean),
    precisionFactor: cholesky(fromRows(peer.posterior.precision))!,
    scaleFactor: cholesky(fromRows(peer.posterior.scale))!,
    degreesOfFreedom: peer.posterior.degreesOfFreedom,
  };

  test.for([
    ['zeros', true],
    ['zeros', false],
    ['narrative', true],
    ['narrative', false],
  ] as const)('the posterior quantiles under %s (conjugate proposals: %s)', ([name, isConjugate]) => {
    const sampler = createSampler(
      sets[name],
      posterior,
      { x: fromRows(peer.x), y: fromRows(peer.y) },
      new Random(1),
      isConjugate,
    );
    const draws = range(1, isConjugate ? 5000 : 3000).map(() => sampler.drawNext()!);
    const { lower, irf, upper } = summariseResponses(
      draws.map(({ parameters, impact }) => computeVarResponses(parameters.coefficients, impact, 2)),
      Float64Array.from(draws, ({ logWeight }) => Math.exp(logWeight)),
    );
    peer[name].quantiles.forEach((expected, i) => {
      // A tenth of the 68% band's width: about four standard errors of the two simulations.
      const absolute = 0.1 * (expected[2] - expected[0]) + 1e-10;
      expectClose(
        [lower, irf, upper].map(({ data }) => data[i]),
        expected,
        { absolute },
      );
    });
  });
});

/**
 * Geweke's (2004) test, which compares two simulators of (θ, y). The first draws θ from the prior and y given θ; with a
 * narrative, the shocks are truncated to meet it. The second draws y from the model that the sampler's proposal is
 * exact for, and then θ from the sampler, with its weight. With three observations, the prior and the weights matter.
 */
describe('the joint distribution of parameters and data', () => {
  const rowCount = 3;
  const prior: VarPosterior = {
    mean: zeros(4, 3),
    precisionFactor: scaleMatrix(identity(4), 2),
    scaleFactor: scaleMatrix(identity(3), 2),
    degreesOfFreedom: 8,
  };

  function computePosterior(x: Matrix, y: Matrix): VarPosterior {
    const precisionFactor = cholesky(add(crossProduct(x), identity(4), 4))!;
    const mean = choleskySolve(precisionFactor, crossProduct(x, y));
    const scale = add(add(crossProduct(y), identity(3), 4), crossProduct(mean, crossProduct(x, y)), -1);
    return {
      mean,
      precisionFactor,
      scaleFactor: cholesky(scale)!,
      degreesOfFreedom: prior.degreesOfFreedom + rowCount,
    };
  }

  /** The narrative is that in the first row the first shock is positive, and the largest contributor to series 0. */
  function simulateData({ parameters, impact }: RestrictedDraw, isTruncated: boolean, random: Random) {
    const [x, y] = [zeros(rowCount, 4), zeros(rowCount, 3)];
    const meetsNarrative = (shocks: Float64Array) =>
      shocks[0] > 0 &&
      [1, 2].every((j) => Math.abs(at(impact, 0, 0) * shocks[0]) > Math.abs(at(impact, 0, j) * shocks[j]));
    let first = random.normals(3);
    while (isTruncated && !meetsNarrative(first)) first = random.normals(3);
    for (let t = 0; t < rowCount; t++) {
      row(x, t).set([1, ...(t === 0 ? [1, 0, -1] : row(y, t - 1))]);
      const innovations = multiply(impact, columnMatrix(t === 0 ? first : random.normals(3)));
      row(y, t).set(add(crossProduct(parameters.coefficients, columnMatrix(row(x, t))), innovations).data);
    }
    return { x, y, meetsNarrative: meetsNarrative(first) };
  }

  const evaluateFunctions = ({ parameters, impact }: RestrictedDraw, y: Matrix) => [
    ...[0, 1, 2].map((i) => Math.tanh(at(impact, i, 0))),
    at(impact, 0, 0) ** 2 / at(parameters.covariance, 0, 0),
    Math.log(at(parameters.covariance, 1, 1)),
    Math.tanh(at(parameters.coefficients, 1, 0)),
    Math.tanh(at(impact, 1, 0) * at(y, 0, 1)),
    Math.tanh(at(parameters.coefficients, 1, 2) * at(y, 0, 2)),
  ];

  /** The largest |t| among the differences of the functions' means, with and without the sampler's weights. */
  function computeMaxStatistics(set: RestrictionSet) {
    const random = new Random(2);
    const hasNarrative = set.contributions.length > 0;
    // All three shocks are drawn, so that the data can be simulated.
    const priorSet = createSet({ responses: set.responses, shockCount: 3 });
    const priorSampler = createSampler(priorSet, prior, { x: zeros(0, 4), y: zeros(0, 3) }, random);
    const direct = range(1, 3000).map(() => {
      const draw = priorSampler.drawNext()!;
      const { y } = simulateData(draw, hasNarrative, random);
      return { weight: Math.exp(draw.logWeight), values: evaluateFunctions(draw, y) };
    });
    const sampled = direct.map(() => {
      let data;
      do data = simulateData(priorSampler.drawNext()!, false, random);
      while (hasNarrative && !data.meetsNarrative);
      const draw = createSampler(set, computePosterior(data.x, data.y), data, random).drawNext()!;
      return { weight: Math.exp(draw.logWeight), values: evaluateFunctions(draw, data.y) };
    });
    const estimateMean = (draws: typeof direct, k: number) => {
      const total = sum(draws.map(({ weight }) => weight));
      const mean = sum(draws.map(({ weight, values }) => weight * values[k])) / total;
      return { mean, variance: sum(draws.map(({ weight, values }) => ((weight / total) * (values[k] - mean)) ** 2)) };
    };
    const [weighted, unweighted] = [sampled, sampled.map((draw) => ({ ...draw, weight: 1 }))].map((draws) => {
      const statistics = direct[0].values.map((_, k) => {
        const [expected, actual] = [estimateMean(direct, k), estimateMean(draws, k)];
        return Math.abs(actual.mean - expected.mean) / Math.sqrt(actual.variance + expected.variance + 1e-20);
      });
      return Math.max(...statistics);
    });
    return { weighted, unweighted };
  }

  const signs = [restrictResponse(0, 0, 1), restrictResponse(1, 1, 1)];
  const sets = {
    signs: createSet({ responses: signs }),
    zeros: createSet({ responses: [signs[0], restrictResponse(2, 0, 0), restrictResponse(1, 1, 0)] }),
    narrative: createSet({
      responses: [restrictResponse(0, 0, 1)],
      shockSigns: [{ shock: 0, source: 0, row: 0, sign: 1 }],
      contributions: [{ shock: 0, source: 0, kind: 'largest', series: 0, firstRow: 0, lastRow: 0 }],
    }),
  };

  test.for(['signs', 'zeros', 'narrative'] as const)('is kept under %s, and only with any weights', (name) => {
    const { weighted, unweighted } = computeMaxStatistics(sets[name]);

    // 3.2 is the 1% critical value of the largest of eight normal statistics.
    expect(weighted).toBeLessThan(3.2);
    expect(unweighted > 3.2).toBe(name !== 'signs');
  });
});

test('signed weights give the Anderson–Rubin set of a ratio, which is unbounded if the denominator changes sign often', () => {
  const random = new Random(3);
  const [numerators, denominators] = [1, 1.3].map((centre) => random.normals(20_000).map((value) => value + centre));
  const ratios = numerators.map((value, i) => value / denominators[i]);

  const edges = findWeightedQuantiles(ratios, denominators.map(Math.sign), [0.05, 0.16, 0.84, 0.95]);

  // Fieller's set: (1 − 1.3 x)² ≤ z² (1 + x²), with z = 0.9945 at 68%. At 90%, z = 1.645 exceeds 1.3.
  const [curvature, z] = [1.3 ** 2 - 0.9945 ** 2, 0.9945];
  const halfWidth = Math.sqrt(1.3 ** 2 - curvature * (1 - z * z));
  expectClose(edges, [NaN, (1.3 - halfWidth) / curvature, (1.3 + halfWidth) / curvature, NaN], {
    absolute: 0.03,
    relative: 0.06,
  });
});
