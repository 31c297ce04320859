/** Loads the datasets and run outputs that a derivation or a run depends on. */
import { AnalysisError } from '../../contract/errors.ts';
import { suggestName } from '../../contract/suggestions.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Project } from '../../project/project.ts';
import { findCopiedOutput, type RunOutput } from '../../project/derivation.ts';

export function loadRunOutput({ datasets, runs }: Project, from: RunOutput): Dataset {
  const { run, output } = from;
  const { outputs } = runs.getSummary(run);
  const frame = runs.getOutput(run, output);
  const label = `${output} (run ${run})`;
  const name = datasets.findLatestId(label) === undefined ? label : `run:${run}/${output}`;
  if (frame)
    return {
      name,
      frame,
      notes: [],
      derivation: { base: null, steps: [{ action: { kind: 'copy' }, inputs: [{ name, from }] }] },
    };
  throw new AnalysisError({
    code: 'no-such-output',
    message: `Run ${run} has no output "${output}".`,
    remedy: suggestName(output, outputs),
  });
}

/** Loads the newest version in the lineage of `id`; for a run's output, the output of the run's newest update. */
export function loadCurrentDataset(project: Project, id: number): Dataset {
  const { datasets, runs } = project;
  const newest = datasets.load(datasets.getNewestInLineage(id));
  const output = findCopiedOutput(newest.derivation);
  const run = output && runs.findLatest(output.run);
  return output && run && run !== output.run ? loadRunOutput(project, { ...output, run }) : newest;
}
