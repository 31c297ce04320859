import { SvelteMap } from 'svelte/reactivity';
import type { AnalysisDescription } from '../../src-main/contract/catalogue.ts';
import { toFailure, type Failure } from '../../src-main/contract/errors.ts';
import type { AppEvent, AppState } from '../../src-main/contract/operations.ts';
import type {
  DatasetSummary,
  ModelSummary,
  Progress,
  ProjectSummary,
  RunSummary,
} from '../../src-main/contract/project.ts';
import type { ReportSummary } from '../../src-main/contract/report.ts';
import { call, subscribe } from '../bridge.ts';
import { notices } from './notices.svelte.ts';

/** Handles a failure event from the host, with the id of the failed run. Returns whether it displayed the failure. */
type FailureHandler = (failure: Failure, run?: number) => Promise<boolean>;

/** The page's copy of the application's state, kept up to date by its events. */
class App {
  state = $state.raw<AppState>();
  analyses = $state.raw<readonly AnalysisDescription[]>([]);
  /** By run id. */
  readonly progress = new SvelteMap<number, Progress>();
  /** By run id, how many previews have been announced. Whoever shows one reads it again when this moves. */
  readonly previews = new SvelteMap<number, number>();
  /** How far the application has read the latest upload. */
  uploadProgress = $state.raw<Extract<AppEvent, { type: 'upload-progress' }>>();
  #currentRefresh: Promise<void> = Promise.resolve();
  #queuedRefresh: Promise<void> | undefined;

  get project(): ProjectSummary | undefined {
    return this.state?.project ?? undefined;
  }

  findAnalysis(id: string): AnalysisDescription | undefined {
    return this.analyses.find((analysis) => analysis.id === id);
  }

  findDataset(name: string): DatasetSummary | undefined {
    return this.project?.datasets.find((dataset) => dataset.name === name);
  }

  findModel(name: string): ModelSummary | undefined {
    return this.project?.models.find((model) => model.name === name);
  }

  /** A name for a new dataset or model: the one given, or that with a number. */
  getUnusedName(stem: string, kind: 'datasets' | 'models' = 'datasets'): string {
    let name = stem;
    for (let copy = 2; this.project?.[kind].some((item) => item.name === name); copy++) name = `${stem} ${copy}`;
    return name;
  }

  findReport(which: number | string): ReportSummary | undefined {
    return this.project?.reports.find(({ id, name }) => id === which || name === which);
  }

  findRun(id: number | undefined): RunSummary | undefined {
    return this.project?.runs.find((run) => run.id === id);
  }

  connect(catalogue: Promise<readonly AnalysisDescription[]>, handleFailure: FailureHandler): void {
    subscribe((event) => void notices.attempt(() => this.#handleEvent(event, handleFailure)));
    void notices.attempt(async () => {
      this.analyses = await catalogue;
      await this.refresh();
    });
  }

  /**
   * Resolves once the state has been fetched after this call. Concurrent calls share one request, sent after the one in
   * flight.
   */
  refresh(): Promise<void> {
    const read = (): Promise<void> => {
      this.#queuedRefresh = undefined;
      return (this.#currentRefresh = this.#fetchState());
    };
    return (this.#queuedRefresh ??= this.#currentRefresh.then(read, read));
  }

  async #fetchState(): Promise<void> {
    const state = await call('app.state', {}).catch((error: unknown) => {
      if (toFailure(error).code === 'host-gone') this.#markRunsInterrupted();
      throw error;
    });
    if (this.state && state.project?.path !== this.project?.path) notices.clear();
    this.state = state;
    this.progress.clear();
    for (const [id, progress] of Object.entries(state.progress)) this.progress.set(Number(id), progress);
  }

  /** Runs stop when the host exits, and no event reports it. */
  #markRunsInterrupted(): void {
    this.progress.clear();
    if (!this.state?.project) return;
    const { project } = this.state;
    const runs = project.runs.map((run): RunSummary =>
      run.status === 'running' ? { ...run, status: 'interrupted' } : run,
    );
    this.state = { ...this.state, project: { ...project, runs } };
  }

  async #handleEvent(event: AppEvent, handleFailure: FailureHandler): Promise<void> {
    if (event.type === 'progress') this.progress.set(event.run, event.progress);
    else if (event.type === 'preview') this.previews.set(event.run, (this.previews.get(event.run) ?? 0) + 1);
    else if (event.type === 'upload-progress') this.uploadProgress = event;
    else if (event.type === 'state-changed') await this.refresh();
    else if (!(await handleFailure(event.failure, event.run))) notices.showFailure(event.failure);
  }
}

export const app = new App();
