import { afterAll, expect, test } from 'vitest';
import {
  choleskyLogDeterminant,
  requireCholesky,
  solveLower,
} from '../../src-main/numerics/linear-algebra/cholesky.ts';
import {
  buildMatrix,
  concatenateMatrixColumns,
  at,
  dot,
  column,
  columnMatrix,
  fromRows,
  transpose,
} from '../../src-main/numerics/linear-algebra/matrix.ts';
import {
  computeWeightedGram,
  factoriseInPlace,
  solveUpperInPlace,
} from '../../src-main/numerics/linear-algebra/triangular.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../src-main/numerics/native.ts';
import { drawNormalMatrix } from '../../src-main/numerics/random/normal-matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { mean } from '../../src-main/numerics/statistics.ts';
import { advancePaths } from '../../src-main/econometrics/var/parameters.ts';
import { expectClose } from '../support/close.ts';

afterAll(() => selectBuild(defaultBuild));

test.for(availableBuilds)('the %s kernels agree with the textbook loops', (build) => {
  selectBuild(build);
  const random = new Random(1);
  for (const size of [1, 5, 12, 31]) {
    const [x, b] = [drawNormalMatrix(70, size, random), drawNormalMatrix(size, 7, random)];
    const weights = random.normals(70).map(Math.exp);
    const weighted = buildMatrix(70, size, (t, j) => weights[t] * at(x, t, j));
    const gram = buildMatrix(size, size, (i, j) => dot(column(x, i), column(weighted, j)));
    expectClose(computeWeightedGram(x, weights).data, gram.data, 1e-12);

    const [lower, augmented] = [requireCholesky(gram, 'Gram matrix'), concatenateMatrixColumns(gram, b)];
    expectClose(factoriseInPlace(augmented), choleskyLogDeterminant(lower), 1e-12);
    expectClose(augmented.data, concatenateMatrixColumns(transpose(lower), solveLower(lower, b)).data, 1e-11);
    for (const transposed of [false, true]) {
      const solution = solveUpperInPlace(augmented, { ...b, data: b.data.slice() }, transposed);
      expectClose(solution.data, solveLower(lower, b, !transposed).data, 1e-11);
    }
  }
  expect(
    factoriseInPlace(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toBeNaN();

  const fibonacci = Float64Array.of(0, 0, 0, 0, 1, 1);
  advancePaths(fromRows([[9], [1], [1]]), columnMatrix(fibonacci), 4, 4);
  expect([...fibonacci]).toEqual([8, 5, 3, 2, 1, 1]);

  // The lags of the first two periods reach beyond the last row.
  for (const [seriesCount, pathCount] of [1, 2, 4, 7, 21, 41, 83].flatMap((count) => [
    [count, 1],
    [count, 5],
  ])) {
    const coefficients = drawNormalMatrix(1 + 3 * seriesCount, seriesCount, random);
    const paths = drawNormalMatrix(5 * seriesCount, pathCount, random);
    const expected = paths.data.slice();
    for (let index = 4 * seriesCount - 1; index >= 0; index--) {
      const firstLag = index - (index % seriesCount) + seriesCount;
      for (let j = 0; j < Math.min(3 * seriesCount, paths.rows - firstLag); j++)
        for (let path = 0; path < pathCount; path++)
          expected[index * pathCount + path] +=
            at(coefficients, 1 + j, index % seriesCount) * expected[(firstLag + j) * pathCount + path];
    }
    advancePaths(coefficients, paths, 4 * seriesCount, 4);
    expectClose(paths.data, expected, { absolute: 1e-8 });
  }

  // Four standard errors of each moment of 100,000 standard normals.
  const { data } = drawNormalMatrix(100, 1000, random);
  expectClose(
    [1, 2].map((power) => mean(data.map((value) => value ** power))),
    [0, 1],
    0.018,
  );
  expectClose(mean(data.map((value) => value ** 4)), 3, { absolute: 0.13 });
});
