/** Operations on a project's datasets. Each change saves a new version, whose notes describe it. */
import type { DeriveRequest, Schedule, StepAction } from '../../contract/data-operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Request, Responses } from '../../contract/operations.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import { requireLatestVersion } from '../../project/conflict.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Project } from '../../project/project.ts';
import { sliceFrame } from '../../series/frame.ts';
import { saveDataset } from './history.ts';
import { formatOutline, isRelated } from '../import/similarity.ts';
import { computeDerivedDataset } from './derivation.ts';
import type { InputContext } from '../input-context.ts';

/** A saved dataset, with the notes that this change added. */
export interface DatasetChange {
  readonly summary: DatasetSummary;
  readonly notes: readonly string[];
}

function loadDatasets({ resolver }: InputContext, references: readonly string[]): Promise<Dataset[]> {
  return Promise.all([...new Set(references)].map((reference) => resolver.loadDataset(reference)));
}

/** @throws {AnalysisError} If saving `derived` would replace a dataset that is imported, or that has other series. */
function requireReplaceable({ datasets }: Project, derived: Dataset, latestId: number): void {
  const latest = datasets.getSummary(latestId);
  if (!datasets.getImportRecord(latestId) && isRelated(latest, derived.frame)) return;
  throw new AnalysisError({
    code: 'name-in-use',
    message: `The project has a dataset "${derived.name}" already, with the ${formatOutline(latest)}.`,
    remedy: 'Choose another name (--name), or replace the dataset (--replace). Its history keeps the earlier version.',
  });
}

/** Applies an action to its inputs, and saves the result under `name` as one version. */
function applyAction(
  project: Project,
  name: string,
  action: StepAction,
  inputs: readonly Dataset[],
  replace = false,
): DatasetChange {
  const { datasets } = project;
  const derived = computeDerivedDataset(project, name, action, inputs);
  const target = inputs.find((input) => input.name === name);
  const requireAllowedName = (): void => {
    const latestId = datasets.findLatestId(name);
    if (latestId !== undefined && !target && !replace) requireReplaceable(project, derived, latestId);
  };
  // Checked before staging too, so that a refusal leaves no chunks in the file.
  requireAllowedName();
  const staged = datasets.stage(derived);
  return project.transaction(() => {
    requireAllowedName();
    if (target?.id !== undefined) {
      const summary = datasets.getSummary(target.id);
      requireLatestVersion(`The dataset "${name}"`, summary.version, datasets.listVersions(name).at(-1)?.version);
      // An empty edit adds no step.
      if (action.kind === 'edit' && derived.added.length === 0 && staged.hash === datasets.getHash(target.id))
        return { summary, notes: [] };
    }
    return { summary: saveDataset(project, staged), notes: derived.added };
  });
}

export async function deriveDataset(
  context: InputContext,
  { data, name, formulas, frequency, replace }: DeriveRequest,
): Promise<DatasetChange> {
  const inputs = await loadDatasets(context, data);
  return applyAction(context.project, name, { kind: 'formulas', formulas, frequency }, inputs, replace);
}

export async function editDataset(
  context: InputContext,
  { name, edit, saveAs, replace }: Request<'dataset.edit'>,
): Promise<DatasetChange> {
  const inputs = await loadDatasets(context, [name, ...(edit.join ?? [])]);
  return applyAction(context.project, saveAs ?? inputs[0].name, { kind: 'edit', edit }, inputs, replace);
}

export async function setTransform(
  { resolver, project }: InputContext,
  { name, column, transform }: Request<'dataset.setTransform'>,
): Promise<DatasetSummary> {
  const dataset = await resolver.loadDataset(name);
  return applyAction(project, dataset.name, { kind: 'transform', column, transform }, [dataset]).summary;
}

const previewRowCount = 8;

/** Saves nothing. */
export async function tryFormulas(
  context: InputContext,
  { data, name, formulas, frequency }: DeriveRequest,
): Promise<Responses['dataset.tryFormulas']> {
  const inputs = await loadDatasets(context, data);
  const derived = computeDerivedDataset(context.project, name, { kind: 'formulas', formulas, frequency }, inputs);
  return { lastRows: sliceFrame(derived.series ?? derived.frame, -previewRowCount), notes: derived.added };
}

export async function computeSchedule(
  context: InputContext,
  { data, options }: Request<'dataset.schedule'>,
): Promise<Schedule> {
  // Imported here, since it loads every forecasting model.
  const { computeCompetitionSchedule } = await import('../../analyses/forecasting/competition/schedule.ts');
  return computeCompetitionSchedule(await loadDatasets(context, data), options);
}
