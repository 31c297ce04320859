import { afterAll, describe, expect, test } from 'vitest';
import { describeDesign } from '../../../src-main/analyses/quantile/design-notes.ts';
import { buildDesign, mapSampleRows } from '../../../src-main/econometrics/quantile/design.ts';
import { fitExactQuantile } from '../../../src-main/econometrics/quantile/exact.ts';
import {
  checkLoss,
  computeSmoothedLoss,
  smoothingKernels,
  type KernelName,
} from '../../../src-main/econometrics/quantile/kernels.ts';
import { solveByPreprocessing } from '../../../src-main/econometrics/quantile/preprocessing.ts';
import {
  fitSmoothedQuantile,
  minimiseSmoothed,
  solveSmoothed,
} from '../../../src-main/econometrics/quantile/smoothed.ts';
import {
  computeMeanScore,
  computeRegressionResiduals,
  standardise,
} from '../../../src-main/econometrics/quantile/standardise.ts';
import { at, buildMatrix, fromRows, multiplyVector, toRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { orderStatistic, solveByInteriorPoint } from '../../../src-main/numerics/optimization/quantile-kernels.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { data, reference } from './reference.ts';

const kernels = Object.keys(smoothingKernels) as KernelName[];
const weights = Float64Array.from(reference.weights);
afterAll(() => selectBuild(defaultBuild));

describe.each(availableBuilds)('the %s build', (build) => {
  test.each(reference.exact)('agrees with rq at $tau, with and without weights', ({ tau, coefficients, weighted }) => {
    selectBuild(build);
    const fit = fitExactQuantile(data, tau);
    expectClose(fit.coefficients, coefficients, 1e-10);
    expect(fit.residuals.filter((r) => r === 0)).toHaveLength(4);
    expect(fit.unique).toBe(true);
    expectClose(fitExactQuantile({ ...data, weights }, tau).coefficients, weighted, 1e-10);
  });

  test.each(kernels)('agrees with conquer under the %s kernel', (kernel) => {
    selectBuild(build);
    expectClose(
      fitSmoothedQuantile(data, { tau: 0.2, kernel, bandwidth: 0.4 }).coefficients,
      reference.smoothed[kernel],
      1e-6,
    );
  });
});

test.each([[[1, 2, 0]], [[-40, 0, 9]]])('the pilot %j does not change an exact fit', (pilot) => {
  const random = new Random(2);
  const x = buildMatrix(1500, 3, (_, j) => (j === 0 ? 1 : 5 + 3 * random.uniform()));
  const y = new Float64Array(x.rows).map((_, i) => 2 * at(x, i, 1) + random.normal());
  const [expected, actual] = [undefined, Float64Array.from(pilot)].map((each) =>
    fitExactQuantile({ x, y }, 0.05, each),
  );
  expectClose([actual.coefficients, actual.loss], [expected.coefficients, expected.loss], 1e-10);
});

test.each(kernels)('the %s loss, distribution and density are each the integral of the next', (kernel) => {
  const smoothingKernel = smoothingKernels[kernel];
  const differentiate = (f: (v: number) => number, v: number) => (f(v + 1e-6) - f(v - 1e-6)) / 2e-6;
  for (const v of [-1.7, -0.6, 0.2, 3]) {
    expect(differentiate((u) => computeSmoothedLoss(u, { tau: 0.3, kernel, bandwidth: 2 }), v)).toBeCloseTo(
      0.3 - smoothingKernel.cdf(-v / 2),
      7,
    );
    expect(differentiate((u) => smoothingKernel.cdf(u), v)).toBeCloseTo(smoothingKernel.density(v), 7);
  }
  const integrate = (f: (v: number) => number) => sum(range(-3000, 2999).map((i) => f((i + 0.5) / 100))) / 100;
  expect(integrate((v) => v * v * smoothingKernel.density(v))).toBeCloseTo(smoothingKernel.kappa2, 4);
  expect(integrate((v) => v * smoothingKernel.density(v) * smoothingKernel.cdf(v))).toBeCloseTo(
    smoothingKernel.kappa1,
    4,
  );
});

test('a whole-number weight is that many copies of the row', () => {
  const counts = weights.map(Math.round);
  const rows = [...counts].flatMap((count, i) => Array<number>(count).fill(i));
  const copies = {
    x: buildMatrix(rows.length, 4, (i, j) => at(data.x, rows[i], j)),
    y: Float64Array.from(rows, (i) => data.y[i]),
  };
  const settings = { tau: 0.7, bandwidth: 0.5 };
  expectClose(
    fitSmoothedQuantile({ ...data, weights: counts }, settings).coefficients,
    fitSmoothedQuantile(copies, settings).coefficients,
    1e-6,
  );
});

test.each([1e-9, 1e9])('units of %d change nothing', (unit) => {
  const x = buildMatrix(data.x.rows, 4, (i, j) => at(data.x, i, j) * (j === 2 ? unit : 1));
  const other = { x, y: data.y.map((value) => value / unit) };
  for (const fit of [
    (d: typeof data) => fitExactQuantile(d, 0.263),
    (d: typeof data) => fitSmoothedQuantile(d, { tau: 0.263 }),
  ]) {
    expectClose(
      fit(other).residuals.map((r) => r * unit),
      fit(data).residuals,
      1e-7,
    );
  }
});

test.each(kernels)('a tiny %s bandwidth gives the exact fit', (kernel) => {
  const { tau, coefficients } = reference.exact[1];
  expectClose(fitSmoothedQuantile(data, { tau, kernel, bandwidth: 1e-4 }).coefficients, coefficients, 5e-3);
});

test('ties, a perfect fit and a median that is not unique', () => {
  const buildOnes = (count: number) => buildMatrix(count, 1, () => 1);
  const even = fitExactQuantile({ x: buildOnes(4), y: Float64Array.of(1, 2, 4, 9) }, 0.5);
  expect(even.loss).toBeCloseTo(5, 10);
  expect(even.unique).toBe(false);
  expectClose(
    fitExactQuantile({ x: buildOnes(7), y: Float64Array.of(0, 0, 0, 0, 0, 3, 8) }, 0.4).coefficients,
    [0],
    1e-12,
  );
  const line = { x: fromRows(range(1, 9).map((t) => [1, t])), y: Float64Array.from(range(1, 9), (t) => 2 + 3 * t) };
  expectClose(fitExactQuantile(line, 0.2).coefficients, [2, 3], 1e-10);
  expectClose(fitSmoothedQuantile(line, { tau: 0.2 }).coefficients, [2, 3], 1e-5);
});

test.each([0.01, 0.5, 0.9])('preprocessing reaches the loss of the whole problem at %d', (tau) => {
  const random = new Random(3);
  const x = buildMatrix(8000, 5, (i, j) => (j === 0 ? 1 : j === 4 ? Number(i % 900 === 0) : Math.exp(random.normal())));
  const y = new Float64Array(x.rows).map((_, i) => at(x, i, 1) * (1 + random.normal() / random.normal()));
  const problem = standardise({ x, y, weights: y.map(() => random.uniform()) });
  const computeLoss = (solution: ReturnType<typeof solveByInteriorPoint>) =>
    solution
      ? sum(
          computeRegressionResiduals(problem, solution.coefficients).map(
            (r, i) => problem.weights[i] * checkLoss(r, tau),
          ),
        )
      : NaN;
  expect(
    computeLoss(solveByPreprocessing(problem, tau)) /
      computeLoss(solveByInteriorPoint(problem, tau, new Float64Array(5))),
  ).toBeCloseTo(1, 10);
});

describe.each(availableBuilds)('large samples in the %s build', (build) => {
  const random = new Random(4);
  // Heavy-tailed predictors, a rare dummy, one that the pilot's rows all miss, and an odd number of rows and columns.
  const x = buildMatrix(28_603, 7, (i, j) =>
    j === 0 ? 1 : j === 5 ? Number(i % 2500 === 0) : j === 6 ? Number(i % 11 === 3) : Math.exp(random.normal()),
  );
  const y = new Float64Array(x.rows).map(
    (_, i) => at(x, i, 1) + at(x, i, 6) + random.normal() / random.uniform() ** 0.5,
  );
  const rowWeights = y.map(() => random.uniform());

  test.each([
    ['gaussian', 0.9],
    ['triangular', 0.02],
    ['logistic', 0.5],
  ] as const)('the screened %s fit at %d is that of a descent on every row', (kernel, tau) => {
    selectBuild(build);
    const problem = standardise({ x, y, weights: rowWeights });
    const solution = solveSmoothed(problem, { tau, kernel });

    const expected = minimiseSmoothed(problem, solution, { point: new Float64Array(7), scale: 1 }, 1e-10);
    expect(solution.gradientNorm).toBeLessThanOrEqual(1e-9);
    expectClose(solution.point, expected.point, 1e-6);
    const fitted = multiplyVector(problem.x, solution.point);
    const scores = fitted.map(
      (value, i) => smoothingKernels[kernel].cdf((value - problem.y[i]) / solution.bandwidth) - tau,
    );
    expectClose(computeMeanScore(problem, scores), new Float64Array(7), 2e-9);
  });

  test('order statistics are those of a sort, with ties and in any order', () => {
    selectBuild(build);
    const sample = y.slice(0, 5000);
    for (const values of [
      sample,
      sample.toSorted(),
      sample.map(Math.round),
      sample.map((value, i) => (i % 10 ? 0 : value)),
    ]) {
      const shares = [0, 0.01, 0.5, 0.97, 1];
      const sorted = values.toSorted();
      expectClose(
        shares.map((share) => orderStatistic(values, share)),
        shares.map((share) => sorted[Math.max(0, Math.ceil(share * 5000) - 1)]),
        0,
      );
    }
  });
});

test('a first column that starts with 1 but is not constant is not an intercept', () => {
  const x = fromRows([
    [1, 2],
    [1, 5],
    [3, 1],
    [1, 4],
  ]);
  const { hasIntercept, centres, scales } = standardise({ x, y: Float64Array.of(1, 2, 4, 9) });

  expect(hasIntercept).toBe(false);
  expectClose(
    [centres, scales],
    [
      [0, 0],
      [Math.sqrt(12 / 4), Math.sqrt(46 / 4)],
    ],
    1e-15,
  );
});

describe('a design', () => {
  const createColumn = (name: string, values: number[], levels?: string[]) => ({
    name,
    values: Float64Array.from(values),
    levels,
  });
  const frame = {
    frequency: 'undated' as const,
    periods: Int32Array.from(range(1, 7)),
    columns: [
      createColumn('y', [1, 4, 2, NaN, 5, 7, 3]),
      createColumn('a', [1, 2, 4, 8, 3, 9, 5]),
      createColumn('b', [3, 5, 9, 17, 7, 19, 11]),
      createColumn('flat', [2, 2, 2, 5, 2, 2, 2]),
      createColumn('region', [1, 2, 3, 0, 1, 2, 3], ['east', 'north', 'south', 'west']),
    ],
  };

  test('has dummies for the categories in its rows, and counts the rows left out', () => {
    const design = buildDesign(frame, { response: 'y', predictors: ['region', 'a'] });
    expect(design.names).toEqual(['(Intercept)', 'region_south', 'region_west', 'a']);
    expect(toRows(design.x).slice(1, 4)).toEqual([
      [1, 1, 0, 2],
      [1, 0, 1, 4],
      [1, 0, 0, 3],
    ]);
    expect(describeDesign(design)).toBe(
      '6 observations; 1 row left out for missing values of y. The base category is north for region.',
    );
  });

  test('can be standardised in its own memory, which leaves the data alone', () => {
    const before = structuredClone(frame);
    const design = buildDesign(frame, { response: 'y', predictors: ['region', 'a'] });
    const weighted = { ...design, weights: Float64Array.of(0, 1, 2, 1, 3, 1) };
    const copied = standardise(weighted);
    const overwritten = standardise(weighted, { overwrite: true });
    expect(overwritten).toEqual(copied);
    expect(overwritten.x.data.buffer).toBe(design.x.data.buffer);
    expect(frame).toEqual(before);
  });

  test('gives every row of a long sample its own dummies', () => {
    const periods = range(0, 2499);
    const long = createTestFrame({ y: periods.map(Math.sin), a: periods, group: periods.map((t) => t % 3) }, null);
    const design = buildDesign(long, { response: 'y', predictors: ['a', 'group'], categorical: ['group'], from: '11' });
    const values = mapSampleRows(design, (x) => 10 * x[1] + x[2] + 2 * x[3]);
    expect([...values]).toEqual(periods.slice(10).map((t) => 10 * t + (t % 3)));
  });

  test('names the invalid predictor or option in each error', () => {
    const build =
      (predictors: string[], more = {}) =>
      () =>
        buildDesign(frame, { response: 'y', predictors, ...more });
    expect(build(['a', 'region', 'b'])).toThrow('"b" is an exact combination of "a" in');
    expect(build(['a', 'flat'])).toThrow('"flat" is constant');
    expect(build(['a'], { missing: 'refuse' })).toThrow('missing in 1 of 7 rows');
    expect(build(['y'])).toThrow('both the response and a predictor');
    expect(build(['a'], { categorical: ['a'] })).toThrow('needs more than 6 complete rows');
  });
});
