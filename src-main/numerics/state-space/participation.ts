/** Which variables and equations of a rational-expectations system produce one of its roots. */
import { LuDecomposition, Matrix as DenseMatrix } from 'ml-matrix';
import { at } from '../linear-algebra/matrix.ts';
import type { ExpectationsSystem, Root } from './rational-expectations.ts';

export interface Participation {
  /** Shares, which sum to one. */
  readonly variables: Float64Array;
  readonly equations: Float64Array;
  /** The share that acts through leads, as against lags. */
  readonly forward: number;
}

/** The moduli of the complex null vector, by inverse iteration on [Re −Im; Im Re]. */
function computeNullVector(matrix: DenseMatrix): number[] | undefined {
  const factors = new LuDecomposition(matrix);
  if (factors.isSingular()) return undefined;
  const size = matrix.rows / 2;
  const start = DenseMatrix.columnVector(Array.from({ length: 2 * size }, (_, i) => 2 + Math.sin(i)));
  const vector = factors.solve(start);
  return Array.from({ length: size }, (_, i) => Math.hypot(vector.get(i, 0), vector.get(size + i, 0)));
}

/**
 * With v and w the right and left null vectors of A₋/λ + A₀ + λA₊, the lag of variable j in equation i takes part by
 * |wᵢ A₋ᵢⱼ vⱼ / λ|, and its lead by |wᵢ A₊ᵢⱼ vⱼ λ|: the root's sensitivity to that coefficient. Unlike v alone, this
 * does not depend on units, and leaves out the variables that do not feed back into the root. Undefined for a zero or
 * infinite root.
 */
export function computeParticipation(
  root: Root,
  { jacobian, lagged, led }: ExpectationsSystem,
): Participation | undefined {
  if (!(root.modulus > 1e-8 && root.modulus < 1e8)) return undefined;
  const size = jacobian.rows;
  // Just off the root, so that the matrix can be factorised.
  const [modulus, angle] = [root.modulus * (1 + 1e-9), Math.atan2(root.imaginary, root.real)];
  const columns = [
    ...Array.from({ length: size }, (_, variable) => ({ variable, power: 0 })),
    ...Array.from(lagged, (variable) => ({ variable, power: -1 })),
    ...Array.from(led, (variable) => ({ variable, power: 1 })),
  ];
  const terms = columns.flatMap(({ variable, power }, column) =>
    Array.from({ length: size }, (_, i) => ({
      i,
      j: variable,
      power,
      value: at(jacobian, i, column) * modulus ** power,
    })).filter(({ value }) => value !== 0),
  );
  const matrix = DenseMatrix.zeros(2 * size, 2 * size);
  const add = (i: number, j: number, value: number): unknown => matrix.set(i, j, matrix.get(i, j) + value);
  for (const { i, j, power, value } of terms) {
    const [real, imaginary] = [value * Math.cos(power * angle), value * Math.sin(power * angle)];
    add(i, j, real);
    add(size + i, size + j, real);
    add(size + i, j, imaginary);
    add(i, size + j, -imaginary);
  }
  const [right, left] = [computeNullVector(matrix), computeNullVector(matrix.transpose())];
  if (!right || !left) return undefined;
  const parts = terms.map(({ i, j, power, value }) => Math.abs(power * left[i] * value * right[j]));
  const total = parts.reduce((sum, part) => sum + part, 0);
  if (!(total > 0 && total < Infinity)) return undefined;
  const shares = { variables: new Float64Array(size), equations: new Float64Array(size), forward: 0 };
  terms.forEach(({ i, j, power }, k) => {
    shares.variables[j] += parts[k] / total;
    shares.equations[i] += parts[k] / total;
    if (power > 0) shares.forward += parts[k] / total;
  });
  return shares;
}
