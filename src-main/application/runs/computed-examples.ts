/** Examples that are the output of a quick run, for the analyses that take another's output. */
import { loadAnalysis } from '../../analyses/catalogue.ts';
import { runInProcess } from '../../jobs/coordinator.ts';
import type { Dataset } from '../../project/datasets.ts';
import { createJob, planRun, type InputLoader } from './plan.ts';

const exampleRuns = new Map([
  ['example:us-competition', { analysis: 'competition', preset: 'quick', output: 'forecasts' }],
]);

/** Returns undefined if `reference` is not a computed example. */
export async function computeExampleDataset(reference: string, loader: InputLoader): Promise<Dataset | undefined> {
  const exampleRun = exampleRuns.get(reference);
  const preset =
    exampleRun && (await loadAnalysis(exampleRun.analysis)).presets.find(({ id }) => id === exampleRun.preset);
  if (!exampleRun || !preset) return undefined;
  const request = {
    analysis: exampleRun.analysis,
    data: preset.data?.slice(),
    model: preset.model,
    options: preset.options,
  };
  const { outputs } = await runInProcess(createJob(await planRun(request, loader)));
  return {
    name: reference.split(':')[1],
    frame: outputs[exampleRun.output],
    notes: [`${preset.title}: the run's ${exampleRun.output}.`],
  };
}
