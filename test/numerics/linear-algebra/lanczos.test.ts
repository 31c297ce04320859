import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { symmetricEigen } from '../../../src-main/numerics/linear-algebra/eigen.ts';
import { createLanczosSolver, type EigenCounts } from '../../../src-main/numerics/linear-algebra/lanczos.ts';
import {
  add,
  addMatrixProduct,
  buildMatrix,
  crossProduct,
  sandwich,
  transpose,
  zeros,
  type Matrix,
} from '../../../src-main/numerics/linear-algebra/matrix.ts';
import { availableBuilds, defaultBuild, selectBuild } from '../../../src-main/numerics/native.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { embedAsReal, expectLeadingEigenpairs } from '../../support/complex-matrices.ts';

const random = new Random(1, 'lanczos test');
const dimension = 61;
const drawNormalMatrix = (rows: number) => buildMatrix(rows, dimension, () => random.normal());

/** B*B for a random complex B with `rank` rows. */
function drawHermitian(rank: number) {
  const [re, im] = [drawNormalMatrix(rank), drawNormalMatrix(rank)];
  const cross = crossProduct(re, im);
  return { real: add(crossProduct(re), crossProduct(im)), imaginary: add(cross, transpose(cross), -1) };
}

const rotation = symmetricEigen(crossProduct(drawNormalMatrix(dimension))).vectors;
const buildWithEigenvalues = (getValue: (i: number) => number) => ({
  real: sandwich(
    rotation,
    buildMatrix(dimension, dimension, (i, j) => (i === j ? getValue(i) : 0)),
  ),
  imaginary: zeros(dimension, dimension),
});

const cases = {
  'full rank': drawHermitian(200),
  'a rank below the count': drawHermitian(3),
  'the zero matrix': buildWithEigenvalues(() => 0),
  'the identity': buildWithEigenvalues(() => 1),
  'two distinct eigenvalues': buildWithEigenvalues((i) => (i < 20 ? 2 : 1)),
  'each of ten eigenvalues repeated': buildWithEigenvalues((i) => 1 + (i % 10)),
  'a close pair': buildWithEigenvalues((i) => (i < 2 ? 1 + i * 1e-6 : 1 / i)),
  'eigenvalues over twelve orders of magnitude': buildWithEigenvalues((i) => (i < 2 ? 1e12 : 1) / (i + 1)),
};

function solve(matrix: { real: Matrix; imaginary: Matrix }, sizes: number[], counts: EigenCounts) {
  const embedded = embedAsReal(matrix);
  const joinParts = ({ rows, data }: Matrix) => ({ rows: rows / 2, columns: 2 * dimension, data });
  let stepCount = 0;
  const results = createLanczosSolver(counts)({
    dimension,
    sizes,
    multiply(vectors, _, products) {
      stepCount++;
      addMatrixProduct(joinParts(vectors), embedded, joinParts(products));
    },
  });
  return { results, stepCount };
}

describe.for(availableBuilds)('%s', (build) => {
  beforeAll(() => selectBuild(build));
  afterAll(() => selectBuild(defaultBuild));

  test.for(Object.entries(cases))('agrees with the dense solver on %s', ([, matrix]) => {
    for (const vectorCount of [0, 4]) {
      const { results } = solve(matrix, [dimension], { valueCount: 6, vectorCount });
      expectLeadingEigenpairs(embedAsReal(matrix), results[0]);
    }
  });

  test('solves leading blocks together, including one smaller than the count', () => {
    const sizes = [1, 4, 45, dimension];
    const { results } = solve(cases['full rank'], sizes, { valueCount: 6, vectorCount: 0 });
    sizes.forEach((size, j) => expectLeadingEigenpairs(embedAsReal(cases['full rank'], size), results[j]));
  });

  test.for(['a rank below the count', 'the identity', 'a close pair'] as const)('stops early on %s', (name) => {
    expect(solve(cases[name], [dimension], { valueCount: 6, vectorCount: 4 }).stepCount).toBeLessThan(40);
  });
});
