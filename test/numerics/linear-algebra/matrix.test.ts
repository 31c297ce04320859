import fc from 'fast-check';
import { Matrix as Textbook, solve } from 'ml-matrix';
import { afterEach, describe, expect, test } from 'vitest';
import { cholesky, choleskyLogDeterminant, choleskySolve } from '../../../src-main/numerics/linear-algebra/cholesky.ts';
import { leastSquares } from '../../../src-main/econometrics/regression/least-squares.ts';
import {
  crossProduct,
  fromColumns,
  fromRows,
  multiply,
  toRows,
  transpose,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, bindKernel, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { expectClose } from '../../support/close.ts';

const random = new Random(1);
const drawNormalMatrix = (rows: number, columns: number) => ({ rows, columns, data: random.normals(rows * columns) });

describe.for(availableBuilds)('%s kernels', (build) => {
  afterEach(() => selectBuild(defaultBuild));

  test('products of any shape agree with ml-matrix', () => {
    selectBuild(build);
    const size = fc.integer({ min: 1, max: 21 });
    fc.assert(
      fc.property(size, fc.integer({ min: 1, max: 300 }), size, (rows, inner, columns) => {
        const [a, b] = [drawNormalMatrix(rows, inner), drawNormalMatrix(inner, columns)];
        const expected = new Textbook(toRows(a)).mmul(new Textbook(toRows(b))).to1DArray();
        expectClose(multiply(a, b).data, expected, 1e-12);
        expectClose(crossProduct(transpose(a), b).data, expected, 1e-12);
      }),
    );
  });

  test('a kernel rejects arrays of the wrong type or length', () => {
    selectBuild(build);
    const [product, four] = [bindKernel('addProduct'), new Float64Array(4)];
    expect(() => product(3, 2, 2, 0, four, four, four)).toThrow(/a is too short/);
    expect(() => product(2, 2, 2, 0, new Int32Array(8), four, four)).toThrow(/wrong kind/);
    expect(() => product(-1, 2, 2, 0, four, four, four)).toThrow(/whole number/);
    expect(() => product(2, 2)).toThrow(/missing/);
  });
});

test('the Cholesky factor solves and gives the determinant, and is undefined for a singular matrix', () => {
  const factor = cholesky(
    fromRows([
      [4, 2],
      [2, 10],
    ]),
  )!;
  expectClose(factor.data, [2, 0, 1, 3], 1e-15);
  expectClose(choleskySolve(factor).data, [10 / 36, -2 / 36, -2 / 36, 4 / 36], 1e-15);
  expectClose(choleskyLogDeterminant(factor), Math.log(36), 1e-15);
  expect(
    cholesky(
      fromRows([
        [0.1, 0.3],
        [0.3, 0.9],
      ]),
    ),
  ).toBeUndefined();
});

test('least squares agrees with ml-matrix', () => {
  const [x, y] = [drawNormalMatrix(50, 6), drawNormalMatrix(50, 2)];
  expectClose(
    leastSquares(x, y).coefficients.data,
    solve(new Textbook(toRows(x)), new Textbook(toRows(y))).to1DArray(),
    1e-12,
  );
});

test("least squares recovers Wampler's ill-conditioned polynomial, and names a collinear regressor", () => {
  const powers = [0, 1, 2, 3, 4, 5].map((power) => Array.from({ length: 21 }, (_, x) => x ** power));
  const y = fromColumns([powers[0].map((_, x) => powers.reduce((total, column) => total + column[x], 0))]);
  expectClose(leastSquares(fromColumns(powers), y).coefficients.data, [1, 1, 1, 1, 1, 1], 1e-8);
  expect(() =>
    leastSquares(fromColumns([powers[0], powers[1], powers[1].map((x) => 3 - x)]), y, ['c', 'x', 'twin']),
  ).toThrow(/twin/);
});
