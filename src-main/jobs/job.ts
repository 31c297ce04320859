import { loadAnalysis, parseOptions } from '../analyses/catalogue.ts';
import type { Analysis, Outcome } from '../analyses/definition.ts';
import { checkWorkload } from '../analyses/workload.ts';
import type { RunResources } from '../models/run-resources.ts';
import { pack, unpack } from '../contract/codec.ts';
import type { Frame, ModelSource, NamedFrame } from '../contract/data.ts';
import { AnalysisError, toFailure } from '../contract/errors.ts';
import type { Provenance } from '../contract/result.ts';
import { Random } from '../numerics/random/random.ts';
import { joinFrames } from '../series/join.ts';

/** All that a process needs to take part in a run. */
export interface Job {
  readonly analysis: string;
  /** Holds the options and the seed. */
  readonly provenance: Provenance;
  /** The call's datasets. */
  readonly data: readonly NamedFrame[];
  readonly model?: ModelSource;
  /** Those that options refer to, by reference. */
  readonly datasets: ReadonlyMap<string, Frame>;
  readonly models: ReadonlyMap<string, ModelSource>;
}

export interface PreparedJob {
  readonly job: Job;
  readonly analysis: Analysis;
  readonly prepared: unknown;
}

/** A task to be done. Input and output travel packed, so that a fresh output and a stored one are the same bytes. */
export interface PackedTask {
  readonly task: string;
  readonly key: string;
  readonly input: Uint8Array;
  readonly cost: number;
  readonly stage: string;
  readonly fingerprint?: string;
}

function requireInput<T>(value: T | undefined, kind: 'data' | 'model'): T {
  if (value) return value;
  throw new AnalysisError({
    code: `no-${kind}`,
    message: `The analysis needs ${kind === 'data' ? 'data' : 'a model file'}, and none was given.`,
    remedy: `Choose ${kind === 'data' ? 'a dataset' : 'a model'} in the form, or give --${kind} on the command line.`,
  });
}

export async function prepareJob(job: Job): Promise<PreparedJob> {
  const analysis = await loadAnalysis(job.analysis);
  const hasData = job.data.length > 0;
  const listDatasets = (): readonly NamedFrame[] => requireInput(hasData ? job.data : undefined, 'data');
  let joined: Frame | undefined;
  const inputs: RunResources = {
    hasData,
    listDatasets,
    data: (reference) =>
      reference === undefined
        ? (joined ??= joinFrames(listDatasets()))
        : requireInput(job.datasets.get(reference), 'data'),
    model: (reference) => requireInput(reference === undefined ? job.model : job.models.get(reference), 'model'),
  };
  const options = parseOptions(analysis, job.provenance.options);
  const prepared = analysis.prepare(options, inputs);
  checkWorkload(analysis, options, prepared);
  return { job, analysis, prepared };
}

export function createTaskRandom(job: Job, key: string): Random {
  return new Random(job.provenance.seed, `task/${key}`);
}

export function executeTask({ job, analysis, prepared }: PreparedJob, packedTask: PackedTask): Outcome<Uint8Array> {
  try {
    const task = analysis.tasks?.find(({ name }) => name === packedTask.task);
    if (!task) throw new Error(`The analysis ${analysis.id} does not declare the task ${packedTask.task}.`);
    const random = createTaskRandom(job, packedTask.key);
    return { ok: true, output: pack(task.execute(prepared, unpack<never>(packedTask.input), random)) };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}
