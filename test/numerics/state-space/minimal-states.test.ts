/**
 * Filters that remove redundant states, against `kalmanFilter`, which removes none and is itself tested against the
 * textbook's.
 */
import { afterAll, beforeAll, describe, test } from 'vitest';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  identity,
  sandwich,
  sliceRows,
  transpose,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { ExpectationsSolver } from '../../../src-main/numerics/state-space/rational-expectations.ts';
import { SparseFilter } from '../../../src-main/numerics/state-space/sparse-filter.ts';
import { kalmanFilter, solveLyapunov } from '../../../src-main/numerics/state-space/kalman-filter.ts';
import { range, sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';
import { createRedundantSystem } from './redundant-system.ts';

const [series, periods] = [3, 20];

/** The reference filters the system without its units, with a measurement error of one unit on each series. */
function createExample(seed: number) {
  const random = new Random(seed);
  const tied = createRedundantSystem(random, series);
  const { plain, units, states, shocks } = tied;
  const system = buildMatrix(plain.rows, states, (i, j) => at(plain, i, j));
  const moved = crossProduct(buildMatrix(shocks, plain.rows, (k, i) => at(plain, i, states + k)));
  const errors = buildMatrix(plain.rows, plain.rows, (i, j) => Number(i === j && i >= states));
  const data = buildMatrix(periods, series, () => random.normal());
  const ofStates = buildMatrix(states, states, (i, j) => at(moved, i, j));
  const stationary = add(sandwich(system, solveLyapunov(sliceRows(system, 0, states), ofStates)!), moved);
  const model = { system, noise: add(moved, errors), mean: new Float64Array(series) };
  const jacobianOfUnits = periods * sum(units.slice(states).map(Math.log));
  return {
    ...tied,
    data: buildMatrix(periods, series, (t, j) => units[states + j] * at(data, t, j)),
    variances: units.slice(states).map((unit) => unit ** 2),
    starts: [stationary, crossProduct(transpose(buildMatrix(plain.rows, plain.rows, () => random.normal())))],
    expected: (first = stationary) =>
      kalmanFilter(model, data, { firstCovariance: add(first, errors) }).logLikelihood - jacobianOfUnits,
  };
}

describe.for(availableBuilds)('%s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test("a model's likelihood does not depend on its redundant states or their units", () => {
    for (const { system, states, shocks, data, variances, expected } of range(1, 150).map(createExample)) {
      const size = system.rows;
      const jacobian = buildMatrix(size, size + system.columns, (i, j) =>
        j < size ? Number(i === j) : -at(system, i, j - size),
      );
      const lagged = Int32Array.from(range(0, states - 1));
      const actual = new ExpectationsSolver({ jacobian, lagged, led: new Int32Array() }, series).logLikelihood(1, {
        observed: Int32Array.from(range(states, size - 1)),
        mean: new Float64Array(series),
        shockCovariance: identity(shocks),
        errorCovariance: buildMatrix(series, series, (i, j) => (i === j ? variances[i] : 0)),
        data,
        presample: 0,
        firstVariance: 0,
        overrides: { periods: new Int32Array(0), covariances: identity(0) },
      });
      expectClose(actual as number, expected(), 1e-9);
    }
  });

  test('the sparse filter is exact with redundant states, whether or not the start satisfies their identities', () => {
    for (const { system, units, states, shocks, data, variances, starts, expected } of range(1, 150).map(
      createExample,
    )) {
      const measurements = range(0, series - 1).map((j) => [j] as const);
      const filter = new SparseFilter(
        { states, series, disturbances: shocks, measurements },
        data,
        new Float64Array(data.rows).fill(1),
      );
      filter.system.data.set(buildMatrix(system.rows, states, (i, j) => at(system, i, j)).data);
      filter.loadings.data.set(buildMatrix(system.rows, shocks, (i, j) => at(system, i, states + j)).data);
      filter.variances.set(variances);
      for (const first of starts) {
        const inUnits = buildMatrix(first.rows, first.rows, (i, j) => units[i] * units[j] * at(first, i, j));
        filter.firstCovariance.data.set(inUnits.data);
        expectClose(filter.logLikelihood(0), expected(first), 1e-9);
      }
    }
  });
});
