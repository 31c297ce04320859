/**
 * A scoreboard for each day of the quarter. Each has one forecast of each quarter, so no test pools the days. Its
 * horizons count from the last published quarter, which tells the tests how far the errors overlap.
 */
import { findDominantDates } from '../../../../econometrics/evaluation/dominant-dates.ts';
import type { Outcome } from '../../../definition.ts';
import type { WindowOutput } from '../../window-task.ts';
import type { CompetitionDesign } from '../inputs.ts';
import { buildScoreboard, filterOrigins, listScoredOrigins, type Outcomes, type Scoreboard } from '../scoreboard.ts';
import type { ByDayDesign, DayWindow } from './inputs.ts';

/** By day of the quarter. An index into their horizons or origins is also one into the design's. */
export type DayBoards = readonly Scoreboard[];

function createDayDesign({ days, horizons, ...design }: ByDayDesign, dayIndex: number): CompetitionDesign {
  const { lag } = days[dayIndex];
  return {
    ...design,
    setup: { ...design.setup, horizons: horizons.map((horizon) => horizon + lag) },
    origins: design.origins.map((row) => row - lag),
    tableHorizons: design.tableHorizons.map((horizon) => horizon + lag),
    fanOrigin: 0,
  };
}

/** The outcome with a prediction for each of the design's horizons; NaN for a quarter that was already published. */
export function selectHorizons(
  { setup, horizons }: ByDayDesign,
  { quarter, end }: DayWindow,
  outcome: Outcome<WindowOutput>,
): Outcome<WindowOutput> {
  if (!outcome.ok) return outcome;
  const { scored, ...output } = outcome.output;
  const lag = quarter - setup.frame.periods[end - 1];
  const predictions = (scored ?? output.predictions).map((byStep) =>
    horizons.map((horizon) => byStep[horizon + lag - 1] ?? { point: NaN }),
  );
  return { ok: true, output: { ...output, predictions } };
}

/** Every day's scoreboard on the same origins. `h` and `origin` are indices into the design's lists. */
export function filterDayBoards(
  boards: DayBoards,
  isKept: (target: number, h: number, origin: number) => boolean,
): DayBoards {
  return boards.map((board) =>
    filterOrigins(board, ({ target, horizon }, origin) =>
      isKept(target, board.design.setup.horizons.indexOf(horizon), origin),
    ),
  );
}

/**
 * All days are scored on the same quarters, and against the same benchmark, so that they can be compared.
 * @param outcomes By model and by window, from `selectHorizons`.
 */
export function buildDayBoards(design: ByDayDesign, outcomes: Outcomes): DayBoards {
  const firstQuarter = design.setup.frame.periods[design.origins[0]];
  const boards = design.days.map((_, dayIndex) => {
    const byOrigin = outcomes.map((own) => {
      const dayOutcomes: Outcomes[number][number][] = [];
      design.windows.forEach((window, i) => {
        if (window.dayIndex === dayIndex) dayOutcomes[window.quarter - firstQuarter] = own[i];
      });
      return dayOutcomes;
    });
    return buildScoreboard(createDayDesign(design, dayIndex), byOrigin);
  });
  const scoredOrigins = design.setup.targets.map((_, target) =>
    design.horizons.map((_, h) =>
      boards
        .map(({ comparisons }) => new Set(listScoredOrigins(comparisons[target][h])))
        .filter(({ size }) => size > 0),
    ),
  );
  const { benchmark } = boards.find((board) => board.benchmark === design.benchmark) ?? boards[0];
  return filterDayBoards(boards, (target, h, origin) => scoredOrigins[target][h].every((set) => set.has(origin))).map(
    (board) => ({ ...board, benchmark }),
  );
}

/** By target and horizon: the origins whose errors make most of the squared error on some day, ascending. */
export function listDominantOrigins(boards: DayBoards): number[][][] {
  return boards[0].comparisons.map((byHorizon, target) =>
    byHorizon.map((_, h) => {
      const origins = boards.flatMap(
        ({ comparisons }) => findDominantDates(comparisons[target][h].errors)?.indices ?? [],
      );
      return [...new Set(origins)].sort((a, b) => a - b);
    }),
  );
}
