import { findModelDefinition } from '../../../models/registry.ts';
import { defineAnalysis } from '../../definition.ts';
import { estimateFitWorkload } from '../../forecasting/workload.ts';
import { scenarioOptions } from './options.ts';
import { scenarioPresets } from './presets.ts';
import { buildScenarioOutput } from './result.ts';
import { prepareRoundInputs } from './rounds/inputs.ts';
import { scenarioTask, scenarioTaskKey } from './tasks.ts';

export const scenario = defineAnalysis({
  id: 'scenario',
  title: 'Scenarios and judgement',
  group: 'scenarios',
  help:
    'What does the model expect if the policy rate or the oil price follows a given path? Set hard or soft ' +
    'conditions in your own units for a VAR, a BVAR or a DSGE model, and compare several scenarios with the ' +
    'baseline. Add-factors and tilts record your judgement and its reasons separately from the model. From the ' +
    'second round on, it explains why the forecast moved and scores earlier rounds.',
  references: [
    'Waggoner, D. F. and T. Zha (1999). Conditional forecasts in dynamic multivariate models. Review of Economics and Statistics 81, 639–651.',
    'Antolín-Díaz, J., I. Petrella and J. F. Rubio-Ramírez (2021). Structural scenario analysis with SVARs. Journal of Monetary Economics 117, 798–815.',
    'Robertson, J. C., E. W. Tallman and C. H. Whiteman (2005). Forecasting using relative entropy. Journal of Money, Credit and Banking 37, 383–401.',
  ],
  needs: { data: 'required', model: 'optional' },
  options: scenarioOptions,
  presets: scenarioPresets,
  listReferences({ model, otherModels = [], nowcast, previous }) {
    const each = [model, ...otherModels].map((options) => findModelDefinition(options).listReferences?.(options) ?? {});
    const fixed = previous === undefined ? [] : [previous];
    return {
      datasets: [
        ...each.flatMap(({ datasets }) => datasets ?? []),
        ...(nowcast === undefined ? [] : [nowcast]),
        ...fixed,
      ],
      models: each.flatMap(({ models }) => models ?? []),
      fixed,
    };
  },
  roundLink: { option: 'previous', output: 'round' },
  prepare: prepareRoundInputs,
  estimateWorkload: ({ data, otherModels }) =>
    estimateFitWorkload({
      models: [data, ...otherModels].map(({ forecastInputs }) => forecastInputs.setup.models[0]),
      modelPaths: ['model', ...otherModels.map((_, i) => `otherModels.${i}`)],
      horizonOption: 'horizon',
    }),
  tasks: [scenarioTask],
  async run(inputs, runner) {
    const request = { key: scenarioTaskKey, input: null, stage: 'Fitting the model and simulating the scenarios' };
    return buildScenarioOutput(inputs, await runner.perform(scenarioTask, request));
  },
});
