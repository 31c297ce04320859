import type { z } from 'zod';
import type { Group, Need, Preset } from '../contract/catalogue.ts';
import type { Chart } from '../contract/chart.ts';
import type { Frame } from '../contract/data.ts';
import type { Failure } from '../contract/errors.ts';
import type { Dashboard, FollowUp, Table, Warning } from '../contract/result.ts';
import type { SamplingWorkload } from '../models/definition.ts';
import type { RunResources, References } from '../models/run-resources.ts';
import type { Random } from '../numerics/random/random.ts';

export interface OutputSection {
  /** See `Section.id`. */
  readonly id?: string;
  readonly title: string;
  readonly text?: string;
  readonly items: readonly (Table | Chart)[];
}

/** The output of an analysis. The service adds the provenance and turns it into a result. */
export interface AnalysisOutput {
  readonly summary: string;
  /** Typed arrays become arrays. Use null for what does not exist: NaN becomes null with a warning. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly sections: readonly OutputSection[];
  readonly dashboard?: Dashboard;
  readonly warnings?: readonly Warning[];
  /** Tables of data, by name, that another analysis can take as its input. */
  readonly outputs?: Readonly<Record<string, Frame>>;
  readonly followUps?: readonly FollowUp[];
  /** For the provenance: whether the run was in real time or on revised data. */
  readonly dataVintage?: string;
  /** Works that this run relied on, besides the analysis's own. */
  readonly references?: readonly string[];
}

/** One kind of self-contained work. Input and output cross processes and are stored: see contract/codec.ts. */
export interface Task<Prepared, Input, Output> {
  readonly name: string;
  /** @param random Depends on the run's seed and the task's key alone. */
  execute(prepared: Prepared, input: Input, random: Random): Output;
}

interface TaskRequest<Input> {
  /** Unique in the run, and the same whenever the run is resumed. */
  readonly key: string;
  readonly input: Input;
  /** Time that it takes, relative to the run's other tasks. Default 1. */
  readonly cost?: number;
  /** Shown beside the progress bar. */
  readonly stage: string;
  /**
   * The cache key: all that the output depends on besides `key` and the seed, as immutable plain data. An update of the run
   * reuses a task whose cache key is equal, so an omitted input gives stale results. Without it nothing is reused.
   */
  getCacheKey?(): readonly object[];
}

export type Outcome<Output> =
  { readonly ok: true; readonly output: Output } | { readonly ok: false; readonly failure: Failure };

/**
 * Schedules the tasks of `run`. To resume, `run` is called again from its start and finished tasks are read from the
 * project file, so its requests and its output must not depend on the order in which tasks finish.
 */
export interface Runner<Prepared> {
  /** For random numbers that `run` itself needs. */
  readonly random: Random;
  /** Throws the task's error, if it fails. */
  perform<Input, Output>(task: Task<Prepared, Input, Output>, request: TaskRequest<Input>): Promise<Output>;
  /** Returns the task's failure as a value, for a run that can continue without its output. */
  attempt<Input, Output>(task: Task<Prepared, Input, Output>, request: TaskRequest<Input>): Promise<Outcome<Output>>;
  /** The total cost of all tasks, for the progress estimate when tasks are requested incrementally. */
  expectCost(total: number): void;
  /** Publishes an interim output. Calls of `build` are throttled, and skipped if the run has no listener. */
  preview(build: () => AnalysisOutput): void;
}

/** What a run will need, to within a factor of about three on a slow core. workload.ts has the limits. */
export interface Workload extends Partial<SamplingWorkload> {
  /** The options that it grows with, such as `models.0.draws`, for the message. */
  readonly optionPaths: readonly string[];
  readonly cpuSeconds: number;
  /** For a race or a sampler, which may rightly run for days. */
  readonly isLongJob?: boolean;
  /** Default: to reduce `optionPaths`. */
  readonly remedy?: string;
}

export interface Analysis<Options = unknown, Prepared = unknown> {
  readonly id: string;
  readonly title: string;
  readonly group: Group;
  /** The question that it answers and when to use it, in a short paragraph. */
  readonly help: string;
  readonly references: readonly string[];
  readonly needs: { readonly data: Need; readonly model: Need };
  /** A strict object built with contract/options.ts, so that each option has a title and help. */
  readonly options: z.ZodType<Options>;
  /** The first is the example that `describe` prints and the tests run: keep it to a few seconds. */
  readonly presets: readonly Preset[];
  listReferences?(options: NoInfer<Options>): References;
  /** For an analysis whose runs form rounds: an update sets `option` to the `output` of the previous round's run. */
  readonly roundLink?: { readonly option: string; readonly output: string };
  /** Checks the input and sets up what the work shares. Runs once in every process that takes part: keep it quick. */
  prepare(options: Options, resources: RunResources): Prepared;
  /** Required if allowed options can make the run last hours or exhaust memory. It is checked straight after `prepare`. */
  estimateWorkload?(prepared: NoInfer<Prepared>, options: NoInfer<Options>): Workload;
  readonly tasks?: readonly Task<NoInfer<Prepared>, never, unknown>[];
  run(prepared: Prepared, runner: Runner<Prepared>): AnalysisOutput | Promise<AnalysisOutput>;
}

/** Infers a declaration's type parameters, then erases them so that the catalogue can list it. */
export function defineAnalysis<Options, Prepared>(analysis: Analysis<Options, Prepared>): Analysis {
  return analysis as Analysis;
}
