/**
 * Shared by the analyses that score a competition's predictive distributions. A scoring case is one target at one
 * horizon.
 */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriodCount } from '../../contract/periods.ts';
import { findColumn } from '../../series/frame.ts';
import type { Runner, Task } from '../definition.ts';
import type { CompetitionRecord } from '../competition-record.ts';
import { distinct, horizonList, numericColumnName, option } from '../../contract/options.ts';
import { formatSeriesTitle } from '../series-labels.ts';
import { findCompetitionIndex, requireCompetition } from './competition-inputs.ts';

/** Indices into the record's lists. */
export interface ScoringCase {
  readonly target: number;
  readonly horizon: number;
  readonly benchmark: number;
}

export interface RecordedScoringCase extends ScoringCase {
  readonly record: CompetitionRecord;
}

export const scoringCaseOptions = {
  targets: option(distinct(numericColumnName).min(1).optional(), 'Targets', "Default: all the competition's."),
  horizons: option(horizonList.optional(), 'Horizons', "Default: the competition's shortest, and 4 if it has that."),
  benchmark: option(
    z.string().min(1).optional(),
    'Benchmark',
    "A model's name, or else its type. Default: the competition's.",
  ),
};

/** @throws {AnalysisError} Unless the data are the output of a competition that had what the options name. */
export function readScoringCases(
  data: Frame,
  options: z.infer<z.ZodObject<typeof scoringCaseOptions>>,
): { record: CompetitionRecord; scoringCases: ScoringCase[] } {
  const record = requireCompetition(data);
  const ids = record.models.map(({ id }) => id);
  const benchmark = findCompetitionIndex(ids, options.benchmark ?? ids[record.benchmark], 'benchmark');
  const targets = (options.targets ?? record.targets).map((name) =>
    findCompetitionIndex(record.targets, name, 'targets'),
  );
  const steps = options.horizons ?? record.horizons.filter((horizon, i) => i === 0 || horizon === 4);
  const horizons = steps.map((horizon) => findCompetitionIndex(record.horizons, horizon, 'horizons'));
  return {
    record,
    scoringCases: targets.flatMap((target) => horizons.map((horizon) => ({ target, horizon, benchmark }))),
  };
}

/** Runs one task for each scoring case. */
export function runScoringCases<Prepared, Scores>(
  runner: Runner<Prepared>,
  task: Task<Prepared, ScoringCase, Scores>,
  { record, scoringCases }: { readonly record: CompetitionRecord; readonly scoringCases: readonly ScoringCase[] },
): Promise<(RecordedScoringCase & { readonly scores: Scores })[]> {
  return Promise.all(
    scoringCases.map(async (input) => {
      const scores = await runner.perform(task, { key: `${input.target} ${input.horizon}`, input, stage: 'Scoring' });
      return { ...input, record, scores };
    }),
  );
}

/** @throws {AnalysisError} If no scoring case has a forecast to score. */
export function selectPanelsWithForecasts<Panel>(
  panels: readonly Panel[],
  countForecasts: (panel: Panel) => number,
): Panel[] {
  const kept = panels.filter((panel) => countForecasts(panel) > 0);
  if (kept.length > 0) return kept;
  throw new AnalysisError({
    code: 'too-few-forecasts',
    message: 'No origin has both an outturn and a predictive distribution from every model.',
    remedy: 'Run the competition with more origins, or without the models that have few forecasts.',
  });
}

export function formatScoringCaseTitle({ record, target, horizon }: RecordedScoringCase): string {
  const { frame, targets, horizons } = record;
  return `${formatSeriesTitle(findColumn(frame, targets[target]))}, ${formatPeriodCount(horizons[horizon], frame.frequency)} ahead`;
}

/** A line for each target, at the first horizon. */
export function summariseScoringCases<Panel extends ScoringCase>(
  panels: readonly Panel[],
  formatPanel: (panel: Panel) => string,
): string {
  return panels
    .filter(({ horizon }) => horizon === panels[0].horizon)
    .map(formatPanel)
    .join('\n');
}

export function getScoringCaseOutturns(record: CompetitionRecord, { target, horizon }: ScoringCase): Float64Array {
  return Float64Array.from(record.origins, (row) => record.outturns[target][row + record.horizons[horizon]] ?? NaN);
}

/** The target's name and the horizon, as segments of a table's or chart's id. */
export function getScoringCaseId({ record, target, horizon }: RecordedScoringCase): string {
  return `${record.targets[target]}/horizon-${record.horizons[horizon]}`;
}
