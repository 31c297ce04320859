/**
 * The page's operations on the forecast round, and for renaming, duplicating and deleting items. operations.ts merges
 * them with the others.
 */
import { z } from 'zod';
import type { NamedBytes } from './data.ts';
import type { Failure } from './errors.ts';
import { emptyRequest, nameSchema } from './request-fields.ts';

export const itemKinds = ['dataset', 'model', 'run', 'report'] as const;
export type ItemKind = (typeof itemKinds)[number];

const name = nameSchema;
const id = z.int().positive();
const item = z.union([
  z.strictObject({ kind: z.enum(['dataset', 'model', 'report']), name: z.string() }),
  z.strictObject({ kind: z.literal('run'), id }),
]);
export type Item = z.infer<typeof item>;

/** How many earlier results of each run pruning keeps by default: the one that the newest is compared with. */
export const defaultKeptResults = 1;

export const roundRequestSchemas = {
  'round.status': emptyRequest,
  /** Starts to update these runs and their dependencies; by default, all that is out of date. Replies immediately. */
  'round.update': z.strictObject({ runs: z.array(id).min(1).optional() }),
  /** Cancels the run under way, and starts no other. */
  'round.stop': emptyRequest,
  /** As `run.start`, for a run of the same analysis that is to count as the update of `run`. */
  'round.replace': z.strictObject({
    run: id,
    name: name.optional(),
    data: z.array(name).optional(),
    model: name.optional(),
    options: z.record(z.string(), z.unknown()),
    seed: z.int().min(0).optional(),
  }),
  /** The files of a script that replays the project. */
  'export.script': emptyRequest,
  'item.rename': z.strictObject({ item, name }),
  'item.duplicate': z.strictObject({ item, name: name.optional() }),
  'item.delete': z.strictObject({ item }),
  'deleted.list': emptyRequest,
  'deleted.restore': z.strictObject({ kind: z.enum(itemKinds), id }),
  /** Replies with what stays because a run, a dataset or a report needs it. */
  'deleted.purge': emptyRequest,
  /** What pruning would do, if it kept `keep` earlier results of each run. */
  'pruning.plan': z.strictObject({ keep: z.int().min(0) }),
  /** Prunes `runs`, which the user has seen in the plan, except any that has become needed since. */
  'pruning.apply': z.strictObject({ keep: z.int().min(0), runs: z.array(id) }),
} as const;

export interface DeletedItem {
  readonly kind: ItemKind;
  /** Of the run or report, or of the last version. */
  readonly id: number;
  readonly name: string;
  /** ISO 8601. */
  readonly deleted: string;
}

export interface Deletion extends DeletedItem {
  /** A sentence that names the datasets and runs that use it, if any do. */
  readonly dependantsNote?: string;
}

/** A run that has been updated since. */
export interface OldRun {
  readonly id: number;
  readonly name: string;
  /** ISO 8601. */
  readonly created: string;
}

export interface PruningPlan {
  /** The runs to be removed. */
  readonly runs: readonly OldRun[];
  /** The runs that are old enough to be removed and that stay. `reason` is a sentence. */
  readonly neededRuns: readonly (OldRun & { readonly reason: string })[];
  /** An estimate. */
  readonly freedBytes: number;
  readonly fileBytes: number;
}

export interface PruningOutcome {
  readonly removedRuns: readonly number[];
  readonly fileBytesBefore: number;
  readonly fileBytes: number;
}

/** A run or a derived dataset that is out of date. */
export interface RoundEntry {
  /** Left out for a dataset. */
  readonly run?: number;
  readonly name: string;
  /** What has changed, a sentence each. */
  readonly reasons: readonly string[];
  /** What an update leaves as it is, such as a last period: a sentence each. */
  readonly pinned: readonly string[];
}

export interface RoundStep extends RoundEntry {
  /**
   * `unchanged`: its inputs are the same after their updates. `skipped`: a dependency failed, or the round was stopped.
   */
  readonly state: 'waiting' | 'running' | 'updated' | 'unchanged' | 'failed' | 'skipped';
  /** The run that updates it. */
  readonly update?: number;
  readonly failure?: Failure;
}

export interface RoundStatus {
  /** In the order in which they would be updated. */
  readonly outOfDate: readonly RoundEntry[];
  /** Of the update under way, or of the last since the project was opened. */
  readonly steps: readonly RoundStep[];
  readonly underWay: boolean;
}

export type RoundOperation = keyof typeof roundRequestSchemas;

export interface RoundResponses {
  'round.status': RoundStatus;
  'round.update': null;
  'round.stop': null;
  'round.replace': { readonly id: number };
  /** Each name is a path within the script's directory. */
  'export.script': readonly NamedBytes[];
  'item.rename': Item;
  'item.duplicate': Item;
  'item.delete': Deletion;
  'deleted.list': readonly DeletedItem[];
  'deleted.restore': Item;
  'deleted.purge': readonly DeletedItem[];
  'pruning.plan': PruningPlan;
  'pruning.apply': PruningOutcome;
}
