import { defineAnalysis } from '../../definition.ts';
import { prepareLocalProjection } from './inputs.ts';
import { localProjectionOptions } from './options.ts';
import { buildLocalProjectionResult } from './result.ts';
import { projectionTask } from './tasks.ts';

export const localProjection = defineAnalysis({
  id: 'local-projection',
  title: 'Local projections',
  group: 'structural',
  help:
    'How does a measured or instrumented shock move each series? One regression for each horizon gives the response ' +
    "without a VAR's assumptions about the dynamics, at the price of wider bands.",
  references: [
    'Jordà, Ò. (2005). Estimation and inference of impulse responses by local projections. American Economic Review 95, 161–182.',
    'Montiel Olea, J. L. and M. Plagborg-Møller (2021). Local projection inference is simpler and more robust than you think. Econometrica 89, 1789–1823.',
  ],
  needs: { data: 'required', model: 'none' },
  options: localProjectionOptions,
  presets: [
    {
      id: 'policy-rate',
      title: 'US output and unemployment after a rise in the federal funds rate',
      description: 'The rate may react to output, unemployment and inflation within the quarter, and they react later.',
      data: ['example:us-quarterly'],
      options: {
        targets: ['GDPC1', 'UNRATE', 'FEDFUNDS'],
        shock: 'FEDFUNDS',
        contemporaneousControls: ['GDPC1', 'UNRATE', 'PCEPILFE'],
        cumulate: ['GDPC1'],
        transforms: { GDPC1: 'annualised', PCEPILFE: 'annualised', UNRATE: 'level', FEDFUNDS: 'level' },
      },
    },
  ],
  prepare: prepareLocalProjection,
  tasks: [projectionTask],
  async run(inputs, runner) {
    const projections = inputs.options.targets.map((name, input) =>
      runner.perform(projectionTask, { key: `projection ${name}`, input, stage: 'Estimating the regressions' }),
    );
    return buildLocalProjectionResult(inputs, await Promise.all(projections));
  },
});
