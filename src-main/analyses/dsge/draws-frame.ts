import type { Frame } from '../../contract/data.ts';
import { column, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { range } from '../../numerics/statistics.ts';
import type { ChainsRecord } from './dsge-estimate/chains-record.ts';

/** The column name `chain number` contains a space, so that it cannot collide with a parameter's name. */
export function buildDrawsFrame(
  names: readonly string[],
  pooled: Matrix,
  perChain: number,
  record?: ChainsRecord,
): Frame {
  const periods = Int32Array.from(range(1, pooled.rows));
  const chain = { name: 'chain number', values: Float64Array.from(periods, (draw) => Math.ceil(draw / perChain)) };
  return {
    frequency: 'undated',
    periods,
    columns: [chain, ...names.map((name, j) => ({ name, values: column(pooled, j) }))],
    ...(record && { record }),
  };
}
