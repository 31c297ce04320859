/** The worker pool: starts, leases and reuses worker processes. */
import { setImmediate } from 'node:timers/promises';
import { generateParts } from './message-parts.ts';
import type { FromWorker, Launcher, ToWorker, WorkerProcess } from './messages.ts';
import type { JobPayload, PackedJob } from './packed-job.ts';

type JobMessage = Extract<ToWorker, { type: 'coordinate' | 'execute' }>;

export interface LeaseListeners {
  onMessage(message: FromWorker): void;
  /** The process died. Not called after `release` or `kill`. */
  onExit(reason: string): void;
}

/** A worker process, reserved for one task or one coordinator. */
export interface Lease {
  /** Whether the process still has the job, from its last task. */
  readonly hasJob: boolean;
  send(message: ToWorker): void;
  /** Send nothing more until the worker has replied, since a packed job takes many turns of the event loop. */
  sendWithJob(message: JobMessage, job: JobPayload): void;
  release(): void;
  kill(): void;
}

interface PooledWorker {
  readonly process: WorkerProcess;
  job?: JobPayload;
  listeners?: LeaseListeners;
}

/** Starts worker processes when they are needed, and keeps a few idle ones for the next work. */
export class WorkerPool {
  readonly #launcher: Launcher;
  readonly #maxIdle: number;
  readonly #workers = new Set<PooledWorker>();

  constructor(launcher: Launcher, maxIdle: number) {
    this.#launcher = launcher;
    this.#maxIdle = maxIdle;
  }

  /** @param job For a task: prefers a process that has this job, and notes that the one chosen will have it. */
  lease(listeners: LeaseListeners, job?: JobPayload): Lease {
    const idle = this.#listIdle();
    const worker = idle.find((candidate) => candidate.job === job) ?? idle[0] ?? this.#launch();
    const hasJob = job !== undefined && worker.job === job;
    worker.job = job ?? worker.job;
    worker.listeners = listeners;
    return {
      hasJob,
      send: (message) => worker.process.send(message),
      sendWithJob: (message, payload) =>
        'bytes' in payload
          ? void this.#sendInParts(worker, message, payload)
          : worker.process.send({ ...message, job: payload }),
      release: () => {
        worker.listeners = undefined;
        if (this.#listIdle().length > this.#maxIdle) this.#kill(worker);
      },
      kill: () => this.#kill(worker),
    };
  }

  /** Starts a process unless one is idle, so that it is ready by the time that there is work for it. */
  prestartWorker(): void {
    if (this.#listIdle().length === 0) this.#launch();
  }

  /** Ends the idle processes that last worked on this job. */
  stopIdleWorkers(job: JobPayload): void {
    for (const worker of this.#listIdle()) if (worker.job === job) this.#kill(worker);
  }

  close(): void {
    for (const worker of this.#workers) this.#kill(worker);
  }

  async #sendInParts(worker: PooledWorker, message: JobMessage, { bytes }: PackedJob): Promise<void> {
    for (const part of generateParts(bytes)) {
      worker.process.send(part);
      await setImmediate();
      if (!this.#workers.has(worker)) return;
    }
    worker.process.send(message);
  }

  #listIdle(): PooledWorker[] {
    return [...this.#workers].filter((worker) => !worker.listeners);
  }

  #launch(): PooledWorker {
    const worker: PooledWorker = {
      process: this.#launcher({
        onMessage: (message) => worker.listeners?.onMessage(message),
        onExit: (reason) => {
          this.#workers.delete(worker);
          worker.listeners?.onExit(reason);
        },
      }),
    };
    this.#workers.add(worker);
    return worker;
  }

  #kill(worker: PooledWorker): void {
    worker.listeners = undefined;
    this.#workers.delete(worker);
    worker.process.kill();
  }
}
