import { AnalysisError } from '../../../contract/errors.ts';
import { listModelReferences } from '../../../models/registry.ts';
import { range } from '../../../numerics/statistics.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues } from '../../extreme-periods.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import {
  listModelChoiceValues,
  listModelFailureValues,
  buildModelsTable,
  listModelWindowWarnings,
  type ModelRecord,
} from '../model-notes.ts';
import { buildFanCharts } from './charts.ts';
import { listReplayFollowUps } from './follow-ups.ts';
import type { ForecastInputs } from './inputs.ts';
import { buildOutlook } from './outlook.ts';
import { buildOutlookSummary } from './summary.ts';
import { buildOtherMeasureTables, buildOutlookTables, buildTargetTables } from './tables.ts';
import { buildForecastFrame, listForecastValues, listMeasureValues } from './values.ts';
import { listForecastWarnings } from './warnings.ts';

export function buildForecastAnalysisOutput(inputs: ForecastInputs, records: readonly ModelRecord[]): AnalysisOutput {
  const { setup } = inputs;
  const { frequency } = setup.frame;
  const outlook = buildOutlook(inputs, records);
  const forecasts = listForecastValues(outlook);
  if (forecasts.length === 0) {
    throw new AnalysisError({
      code: 'no-forecasts',
      message: `No model has a forecast at origin ${records[0].windows[0].origin}.`,
      remedy: 'End the sample at an origin that the imported forecasts have.',
    });
  }
  const targets = range(0, setup.targets.length - 1);
  return {
    summary: buildOutlookSummary(outlook),
    values: {
      forecasts,
      measures: listMeasureValues(outlook),
      extremePeriods: buildExtremePeriodValues(outlook.extremePeriods, frequency),
      choices: listModelChoiceValues(records),
      failures: listModelFailureValues(records),
    },
    sections: [
      { title: 'Outlook', items: buildOutlookTables(outlook) },
      ...targets.map((target) => ({
        title: formatSeriesTitle(setup.targets[target]),
        items: [...buildFanCharts(outlook, target), ...buildTargetTables(outlook, target)],
      })),
      { title: 'Other measures', items: targets.flatMap((target) => buildOtherMeasureTables(outlook, target)) },
      {
        title: 'Models',
        items: [buildModelsTable(records), ...buildExtremePeriodTables(outlook.extremePeriods, frequency)],
      },
    ],
    warnings: [...listForecastWarnings(outlook), ...records.flatMap(listModelWindowWarnings)],
    references: listModelReferences(setup.models.map(({ options }) => options)),
    followUps: listReplayFollowUps(inputs),
    outputs: { forecasts: buildForecastFrame(outlook) },
  };
}
