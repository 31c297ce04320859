import { expectClose } from './close.ts';
import { symmetricEigen } from '../../src-main/numerics/linear-algebra/eigen.ts';
import type { LeadingEigen } from '../../src-main/numerics/linear-algebra/lanczos.ts';
import { at, buildMatrix, multiply, transpose, type Matrix } from '../../src-main/numerics/linear-algebra/matrix.ts';

/**
 * The real matrix [Re, −Im; Im, Re] of the leading block of that size. It multiplies as the complex one does, and has
 * each eigenvalue twice.
 */
export function embedAsReal({ real, imaginary }: { real: Matrix; imaginary: Matrix }, size = real.rows) {
  return buildMatrix(2 * size, 2 * size, (i, j) =>
    i < size === j < size ? at(real, i % size, j % size) : (i < size ? -1 : 1) * at(imaginary, i % size, j % size),
  );
}

/** Compares the eigenvalues with those of the dense solver, and checks A v = λ v and that the vectors are orthonormal. */
export function expectLeadingEigenpairs(embedded: Matrix, { values, vectors }: LeadingEigen) {
  const expected = symmetricEigen(embedded, 0).values;
  const scale = expected[0] || 1;
  expectClose(
    values.map((value) => value / scale),
    values.map((_, j) => (expected[2 * j] ?? 0) / scale),
    1e-11,
  );
  if (vectors.rows === 0) return;
  const stacked = { rows: vectors.rows / 2, columns: 2 * vectors.columns, data: vectors.data };
  expectClose(
    multiply(stacked, embedded).data.map((value) => value / scale),
    buildMatrix(stacked.rows, stacked.columns, (j, i) => (at(stacked, j, i) * values[j]) / scale).data,
    1e-11,
  );
  // With each vector v and i·v as rows, real orthonormality is complex orthonormality.
  const size = vectors.columns;
  const pairs = buildMatrix(vectors.rows, 2 * size, (j, i) =>
    j % 2 === 0 ? at(stacked, j / 2, i) : (i < size ? -1 : 1) * at(stacked, (j - 1) / 2, (i + size) % (2 * size)),
  );
  expectClose(
    multiply(pairs, transpose(pairs)).data,
    buildMatrix(pairs.rows, pairs.rows, (i, j) => Number(i === j)).data,
    1e-11,
  );
}
