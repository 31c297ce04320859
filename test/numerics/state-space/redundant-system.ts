import { at, buildMatrix, multiply } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../src-main/numerics/random/random.ts';
import { range } from '../../../src-main/numerics/statistics.ts';

/**
 * A stable [s(t); x(t)] = system · [s(t−1); e(t)], with many redundancies: states that are sums of others,
 * lags that act only together, a constant variable, a duplicated shock. The variables' `units` span
 * twelve orders of magnitude, so that a small one can be mistaken for rounding error.
 */
export function createRedundantSystem(random: Random, series: number) {
  const draw = (rows: number, columns: number) =>
    buildMatrix(rows, columns, () => random.normal() / Math.sqrt(columns));
  const [states, shocks] = [3 + random.integer(12), 1 + random.integer(6)];
  const [free, acting] = [states - random.integer(3), states - random.integer(3)];
  const [together, onActing, impact] = [draw(acting, states), draw(free + series, acting), draw(free + series, shocks)];
  const [transition, hasDuplicateShock] = [multiply(onActing, together), shocks > 2 && random.uniform() < 0.5];
  const core = buildMatrix(free + series, states + shocks, (i, j) =>
    j < states ? 0.25 * at(transition, i, j) : at(impact, i, hasDuplicateShock && j === states + 1 ? 0 : j - states),
  );
  const constantState = random.uniform() < 0.5 ? 0 : -1;
  const ties = buildMatrix(states + series, free + series, (i, j) => {
    if (i >= states) return Number(j - free === i - states);
    return i === constantState || j >= free ? 0 : random.normal() / Math.sqrt(free);
  });
  const plain = multiply(ties, core);
  const units = range(1, states + series).map(() => 10 ** (12 * random.uniform() - 6));
  const system = buildMatrix(
    plain.rows,
    plain.columns,
    (i, j) => (units[i] * at(plain, i, j)) / (j < states ? units[j] : 1),
  );
  return { system, plain, units, states, shocks };
}
