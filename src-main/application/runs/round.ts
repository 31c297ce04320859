/** The forecast round: updates out-of-date datasets and runs in dependency order. */
import { AnalysisError, toFailure } from '../../contract/errors.ts';
import type { RoundStatus, RoundStep } from '../../contract/round-operations.ts';
import type { Freshness, UpdateTarget } from '../../project/freshness.ts';
import type { Project } from '../../project/project.ts';
import type { Offloader } from '../offload/offloader.ts';
import { StalenessExplainer } from './staleness-explainer.ts';
import type { StartedRun } from './started-run.ts';

type Outcome = Pick<RoundStep, 'state' | 'update' | 'failure'>;

const listUpstream = (freshness: Freshness, target: UpdateTarget): UpdateTarget[] =>
  freshness.listCauses(target).flatMap((cause) => (cause.kind === 'upstream' ? [cause.target] : []));

/**
 * The out-of-date targets among `runs` (default: all finished runs and datasets) and their dependencies, sorted
 * topologically.
 */
function sortOutOfDateTargets(project: Project, freshness: Freshness, runs?: readonly number[]): UpdateTarget[] {
  const requested = runs?.map((id) => project.runs.findLatest(project.runs.getSummary(id).id)) ?? [
    ...freshness.listOutOfDateDatasets(),
    ...project.runs.list().flatMap(({ id, status, replacedBy }) => (status === 'done' && !replacedBy ? [id] : [])),
  ];
  const [visited, order] = [new Set<UpdateTarget>(), [] as UpdateTarget[]];
  const visit = (target: UpdateTarget): void => {
    if (visited.has(target) || !freshness.isOutOfDate(target)) return;
    visited.add(target);
    listUpstream(freshness, target).forEach(visit);
    order.push(target);
  };
  requested.forEach(visit);
  return order;
}

/** The part of a `Workspace` that a round uses. */
interface RoundWorkspace {
  readonly project: Project;
  readonly offloader: Offloader;
  update(id: number, signal: AbortSignal): Promise<StartedRun>;
  cancel(id: number): Promise<void>;
}

export class Round {
  readonly #workspace: RoundWorkspace;
  readonly #onChange: () => void;
  readonly #explainer: StalenessExplainer;
  #steps = new Map<UpdateTarget, RoundStep>();
  #abortController = new AbortController();
  #work: Promise<void> | undefined;

  constructor(workspace: RoundWorkspace, onChange: () => void) {
    this.#workspace = workspace;
    this.#onChange = onChange;
    this.#explainer = new StalenessExplainer(workspace.project);
  }

  getStatus(runs?: readonly number[]): RoundStatus {
    const { project } = this.#workspace;
    const freshness = project.computeFreshness();
    return {
      outOfDate: this.#explainer.buildEntries(freshness, sortOutOfDateTargets(project, freshness, runs)),
      steps: [...this.#steps.values()],
      underWay: this.#work !== undefined,
    };
  }

  /** As `getStatus`, without blocking this thread while large datasets are compared. */
  async loadStatus(runs?: readonly number[]): Promise<RoundStatus> {
    const { project, offloader } = this.#workspace;
    // The data may change again during a comparison.
    while (offloader.isActive) {
      const freshness = project.computeFreshness();
      const causes = sortOutOfDateTargets(project, freshness, runs).flatMap((target) => freshness.listCauses(target));
      if (!(await this.#explainer.compareVersions(offloader, causes))) break;
    }
    return this.getStatus(runs);
  }

  /**
   * Resolves when all steps have ended, and never rejects: a failed step skips only its dependants.
   * @throws {AnalysisError} Synchronously, if a run does not exist or an update is in progress.
   */
  start(runs?: readonly number[]): Promise<void> {
    if (this.#work) {
      throw new AnalysisError({
        code: 'round-under-way',
        message: 'An update of the round is already in progress.',
        remedy: 'Wait for it to finish, or stop it.',
      });
    }
    const entries = this.getStatus(runs).outOfDate;
    this.#steps = new Map(entries.map((entry) => [entry.run ?? entry.name, { ...entry, state: 'waiting' }]));
    this.#abortController = new AbortController();
    this.#work = this.#runSteps().finally(() => {
      this.#work = undefined;
      this.#onChange();
    });
    return this.#work;
  }

  /** Starts no further step. Resolves once the current step has ended. */
  async abort(): Promise<void> {
    this.#abortController.abort();
    await this.#work;
  }

  async stop(): Promise<void> {
    const update = [...this.#steps.values()].find(({ state }) => state === 'running')?.update;
    await Promise.all([this.abort(), update && this.#workspace.cancel(update)]);
  }

  async #runSteps(): Promise<void> {
    for (const target of this.#steps.keys()) this.#recordStep(target, await this.#tryStep(target));
    // Mutually dependent datasets need further passes, in which each is recomputed from the other's new version.
    const listSettledDatasets = (): UpdateTarget[] =>
      [...this.#steps].flatMap(([target, { run, state }]) => (!run && /updated|unchanged/.test(state) ? [target] : []));
    for (const target of [...listSettledDatasets(), ...listSettledDatasets()]) {
      const outcome = await this.#tryStep(target);
      if (outcome.state === 'updated' || outcome.state === 'failed') this.#recordStep(target, outcome);
    }
  }

  #recordStep(target: UpdateTarget, outcome: Outcome): void {
    this.#steps.set(target, { ...(this.#steps.get(target) as RoundStep), ...outcome });
    this.#onChange();
  }

  async #tryStep(target: UpdateTarget): Promise<Outcome> {
    const { signal } = this.#abortController;
    try {
      if (signal.aborted) return { state: 'skipped' };
      const freshness = this.#workspace.project.computeFreshness();
      const isBlocked = listUpstream(freshness, target).some((source) =>
        /failed|skipped/.test(this.#steps.get(source)?.state ?? ''),
      );
      if (isBlocked) return { state: 'skipped' };
      if (freshness.listCauses(target).every(({ kind }) => kind === 'upstream')) return { state: 'unchanged' };
      if (typeof target === 'number') return await this.#updateRun(target);
      return { state: (await this.#workspace.offloader.call('updateDataset', target)) ? 'updated' : 'unchanged' };
    } catch (error) {
      return signal.aborted ? { state: 'skipped' } : { state: 'failed', failure: toFailure(error) };
    }
  }

  /** The user or another process may have updated the run since the round started; that update is then used. */
  async #startUpdate(id: number, signal: AbortSignal): Promise<StartedRun | Outcome> {
    const findOtherUpdate = (): Outcome | undefined => {
      const other = this.#workspace.project.runs.findUpdate(id);
      return other && { state: other.status === 'done' ? 'updated' : 'skipped', update: other.id };
    };
    return (
      findOtherUpdate() ??
      this.#workspace.update(id, signal).catch((error: unknown) => findOtherUpdate() ?? Promise.reject(error))
    );
  }

  async #updateRun(id: number): Promise<Outcome> {
    const workspace = this.#workspace;
    const { signal } = this.#abortController;
    this.#recordStep(id, { state: 'running' });
    const started = await this.#startUpdate(id, signal);
    if ('state' in started) return started;
    const { id: update, end } = started;
    this.#recordStep(id, { state: 'running', update });
    if (signal.aborted) await workspace.cancel(update);
    const runEnd = await end;
    if (runEnd.status === 'done') return { state: 'updated', update };
    return runEnd.status === 'failed' ? { state: 'failed', failure: runEnd.failure } : { state: 'skipped', update };
  }
}
