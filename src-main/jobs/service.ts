import type { Outcome } from '../analyses/definition.ts';
import { toFailure, type Failure } from '../contract/errors.ts';
import type { Progress } from '../contract/project.ts';
import type { Result } from '../contract/result.ts';
import type { PackedTask } from './job.ts';
import { PartAssembler } from './message-parts.ts';
import type { JobPayload, OutputsPayload } from './packed-job.ts';
import type { FromWorker, Launcher } from './messages.ts';
import { WorkerPool, type Lease } from './worker-pool.ts';
import { ProgressMeter } from './progress.ts';
import { maxWorkerAttempts, TaskQueue, createWorkerDiedFailure } from './task-queue.ts';

/** Stores a run's finished tasks and receives its progress. If one of these methods throws, the run fails. */
export interface RunObserver {
  /** The input has passed its checks and tasks are about to begin. Not called for a run without tasks. */
  onStart(): void;
  loadTask(task: PackedTask): Outcome<Uint8Array> | undefined;
  saveTask(task: PackedTask, outcome: Outcome<Uint8Array>): void;
  onProgress(progress: Progress): void;
  preview?(result: Result): void;
}

export type ExecutionOutcome =
  | { readonly status: 'done'; readonly result: Result; readonly outputs: OutputsPayload }
  /** `isStorageError`: the project file caused the failure, as with a full disk, and the run itself did not. */
  | { readonly status: 'failed'; readonly failure: Failure; readonly isStorageError?: boolean }
  | { readonly status: 'stopped' };

/**
 * After a run this long, idle workers are stopped to free memory for assembling the result, instead of being kept for
 * the next run.
 */
const longRunSeconds = 3;

/** One active run: a coordinator process that requests tasks, and the main process's side of that exchange. */
export class Execution {
  readonly outcome: Promise<ExecutionOutcome>;
  readonly #job: JobPayload;
  readonly #observer: RunObserver;
  readonly #pool: WorkerPool;
  readonly #queue: TaskQueue;
  readonly #outputParts = new PartAssembler({ isShared: true });
  #resolve!: (ending: ExecutionOutcome) => void;
  #coordinator!: Lease;
  #meter = new ProgressMeter();
  #pendingTaskCount = 0;
  #queuedTaskCount = 0;
  #attemptCount = 0;
  #hasStarted = false;
  #hasEnded = false;

  constructor(job: JobPayload, observer: RunObserver, pool: WorkerPool, queue: TaskQueue) {
    this.#job = job;
    this.#observer = observer;
    this.#pool = pool;
    this.#queue = queue;
    this.outcome = new Promise((resolve) => (this.#resolve = resolve));
    this.#startCoordinator();
  }

  /** Stops at once. The observer has received every finished task. */
  stop(): void {
    this.#end({ status: 'stopped' });
  }

  #startCoordinator(): void {
    this.#attemptCount++;
    this.#coordinator = this.#pool.lease({
      onMessage: (message) => this.#failOnError(() => this.#receive(message)),
      onExit: (reason) => {
        if (this.#attemptCount === maxWorkerAttempts)
          return this.#end({ status: 'failed', failure: createWorkerDiedFailure(reason) });
        this.#queue.remove(this.#job);
        this.#meter = new ProgressMeter();
        this.#pendingTaskCount = 0;
        this.#startCoordinator();
      },
    });
    this.#coordinator.sendWithJob({ type: 'coordinate', previews: this.#observer.preview !== undefined }, this.#job);
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case 'order':
        return this.#handleTaskRequest(message.task);
      case 'expect-cost':
        return this.#meter.setExpectedCost(message.total);
      case 'preview':
        return this.#observer.preview?.(message.result);
      case 'part':
        return this.#outputParts.add(message);
      case 'finished': {
        const { result } = message.output;
        const outputs = this.#outputParts.take() ?? message.output.outputs;
        return this.#end({ status: 'done', result, outputs }, this.#pendingTaskCount === 0);
      }
      case 'failed':
        return this.#end({ status: 'failed', failure: message.failure }, !this.#hasStarted);
    }
  }

  #handleTaskRequest(task: PackedTask): void {
    if (!this.#hasStarted) this.#observer.onStart();
    this.#hasStarted = true;
    this.#pendingTaskCount++;
    this.#meter.addTask(task);
    const stored = this.#observer.loadTask(task);
    // A stored internal failure is retried; a stored input error is final.
    if (stored && (stored.ok || stored.failure.fault === 'input')) return this.#sendOutcome(task, stored, true);
    this.#observer.onProgress(this.#meter.read());
    this.#queue.add(this.#job, task, (outcome) =>
      this.#failOnError(() => {
        this.#observer.saveTask(task, outcome);
        this.#sendOutcome(task, outcome, false);
      }),
    );
    // A lone first task, such as a Hessian, is usually followed by many.
    if (this.#queuedTaskCount++ === 0) this.#queue.prestartWorker();
  }

  #sendOutcome(task: PackedTask, outcome: Outcome<Uint8Array>, stored: boolean): void {
    this.#pendingTaskCount--;
    this.#meter.finish(task, { ok: outcome.ok, stored });
    if (this.#meter.isComplete && this.#meter.seconds > longRunSeconds) this.#pool.stopIdleWorkers(this.#job);
    this.#coordinator.send({ type: 'outcome', key: task.key, outcome });
    this.#observer.onProgress(this.#meter.read());
  }

  #failOnError(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#end({ status: 'failed', failure: toFailure(error), isStorageError: true });
    }
  }

  /** @param isIdle The coordinator has no pending task, so its process can be reused. */
  #end(ending: ExecutionOutcome, isIdle = false): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    if (isIdle) this.#coordinator.release();
    else this.#coordinator.kill();
    this.#queue.remove(this.#job);
    this.#resolve(ending);
  }
}

/** Does all computing outside the main process, on `workers` processes and one mostly idle coordinator for each run. */
export class JobService {
  readonly #pool: WorkerPool;
  readonly #queue: TaskQueue;

  constructor(launcher: Launcher, workers: number) {
    this.#pool = new WorkerPool(launcher, workers + 1);
    this.#queue = new TaskQueue(this.#pool, workers);
  }

  execute(job: JobPayload, observer: RunObserver): Execution {
    return new Execution(job, observer, this.#pool, this.#queue);
  }

  /** Starts a process unless one is idle, so that it loads while the inputs of a run are read. */
  prestartWorker(): void {
    this.#pool.prestartWorker();
  }

  /** Ends every process. Stop the executions first. */
  close(): void {
    this.#pool.close();
  }
}
