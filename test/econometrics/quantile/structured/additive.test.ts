import { expect, test } from 'vitest';
import {
  buildAdditiveBasis,
  evaluateComponent,
  getDefaultBasisSize,
  predictAdditive,
} from '../../../../src-main/econometrics/quantile/structured/additive-basis.ts';
import {
  drawMaxScores,
  refitQuantile,
  selectForQuantile,
  computeShortfallResponse,
} from '../../../../src-main/econometrics/quantile/structured/additive-quantile.ts';
import {
  computeComponentErrors,
  refitShortfall,
} from '../../../../src-main/econometrics/quantile/structured/additive-shortfall.ts';
import { dot, row } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { mean, quantiles, range } from '../../../../src-main/numerics/statistics.ts';
import r from '../../../reference/structured/shortfall.json' with { type: 'json' };
import { expectClose } from '../../../support/close.ts';
import { measureAdditiveFit } from './additive-simulation.ts';

const y = Float64Array.from(r.y);
const predictors = r.x.map((values, j) => ({ name: `x${j}`, columns: [Float64Array.from(values)] }));
const basis = buildAdditiveBasis(predictors, 4);

test('the refits agree with rq, lm and vcovHC on bs', () => {
  const quantile = refitQuantile(basis, y, 0.25, [0, 1]);
  const shortfall = refitShortfall(basis, computeShortfallResponse(y, quantile.fitted, 0.25), [0, 1]);
  const grid = [Float64Array.from(r.additive.grid)];

  expectClose(quantile.fitted, r.additive.quantile, 1e-8);
  expectClose(predictAdditive(basis, shortfall, predictors), r.additive.shortfall, 1e-8);
  expectClose(evaluateComponent(basis, shortfall, 0, grid), r.additive.component, 1e-8);
  expectClose(computeComponentErrors(basis, shortfall, 0, grid), r.additive.errors, 1e-8);
});

test('the basis grows with the fifth root of the rows, and shrinks for few distinct values', () => {
  expect([10, 225, 900, 3125].map(getDefaultBasisSize)).toEqual([2, 3, 4, 5]);
  const columns = [y.map(() => 7), Float64Array.from(r.g), y.map((_, i) => i % 3), y];
  const { groups } = buildAdditiveBasis(
    columns.map((values) => ({ name: '', columns: [values] })),
    4,
  );
  expect(groups.map(({ size }) => size)).toEqual([0, 1, 2, 4]);
});

test('the squared score of one group has the mean m τ(1 − τ)/n', () => {
  const scores = drawMaxScores(buildAdditiveBasis(predictors.slice(0, 1), 4), 0.25, 4000, new Random(1));
  expect(mean(scores.map((score) => score ** 2)) / ((4 * 0.25 * 0.75) / 200)).toBeCloseTo(1, 1);
});

test('the quantile stage first selects where the largest score at the plain quantile meets the penalty', () => {
  const [q] = quantiles(y, [0.25]);
  const signs = y.map((value) => (0.25 - Number(value < q)) / y.length);
  const scores = basis.groups.map(({ start }) =>
    Math.hypot(...range(start, start + 3).map((c) => dot(row(basis.regressors, c), signs))),
  );
  const largest = Math.max(...scores);
  expect(selectForQuantile(basis, y, 0.25, 1.03 * largest)).toEqual([]);
  expect(selectForQuantile(basis, y, 0.25, 0.97 * largest)).toContain(scores.indexOf(largest));
});

test('the paper’s Case 1, with fewer irrelevant predictors, is near its Table 1', () => {
  const runs = range(1, 3).map((seed) => measureAdditiveFit({ n: 900, p: 30, tau: 0.1 }, new Random(seed)));
  for (const { quantile, scad, lasso } of runs) {
    expect([quantile.truePositives, scad.truePositives, lasso.truePositives]).toEqual([3, 3, 3]);
  }
  // Three standard errors of a mean of three runs.
  expect(Math.abs(mean(runs.map(({ quantile }) => quantile.estimation)) - 0.0733)).toBeLessThan(0.018);
  expect(Math.abs(mean(runs.map(({ scad }) => scad.estimation)) - 0.112)).toBeLessThan(0.052);
});
