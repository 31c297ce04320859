import { formatRowPeriod } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { requireSomeForecast, type ModelRecord } from '../model-notes.ts';
import { runForecastWindows } from '../replay.ts';
import { listSetupReferences } from '../setup.ts';
import { windowTask } from '../window-task.ts';
import { estimateFitWorkload } from '../workload.ts';
import { prepareForecastInputs } from './inputs.ts';
import { forecastOptions } from './options.ts';
import { forecastPresets } from './presets.ts';
import { buildForecastAnalysisOutput } from './result.ts';

export const forecast = defineAnalysis({
  id: 'forecast',
  title: 'Forecast from today',
  group: 'forecasting',
  help:
    'What does each model expect from the end of the data, and how sure is it? It fits any model of the ' +
    'competition, and gives its fan chart in levels, growth rates and calendar years.',
  references: [],
  needs: { data: 'required', model: 'optional' },
  options: forecastOptions,
  presets: forecastPresets,
  listReferences: listSetupReferences,
  prepare: prepareForecastInputs,
  estimateWorkload: ({ setup }) => estimateFitWorkload({ models: setup.models }),
  tasks: [windowTask],
  async run(inputs, runner) {
    const { setup, start, end } = inputs;
    const origin = formatRowPeriod(setup.frame, end - 1);
    const records: ModelRecord[] = [];
    await runForecastWindows(runner, setup, [{ start, end }], (index, _, outcome) => {
      records[index] = { model: setup.models[index], windows: [{ origin, outcome }] };
    });
    requireSomeForecast(records);
    return buildForecastAnalysisOutput(inputs, records);
  },
});
