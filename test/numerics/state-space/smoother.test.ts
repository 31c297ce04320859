import { inverse, Matrix as Dense } from 'ml-matrix';
import { afterAll, describe, expect, test } from 'vitest';
import {
  buildMatrix,
  crossProduct,
  fromRows,
  multiplyVector,
  row,
  sliceColumns,
  toRows,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { Smoother, type Regime } from '../../../src-main/numerics/state-space/smoother.ts';
import { range } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const toDense = (matrix: Matrix) => new Dense(toRows(matrix));

/** The noise has rank `shocks`, and the start is singular. Scattered values are missing, and so is one whole period. */
function createExample(states: number, series: number, shocks: number, periods: number, changedPeriods: number[] = []) {
  const random = new Random(states);
  const size = states + series;
  const drawCovariance = (rank: number) => crossProduct(buildMatrix(rank, size, () => random.normal()));
  const drawRegime = (): Regime => ({
    system: buildMatrix(size, states, () => (random.uniform() - 0.5) / Math.sqrt(states)),
    noise: drawCovariance(shocks),
  });
  const usual = drawRegime();
  const isMissing = (t: number, j: number) => t === 3 || ((t < 6 || t === periods - 2) && (t + j) % 3 === 0);
  return {
    regimes: range(0, periods - 1).map((t) => (changedPeriods.includes(t) ? drawRegime() : usual)),
    data: buildMatrix(periods, series, (t, j) => (isMissing(t, j) ? NaN : random.normal())),
    firstCovariance: drawCovariance(size - 1),
  };
}

/** Stacks all the disturbances w and the path x = A w, and conditions their joint normal on the data. */
function conditionJointNormal({ regimes, data, firstCovariance }: ReturnType<typeof createExample>) {
  const { rows: size, columns: states } = regimes[0].system;
  const length = data.rows * size;
  const [loading, variance] = [Dense.zeros(length, length), Dense.zeros(length, length)];
  regimes.forEach(({ noise }, start) => {
    variance.setSubMatrix(toDense(start > 0 ? noise : firstCovariance), start * size, start * size);
    for (let t = start, product = Dense.eye(size); t < data.rows; t++) {
      if (t > start) product = Dense.zeros(size, size).setSubMatrix(toDense(regimes[t].system), 0, 0).mmul(product);
      loading.setSubMatrix(product, t * size, start * size);
    }
  });
  const cells = range(0, data.data.length - 1).filter((i) => !Number.isNaN(data.data[i]));
  const observed = loading.subMatrixRow(
    cells.map((i) => Math.floor(i / data.columns) * size + states + (i % data.columns)),
  );
  const cross = observed.mmul(variance);
  const gain = cross.transpose().mmul(inverse(cross.mmul(observed.transpose())));
  const covariance = variance.sub(gain.mmul(cross));
  return {
    means: gain.mmul(Dense.columnVector(cells.map((i) => data.data[i]))),
    covariance,
    pathCovariance: loading.mmul(covariance).mmul(loading.transpose()),
  };
}

const cases = [
  { name: 'singular noise', ...createExample(6, 2, 3, 8) },
  { name: 'more series than states', ...createExample(2, 5, 7, 8) },
  { name: 'a gap after the gains have converged', ...createExample(1, 2, 3, 40) },
  { name: 'time-varying matrices', ...createExample(5, 3, 4, 8, [1, 4, 5]) },
  { name: 'a change of matrices after the gains have converged', ...createExample(1, 2, 3, 40, [30]) },
].map((example) => ({ ...example, expected: conditionJointNormal(example) }));

afterAll(() => selectBuild(defaultBuild));

describe.each(availableBuilds)('the %s build', (build) => {
  test.each(cases)('agrees with the joint normal, with $name', ({ regimes, data, firstCovariance, expected }) => {
    selectBuild(build);
    const smoother = Smoother.create(regimes, data, firstCovariance)!;
    const { rows: size, columns: states } = regimes[0].system;
    const getStateCovariance = (t: number) => {
      const rows = range(t * size, t * size + states - 1);
      return expected.pathCovariance.selection(rows, rows).to1DArray();
    };

    const { scores } = smoother.computeScores(data);
    const means = regimes.flatMap(({ noise }, t) => [
      ...multiplyVector(t > 0 ? noise : firstCovariance, row(scores, t)),
    ]);
    expectClose(means, expected.means.to1DArray(), 1e-9);
    expectClose(smoother.lastCovariance.data, getStateCovariance(data.rows - 1), 1e-9);

    // The outputs are x(t), and then w(t).
    const equations = regimes.map(({ system, noise }, t) => {
      const covariance = t > 0 ? noise : firstCovariance;
      const variances = toDense(covariance).diag();
      return {
        loading: system,
        noiseCovariance: fromRows([...toRows(covariance), ...toRows(covariance)]),
        variances: Float64Array.from([...variances, ...variances]),
      };
    });
    const variances = smoother.computeOutputVariances(equations, zeros(states, states));
    expectClose(sliceColumns(variances, 0, size).data, expected.pathCovariance.diag(), 1e-9);
    expectClose(sliceColumns(variances, size).data, expected.covariance.diag(), 1e-9);
    const observedVariances = sliceColumns(variances, states, size).data.filter((_, i) => !Number.isNaN(data.data[i]));
    expect(new Set(observedVariances)).toEqual(new Set([0]));
  });

  test('there is no smoother for dependent series', () => {
    selectBuild(build);
    const { regimes, data } = createExample(3, 3, 1, 8);
    expect(Smoother.create(regimes, data, regimes[0].noise)).toBeUndefined();
  });
});
