import { formatPeriod } from '../../../../contract/periods.ts';
import type { FollowUp } from '../../../../contract/result.ts';
import { listModelReferences } from '../../../../models/registry.ts';
import type { Random } from '../../../../numerics/random/random.ts';
import type { AnalysisOutput, OutputSection } from '../../../definition.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues } from '../../../extreme-periods.ts';
import { listPseudoRealTimeWarnings } from '../../../pseudo-real-time.ts';
import { listVisibleSeries, type MixedSetup } from '../../mixed-setup.ts';
import {
  buildModelsTable,
  collectExtremePeriods,
  listModelChoiceValues,
  listModelFailureValues,
  listModelWindowWarnings,
  requireSomeForecast,
  type ModelRecord,
} from '../../model-notes.ts';
import { listExtremePeriodWarnings } from '../../period-warnings.ts';
import { listRebasingWarnings } from '../../rebasing.ts';
import { buildCompetitionRecord } from '../record.ts';
import type { Outcomes } from '../scoreboard.ts';
import { buildCompetitionForecastFrame } from '../values.ts';
import { describeDataVintage } from '../vintage-notes.ts';
import { buildAccuracyChart, buildLastDayCharts } from './charts.ts';
import { formatDayOfQuarter, type ByDayDesign, type DayOfQuarter } from './inputs.ts';
import { listSamples, type Samples, type ScoredSample } from './sample.ts';
import { buildDayBoards } from './scoreboards.ts';
import { buildByDaySummary } from './summary.ts';
import { buildDayConfidenceSetTable, buildDayScoreTable } from './tables.ts';
import { buildByDayValues } from './values.ts';
import { listDayScoreWarnings } from './warnings.ts';

const accuracyTitle = 'Accuracy through the quarter';

function getOutputName({ unit, number }: DayOfQuarter): string {
  return `${unit}-${number}`;
}

function buildSections({ all, withoutDominant, dominantPeriods, subperiods }: Samples): OutputSection[] {
  const { setup, horizons, tableHorizons } = all.design;
  const targets = [...setup.targets.keys()];
  const panels = targets.flatMap((target) =>
    tableHorizons.map((horizon) => {
      const h = horizons.indexOf(horizon);
      const samples = withoutDominant && dominantPeriods[target][h].length > 0 ? [all, withoutDominant] : [all];
      return { target, h, samples };
    }),
  );
  const buildScoreItems = ({ target, h, samples }: (typeof panels)[number]): OutputSection['items'] => [
    ...samples.flatMap((sample) => [
      ...(h === 0 ? [buildAccuracyChart(sample, target, h)] : []),
      buildDayScoreTable(sample, target, h),
    ]),
    ...subperiods.map((sample) => buildDayScoreTable(sample, target, h)),
  ];
  const sections = [
    { title: accuracyTitle, items: panels.filter(({ h }) => h === 0).flatMap(buildScoreItems) },
    { title: 'Later quarters', items: panels.filter(({ h }) => h > 0).flatMap(buildScoreItems) },
    {
      title: 'Is it more than luck?',
      items:
        setup.models.length === 1
          ? []
          : panels.map(({ samples, target, h }) => buildDayConfidenceSetTable(samples, target, h)),
    },
    { title: 'Quarter by quarter', items: targets.flatMap((target) => buildLastDayCharts(all, target)) },
  ];
  return sections.filter(({ items }) => items.length > 0);
}

/** Analyses of the last day's forecasts that estimate no model again. */
function listFollowUps({ design, boards }: ScoredSample): FollowUp[] {
  const [day, board] = [design.days[boards.length - 1], boards[boards.length - 1]];
  const [data, when] = [[`run:this/${getOutputName(day)}`], formatDayOfQuarter(day).toLowerCase()];
  const { models, targets } = design.setup;
  const hasBands = models.some((_, model) =>
    design.origins.some((_, origin) => board.getPrediction(model, origin, 0, 0)?.distribution),
  );
  const fluctuationTests = targets.flatMap(({ name }, target): FollowUp[] => {
    const [{ scores, horizon }] = board.comparisons[target];
    const [rival] = [...models.keys()]
      .filter((model) => model !== board.benchmark && scores[model] !== undefined)
      .sort((a, b) => (scores[a] ?? 0) - (scores[b] ?? 0));
    if (rival === undefined || design.options.score !== 'rmse') return [];
    const forecasts = [models[board.benchmark].id, models[rival].id];
    const options = { actual: name, forecasts, horizon, inference: design.options.inference };
    return [
      { title: `Did the winner change over time? (${name}, ${when})`, analysis: 'fluctuation-test', data, options },
    ];
  });
  return [
    ...fluctuationTests,
    ...(hasBands
      ? [{ title: `Were the bands of ${when} right?`, analysis: 'density-evaluation', data, options: {} }]
      : []),
  ];
}

/** @param outcomes By model and by window, from `selectHorizons`. */
export function buildByDayOutput(design: ByDayDesign, outcomes: Outcomes, random: Random): AnalysisOutput {
  const { setup, windows, days, options } = design;
  const records = setup.models.map((model, m): ModelRecord => ({
    model,
    windows: outcomes[m].flatMap((outcome, i) =>
      outcome ? [{ origin: formatPeriod(windows[i].day, 'daily'), outcome }] : [],
    ),
  }));
  requireSomeForecast(records);
  const boards = buildDayBoards(design, outcomes);
  const samples = listSamples(design, boards, random);
  const extremes = collectExtremePeriods(records);
  const rebased = listRebasingWarnings(setup, boards[0].design.origins);
  const calendarWarnings = listPseudoRealTimeWarnings(
    listVisibleSeries(setup.mixed as MixedSetup, setup.targets, setup.models),
  );
  return {
    summary: [...rebased.map(({ message }) => message), buildByDaySummary(samples)].join('\n'),
    values: {
      ...buildByDayValues(samples),
      realTime: calendarWarnings.length === 0,
      outturnRelease: options.outturnRelease,
      extremePeriods: buildExtremePeriodValues(extremes, 'quarterly'),
      choices: listModelChoiceValues(records),
      failures: listModelFailureValues(records),
    },
    sections: [
      ...buildSections(samples),
      { title: 'Models', items: [buildModelsTable(records), ...buildExtremePeriodTables(extremes, 'quarterly')] },
    ],
    warnings: [
      ...rebased,
      ...calendarWarnings,
      ...records.flatMap(listModelWindowWarnings),
      ...listDayScoreWarnings(samples.all),
      ...listExtremePeriodWarnings(setup, extremes),
    ],
    outputs: Object.fromEntries(
      boards.map((board, day) => [
        getOutputName(days[day]),
        { ...buildCompetitionForecastFrame(board), record: buildCompetitionRecord(board, records) },
      ]),
    ),
    dataVintage: describeDataVintage(boards[0].design),
    followUps: listFollowUps(samples.all),
    references: listModelReferences(options.models),
  };
}

/** The interim ranking, from the first `finishedCount` windows, which every model has completed. */
export function buildInterimByDayOutput(
  design: ByDayDesign,
  outcomes: Outcomes,
  finishedCount: number,
): AnalysisOutput {
  const finished = outcomes.map((own) => own.slice(0, finishedCount));
  const all = { design, boards: buildDayBoards(design, finished) };
  return {
    summary: `So far, ${finishedCount} of ${design.windows.length} days. ${buildByDaySummary({ all, dominantPeriods: [] })}`,
    values: {},
    sections: [
      {
        title: accuracyTitle,
        items: design.setup.targets.flatMap((_, target) => [
          buildAccuracyChart(all, target, 0),
          buildDayScoreTable(all, target, 0),
        ]),
      },
    ],
  };
}
