/** The coordinator runs an analysis's `run` function, and dispatches the tasks that it requests. */
import type { AnalysisOutput, Outcome, Runner } from '../analyses/definition.ts';
import { assembleResult } from '../analyses/result.ts';
import { pack, unpack } from '../contract/codec.ts';
import type { Frame } from '../contract/data.ts';
import { fromFailure } from '../contract/errors.ts';
import type { Result } from '../contract/result.ts';
import { Random } from '../numerics/random/random.ts';
import { computeTaskFingerprint } from './cache-key.ts';
import { executeTask, prepareJob, type Job, type PackedTask, type PreparedJob } from './job.ts';

export interface JobOutput {
  readonly result: Result;
  readonly outputs: Readonly<Record<string, Frame>>;
}

/** Receives the tasks, cost estimates and previews of an analysis's `run`. */
export interface Dispatcher {
  dispatch(task: PackedTask): Promise<Outcome<Uint8Array>>;
  expectCost(total: number): void;
  /** Whether tasks are saved, and so worth a fingerprint. */
  readonly storesTasks?: boolean;
  /** Omitted if previews are not needed. */
  preview?(result: Result): void;
}

const previewMilliseconds = 1500;

/** Throttles previews: only the latest is built, and they take at most 5% of one core. */
function createPreviewThrottle(show: (build: () => AnalysisOutput) => void): {
  offer(build: () => AnalysisOutput): void;
  stop(): void;
} {
  let latest: () => AnalysisOutput;
  let timer: NodeJS.Timeout | undefined;
  let notBefore = 0;
  const showLatest = (): void => {
    const start = performance.now();
    timer = undefined;
    show(latest);
    notBefore = start + Math.max(previewMilliseconds, 20 * (performance.now() - start));
  };
  return {
    offer(build) {
      latest = build;
      timer ??= setTimeout(showLatest, Math.max(50, notBefore - performance.now()));
    },
    stop: () => clearTimeout(timer),
  };
}

/** Calls the analysis's `run`, which requests the tasks, and assembles its output into the result. */
export async function coordinateJob(
  { job, analysis, prepared }: PreparedJob,
  dispatcher: Dispatcher,
): Promise<JobOutput> {
  const keys = new Set<string>();
  const previews = createPreviewThrottle((build) =>
    dispatcher.preview?.(assembleResult(analysis, build(), job.provenance)),
  );
  const runner: Runner<unknown> = {
    random: new Random(job.provenance.seed, 'run'),
    async attempt(task, { key, input, cost = 1, stage, getCacheKey }) {
      if (keys.has(key)) throw new Error(`Duplicate task key "${key}" in the analysis ${analysis.id}.`);
      keys.add(key);
      const fingerprint =
        getCacheKey && dispatcher.storesTasks ? computeTaskFingerprint(job, task.name, key, getCacheKey) : undefined;
      const outcome = await dispatcher.dispatch({ task: task.name, key, input: pack(input), cost, stage, fingerprint });
      return outcome.ok ? { ok: true, output: unpack(outcome.output) } : outcome;
    },
    async perform(task, order) {
      const outcome = await runner.attempt(task, order);
      if (!outcome.ok) throw fromFailure(outcome.failure);
      return outcome.output;
    },
    expectCost: (total) => dispatcher.expectCost(total),
    preview: (build) => dispatcher.preview && previews.offer(build),
  };
  const analysisOutput = await (async () => analysis.run(prepared, runner))().finally(previews.stop);
  return { result: assembleResult(analysis, analysisOutput, job.provenance), outputs: analysisOutput.outputs ?? {} };
}

/** The whole run in this process, task after task, with nothing saved. It gives the numbers that the service gives. */
export async function runInProcess(job: Job): Promise<JobOutput> {
  const prepared = await prepareJob(job);
  return coordinateJob(prepared, {
    dispatch: (task) => Promise.resolve(executeTask(prepared, task)),
    expectCost: () => undefined,
  });
}
