import { test } from 'vitest';
import type { ScoredLikelihood } from '../../../src-main/numerics/optimization/maximum-likelihood.ts';
import { findProfileLimits } from '../../../src-main/numerics/optimization/profile-likelihood.ts';
import { expectClose } from '../../support/close.ts';

/** Two independent normal means with unit standard errors, both estimated at 0. */
const likelihood: ScoredLikelihood = (point, scores) => {
  point.forEach((value, i) => scores[i].fill(0).fill(-value, i, i + 1));
  return -(point[0] ** 2 + point[1] ** 2) / 2;
};

function computeInterval(weights: number[], errorRatio: number, lower = -20) {
  const parameter = { start: 0, lower, upper: 20 };
  const maximum = {
    likelihood,
    parameters: [parameter, parameter],
    point: new Float64Array(2),
    value: 0,
    observationCount: 2,
  };
  const hessianError = Math.hypot(...weights);
  const error = {
    gradient: Float64Array.from(weights),
    hessianError,
    standardError: errorRatio * hessianError,
    degreesOfFreedom: 10,
  };
  return findProfileLimits(maximum, error, [error], 0.95).map(([a, b]) => weights[0] * a + weights[1] * b);
}

// R: qt(0.975, 10)
const critical = 2.228139;

test('a quadratic likelihood gives the Wald interval of a difference, with the sandwich standard error', () => {
  const margin = critical * 1.5 * Math.SQRT2;
  expectClose(computeInterval([1, -1], 1.5), [-margin, margin], { absolute: 0, relative: 0.005 });
});

test("an interval ends at the parameter's bound", () => {
  expectClose(computeInterval([1, 0], 1, -1), [-1, critical], { absolute: 0, relative: 0.005 });
});
