/** The few outturns, such as those of 2020, that make most of a target's squared error, and the scores without them. */
import { formatPeriod } from '../../../contract/periods.ts';
import { findDominantDates } from '../../../econometrics/evaluation/dominant-dates.ts';
import { filterOrigins, type HorizonComparison, type Scoreboard } from './scoreboard.ts';

export interface Dominance {
  readonly comparison: HorizonComparison;
  /** The periods forecast. */
  readonly periods: readonly number[];
  readonly share: number;
}

export interface Robustness {
  readonly dominances: readonly Dominance[];
  /** The scoreboard in which each comparison omits its own dominant dates. */
  readonly board: Scoreboard;
}

export function computeDominantDateScores(board: Scoreboard): Robustness {
  const { setup, origins } = board.design;
  const found = new Map(
    board.comparisons.flat().map((comparison) => [comparison, findDominantDates(comparison.errors)]),
  );
  const dominances = [...found].flatMap(([comparison, dates]): Dominance[] =>
    dates
      ? [
          {
            comparison,
            share: dates.share,
            periods: dates.indices.map((i) => setup.frame.periods[origins[i] + comparison.horizon]),
          },
        ]
      : [],
  );
  if (dominances.length === 0) return { dominances, board };
  return {
    dominances,
    board: filterOrigins(board, (comparison, origin) => !found.get(comparison)?.indices.includes(origin)),
  };
}

export function listDominances({ dominances }: Robustness, target: number): Dominance[] {
  return dominances.filter(({ comparison }) => comparison.target === target);
}

export function listDominanceValues({ dominances, board }: Robustness): object[] {
  const { targets, frame } = board.design.setup;
  return dominances.map(({ comparison: { target, horizon }, periods, share }) => ({
    target: targets[target].name,
    horizon,
    periods: periods.map((period) => formatPeriod(period, frame.frequency)),
    share,
  }));
}
