import { formatPeriod } from '../../../contract/periods.ts';
import { listModelReferences } from '../../../models/registry.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { buildExtremePeriodTables, describeExtremePeriods } from '../../extreme-periods.ts';
import { listReplayFollowUps } from '../../forecasting/forecast/follow-ups.ts';
import { buildModelsTable, listModelWindowWarnings, type ModelRecord } from '../../forecasting/model-notes.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import {
  buildComparisonCharts,
  buildContributionCharts,
  buildScenarioFans,
  buildShockCharts,
  describeFans,
} from './charts.ts';
import { formatCellPeriod, formatViewUnit } from './measures.ts';
import { chooseViewDecimals, type StageSummary } from './outlook.ts';
import { buildChangeSections } from './rounds/change-sections.ts';
import { listChangeValues } from './rounds/changes.ts';
import { buildFanSection } from './rounds/fans.ts';
import type { RoundInputs } from './rounds/inputs.ts';
import { buildSummarySection } from './rounds/summary.ts';
import { buildTrackRecordSections } from './rounds/track-record-sections.ts';
import { listSeriesRecords, listTrackRecordValues } from './rounds/track-record.ts';
import { buildRoundFrame, type RoundView } from './rounds/view.ts';
import {
  buildConditionTables,
  buildJudgementTables,
  buildOutlookTable,
  buildPathTables,
  buildPlausibilityTables,
  buildStageTable,
  getOutlookLayout,
} from './tables.ts';
import type { ScenarioForecasts } from './tasks.ts';
import { buildStageFrame, buildValues } from './values.ts';
import { buildRunView, getPoints, type RunView } from './view.ts';
import { describeDiagnostics, listScenarioWarnings } from './warnings.ts';

/** The first target in the second column of the outlook, in the baseline and in each scenario. */
function describeHeadline(run: RunView): string[] {
  const { data, forecasts, scenarios } = run;
  const { views, steps } = getOutlookLayout(run);
  const [view, step] = [views[0], steps[1] ?? steps[0]];
  if (step === undefined) return [];
  const decimals = chooseViewDecimals(view, getPoints(run, forecasts.baseline, view));
  const formatMean = (stage: StageSummary): string =>
    formatNumber(getPoints(run, stage, view).find((point) => point.step === step)?.mean ?? null, 'fixed', decimals);
  const clauses = forecasts.scenarios.map(({ conditioned, final }, i) => {
    const before = scenarios[i].judgements.length > 0 ? ` (${formatMean(conditioned)} before judgement)` : '';
    return `${formatMean(final)} in "${scenarios[i].name}"${before}`;
  });
  const unit = formatViewUnit(data, view).toLowerCase();
  return [
    `${formatSeriesTitle(data.series[0])} in ${formatCellPeriod(data, { ...view, step })}, ${unit}: ${formatList([`${formatMean(forecasts.baseline)} in the baseline`, ...clauses])}.`,
  ];
}

function buildScenarioSection(run: RunView, index: number): OutputSection {
  const { name, conditions, judgements, shocks, isAnnounced } = run.scenarios[index];
  const method = conditions.some(({ source }) => source === 'user')
    ? `The conditions are met by ${shocks ? `${isAnnounced ? 'announced' : 'unexpected'} shocks to ${formatList(shocks, 6)}` : 'the most likely mixture of all shocks'}. `
    : '';
  return {
    title: name,
    text: method + describeFans(run),
    items: [
      ...buildScenarioFans(run, index),
      ...(conditions.length + judgements.length > 0 ? [buildStageTable(run, index)] : []),
      ...(judgements.length > 0 ? buildContributionCharts(run, index) : []),
      ...buildJudgementTables(run, index),
    ],
  };
}

export function buildScenarioOutput(inputs: RoundInputs, forecasts: ScenarioForecasts): AnalysisOutput {
  const run: RoundView = { ...inputs, ...buildRunView(inputs, forecasts), roundForecasts: forecasts.round };
  const seriesRecords = listSeriesRecords(run);
  const [changes, changeDetails] = buildChangeSections(run);
  const [trackRecord, trackRecordDetails] = buildTrackRecordSections(run, seriesRecords);
  const { data, scenarios, nowcast } = inputs;
  const [model] = data.forecastInputs.setup.models;
  const { extremePeriods = [] } = forecasts.fit;
  const origin = formatPeriod(data.informationSet.origin, data.frequency);
  const record: ModelRecord = {
    model,
    windows: [{ origin, outcome: { ok: true, output: { ...forecasts.fit, predictions: [] } } }],
  };
  const getPrefix = (index: number): string => (scenarios.length > 1 ? `${scenarios[index].name}: ` : '');
  const diagnostics = describeDiagnostics(forecasts.scenarios[0]);
  return {
    summary: [
      ...describeHeadline(run),
      ...(diagnostics ? [getPrefix(0) + diagnostics] : []),
      ...describeExtremePeriods(extremePeriods, data.frequency),
    ].join(' '),
    values: {
      ...buildValues(run),
      changes: listChangeValues(run),
      trackRecord: listTrackRecordValues(run, seriesRecords),
    },
    sections: [
      buildSummarySection(run),
      buildFanSection(run),
      {
        id: 'scenarios',
        title: 'Scenarios compared',
        items: [buildOutlookTable(run), ...(scenarios.length > 1 ? buildComparisonCharts(run) : [])],
      },
      ...scenarios.map((_, index) => buildScenarioSection(run, index)),
      changes,
      trackRecord,
      changeDetails,
      trackRecordDetails,
      {
        id: 'conditions',
        title: 'Conditions and plausibility',
        items: [
          ...buildPlausibilityTables(run),
          ...scenarios.flatMap((_, index) => [...buildConditionTables(run, index), ...buildShockCharts(run, index)]),
        ],
      },
      { title: 'The numbers', items: buildPathTables(run) },
      {
        id: 'model',
        title: 'The model',
        items: [buildModelsTable([record]), ...buildExtremePeriodTables(extremePeriods, data.frequency)],
      },
    ],
    warnings: [
      ...nowcast.warnings,
      ...scenarios.flatMap((scenario, i) =>
        listScenarioWarnings(scenario, forecasts.scenarios[i]).map(({ code, message }) => ({
          code,
          message: getPrefix(i) + message,
        })),
      ),
      ...listModelWindowWarnings(record),
    ],
    references: listModelReferences([model.options]),
    followUps: listReplayFollowUps(data.forecastInputs, inputs.targetCount),
    outputs: { forecasts: buildStageFrame(run), round: buildRoundFrame(run) },
  };
}
