/** The messages between the main process and its worker processes. */
import type { Outcome } from '../analyses/definition.ts';
import type { Failure } from '../contract/errors.ts';
import type { Result } from '../contract/result.ts';
import type { JobOutput } from './coordinator.ts';
import type { Job, PackedTask } from './job.ts';
import type { BytesPart } from './message-parts.ts';

export type ToWorker =
  /** Of a packed job. The last part is followed by a message whose `job` is left out. */
  | BytesPart
  /** Makes the worker this run's coordinator. */
  | { readonly type: 'coordinate'; readonly job?: Job; readonly previews: boolean }
  /** To a coordinator: the outcome of a task that it requested. */
  | { readonly type: 'outcome'; readonly key: string; readonly outcome: Outcome<Uint8Array> }
  /** `job` is left out when the worker has it from its last task. */
  | { readonly type: 'execute'; readonly job?: Job; readonly task: PackedTask };

export type FromWorker =
  /** Of the packed outputs. The last part is followed by a `finished` message with no outputs. */
  | BytesPart
  | { readonly type: 'order'; readonly task: PackedTask }
  | { readonly type: 'expect-cost'; readonly total: number }
  | { readonly type: 'preview'; readonly result: Result }
  | { readonly type: 'finished'; readonly output: JobOutput }
  | { readonly type: 'failed'; readonly failure: Failure }
  | { readonly type: 'executed'; readonly outcome: Outcome<Uint8Array> };

/** A worker process as the service sees it. Messages are structured clones. */
export interface WorkerProcess {
  send(message: ToWorker): void;
  kill(): void;
}

/** Starts a process that runs worker-entry.ts. `onExit` is called once, whatever ends it. */
export type Launcher = (listeners: {
  onMessage(message: FromWorker): void;
  onExit(reason: string): void;
}) => WorkerProcess;
