import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { selectTailCountByBootstrap } from '../../../../src-main/econometrics/risk/systemic/bootstrap-count.ts';
import {
  computeComparativeStatistic,
  classifyComparativeZone,
} from '../../../../src-main/econometrics/risk/systemic/comparative.ts';
import {
  listCandidateTailCounts,
  computeCovarScore,
  fitCovar,
  findSectionRoot,
} from '../../../../src-main/econometrics/risk/systemic/covar.ts';
import { computeRegularVariationTest } from '../../../../src-main/econometrics/risk/systemic/regular-variation.ts';
import {
  fitLimitCovar,
  estimateParametricCovar,
} from '../../../../src-main/econometrics/risk/systemic/skew-t-benchmarks.ts';
import {
  drawTailDependence,
  isAsymptoticallyIndependent,
  evaluateEmpiricalSection,
  buildRankedMargin,
  buildEmpiricalTailCopula,
} from '../../../../src-main/econometrics/risk/systemic/tail-copula.ts';
import {
  createHuslerReissTail,
  createLogisticTail,
  computeTailFunctionMoments,
  createStudentTail,
  tailFitters,
} from '../../../../src-main/econometrics/risk/systemic/tail-families.ts';
import { studentTCdf } from '../../../../src-main/numerics/distributions/distributions.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, median, range, standardDeviation } from '../../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../../support/close.ts';
import { createLogisticSampler, drawPairSample, simulateCovarFits, createStudentSampler } from '../covar-designs.ts';

const peer = JSON.parse(readFileSync(new URL('../../../reference/risk/covar.json', import.meta.url), 'utf8'));
const [x, y] = [peer.x, peer.y].map((values) => buildRankedMargin(Float64Array.from(values)));
const settings = { distress: 0.02, tail: 0.05, jointCount: 60, indexCount: 30, quantileCounts: [50] };

test("the families agree with evd, and the t's with its coefficient of tail dependence", () => {
  expectClose(
    [createLogisticTail(0.6), createHuslerReissTail(2.5), createLogisticTail(0.6, 0.5, 0.8)].map((tail) =>
      tail(0.3, 1.2),
    ),
    peer.families,
    1e-9,
  );
  expect(createStudentTail(3, 0.6)(1, 1)).toBeCloseTo(2 * studentTCdf(-1, 4), 12);
});

test("CoVaR agrees with R's integrals and roots", () => {
  const [log, hr, empirical] = (['logistic', 'husler-reiss', 'empirical'] as const).map((family) =>
    fitCovar(x, y, family, settings),
  );
  expectClose(
    [[log, hr].map((fit) => [fit.fitted!.parameters.theta, fit.covar]), empirical.covar],
    [peer.logistic, peer.huslerReiss, peer.empirical],
    1e-5,
  );
  expect(Math.log(log.interval[1] / log.covar)).toBeCloseTo(
    1.959964 * log.index * Math.sqrt(1 / 50 + Math.log(50 / 0.6) ** 2 / 30),
    6,
  );
});

test("both skew-t benchmarks agree with R's optimiser and integrals", () => {
  expectClose(
    [estimateParametricCovar(x.values, y.values, 4, 0.001), fitLimitCovar(x.values, y.values, 0.05)(4)],
    [peer.parametric, peer.limit],
    1e-3,
  );
});

test('exact moments give back the parameters, without swapping X and Y', () => {
  expectClose(
    Object.values(
      tailFitters['asymmetric-logistic'](computeTailFunctionMoments(createLogisticTail(0.6, 0.5, 0.8))).parameters,
    ),
    [0.6, 0.5, 0.8],
    1e-4,
  );
  expectClose(
    Object.values(tailFitters.t(computeTailFunctionMoments(createStudentTail(3, 0.6)), 1 / 3).parameters),
    [3, 0.6],
    1e-6,
  );
  const [first, second] = drawPairSample(createLogisticSampler(0.2, [0.3, 1]), 20_000, new Random(1)).map(
    buildRankedMargin,
  );
  const { psi1, psi2 } = fitCovar(first, second, 'asymmetric-logistic', { ...settings, jointCount: 600 }).fitted!
    .parameters;
  expect(psi2 - psi1).toBeGreaterThan(0.3);
});

test('a dependence that never reaches the tail probability is rejected', () => {
  expect(() => findSectionRoot({ tail: createLogisticTail(0.5, 0.04, 1) }, 0.05)).toThrow(/too weak/);
});

test("the logistic design has Table 2's mean, within three standard errors", () => {
  expect(Math.abs(mean(simulateCovarFits('logistic', 100).map(({ covar }) => covar)) - 399.75)).toBeLessThan(29);
});

test('of several thresholds, the one with the lowest score on the days of distress is taken', () => {
  const counts = listCandidateTailCounts(600);
  const losses = Array.from(x.order.subarray(0, 12), (day) => y.values[day]);
  const scores = counts.map((count) => {
    const { covar } = fitCovar(x, y, 'logistic', { ...settings, quantileCounts: [count] });
    return mean(losses.map((loss) => (0.05 - Number(loss > covar)) * covar + Number(loss > covar) * loss));
  });
  expect(fitCovar(x, y, 'logistic', { ...settings, quantileCounts: counts }).quantileCount).toBe(
    counts[scores.indexOf(Math.min(...scores))],
  );
  expect([computeCovarScore(2, 5, 0.05), computeCovarScore(2, 1, 0.05)]).toEqual([3.1, 0.1]);
});

test('tied losses share a rank, so that stale prices make no dependence', () => {
  expect([...buildRankedMargin(Float64Array.of(0, 3, 0, -1)).depths]).toEqual([2, 0.5, 2, 3.5]);
});

test('the bootstrap of the tail dependence has the mean and standard deviation of a pairs bootstrap', () => {
  const random = new Random(1);
  const plain = range(1, 400).map(() => {
    const days = x.values.map(() => random.integer(600));
    const [first, second] = [x, y].map(({ values }) => buildRankedMargin(days.map((day) => values[day])));
    return evaluateEmpiricalSection(buildEmpiricalTailCopula(first, second, 60), 1);
  });
  const quick = drawTailDependence(x, y, 60, 4000, random);
  expectClose([mean(quick), standardDeviation(quick)], [mean(plain), standardDeviation(plain)], 0.01);
});

test('a normal pair is asymptotically independent, and a logistic pair is not', () => {
  const fades = [createStudentSampler(10_000, 0.5), createLogisticSampler(0.6)].map((pair) => {
    const [first, second] = drawPairSample(pair, 5000, new Random(1)).map(buildRankedMargin);
    return isAsymptoticallyIndependent(first, second, 250);
  });
  expect(fades).toEqual([true, false]);
});

test('the double bootstrap takes a longer tail where the Pareto distribution holds further', () => {
  const random = new Random(1);
  const [frechet, student] = [createLogisticSampler(0.6), createStudentSampler(4, 0)].map((pair) =>
    median(range(1, 7).map(() => selectTailCountByBootstrap(drawPairSample(pair, 3000, random)[0].sort(), random))),
  );
  // The mean squared error is least at 2 n^⅔ = 416 for Fréchet's distribution, and at about 35 for t(4).
  expect(frechet).toBeGreaterThan(200);
  expect(student).toBeLessThan(120);
});

test('the test of regular variation has its size, and finds a heavier direction', () => {
  const random = new Random(1);
  const isRejected = (indexAt: (angle: number) => number) => {
    const angles = new Float64Array(1000).map(() => random.uniform());
    return Number(
      computeRegularVariationTest({ angles, radii: angles.map((angle) => random.uniform() ** -indexAt(angle)) })
        .rejected,
    );
  };
  expect(Math.abs(mean(range(1, 400).map(() => isRejected(() => 0.3))) - 0.05)).toBeLessThan(0.03);
  expect(mean(range(1, 20).map(() => isRejected((angle) => (angle < 0.1 ? 1 : 0.2))))).toBeGreaterThan(0.9);
});

test("the comparative statistic uses Parzen's weights, and pools by stacking", () => {
  // One spike among 16 days has the autocovariances 15/256, then −j/4096.
  const spike = new Float64Array(16).with(0, -1);
  const weight = (u: number) => (u <= 0.5 ? 1 - 6 * u ** 2 + 6 * u ** 3 : 2 * (1 - u) ** 3);
  const variance = range(1, 8).reduce((total, j) => total - (2 * weight(j / 8) * j) / 4096, 15 / 256);
  const single = -0.25 / Math.sqrt(variance);
  expectClose(
    [computeComparativeStatistic([spike]), computeComparativeStatistic([spike, spike.map((d) => 7 * d)])],
    [single, Math.SQRT2 * single],
    1e-12,
  );
  expect(computeComparativeStatistic([new Float64Array(16)])).toBeNull();
  expect([-1.3, 1.2, 1.3].map(classifyComparativeZone)).toEqual(['green', 'yellow', 'red']);
});

test('rounding error does not choose among counts whose scores tie', () => {
  // With 60 days of distress and tail=0.05, the score is flat between the third and the fourth largest loss.
  const [cause, losses] = drawPairSample(createLogisticSampler(0.6), 3000, new Random(1));
  const tied = { distress: 0.02, tail: 0.05, indexCount: 150, quantileCounts: listCandidateTailCounts(3000) };
  const causeMargin = buildRankedMargin(cause);
  const counts = range(1, 12).map(
    (unit) =>
      fitCovar(causeMargin, buildRankedMargin(losses.map((loss) => loss / (unit + 0.1))), 'empirical', tied)
        .quantileCount,
  );
  expect(new Set(counts).size).toBe(1);
});
