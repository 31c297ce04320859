import { sum } from '../../../numerics/statistics.ts';
import { defineAnalysis } from '../../definition.ts';
import { prepareNowcastInputs } from './inputs.ts';
import { nowcastOptions } from './options.ts';
import { nowcastPresets } from './presets.ts';
import { buildNowcastResult } from './result.ts';
import { estimateMember, estimationTask } from './tasks.ts';
import { buildNowcastView } from './view.ts';

export const nowcast = defineAnalysis({
  id: 'nowcast',
  title: 'Nowcast',
  group: 'nowcasting',
  help:
    'What is GDP doing now, and which release moved it? Estimates the unpublished quarters of a quarterly series from ' +
    'monthly indicators, and splits the change since the previous nowcast into news, revisions and re-estimation.',
  references: [],
  needs: { data: 'required', model: 'none' },
  options: nowcastOptions,
  presets: nowcastPresets,
  prepare: prepareNowcastInputs,
  estimateWorkload: ({ members }) => ({
    optionPaths: ['model.series', 'model.lags', 'model.models'],
    cpuSeconds: sum(members.map(({ nowcaster }) => nowcaster.estimation?.cost ?? 0)) / 1000,
  }),
  tasks: [estimationTask],
  async run(inputs, runner) {
    const members = await Promise.all(inputs.members.map((_, i) => estimateMember(inputs, i, runner)));
    return buildNowcastResult(buildNowcastView(inputs, members, runner.random));
  },
});
