import { defineAnalysis } from '../../definition.ts';
import { prepareImpulseResponse } from './inputs.ts';
import { impulseResponseOptions } from './options.ts';
import { impulseResponsePresets } from './presets.ts';
import { buildImpulseResponseResult } from './result.ts';
import { identificationTask } from './tasks.ts';
import { estimateResponseWorkload } from './workload.ts';

export const impulseResponse = defineAnalysis({
  id: 'impulse-response',
  title: 'Structural VAR',
  group: 'structural',
  help:
    'How does a shock move each series, and how much of their variance and history does it explain? The shocks of a VAR ' +
    'or a Bayesian VAR are identified by an ordering, by long-run, sign, zero or narrative restrictions, or by an instrument.',
  references: ['Sims, C. A. (1980). Macroeconomics and reality. Econometrica 48, 1–48.'],
  needs: { data: 'required', model: 'none' },
  options: impulseResponseOptions,
  presets: impulseResponsePresets,
  prepare: prepareImpulseResponse,
  estimateWorkload: estimateResponseWorkload,
  tasks: [identificationTask],
  async run(inputs, runner) {
    const request = { key: 'identification', input: null, stage: 'Drawing the responses' };
    return buildImpulseResponseResult(inputs, await runner.perform(identificationTask, request));
  },
});
