import type { Outcome } from '../analyses/definition.ts';
import type { Failure } from '../contract/errors.ts';
import type { PackedTask } from './job.ts';
import type { JobPayload } from './packed-job.ts';
import type { Lease, WorkerPool } from './worker-pool.ts';

interface Entry {
  readonly job: JobPayload;
  readonly task: PackedTask;
  readonly done: (outcome: Outcome<Uint8Array>) => void;
  crashCount: number;
}

/** The retry limit for a task whose process dies, in case something external killed it. */
export const maxWorkerAttempts = 3;

export function createWorkerDiedFailure(reason: string): Failure {
  return {
    fault: 'internal',
    code: 'worker-died',
    message: `A worker process exited unexpectedly in all ${maxWorkerAttempts} attempts at the same task (${reason}).`,
    remedy:
      'If memory ran short, close other programs or use fewer workers, then resume the run or start it again. Otherwise, please report it.',
  };
}

/**
 * Runs tasks on a fixed number of workers. Jobs are served round-robin, so a short run need not wait for a long one.
 */
export class TaskQueue {
  readonly #pool: WorkerPool;
  readonly #workerCount: number;
  /** The first job is the next to be served. */
  readonly #waiting = new Map<JobPayload, Entry[]>();
  readonly #active = new Map<Entry, Lease>();

  constructor(pool: WorkerPool, workers: number) {
    this.#pool = pool;
    this.#workerCount = workers;
  }

  add(job: JobPayload, task: PackedTask, done: Entry['done']): void {
    this.#getEntries(job).push({ job, task, done, crashCount: 0 });
    this.#startQueuedTasks();
  }

  /** If there is spare capacity, starts a worker process before its task arrives. */
  prestartWorker(): void {
    if (this.#active.size < this.#workerCount) this.#pool.prestartWorker();
  }

  /** Drops the job's queued tasks and kills its active ones, without calling their callbacks. */
  remove(job: JobPayload): void {
    this.#waiting.delete(job);
    for (const [entry, lease] of this.#active) {
      if (entry.job !== job) continue;
      lease.kill();
      this.#active.delete(entry);
    }
    this.#startQueuedTasks();
  }

  #getEntries(job: JobPayload): Entry[] {
    const entries = this.#waiting.get(job) ?? [];
    this.#waiting.set(job, entries);
    return entries;
  }

  #startQueuedTasks(): void {
    while (this.#active.size < this.#workerCount && this.#waiting.size > 0) {
      const [[job, entries]] = this.#waiting;
      const entry = entries.shift();
      this.#waiting.delete(job);
      if (entries.length > 0) this.#waiting.set(job, entries);
      if (entry) this.#start(entry);
    }
  }

  #start(entry: Entry): void {
    const finishTask = (outcome?: Outcome<Uint8Array>): void => {
      this.#active.delete(entry);
      // The next task starts first, so that no worker waits for the disk.
      this.#startQueuedTasks();
      if (outcome) entry.done(outcome);
    };
    const lease = this.#pool.lease(
      {
        onMessage: (message) => {
          if (message.type !== 'executed') return;
          lease.release();
          finishTask(message.outcome);
        },
        onExit: (reason) => {
          if (++entry.crashCount === maxWorkerAttempts)
            return finishTask({ ok: false, failure: createWorkerDiedFailure(reason) });
          this.#getEntries(entry.job).unshift(entry);
          finishTask();
        },
      },
      entry.job,
    );
    this.#active.set(entry, lease);
    const message = { type: 'execute', task: entry.task } as const;
    if (lease.hasJob) lease.send(message);
    else lease.sendWithJob(message, entry.job);
  }
}
