import { type Table } from '../../../contract/result.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import {
  listModelChoiceValues,
  collectExtremePeriods,
  describeBands,
  listModelFailureValues,
  buildModelsTable,
  requireSomeForecast,
  listModelWindowWarnings,
  type ModelRecord,
} from '../model-notes.ts';
import { listRebasingWarnings } from '../rebasing.ts';
import {
  buildCumulativeGainChart,
  buildCompetitionFanCharts,
  buildHedgehogCharts,
  buildScoreRatioChart,
} from './charts.ts';
import type { CompetitionDesign } from './inputs.ts';
import { listCompetitionFollowUps, listTestRecommendations, buildRecommendationTable } from './follow-ups.ts';
import { buildCompetitionRecord } from './record.ts';
import type { CompetitionRecord } from '../../competition-record.ts';
import { buildScoreboard, filterOrigins, type Outcomes, type Scoreboard } from './scoreboard.ts';
import { findConfidenceSet } from './significance.ts';
import { buildCompetitionSummary, describeDominance, type ConfidenceSets } from './summary.ts';
import { buildConfidenceSetTable, buildPairwiseTable, buildRelativeMsfeTable, buildScoreTable } from './tables.ts';
import {
  buildCompetitionForecastFrame,
  listCompetitionForecastValues,
  listConfidenceSetValues,
  listCompetitionScoreValues,
  listCompetitionTestValues,
} from './values.ts';
import { describeDataVintage, buildCompetitionVintageValues, listCompetitionVintageWarnings } from './vintage-notes.ts';
import { listScoreWarnings } from './warnings.ts';
import { listModelReferences } from '../../../models/registry.ts';
import { type Random } from '../../../numerics/random/random.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues, describeExtremePeriods } from '../../extreme-periods.ts';
import { listExtremePeriodWarnings } from '../period-warnings.ts';
import { computeDominantDateScores, listDominances, listDominanceValues, type Robustness } from './dominant-dates.ts';

function buildModelRecords({ setup, origins }: CompetitionDesign, outcomes: Outcomes): ModelRecord[] {
  return setup.models.map((model, m) => ({
    model,
    windows: outcomes[m].flatMap((outcome, i) =>
      outcome ? [{ origin: formatRowPeriod(setup.frame, origins[i]), outcome }] : [],
    ),
  }));
}

/** The scoreboard with the results that need every origin: robustness, confidence sets and sub-periods. */
interface Assessment {
  readonly board: Scoreboard;
  readonly robustness: Robustness;
  readonly sets: ConfidenceSets;
  readonly setsWithout: ConfidenceSets;
  readonly subperiods: readonly { readonly name: string; readonly board: Scoreboard }[];
}

function computeAssessment(board: Scoreboard, random: Random): Assessment {
  const { origins, subperiods, tableHorizons } = board.design;
  const findSets = ({ comparisons }: Scoreboard): ConfidenceSets =>
    comparisons.map((byHorizon) =>
      byHorizon.map((comparison) =>
        tableHorizons.includes(comparison.horizon) ? findConfidenceSet(comparison, random) : undefined,
      ),
    );
  const robustness = computeDominantDateScores(board);
  const sets = findSets(board);
  return {
    board,
    robustness,
    sets,
    setsWithout: robustness.board === board ? sets : findSets(robustness.board),
    subperiods: subperiods.map(({ name, rows }) => ({
      name,
      board: filterOrigins(board, ({ horizon }, origin) => rows.has(origins[origin] + horizon)),
    })),
  };
}

function buildPartialScoreTables({ robustness, subperiods }: Assessment, target: number): Table[] {
  const variants = subperiods.map(({ name, board }) => ({
    board,
    id: `subperiod/${name}`,
    title: name.replace('..', ' to '),
    note: 'Only the outturns of this sub-period are scored.',
  }));
  if (listDominances(robustness, target).length > 0) {
    const note = `${describeDominance(robustness, target)} Each horizon is scored here without its own such dates.`;
    variants.unshift({
      board: robustness.board,
      id: 'without-dominant-dates',
      title: 'without the dominant dates',
      note,
    });
  }
  return variants.map((variant) => buildScoreTable(variant.board, target, variant));
}

function buildRankingSection(board: Scoreboard, assessment?: Assessment): OutputSection {
  const { targets, models } = board.design.setup;
  return {
    title: 'Who won',
    items: targets.flatMap((_, target) => [
      buildScoreTable(board, target),
      ...(assessment ? buildPartialScoreTables(assessment, target) : []),
      ...(models.length > 1 ? [buildScoreRatioChart(board, target), buildRelativeMsfeTable(board, target)] : []),
    ]),
  };
}

function buildComparisonSections(
  { board, robustness, sets, setsWithout }: Assessment,
  record: CompetitionRecord,
): OutputSection[] {
  const { setup, tableHorizons, options } = board.design;
  if (setup.models.length === 1) return [];
  const targets = [...setup.targets.keys()];
  const charted = tableHorizons.slice(0, 2);
  // The conditional test is valid only on a rolling window.
  const kinds =
    options.window.scheme === 'rolling' ? (['unconditional', 'conditional'] as const) : (['unconditional'] as const);
  const getSetsWithout = (target: number): ConfidenceSets[number] | undefined =>
    listDominances(robustness, target).length > 0 ? setsWithout[target] : undefined;
  return [
    {
      title: 'Is it more than luck?',
      items: [
        ...targets.map((target) =>
          buildConfidenceSetTable(board, target, { all: sets[target], without: getSetsWithout(target) }),
        ),
        buildRecommendationTable(record),
        ...targets.flatMap((target) => kinds.map((kind) => buildPairwiseTable(board, target, kind))),
      ],
    },
    {
      title: 'When it was won',
      items: board.comparisons
        .flat()
        .filter(({ horizon }) => charted.includes(horizon))
        .map((comparison) => buildCumulativeGainChart(board, comparison)),
    },
  ];
}

function buildPartialValues({ robustness, setsWithout, subperiods }: Assessment): object {
  const listScores = (board: Scoreboard): object => ({
    scores: listCompetitionScoreValues(board),
    tests: listCompetitionTestValues(board),
  });
  const { dominances, board } = robustness;
  return {
    dominantDates: listDominanceValues(robustness),
    withoutDominantDates:
      dominances.length > 0
        ? { ...listScores(board), confidenceSets: listConfidenceSetValues(board, setsWithout) }
        : null,
    subperiods: subperiods.map((each) => ({ subperiod: each.name, ...listScores(each.board) })),
  };
}

export function buildCompetitionOutput(design: CompetitionDesign, outcomes: Outcomes, random: Random): AnalysisOutput {
  const records = buildModelRecords(design, outcomes);
  requireSomeForecast(records);
  const board = buildScoreboard(design, outcomes);
  const assessment = computeAssessment(board, random);
  const extremes = collectExtremePeriods(records);
  const { frequency } = design.setup.frame;
  const targets = [...design.setup.targets.keys()];
  const record = buildCompetitionRecord(board, records);
  const rebased = listRebasingWarnings(design.setup, design.origins);
  return {
    summary: [
      ...rebased.map(({ message }) => message),
      buildCompetitionSummary(board, assessment),
      ...describeExtremePeriods(extremes, frequency),
    ].join('\n'),
    values: {
      benchmark: design.setup.models[board.benchmark].id,
      forecasts: listCompetitionForecastValues(board),
      scores: listCompetitionScoreValues(board),
      tests: listCompetitionTestValues(board),
      confidenceSets: listConfidenceSetValues(board, assessment.sets),
      ...buildPartialValues(assessment),
      extremePeriods: buildExtremePeriodValues(extremes, frequency),
      recommendations: listTestRecommendations(record).map(({ model, analysis, reason, nested }) => ({
        model: record.models[model].id,
        analysis,
        reason,
        nested,
      })),
      choices: listModelChoiceValues(records),
      failures: listModelFailureValues(records),
      ...buildCompetitionVintageValues(design),
    },
    sections: [
      buildRankingSection(board, assessment),
      ...buildComparisonSections(assessment, record),
      { title: 'Forecast paths', items: targets.flatMap((target) => buildHedgehogCharts(board, target, extremes)) },
      {
        title: 'Fan charts',
        text: describeBands(design.setup.models),
        items: targets.flatMap((target) => buildCompetitionFanCharts(board, target, extremes)),
      },
      { title: 'Models', items: [buildModelsTable(records), ...buildExtremePeriodTables(extremes, frequency)] },
    ],
    warnings: [
      ...rebased,
      ...listCompetitionVintageWarnings(design),
      ...records.flatMap(listModelWindowWarnings),
      ...listScoreWarnings(board),
      ...listExtremePeriodWarnings(design.setup, extremes),
    ],
    outputs: { forecasts: { ...buildCompetitionForecastFrame(board), record } },
    dataVintage: describeDataVintage(design),
    followUps: listCompetitionFollowUps(board, record),
    references: listModelReferences(design.options.models),
  };
}

/** The interim ranking, from the first `finished` origins, which every model has completed. */
export function buildInterimCompetitionOutput(
  design: CompetitionDesign,
  outcomes: Outcomes,
  finishedCount: number,
): AnalysisOutput {
  const partialDesign = { ...design, origins: design.origins.slice(0, finishedCount) };
  const board = buildScoreboard(partialDesign, outcomes);
  return {
    summary: `So far, ${finishedCount} of ${design.origins.length} origins. ${buildCompetitionSummary(board)}`,
    values: {},
    sections: [buildRankingSection(board)],
  };
}
