/** Pointwise bands from draws of stacked responses. */
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { isConstant, quantiles, sum } from '../../../numerics/statistics.ts';

export const bandLevels = { lower90: 0.05, lower: 0.16, upper: 0.84, upper90: 0.95 } as const;

/** The estimate and the edges of its 68% and 90% bands. The edges of an unbounded band are NaN. */
export type BandedResponses = Readonly<Record<'irf' | keyof typeof bandLevels, Matrix>>;

/**
 * Where F(x) = (total of the negative weights' sizes + Σ weights of the values ≤ x) / Σ |weights| crosses each level: the
 * first crossing of a level up to one half, and the last of a higher one. With positive weights these are quantiles.
 *
 * For ratios N / D of bootstrap draws, weighted by the sign of D, F(x) is the share of draws with N − x D ≤ 0. The
 * crossings then enclose the Anderson–Rubin set, which is unbounded (NaN) if F starts or ends between the levels.
 */
export function findWeightedQuantiles(
  values: Float64Array,
  weights: Float64Array,
  levels: readonly number[],
): number[] {
  const order = Int32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  const total = sum(weights.map(Math.abs));
  const negative = (total - sum(weights)) / 2;
  const isDegenerate = values[order[0]] === values[order[order.length - 1]];
  return levels.map((level) => {
    const tail = Math.min(level, 1 - level) * total;
    if (negative >= tail && !isDegenerate) return NaN;
    for (let i = 0, cumulative = negative; i < order.length; i++) {
      const index = order[level > 0.5 ? order.length - 1 - i : i];
      cumulative += weights[index];
      if (cumulative >= tail) return values[index];
    }
    return values[order[0]];
  });
}

/** `irf` is the median. */
export function summariseResponses(draws: readonly Matrix[], weights?: Float64Array): BandedResponses {
  const { rows, columns } = draws[0];
  const levels = [0.5, ...Object.values(bandLevels)];
  const summaries = levels.map(() => zeros(rows, columns));
  const isWeighted = weights !== undefined && !isConstant(weights);
  const values = new Float64Array(draws.length);
  for (let cell = 0; cell < rows * columns; cell++) {
    for (let i = 0; i < draws.length; i++) values[i] = draws[i].data[cell];
    const edges = isWeighted ? findWeightedQuantiles(values, weights, levels) : quantiles(values, levels);
    for (let k = 0; k < levels.length; k++) summaries[k].data[cell] = edges[k];
  }
  const [irf, lower90, lower, upper, upper90] = summaries;
  return { irf, lower90, lower, upper, upper90 };
}
