import type { Outcome } from '../../analyses/definition.ts';
import { createProjectError, hasErrorCode } from '../../project/errors.ts';
import type { Project } from '../../project/project.ts';
import type { TaskIdentity } from '../../project/tasks.ts';

/** The minimum time between two commits of tasks. A commit takes several round trips to a network drive. */
export const commitIntervalMilliseconds = 1000;
/** A run continues for this long after the project has become unreachable. */
const outageTimeoutMilliseconds = 60_000;

interface PendingTask {
  readonly task: TaskIdentity;
  readonly outcome: Outcome<Uint8Array>;
  readonly reused: boolean;
}

export interface RecorderCallbacks {
  /** Runs `work` when no other thread is writing the project. */
  runWhenFree(work: () => void): Promise<void>;
  /** A periodic commit has failed, and the run must stop. */
  onError(error: unknown): void;
}

/** Whether a later attempt can succeed without any action in Hindcast. */
export function isTransientError(error: unknown): boolean {
  return hasErrorCode(error, 'project-unavailable', 'save-unconfirmed', 'project-busy');
}

/** Buffers the finished tasks of one run, and commits them in batches. A batch that fails stays in the buffer. */
export class RunRecorder {
  readonly #project: Project;
  readonly #callbacks: RecorderCallbacks;
  readonly #pending = new Map<string, PendingTask>();
  /** Spares a new task its queries. Read when the first task is requested. */
  #storedKeys: Set<string> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #lastCommitTime = -Infinity;
  #outageStartTime: number | undefined;
  #isEndUnconfirmed = false;

  constructor(project: Project, callbacks: RecorderCallbacks) {
    this.#project = project;
    this.#callbacks = callbacks;
  }

  /** During an outage a stored task is not found, so it is computed again, which gives the same output. */
  loadTask(run: number, task: TaskIdentity): Outcome<Uint8Array> | undefined {
    const pending = this.#pending.get(task.key);
    if (pending || this.#outageStartTime !== undefined) return pending?.outcome;
    const { tasks } = this.#project;
    try {
      if (!(this.#storedKeys ??= tasks.listStoredKeys(run)).has(task.key)) return undefined;
      const stored = tasks.load(run, task.key);
      const reusable = stored ? undefined : tasks.findReusable(run, task);
      if (reusable) this.saveTask(run, task, reusable, true);
      return stored ?? reusable;
    } catch (error) {
      if (!this.canRetry(error)) throw error;
      return undefined;
    }
  }

  saveTask(run: number, { key, fingerprint }: TaskIdentity, outcome: Outcome<Uint8Array>, reused = false): void {
    this.#pending.set(key, { task: { key, fingerprint }, outcome, reused });
    this.#scheduleCommit(run);
  }

  hasFinishedTask(run: number): boolean {
    return [...this.#pending.values()].some(({ outcome }) => outcome.ok) || this.#project.tasks.hasFinishedTask(run);
  }

  /** Ends the periodic commits. */
  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** Commits the buffer and `writeEnd` in one transaction. It may be repeated after any failure. */
  commitEnd(run: number, writeEnd: () => void): void {
    // `writeEnd` releases the run, so the unconfirmed commit has succeeded if the run has no longer this owner.
    if (this.#isEndUnconfirmed && !this.#project.runs.ownership.isOwned(run)) return;
    try {
      this.#commit(run, writeEnd);
    } catch (error) {
      this.#isEndUnconfirmed ||= hasErrorCode(error, 'save-unconfirmed');
      throw error;
    }
  }

  discardPendingTasks(): void {
    this.#pending.clear();
  }

  /** Records the start of an outage. Returns false if `error` is permanent, or the outage has timed out. */
  canRetry(error: unknown): boolean {
    if (!isTransientError(error)) return false;
    this.#outageStartTime ??= performance.now();
    return performance.now() - this.#outageStartTime < outageTimeoutMilliseconds;
  }

  #scheduleCommit(run: number): void {
    if (this.#timer) return;
    const commitBatch = (): void => {
      if (this.#timer !== timer) return;
      this.#timer = undefined;
      try {
        this.#commit(run);
      } catch (error) {
        if (this.canRetry(error)) this.#scheduleCommit(run);
        else this.#callbacks.onError(error);
      }
    };
    const delay = Math.max(0, this.#lastCommitTime + commitIntervalMilliseconds - performance.now());
    const timer = (this.#timer = setTimeout(() => void this.#callbacks.runWhenFree(commitBatch), delay));
  }

  #commit(run: number, writeEnd?: () => void): void {
    const project = this.#project;
    const writeBatch = (): void =>
      project.transaction(() => {
        if (!project.runs.ownership.isOwned(run)) throw createProjectError('run-taken-over', project.path);
        for (const { task, outcome, reused } of this.#pending.values())
          project.tasks.save(run, task, outcome, { reused });
        writeEnd?.();
      });
    try {
      try {
        writeBatch();
      } catch (error) {
        // The transaction was rolled back. If the drive was lost during it and has returned, a new descriptor succeeds.
        if (!hasErrorCode(error, 'disk-error', 'cannot-open', 'project-damaged')) throw error;
        writeBatch();
      }
    } finally {
      this.#lastCommitTime = performance.now();
    }
    for (const key of this.#pending.keys()) this.#storedKeys?.add(key);
    this.#pending.clear();
    this.#outageStartTime = undefined;
  }
}
