import { inverse, Matrix as Dense } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { computeConditionalForecast } from '../../../src-main/econometrics/dynamics/conditional-forecast.ts';
import { QuantityHistory } from '../../../src-main/econometrics/dynamics/history.ts';
import { computeVarianceShares } from '../../../src-main/econometrics/dynamics/impulse-response.ts';
import { explainChange } from '../../../src-main/econometrics/dynamics/news.ts';
import { ShockSmoother } from '../../../src-main/econometrics/dynamics/shock-smoother.ts';
import type { PeriodMatrices } from '../../../src-main/econometrics/state-space/model.ts';
import type { ObservedModel } from '../../../src-main/econometrics/state-space/observed-model.ts';
import {
  add,
  buildMatrix,
  crossProduct,
  fromRows,
  identity,
  toRows,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { mean, range, variance } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const [stateCount, variableCount, shockCount, periodCount] = [3, 2, 2, 5];
const random = new Random(7);
const drawMatrix = (rows: number, columns: number) => buildMatrix(rows, columns, () => 0.6 * random.normal());
const drawCovariance = (size: number) => crossProduct(drawMatrix(size + 2, size));
const drawPeriod = (): PeriodMatrices => ({
  intercept: random.normals(stateCount + variableCount),
  system: drawMatrix(stateCount + variableCount, stateCount),
  impact: drawMatrix(stateCount + variableCount, shockCount),
  shockCovariance: drawCovariance(shockCount),
});

const usual = drawPeriod();
const overrides = [drawPeriod(), undefined, { shockCovariance: drawCovariance(shockCount) }, drawPeriod()];
const stateSpace = { ...usual, overrides };
const state = { mean: random.normals(stateCount), covariance: drawCovariance(stateCount) };
const model: ObservedModel = {
  stateSpace,
  observed: [0, 1],
  errorCovariance: drawCovariance(variableCount),
  errorOverrides: [undefined, drawCovariance(variableCount)],
  initial: { ...state, openingPeriods: 0, diffuse: zeros(stateCount, 0) },
};
const quantities = [{ variable: 0 }, { variable: 1 }];

const toDense = (matrix: Matrix) => new Dense(toRows(matrix));

/** The stacked variables as means + loadings · z, where z holds the initial state's error and then every shock. */
function stackModel(stateCovariance: Matrix) {
  const width = stateCount + periodCount * shockCount;
  const covariance = Dense.zeros(width, width).setSubMatrix(toDense(stateCovariance), 0, 0);
  const loadings = Dense.zeros(periodCount * variableCount, width);
  const means: number[] = [];
  let [stateMean, stateLoadings] = [Dense.columnVector([...state.mean]), Dense.eye(stateCount, width)];
  for (let t = 0; t < periodCount; t++) {
    const { intercept, system, impact, shockCovariance } = { ...usual, ...overrides[t] };
    const offset = stateCount + t * shockCount;
    covariance.setSubMatrix(toDense(shockCovariance), offset, offset);
    const jointMean = toDense(system)
      .mmul(stateMean)
      .add(Dense.columnVector([...intercept]));
    const joint = toDense(system).mmul(stateLoadings).setSubMatrix(toDense(impact), 0, offset);
    means.push(...jointMean.to1DArray().slice(stateCount));
    loadings.setSubMatrix(joint.subMatrixRow(range(stateCount, joint.rows - 1)), t * variableCount, 0);
    [stateMean, stateLoadings] = [jointMean, joint].map((each) => each.subMatrixRow(range(0, stateCount - 1)));
  }
  return { means, covariance: loadings.mmul(covariance).mmul(loadings.transpose()) };
}

/** The textbook conditional normal of the stacked variables, given the cells of `data` that are not NaN. */
function conditionOnData(data: Matrix, stateCovariance: Matrix, withErrors: boolean) {
  const { means, covariance } = stackModel(stateCovariance);
  const noisy = covariance.clone();
  for (const t of withErrors ? range(0, periodCount - 1) : []) {
    const errors = toDense(model.errorOverrides?.[t] ?? model.errorCovariance);
    noisy.add(Dense.zeros(noisy.rows, noisy.rows).setSubMatrix(errors, t * variableCount, t * variableCount));
  }
  const cells = range(0, means.length - 1).filter((i) => !Number.isNaN(data.data[i]));
  const cross = covariance.subMatrixRow(cells);
  const gain = cross.transpose().mmul(inverse(noisy.selection(cells, cells)));
  const gaps = Dense.columnVector(cells.map((i) => data.data[i] - means[i]));
  return {
    means: gain.mmul(gaps).add(Dense.columnVector(means)).to1DArray(),
    variances: covariance.sub(gain.mmul(cross)).diag(),
  };
}

const earlier = fromRows([
  [1, -2],
  [0.5, NaN],
  [3, 1],
  [NaN, NaN],
  [NaN, NaN],
]);
const later = fromRows([
  [1, -1],
  [0.5, 2],
  [NaN, 1],
  [-1, 0],
  [NaN, NaN],
]);

describe('with every matrix varying over time', () => {
  test('the conditional forecast is the conditional normal', () => {
    const conditions = [
      { variable: 0, horizon: 2, value: 1 },
      { variable: 1, horizon: 4, value: -2 },
    ];
    const path = buildMatrix(
      periodCount,
      variableCount,
      (t, j) => conditions.find((each) => each.horizon === t + 1 && each.variable === j)?.value ?? NaN,
    );
    const expected = conditionOnData(path, zeros(stateCount, stateCount), false);

    const actual = computeConditionalForecast(stateSpace, { mean: state.mean }, periodCount, conditions);

    expectClose(actual.means.data, expected.means, 1e-10);
    expectClose(actual.variances.data, expected.variances, 1e-10);
  });

  test('the smoothed history is the conditional normal, and its contributions add up to it', () => {
    const expected = conditionOnData(later, state.covariance, true);
    const smoother = new ShockSmoother(model, later);
    const history = new QuantityHistory(smoother, quantities);

    const parts = history.decomposeDeviations(smoother.estimateInnovations(), [[0], [1]]);

    expectClose(history.computeLevels().data, expected.means, 1e-10);
    expectClose(smoother.computeVariances(quantities).quantities.data, expected.variances, 1e-10);
    expectClose(parts.reduce((total, part) => add(total, part), history.deterministicPath).data, expected.means, 1e-10);
  });

  test('simulated histories have the conditional mean and variance', () => {
    const drawCount = 4000;
    const expected = conditionOnData(later, state.covariance, true);
    const smoother = new ShockSmoother(model, later);
    const history = new QuantityHistory(smoother, quantities);
    const stream = new Random(1);

    const draws = range(1, drawCount).map(() => history.computeLevels(smoother.drawInnovations(stream)).data);

    expected.variances.forEach((expectedVariance, cell) => {
      const values = draws.map((draw) => draw[cell]);
      expect(Math.abs(mean(values) - expected.means[cell])).toBeLessThan(4 * Math.sqrt(expectedVariance / drawCount));
      expect(Math.abs(variance(values) / expectedVariance - 1)).toBeLessThan(4 * Math.sqrt(2 / drawCount));
    });
  });

  test('revisions, withdrawals and news add up to the change in the conditional mean', () => {
    const [before, after] = [earlier, later].map((data) => conditionOnData(data, state.covariance, true).means);

    const { revisions, withdrawals, news } = explainChange(model, { earlier, later, quantities, periods: periodCount });

    const total = [...revisions, ...news].reduce((sum, part) => add(sum, part), withdrawals);
    expectClose(
      total.data,
      after.map((value, i) => value - before[i]),
      1e-10,
    );
  });
});

test.for([
  { start: 'proper', diffuseCount: 0, firstObservedRow: 0 },
  { start: 'diffuse', diffuseCount: 2, firstObservedRow: 0 },
  { start: 'diffuse and unmeasured before the releases', diffuseCount: 2, firstObservedRow: 24 },
])('the news of many releases equals smoothing the whole sample for each, if the start is $start', (design) => {
  const [rowCount, firstReleaseRow, periods] = [32, 24, 8];
  const stream = new Random(3);
  const persistent = buildMatrix(stateCount + variableCount, stateCount, (i, j) =>
    i < stateCount ? [1, 0.9, 0.5][i] * Number(i === j) : stream.normal(),
  );
  const longModel: ObservedModel = {
    ...model,
    stateSpace: {
      ...usual,
      system: persistent,
      overrides: range(0, rowCount - 1).map((t) => (t % 5 === 0 ? overrides[2] : undefined)),
    },
    errorOverrides: range(0, rowCount - 1).map((t) => model.errorOverrides?.[t % 5]),
    initial: {
      openingPeriods: 0,
      covariance: identity(stateCount),
      diffuse: buildMatrix(stateCount, design.diffuseCount, (i, j) => Number(i === j)),
    },
  };
  const current = buildMatrix(rowCount, 2, (t) => (t >= design.firstObservedRow && t < 30 ? stream.normal() : NaN));
  const previous = { ...current, data: current.data.map((value, i) => (i < 2 * firstReleaseRow ? value : NaN)) };
  const smoother = new ShockSmoother(longModel, current);
  const history = new QuantityHistory(smoother, quantities);

  const { news, surprises } = explainChange(longModel, { earlier: previous, later: current, quantities, periods });

  const expected = range(0, 11).map((release) => {
    const change = zeros(rowCount, 2);
    change.data[2 * firstReleaseRow + release] = surprises[release];
    return history.computeDeviations(smoother.estimateInnovations(change)).data.slice(-2 * periods);
  });
  expectClose(
    news.map(({ data }) => data),
    expected,
    1e-10,
  );
});

test('variance shares weigh each period by its own shocks', () => {
  // A random walk with two unit shocks; the first has variance 9 in period 1.
  const walk = {
    intercept: new Float64Array(2),
    system: fromRows([[1], [1]]),
    impact: buildMatrix(2, 2, () => 1),
    shockCovariance: identity(2),
    overrides: [
      undefined,
      {
        shockCovariance: fromRows([
          [9, 0],
          [0, 1],
        ]),
      },
    ],
  };
  const shares = computeVarianceShares(walk, [1, 2, 5]).map(({ data }) => data[0]);
  expectClose(shares, [1 / 2, 10 / 12, 13 / 18], 1e-14);
});
