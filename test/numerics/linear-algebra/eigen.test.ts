import { EigenvalueDecomposition } from 'ml-matrix';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { symmetricEigen } from '../../../src-main/numerics/linear-algebra/eigen.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  fromRows,
  identity,
  multiply,
  scaleMatrix,
  toRows,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

const random = new Random(1, 'eigen');
const drawNormalMatrix = (rows: number, columns: number) => buildMatrix(rows, columns, () => random.normal());

/** shift · I + sign · B′B for a random B with `rank` rows: `shift` is an eigenvalue n − rank times. */
function drawSymmetric(n: number, rank: number, shift = 0, sign = 1) {
  return add(scaleMatrix(identity(n), shift), crossProduct(drawNormalMatrix(rank, n)), sign);
}

const cases: Record<string, Matrix> = {
  ...Object.fromEntries([1, 2, 3, 8, 37].map((n) => [`order ${n}`, drawSymmetric(n, n, -n)])),
  'zero eigenvalues': drawSymmetric(41, 3),
  'a repeated leading eigenvalue': drawSymmetric(19, 2, 5, -1),
  'the zero matrix': zeros(4, 4),
  'a diagonal matrix with ties': buildMatrix(7, 7, (i, j) => (i === j ? i % 3 : 0)),
  'all ones': buildMatrix(60, 60, () => 1),
  "Wilkinson's close pairs": buildMatrix(21, 21, (i, j) =>
    i === j ? Math.abs(i - 10) : Number(Math.abs(i - j) === 1),
  ),
  'a tridiagonal matrix of mixed signs': buildMatrix(9, 9, (i, j) => (Math.abs(i - j) > 1 ? 0 : Math.cos(i + j))),
};

describe.for(availableBuilds)('%s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test.for(Object.keys(cases))('agrees with ml-matrix on %s', (name) => {
    const a = cases[name];
    const expected = new EigenvalueDecomposition(toRows(a), { assumeSymmetric: true }).realEigenvalues.sort(
      (x, y) => y - x,
    );
    for (const count of [0, Math.min(3, a.rows), a.rows]) {
      const { values, vectors } = symmetricEigen(a, count);
      expectClose(values, expected, 1e-11);
      expectClose(
        multiply(a, vectors).data,
        buildMatrix(a.rows, count, (i, j) => at(vectors, i, j) * values[j]).data,
        1e-11,
      );
      expectClose(crossProduct(vectors).data, identity(count).data, 1e-13);
    }
  });

  test.for([1e-200, 1e200])('neither overflows nor underflows at a scale of %d', (scale) => {
    const { values } = symmetricEigen(buildMatrix(2, 2, (i, j) => scale * (i === j ? 2 : 1)));
    expectClose([values[0] / scale, values[1] / scale], [3, 1], 1e-14);
  });

  test('rejects non-finite, non-square and mismatched arguments', () => {
    expect(() => symmetricEigen(fromRows([[NaN]]))).toThrow(/not finite/);
    expect(() => symmetricEigen(zeros(2, 3))).toThrow(/require a square matrix; this one is 2 × 3/);
    expect(() => symmetricEigen(identity(2), 3)).toThrow(/count/);
  });
});
