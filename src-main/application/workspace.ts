import { fromFailure, toFailure, type Failure } from '../contract/errors.ts';
import type { AppEvent, Request } from '../contract/operations.ts';
import type { Progress, ProjectSummary } from '../contract/project.ts';
import type { Result } from '../contract/result.ts';
import type { Launcher } from '../jobs/messages.ts';
import type { OutputsPayload } from '../jobs/packed-job.ts';
import { JobService, type Execution } from '../jobs/service.ts';
import type { Project } from '../project/project.ts';
import type { StagedResult } from '../project/results.ts';
import type { EditorMessage } from './editor/editor-entry.ts';
import { Downloads } from './export/downloads.ts';
import { InputResolver } from './input-resolver.ts';
import { editorEntry } from './installation.ts';
import { createClosedProjectError, Offloader } from './offload/offloader.ts';
import { RequestThread } from './request-thread.ts';
import { savePlan } from './runs/plan.ts';
import type { PreparedRun } from './runs/preparation.ts';
import { Round } from './runs/round.ts';
import type { RunEnd, StartedRun } from './runs/started-run.ts';
import { RunFinalizer, type RecordedRun } from './runs/run-finalizer.ts';
import { RunRecorder } from './runs/run-recorder.ts';
import { RunPreviewer } from './runs/run-previewer.ts';
import { ScenarioPreviewService } from './scenarios/preview-service.ts';
import type { WriteLock } from './write-lock.ts';

export interface WorkspaceSettings {
  readonly launcher: Launcher;
  readonly workers: number;
  /** Whether a call may name files on disk. True only where the user types the call. */
  readonly readsPaths: boolean;
  /** Whether runs send previews of their results before they finish. */
  readonly previews: boolean;
  notify(event: AppEvent): void;
  /** Given by a host that must keep answering requests, so that other threads may use the project. */
  readonly writeLock?: WriteLock;
}

interface ActiveRun extends RecordedRun {
  readonly execution: Execution;
  end?: Promise<RunEnd>;
  /** Why a periodic commit stopped the run. */
  commitFailure?: Failure;
  progress?: Progress;
  preview?: Result;
}

const progressMilliseconds = 200;

const isSameJson = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** An open project, and the runs under way in it. */
export class Workspace {
  readonly project: Project;
  readonly resolver: InputResolver;
  readonly round: Round;
  readonly offloader: Offloader;
  readonly downloads = new Downloads();
  readonly editorThread = new RequestThread<EditorMessage>(editorEntry);
  readonly runPreviewer: RunPreviewer;
  readonly scenarioPreview: ScenarioPreviewService;
  readonly #settings: WorkspaceSettings;
  readonly #service: JobService;
  readonly #finalizer: RunFinalizer;
  readonly #active = new Set<ActiveRun>();
  #cachedSummary: ProjectSummary | undefined;

  constructor(project: Project, settings: WorkspaceSettings) {
    this.project = project;
    this.resolver = new InputResolver(project, settings);
    this.offloader = new Offloader(this, settings.writeLock);
    this.runPreviewer = new RunPreviewer(this.offloader);
    this.scenarioPreview = new ScenarioPreviewService(this.offloader);
    this.round = new Round(this, () => settings.notify({ type: 'state-changed' }));
    this.#settings = settings;
    this.#service = new JobService(settings.launcher, settings.workers);
    this.#finalizer = new RunFinalizer(project, {
      runWhenFree: (work) => this.#runWhenFree(work),
      onFailure: (failure, run) => settings.notify({ type: 'failure', failure, run }),
    });
    project.runs.ownership.trackActiveRuns((id) => this.#findActiveRun(id) !== undefined);
  }

  /**
   * Resolves once the input has passed its checks and the run is in the project.
   * @param replaces A run of the same analysis, of which this one is to count as the update.
   * @throws {AnalysisError} On bad input, with nothing saved.
   */
  async start(request: Request<'run.start'>, replaces?: number): Promise<StartedRun> {
    this.#service.prestartWorker();
    const prepared = await this.offloader.call('prepareNewRun', { ...request, replaces });
    return this.#runWhenFree(() => this.#execute(prepared));
  }

  /**
   * Repeats a run on the newest data and models, as a new run. A stopped update with the same call is resumed instead.
   */
  async update(id: number, signal: AbortSignal): Promise<StartedRun> {
    const prepared = await this.offloader.call('prepareUpdate', id);
    const { plan } = prepared;
    signal.throwIfAborted();
    // A replacement with other options may have been stopped because they were a mistake.
    const startedUpdate = this.project.runs
      .listUpdates(id)
      .findLast(({ call, seed, outOfDate }) => !outOfDate && seed === plan.seed && isSameJson(call, plan.call));
    return startedUpdate ? this.resume(startedUpdate.id) : this.#runWhenFree(() => this.#execute(prepared));
  }

  /** If the run is already active in this workspace, returns it unchanged. */
  async resume(id: number): Promise<StartedRun> {
    const findStarted = (): StartedRun | undefined => {
      const end = this.#findActiveRun(id)?.end;
      return end && { id, end };
    };
    const started = findStarted();
    if (started) return started;
    const prepared = await this.offloader.call('prepareResumption', id);
    return this.#runWhenFree(() => findStarted() ?? this.#execute(prepared, id));
  }

  /**
   * Stops a run, if it is under way here. Its finished tasks stay.
   * @throws {AnalysisError} `project-locked`, if the project is in use on another computer.
   */
  async cancel(id: number): Promise<void> {
    const run = this.#findActiveRun(id);
    if (run) await this.#stop(run, 'cancelled');
    else this.project.requireLock();
  }

  /** The final result, or the latest preview. */
  getResult(id: number): Result | undefined {
    return this.project.runs.getResult(id) ?? this.#findActiveRun(id)?.preview;
  }

  /** During `withExclusiveAccess`, returns the summary from before that call. */
  getSummary(): ProjectSummary {
    return this.#cachedSummary ?? this.project.getSummary();
  }

  /** Lets another thread write the project's file for long. Meanwhile other work on the project waits for the write lock. */
  withExclusiveAccess<T>(work: (path: string) => Promise<T>): Promise<T> {
    const runWork = async (): Promise<T> => {
      // The thread's own connection would take over an expired lock without being asked.
      this.project.requireLock();
      await this.offloader.waitForCalls();
      this.#cachedSummary = this.project.getSummary();
      return work(this.project.path).finally(() => (this.#cachedSummary = undefined));
    };
    return this.#settings.writeLock?.runExclusive(runWork) ?? runWork();
  }

  get isBusy(): boolean {
    return this.#active.size > 0;
  }

  getProgress(): Record<number, Progress> {
    return Object.fromEntries(
      [...this.#active].flatMap(({ id, progress }) => (id && progress ? [[id, progress]] : [])),
    );
  }

  /** Stops every run with the status `interrupted`, so that it can be resumed. */
  async interrupt(): Promise<void> {
    await Promise.all([this.round.abort(), ...Array.from(this.#active, (run) => this.#stop(run, 'interrupted'))]);
  }

  async close(): Promise<void> {
    await this.interrupt();
    await this.offloader.waitForCalls();
    await this.offloader.close();
    this.closeImmediately();
  }

  /** Saves the runs under way as interrupted and closes the project, without waiting for anything. */
  closeImmediately(): void {
    void this.round.abort();
    this.#finalizer.close(this.#active);
    for (const run of this.#active) run.execution.stop();
    void this.offloader.close();
    void this.editorThread.stop(createClosedProjectError());
    this.runPreviewer.close();
    this.scenarioPreview.close();
    this.#service.close();
    this.project.close();
  }

  /** Saves the tasks and statuses of the runs that stopped while the project was unreachable or locked. */
  saveStoppedRuns(): void {
    this.#finalizer.commitDeferred();
  }

  async #runWhenFree<T>(work: () => T | Promise<T>): Promise<T> {
    return this.#settings.writeLock?.runWhenFree(work) ?? work();
  }

  /** Undefined for a small project, and after a failure, which saving the result directly then handles. */
  #stageResult(
    relatedRun: number | undefined,
    { result, outputs }: { result: Result; outputs: OutputsPayload },
  ): Promise<StagedResult | undefined> {
    const { offloader } = this;
    const stage = (): Promise<StagedResult> | undefined =>
      offloader.isActive ? offloader.call('stageResult', { relatedRun, result, outputs }) : undefined;
    return this.#runWhenFree(stage).catch(() => undefined);
  }

  #findActiveRun(id: number): ActiveRun | undefined {
    return [...this.#active].find((run) => run.id === id);
  }

  async #stop(run: ActiveRun, status: 'cancelled' | 'interrupted'): Promise<void> {
    run.stoppedAs = status;
    run.execution.stop();
    await run.end;
  }

  #execute({ plan, job }: PreparedRun, resumedId?: number): Promise<StartedRun> {
    const { notify, previews } = this.#settings;
    this.project.requireLock();
    this.saveStoppedRuns();
    if (resumedId !== undefined) this.project.runs.claim(resumedId);
    const started = Promise.withResolvers<StartedRun>();
    let lastProgress = 0;
    const ensureSaved = (): number => {
      if (run.id === undefined) Object.assign(run, savePlan(this.project, plan));
      return run.id as number;
    };
    const notifyStarted = (): void => {
      started.resolve({ id: ensureSaved(), end });
      notify({ type: 'state-changed' });
    };
    const recorder = new RunRecorder(this.project, {
      runWhenFree: (work) => this.#runWhenFree(work),
      onError(error) {
        run.commitFailure = toFailure(error);
        execution.stop();
      },
    });
    const execution = this.#service.execute(job, {
      onStart: notifyStarted,
      loadTask: (task) => recorder.loadTask(ensureSaved(), task),
      saveTask: (task, outcome) => recorder.saveTask(ensureSaved(), task, outcome),
      onProgress(progress) {
        run.progress = progress;
        if (performance.now() - lastProgress < progressMilliseconds && progress.fraction < 1) return;
        lastProgress = performance.now();
        notify({ type: 'progress', run: ensureSaved(), progress });
      },
      ...(previews && {
        preview(result: Result) {
          run.preview = result;
          notify({ type: 'preview', run: ensureSaved() });
        },
      }),
    });
    const run: ActiveRun = { execution, recorder, ensureSaved, id: resumedId };
    const end = execution.outcome.then(async (executionOutcome) => {
      if (executionOutcome.status === 'done')
        run.stagedResult = await this.#stageResult(run.id ?? plan.replaces, executionOutcome);
      const failure = run.commitFailure;
      const outcome = await this.#finalizer.saveOutcome(
        run,
        failure ? { status: 'failed', failure, isStorageError: true } : executionOutcome,
      );
      this.#active.delete(run);
      if (run.id !== undefined) notifyStarted();
      else
        started.reject(
          outcome.status === 'failed'
            ? fromFailure(outcome.failure)
            : new Error('The run was stopped before its first task.'),
        );
      return outcome;
    });
    run.end = end;
    this.#active.add(run);
    return started.promise;
  }
}
