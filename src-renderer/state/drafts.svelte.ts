import type { AnalysisDescription, Call, Preset } from '../../src-main/contract/catalogue.ts';
import { toFailure, type Failure } from '../../src-main/contract/errors.ts';
import type { RunSummary } from '../../src-main/contract/project.ts';
import type { FollowUp } from '../../src-main/contract/result.ts';
import { resolveFollowUpCall } from '../../src-main/presentation/calls.ts';
import { call } from '../bridge.ts';
import { withEntry, type Entries } from '../form/values.ts';
import { app } from './app.svelte.ts';
import { addExamplesToProject } from './examples.ts';
import { confirmModelDrafts } from './model-drafts.ts';
import { navigation } from './navigation.svelte.ts';
import { PerProject } from './per-project.ts';

/** What the user has filled in for one analysis. Text that is not yet a valid value is kept as text. */
export class Draft {
  readonly analysis: AnalysisDescription;
  data = $state.raw<readonly string[]>([]);
  model = $state<string>();
  options = $state.raw<Entries>({});
  name = $state<string>();
  seed = $state<unknown>();
  failure = $state.raw<Failure>();
  /** The run that it last started, or was taken from. */
  runId = $state<number>();
  /** Whether its next run is to count as the update of that one. */
  isUpdate = $state(false);
  starting = $state.raw<Promise<boolean>>();
  /** Edits that are still being computed. A run waits for them. */
  pendingEdits: Promise<unknown> | undefined;
  /** The inputs of the run `runId`. */
  #started = $state.raw<Pick<Draft, 'data' | 'model' | 'options' | 'seed'>>();

  constructor(analysis: AnalysisDescription) {
    this.analysis = analysis;
    const { datasets = [], models = [] } = app.project ?? {};
    if (analysis.needs.data === 'required' && datasets.length === 1) this.data = [datasets[0].name];
    if (analysis.needs.model === 'required' && models.length === 1) this.model = models[0].name;
  }

  /** Whether an input has been edited since the run `runId` was started or taken. */
  get isChanged(): boolean {
    return (['data', 'model', 'options', 'seed'] as const).some((field) => this[field] !== this.#started?.[field]);
  }

  /** Whether it has neither been run nor edited since it was filled in. */
  get isUntouched(): boolean {
    return this.runId === undefined && this.name === undefined && !this.isChanged;
  }

  set(option: string, value: unknown): void {
    this.options = withEntry(this.options, option, value);
  }

  fill({ data = [], model, options }: Call, more: { name?: string; seed?: number; runId?: number }): void {
    Object.assign(this, { data, model, options, name: more.name, seed: more.seed, runId: more.runId });
    this.#started = { data, model, options, seed: more.seed };
    this.failure = undefined;
    this.isUpdate = false;
  }

  async usePreset(preset: Preset): Promise<void> {
    const { data, model, options } = preset;
    this.fill(await addExamplesToProject({ data, model, options }), { name: preset.title });
  }

  /** Resolves to whether a run started. If it did not, `failure` holds any error. */
  async start(): Promise<boolean> {
    if (this.starting) return false;
    this.failure = undefined;
    this.starting = this.#start();
    const hasStarted = await this.starting;
    this.starting = undefined;
    return hasStarted;
  }

  async #start(): Promise<boolean> {
    await this.pendingEdits;
    const { analysis, data, model, options, name, seed } = this;
    try {
      if (!(await confirmModelDrafts({ data, model, options }))) return false;
      const request = {
        data: [...data],
        model,
        options,
        name: name?.trim() || undefined,
        seed: seed as number | undefined,
      };
      const { id } = await (this.isUpdate && this.runId
        ? call('round.replace', { ...request, run: this.runId })
        : call('run.start', { ...request, analysis: analysis.id }));
      await app.refresh();
      [this.runId, this.isUpdate] = [id, false];
      this.#started = { data, model, options, seed };
      return true;
    } catch (error) {
      this.failure = toFailure(error);
      return false;
    }
  }
}

const drafts = new PerProject<Draft>();

export function getAnalysisDraft(analysis: AnalysisDescription): Draft {
  return drafts.getOrCreate(analysis.id, () => new Draft(analysis));
}

/** Shows an analysis's form as the user left it, with any inputs given here in place of its own. */
export function openAnalysis(analysis: AnalysisDescription, inputs: Pick<Call, 'data' | 'model'> = {}): Draft {
  const draft = getAnalysisDraft(analysis);
  if (inputs.data && analysis.needs.data !== 'none') draft.data = inputs.data;
  if (inputs.model && analysis.needs.model !== 'none') draft.model = inputs.model;
  navigation.show({ screen: 'analysis', id: analysis.id });
  return draft;
}

export async function openPreset(analysis: AnalysisDescription, preset: Preset): Promise<void> {
  await getAnalysisDraft(analysis).usePreset(preset);
  openAnalysis(analysis);
}

export function editRun(analysis: AnalysisDescription, { call, name, seed, id }: RunSummary, isUpdate = false): void {
  const draft = openAnalysis(analysis);
  draft.fill(call, { name: name === analysis.title ? undefined : name, seed, runId: id });
  draft.isUpdate = isUpdate;
}

/** Opens the filled-in form of a run's follow-up, and starts it. The form shows any validation error. */
export async function startFollowUp(analysis: AnalysisDescription, followUp: FollowUp, run: RunSummary): Promise<void> {
  const filled = await addExamplesToProject(resolveFollowUpCall(followUp, run, analysis.needs));
  const draft = openAnalysis(analysis);
  draft.fill(filled, {});
  await draft.start();
}

export function renameInDrafts(kind: 'dataset' | 'model', from: string, to: string): void {
  for (const draft of drafts.listAll()) {
    if (kind === 'dataset') draft.data = draft.data.map((name) => (name === from ? to : name));
    else if (draft.model === from) draft.model = to;
  }
}

export function removeRunFromDrafts(id: number): void {
  for (const draft of drafts.listAll()) if (draft.runId === id) draft.runId = undefined;
}

/** A run whose first tasks find bad input is taken out of the project again. Its form then shows why. */
export async function showWithdrawnRunFailure(failure: Failure, run?: number): Promise<boolean> {
  await Promise.all(drafts.listAll().map((draft) => draft.starting));
  await app.refresh();
  const draft = drafts.listAll().find(({ runId }) => runId === run && !app.findRun(runId));
  if (draft?.runId === undefined) return false;
  if (navigation.isShowing({ screen: 'run', id: draft.runId })) openAnalysis(draft.analysis);
  draft.runId = undefined;
  draft.failure = failure;
  return navigation.isShowing({ screen: 'analysis', id: draft.analysis.id });
}
