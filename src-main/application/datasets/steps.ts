/** Listing, editing, removing and repeating the steps by which a dataset was derived. */
import type { DatasetSteps, StepAction } from '../../contract/data-operations.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Request } from '../../contract/operations.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import { requireLatestVersion } from '../../project/conflict.ts';
import type { Project } from '../../project/project.ts';
import type { StepInput, DatasetDerivation } from '../../project/derivation.ts';
import { commitNextVersion, getLatestVersion, saveDataset } from './history.ts';
import { loadImportedBase, recomputeDataset } from './derivation.ts';

export function listSteps(project: Project, name: string): DatasetSteps {
  const { id, version } = getLatestVersion(project, name);
  const formatSource = ({ from }: StepInput): string[] => {
    if (from === null) return [];
    return [typeof from === 'number' ? project.datasets.getName(from) : `run:${from.run}/${from.output}`];
  };
  const steps = project.datasets.getDerivation(id)?.steps ?? [];
  return { version, steps: steps.map(({ action, inputs }) => ({ action, sources: inputs.flatMap(formatSource) })) };
}

const createStepsError = (message: string, remedy: string): AnalysisError =>
  new AnalysisError({ code: 'invalid-steps', message, remedy });

/** A step keeps its inputs, so it also keeps its kind and the datasets that it joins. */
function replaceAction(
  step: DatasetDerivation['steps'][number],
  action: StepAction,
  index: number,
): DatasetDerivation['steps'][number] {
  const serializeInputs = (each: StepAction): string =>
    JSON.stringify([each.kind, each.kind === 'edit' && (each.edit.join ?? [])]);
  if (serializeInputs(action) === serializeInputs(step.action)) return { ...step, action };
  throw createStepsError(
    `Step ${index + 1} must keep its kind, "${step.action.kind}", and its source datasets.`,
    'Remove the step, and add another to the dataset.',
  );
}

/**
 * Computes a dataset again with other steps, from the newest version of its sources, and saves it as one new version.
 * @throws {AnalysisError} If the dataset has changed since `version`, or the steps do not fit the data.
 */
export function setSteps(project: Project, { name, version, actions }: Request<'dataset.setSteps'>): DatasetSummary {
  const { id, version: latestVersion } = getLatestVersion(project, name);
  requireLatestVersion(`The dataset "${name}"`, version, latestVersion);
  const latest = project.datasets.load(id);
  const { base = null, steps: oldSteps = [] } = latest.derivation ?? {};
  if (actions.length !== oldSteps.length)
    throw createStepsError(
      `"${name}" has ${oldSteps.length} steps, and ${actions.length} were given.`,
      'List its steps again.',
    );
  const changes = actions.flatMap((action, index) =>
    JSON.stringify(action) === JSON.stringify(oldSteps[index].action)
      ? []
      : [`${action ? 'Edited' : 'Removed'} step ${index + 1}.`],
  );
  if (changes.length === 0) return project.datasets.getSummary(id);
  const steps = actions.flatMap((action, index) => (action ? [replaceAction(oldSteps[index], action, index)] : []));
  const derived =
    steps.length === 0 && base !== null
      ? loadImportedBase(project, latest)
      : recomputeDataset(project, name, { base, steps });
  const dataset = { ...derived, notes: [...derived.notes, ...changes] };
  return commitNextVersion(project, dataset, version, (staged) => saveDataset(project, staged));
}

/** Repeats a dataset's steps on the newest version of its sources. Returns whether that added a version. */
export function updateDataset(project: Project, name: string): boolean {
  const latest = project.datasets.listVersions(name).at(-1);
  const derivation = latest && project.datasets.getDerivation(latest.id);
  if (!derivation) return false;
  const dataset = recomputeDataset(project, name, derivation);
  const saved = commitNextVersion(project, dataset, latest.version, (staged) => saveDataset(project, staged));
  return saved.version !== latest.version;
}
