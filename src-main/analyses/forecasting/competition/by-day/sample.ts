/** The samples on which a competition by day is scored, and their description. */
import type { Random } from '../../../../numerics/random/random.ts';
import { formatCount } from '../../../../presentation/text.ts';
import { formatRowPeriod } from '../../../../series/frame.ts';
import { formatPeriodRanges } from '../../../extreme-periods.ts';
import { formatWindow } from '../inputs.ts';
import { listScoredOrigins } from '../scoreboard.ts';
import { findConfidenceSet } from '../significance.ts';
import type { ConfidenceSets } from '../summary.ts';
import { formatVintageNote } from '../vintage-notes.ts';
import type { ByDayDesign } from './inputs.ts';
import { filterDayBoards, listDominantOrigins, type DayBoards } from './scoreboards.ts';

export interface ScoredSample {
  readonly design: ByDayDesign;
  readonly boards: DayBoards;
  /** By day; undefined where they were not computed. */
  readonly sets?: readonly ConfidenceSets[];
  /** For part of the sample: the start of its items' ids, and its description in their titles. */
  readonly part?: { readonly id: string; formatTitle(target: number, h: number): string };
}

export interface Samples {
  readonly all: ScoredSample;
  /** By target and horizon: the quarters that make most of the squared error on some day. */
  readonly dominantPeriods: readonly (readonly (readonly number[])[])[];
  /** Undefined if no quarter dominates. */
  readonly withoutDominant?: ScoredSample;
  readonly subperiods: readonly (ScoredSample & { readonly name: string })[];
}

function findDaySets(boards: DayBoards, random: Random): ConfidenceSets[] {
  return boards.map(({ comparisons, design }, day) =>
    comparisons.map((byHorizon) =>
      byHorizon.map((comparison) =>
        design.tableHorizons.includes(comparison.horizon)
          ? findConfidenceSet(comparison, random.split(day))
          : undefined,
      ),
    ),
  );
}

export function listSamples(design: ByDayDesign, boards: DayBoards, random: Random): Samples {
  const { origins, horizons, setup } = design;
  const dominant = listDominantOrigins(boards);
  const dominantPeriods = dominant.map((byHorizon) =>
    byHorizon.map((own, h) => own.map((origin) => setup.frame.periods[origins[origin] + horizons[h]])),
  );
  const remaining = filterDayBoards(boards, (target, h, origin) => !dominant[target][h].includes(origin));
  const formatTitle = (target: number, h: number): string =>
    `without ${formatPeriodRanges(dominantPeriods[target][h], 'quarterly')}`;
  return {
    all: { design, boards, sets: findDaySets(boards, random) },
    dominantPeriods,
    withoutDominant:
      dominant.flat(2).length === 0
        ? undefined
        : {
            design,
            boards: remaining,
            sets: findDaySets(remaining, random),
            part: { id: 'without-dominant-dates/', formatTitle },
          },
    subperiods: design.subperiods.map(({ name, rows }) => ({
      name,
      design,
      boards: filterDayBoards(boards, (_, h, origin) => rows.has(origins[origin] + horizons[h])),
      part: { id: `subperiod/${name}/`, formatTitle: () => name.replace('..', ' to ') },
    })),
  };
}

function describeDays({ days }: ByDayDesign): string {
  return days[0].unit === 'month'
    ? 'Forecasts are made on the 15th of each month.'
    : 'Day 1 is the first day of the quarter.';
}

/** States the quarters that were scored, which can be fewer than those of the design. */
export function describeScoredSample({ design, boards }: ScoredSample, target: number, h: number): string {
  const { setup, origins, horizons, excludedRows } = design;
  const scored =
    boards.map(({ comparisons }) => listScoredOrigins(comparisons[target][h])).find(({ length }) => length > 0) ?? [];
  const formatQuarter = (origin: number): string => formatRowPeriod(setup.frame, origins[origin] + horizons[h]);
  const span =
    scored.length === 0
      ? 'no quarter'
      : `the same ${formatCount(scored.length, 'quarter')}, ${formatQuarter(scored[0])} to ${formatQuarter(scored[scored.length - 1])}`;
  const excluded = [...excludedRows].map((row) => setup.frame.periods[row]);
  const exclusion =
    excluded.length > 0 ? ` The outturns of ${formatPeriodRanges(excluded, 'quarterly')} are excluded.` : '';
  return `${describeDays(design)} All models and days are scored on ${span}, with ${formatWindow(design)}.${exclusion}${formatVintageNote(boards[0].design)}`;
}

/** `current quarter`, `2 quarters ahead`. */
export function formatNowcastHorizon(horizon: number): string {
  return horizon === 0 ? 'current quarter' : `${formatCount(horizon, 'quarter')} ahead`;
}
