/** A one-dimensional proposal with the shape of a density that may be narrow, skewed or bimodal. */
import { countUpTo } from '../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { sum } from '../../numerics/statistics.ts';

export interface GridProposal {
  draw(random: Random): number;
  computeLogDensity(x: number): number;
}

interface GridTarget {
  /** Near the density's peak, and strictly between `min` and `max`. */
  readonly centre: number;
  readonly min: number;
  readonly max: number;
  logDensity(x: number): number;
  /** It gets a share of the mass, which bounds the importance weights. */
  logPrior(x: number): number;
}

/** The cells widen away from the centre. */
const [minWidth, maxWidth, widthGrowth] = [0.01, 0.5, 1.3];
/** The density is not evaluated beyond a cell in which its logarithm is this far below that at the centre. */
const negligibleDrop = 20;
/** A conditional density is narrower than the marginal one, so it is raised to this power. */
const tempering = 0.75;
const priorShare = 0.05;

/** It is uniform within each cell of a grid. */
export function createGridProposal({ centre, min, max, logDensity, logPrior }: GridTarget): GridProposal {
  const peak = logDensity(centre);
  const [below, above] = [min, max].map((limit) => {
    const cells: { start: number; width: number; mass: number; priorMass: number }[] = [];
    for (let from = centre, step = minWidth, value = 0; from !== limit; step = Math.min(maxWidth, step * widthGrowth)) {
      const to = limit < centre ? Math.max(limit, from - step) : Math.min(limit, from + step);
      const [middle, width] = [(from + to) / 2, Math.abs(to - from)];
      value = value > -negligibleDrop ? logDensity(middle) - peak : -Infinity;
      const [mass, priorMass] = [tempering * value, logPrior(middle)].map((each) => width * Math.exp(each));
      cells.push({ start: Math.min(from, to), width, mass, priorMass });
      from = to;
    }
    return cells;
  });
  const cells = [...below.toReversed(), ...above];
  const [total, priorTotal] = [sum(cells.map(({ mass }) => mass)), sum(cells.map(({ priorMass }) => priorMass))];
  const shares = cells.map(
    ({ mass, priorMass }) => ((1 - priorShare) * mass) / total + (priorShare * priorMass) / priorTotal,
  );
  const [starts, cumulative] = [cells.map(({ start }) => start), shares.map((_, i) => sum(shares.slice(0, i)))];
  return {
    draw(random) {
      const { start, width } = cells[countUpTo(cumulative, random.uniform()) - 1];
      return start + width * random.uniform();
    },
    computeLogDensity(x) {
      const index = countUpTo(starts, x) - 1;
      return Math.log(shares[index] / cells[index].width);
    },
  };
}
