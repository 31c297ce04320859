/** Narrative restrictions on contributions, and their importance weight (Antolín-Díaz and Rubio-Ramírez 2018). */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { ContributionRestriction, RestrictionSet } from './restrictions.ts';

/**
 * @param responses Stacked, to all m shocks.
 * @param shocks Element (t − `firstRow`) · m + j is shock j in row t.
 */
export function meetsContribution(
  restriction: ContributionRestriction,
  { columns: m, data: responses }: Matrix,
  shocks: Float64Array,
  firstRow: number,
): boolean {
  const { kind, shock, series, lastRow } = restriction;
  let own = 0;
  let others = 0;
  for (let j = 0; j < m; j++) {
    let total = 0;
    for (let t = restriction.firstRow; t <= lastRow; t++)
      total += responses[((lastRow - t) * m + series) * m + j] * shocks[(t - firstRow) * m + j];
    if (j === shock) own = Math.abs(total);
    else others = kind === 'largest' ? Math.max(others, Math.abs(total)) : others + Math.abs(total);
  }
  return own > others;
}

/** Restrictions whose periods overlap. Different episodes involve independent shocks. */
export interface Episode {
  readonly firstRow: number;
  lastRow: number;
  readonly restrictions: ContributionRestriction[];
}

export function groupIntoEpisodes(restrictions: readonly ContributionRestriction[]): Episode[] {
  const episodes: Episode[] = [];
  for (const restriction of restrictions.toSorted((a, b) => a.firstRow - b.firstRow)) {
    const { firstRow, lastRow } = restriction;
    const previous = episodes.at(-1);
    if (previous && firstRow <= previous.lastRow) {
      previous.lastRow = Math.max(previous.lastRow, lastRow);
      previous.restrictions.push(restriction);
    } else episodes.push({ firstRow, lastRow, restrictions: [restriction] });
  }
  return episodes;
}

const requiredSuccesses = 25;
const maxTrials = 25_000;

/**
 * 1 / ω, where ω is the probability that random shocks meet the episode's restrictions. The number of trials per success
 * estimates it without bias. Restricted signs are imposed, since their probability is the same for every draw.
 * @param scales The relative standard deviation of the shocks in each row.
 */
export function estimateEpisodeWeight(
  { firstRow, lastRow, restrictions }: Episode,
  { shockSigns, scales }: Pick<RestrictionSet, 'shockSigns'> & { readonly scales: Float64Array },
  responses: Matrix,
  random: Random,
): number {
  const m = responses.columns;
  const shocks = new Float64Array((lastRow - firstRow + 1) * m);
  const signs = new Int8Array(shocks.length);
  for (const { row, shock, sign } of shockSigns)
    if (row >= firstRow && row <= lastRow) signs[(row - firstRow) * m + shock] = sign;
  const isMet = (restriction: ContributionRestriction): boolean =>
    meetsContribution(restriction, responses, shocks, firstRow);
  let trials = 0;
  let successes = 0;
  for (; successes < requiredSuccesses && trials < maxTrials; trials++) {
    for (let i = 0; i < shocks.length; i++) {
      const value = scales[firstRow + Math.floor(i / m)] * random.normal();
      shocks[i] = signs[i] === 0 ? value : signs[i] * Math.abs(value);
    }
    if (restrictions.every(isMet)) successes++;
  }
  return trials / Math.max(1, successes);
}
