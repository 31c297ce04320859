import { expect, test } from 'vitest';
import {
  computeFirstStageF,
  fitTailEffects,
} from '../../../../src-main/econometrics/quantile/structured/complier-effects.ts';
import { computeAnalyticErrors } from '../../../../src-main/econometrics/quantile/structured/complier-variance.ts';
import {
  assignCells,
  chooseBandwidths,
  computeComplierWeights,
} from '../../../../src-main/econometrics/quantile/structured/complier-weights.ts';
import { createKernelSmoother } from '../../../../src-main/econometrics/quantile/structured/kernel-means.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, range, standardDeviation } from '../../../../src-main/numerics/statistics.ts';
import r from '../../../reference/structured/shortfall.json' with { type: 'json' };
import { expectClose } from '../../../support/close.ts';
import {
  estimateEffects,
  paperRule,
  simulateCompliers,
  computeTrueQuantileEffect,
  computeTrueShortfallEffect,
} from './complier-simulation.ts';

const [y, treated, offered, x, g] = [r.y, r.d, r.v, r.x[0], r.g].map((values) => Float64Array.from(values));
const covariates = [
  { name: 'x', values: x, discrete: false, inWeights: true },
  { name: 'g', values: g, discrete: true, inWeights: true },
];
const data = { y, treated, offered, covariates };

test.for([2, 4] as const)('weights and fits agree with R for the kernel of order %s', (kernelOrder) => {
  const expected = r[`order${kernelOrder}`];
  const { weights } = computeComplierWeights(data, { ...paperRule, kernelOrder }, { instrument: 0.8, projection: 1.5 });
  const [fit] = fitTailEffects(data, [0.25], weights);

  expectClose(weights, expected.weights, 1e-8);
  expectClose(fit.quantile!.coefficients!, expected.quantile, 1e-7);
  expectClose(fit.shortfall.coefficients, expected.shortfall, 1e-7);
});

test('the first-stage F agrees with anova', () => expect(computeFirstStageF(data, 'v')).toBeCloseTo(r.firstStageF, 7));

test('a row left out is predicted from its neighbours, or from its cell if it has none', () => {
  const smoother = createKernelSmoother(Float64Array.of(1, 0, 1, 1), [Float64Array.of(0, 0, 0.5, 9)], [0, 0, 0, 0], 2);
  expectClose(smoother.computeMeans(1, true), [0.75 / 1.75, 1, 0.5, 0.75], 1e-12);
});

test('if everyone complies, the result is the as-treated one', () => {
  const complying = { ...data, offered: treated };
  const { weights } = computeComplierWeights(complying, paperRule, chooseBandwidths(complying, paperRule));
  expect(new Set(weights)).toEqual(new Set([1 - 10 / 200]));
  const [actual, plain] = [weights, undefined].map(
    (rowWeights) => fitTailEffects(complying, [0.3], rowWeights)[0].shortfall.effect,
  );
  expect(actual).toBeCloseTo(plain, 8);
});

test('the bias at the median is that of Table 1', () => {
  const random = new Random(1);
  const runs = range(1, 40).map(() => estimateEffects(simulateCompliers(500, random), [0.5], paperRule).effects[0]);
  // Three standard errors of a mean of forty runs.
  expect(Math.abs(mean(runs.map((run) => run.quantile)) - computeTrueQuantileEffect(0.5) + 0.034)).toBeLessThan(0.06);
  expect(Math.abs(mean(runs.map((run) => run.shortfall)) - computeTrueShortfallEffect(0.5) + 0.031)).toBeLessThan(
    0.095,
  );
});

test('series weights, a spline quantile and the mean effect all come near the truth', () => {
  const large = simulateCompliers(12_000, new Random(2));
  const rule = { ...paperRule, method: 'series', degree: 5 } as const;
  const { weights } = computeComplierWeights(large, rule, chooseBandwidths(large, rule));
  const [half, whole] = fitTailEffects(large, [0.5, 1], weights, 'spline');
  expectClose(
    [mean(weights), half.quantile!.effect, half.shortfall.effect, whole.shortfall.effect],
    [2 / 3, computeTrueQuantileEffect(0.5), computeTrueShortfallEffect(0.5), computeTrueShortfallEffect(1)],
    0.1,
  );
});

test('analytic standard errors match the spread of the estimates', () => {
  const random = new Random(3);
  const runs = range(1, 120).map(() => {
    const sample = simulateCompliers(1000, random, true);
    const weights = computeComplierWeights(sample, paperRule, { instrument: null, projection: 0.3 });
    const [fit] = fitTailEffects(sample, [0.5], weights.weights);
    return { fit, errors: computeAnalyticErrors(sample, fit, { ...weights, cells: assignCells(sample) }) };
  });
  for (const measure of ['quantile', 'shortfall'] as const) {
    const deviation = standardDeviation(runs.map(({ fit }) => fit[measure]!.effect));
    // The spread of 120 runs has a relative standard error of 6.5%.
    expect(Math.abs(mean(runs.map(({ errors }) => errors[measure]![1])) / deviation - 1)).toBeLessThan(0.2);
  }
});
