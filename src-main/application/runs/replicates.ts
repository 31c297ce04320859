/** Repeats a project's runs with other seeds, without storing anything, to measure their Monte Carlo error. */
import { fromFailure } from '../../contract/errors.ts';
import type { JobOutput } from '../../jobs/coordinator.ts';
import { unpackOutputs } from '../../jobs/packed-job.ts';
import type { JobService, RunObserver } from '../../jobs/service.ts';
import { findCopiedOutput } from '../../project/derivation.ts';
import type { Project } from '../../project/project.ts';
import { createJob, loadStoredPlan } from './plan.ts';

const ignoreEvent = (): undefined => undefined;
const discardingObserver: RunObserver = {
  onStart: ignoreEvent,
  loadTask: ignoreEvent,
  saveTask: ignoreEvent,
  onProgress: ignoreEvent,
};

/**
 * Returns a function that repeats run `id` with its seed plus `seedOffset`. The runs whose outputs it reads are
 * repeated likewise, since their Monte Carlo error carries over.
 */
export function createReplicator(project: Project, service: JobService) {
  const cache = new Map<string, JobOutput>();
  return async function replicateRun(id: number, seedOffset: number): Promise<JobOutput> {
    const cached = cache.get(`${id} ${seedOffset}`);
    if (cached) return cached;
    const plan = loadStoredPlan(project, id);
    const datasets = new Map(plan.datasets);
    for (const [reference, dataset] of plan.datasets) {
      const source = findCopiedOutput(dataset.derivation);
      if (!source) continue;
      const { outputs } = await replicateRun(source.run, seedOffset);
      datasets.set(reference, { ...dataset, frame: outputs[source.output] });
    }
    const job = createJob({ ...plan, datasets, seed: plan.seed + seedOffset });
    const outcome = await service.execute(job, discardingObserver).outcome;
    if (outcome.status === 'failed') throw fromFailure(outcome.failure);
    if (outcome.status === 'stopped') throw new Error(`The replicate of run ${id} was stopped.`);
    const output = { result: outcome.result, outputs: unpackOutputs(outcome.outputs) };
    cache.set(`${id} ${seedOffset}`, output);
    return output;
  };
}
