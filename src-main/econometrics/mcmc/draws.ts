import { row, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../numerics/linear-algebra/vectors.ts';

export function stackDraws(parts: readonly Matrix[]): Matrix {
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  return { rows, columns: parts[0].columns, data: concatenate(parts.map(({ data }) => data)) };
}

/** At most `count` rows, evenly spaced. */
export function selectSpacedDraws(draws: Matrix, count: number): Float64Array[] {
  const length = Math.min(count, draws.rows);
  return Array.from({ length }, (_, i) => row(draws, Math.floor(((i + 0.5) * draws.rows) / length)));
}
