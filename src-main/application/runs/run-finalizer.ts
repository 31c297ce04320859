import { setTimeout as sleep } from 'node:timers/promises';
import { toFailure, type Failure } from '../../contract/errors.ts';
import { unpackOutputs } from '../../jobs/packed-job.ts';
import type { ExecutionOutcome } from '../../jobs/service.ts';
import { hasErrorCode } from '../../project/errors.ts';
import type { Project } from '../../project/project.ts';
import type { StagedResult } from '../../project/results.ts';
import { commitIntervalMilliseconds, isTransientError, type RunRecorder } from './run-recorder.ts';
import type { RunEnd } from './started-run.ts';

export interface RecordedRun {
  readonly recorder: RunRecorder;
  /** Undefined until the run is in the project. */
  id?: number;
  /** Saves the run and its inputs, unless that has been done. Returns its id. */
  ensureSaved(): number;
  /** For a new run: removes it, and the inputs that were saved with it, from the project. */
  undo?(): void;
  stoppedAs?: 'cancelled' | 'interrupted';
  /** Set if another thread has done the slow part of saving the result. */
  stagedResult?: StagedResult;
}

interface FinalizerCallbacks {
  runWhenFree<T>(work: () => T): Promise<T>;
  /** A failure that the project does not record. */
  onFailure(failure: Failure, run: number): void;
}

/** Writes how runs ended, together with their last tasks. */
export class RunFinalizer {
  readonly #project: Project;
  readonly #callbacks: FinalizerCallbacks;
  /** By run id, the commits that failed because the project was unreachable or locked. */
  readonly #deferredCommits = new Map<number, () => void>();
  #isClosed = false;

  constructor(project: Project, callbacks: FinalizerCallbacks) {
    this.#project = project;
    this.#callbacks = callbacks;
  }

  /** Never rejects: if the outcome cannot be written, the run has failed. A result waits for an outage to end. */
  async saveOutcome(run: RecordedRun, outcome: ExecutionOutcome): Promise<RunEnd> {
    run.recorder.stop();
    const trySave = (): RunEnd | undefined => {
      if (this.#isClosed) return { status: 'interrupted' };
      const { id } = run;
      try {
        return this.#writeOutcome(run, outcome);
      } catch (error) {
        // A run that was saved in the failed transaction has been rolled back with it.
        run.id = id;
        const mayDuplicateRun = id === undefined && hasErrorCode(error, 'save-unconfirmed');
        if (outcome.status === 'done' && !run.stoppedAs && !mayDuplicateRun && run.recorder.canRetry(error))
          return undefined;
        const failure = outcome.status === 'failed' ? outcome.failure : toFailure(error);
        if (id !== undefined) this.#recoverFromError(run, id, failure, error);
        return { status: 'failed', failure };
      }
    };
    for (;;) {
      const end = await this.#callbacks.runWhenFree(trySave);
      if (end) return end;
      await sleep(commitIntervalMilliseconds);
    }
  }

  /** Retries the commits of the runs that stopped while the project was unreachable or locked. Never throws. */
  commitDeferred(): void {
    for (const [id, commit] of this.#deferredCommits) {
      try {
        commit();
      } catch (error) {
        if (isDeferrable(error)) return;
      }
      this.#deferredCommits.delete(id);
    }
  }

  /** Synchronously saves `activeRuns` as interrupted, as far as possible, and writes nothing afterwards. */
  close(activeRuns: Iterable<RecordedRun>): void {
    for (const { id, recorder } of activeRuns) {
      recorder.stop();
      if (id === undefined) continue;
      this.#deferredCommits.set(id, () => recorder.commitEnd(id, () => this.#project.runs.release(id, 'interrupted')));
    }
    this.commitDeferred();
    this.#isClosed = true;
  }

  #writeOutcome(run: RecordedRun, outcome: ExecutionOutcome): RunEnd {
    const { runs } = this.#project;
    const { id, recorder } = run;
    if (outcome.status === 'done') {
      const { result, outputs } = outcome;
      const { stagedResult } = run;
      const finishRun = (): void =>
        runs.finish(run.ensureSaved(), stagedResult ?? result, stagedResult ? {} : unpackOutputs(outputs));
      if (id === undefined) this.#project.transaction(finishRun);
      else recorder.commitEnd(id, finishRun);
      return { status: 'done', result };
    }
    if (outcome.status === 'stopped') {
      const status = run.stoppedAs ?? 'interrupted';
      if (id !== undefined) recorder.commitEnd(id, () => runs.release(id, status));
      return { status };
    }
    if (id === undefined) return outcome;
    const { failure, isStorageError } = outcome;
    // Bad input that only the first tasks could discover also leaves the project as it was.
    if (run.undo && !isStorageError && failure.fault === 'input' && !recorder.hasFinishedTask(id)) {
      run.undo();
      this.#callbacks.onFailure(failure, id);
    } else {
      recorder.commitEnd(id, () => runs.release(id, isStorageError ? 'interrupted' : 'failed', failure));
    }
    return outcome;
  }

  /** Saves the run's tasks and status without its result, or else its status alone, as on a full disk. */
  #recoverFromError({ recorder, stoppedAs }: RecordedRun, id: number, failure: Failure, error: unknown): void {
    this.#callbacks.onFailure(failure, id);
    const commit = (): void =>
      recorder.commitEnd(id, () => this.#project.runs.release(id, stoppedAs ?? 'interrupted', failure));
    if (isDeferrable(error)) return void this.#deferredCommits.set(id, commit);
    try {
      try {
        commit();
      } catch {
        recorder.discardPendingTasks();
        commit();
      }
    } catch {
      // A run whose owner has stopped working on it is listed as interrupted.
    }
  }
}

function isDeferrable(error: unknown): boolean {
  return isTransientError(error) || hasErrorCode(error, 'project-locked');
}
