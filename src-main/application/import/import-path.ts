/** Imports a path or an example from the command line. */
import { basename, parse, resolve } from 'node:path';
import type { DatasetSummary, ModelSummary } from '../../contract/project.ts';
import type { ImportChoices } from '../../contract/upload-operations.ts';
import { isDirectory, readUserFile } from '../../formats/disk.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { Project } from '../../project/project.ts';
import { Workspace } from '../workspace.ts';
import { getReusedMatches, planImport, saveImport } from './datasets.ts';
import { importExactFile, isExactFile } from './exact-files.ts';
import { loadExampleDataset, loadExampleModel, listExampleNames, examplePrefix } from './examples.ts';
import { getDatasetName, isModelFile, readModelFromPath, requireNoSettings } from './files.ts';
import { createStoredFileFinder, saveModelImport } from './models.ts';
import { getReusedSettings } from './reused-settings.ts';
import { findSimilarDatasets } from './similarity.ts';
import { readDatasetFromPath } from './vintages.ts';

/** What `hindcast import` did, or with `dryRun` would do. */
export interface ImportReport {
  /** Absent after a dry run. */
  readonly saved?: DatasetSummary | ModelSummary;
  /** Sentences on what changes, and on what was inherited. */
  readonly messages: readonly string[];
}

export interface ImportRequest extends ImportChoices {
  readonly dryRun?: boolean;
}

async function importData(
  project: Project,
  path: string,
  { dryRun, ...choices }: ImportRequest,
): Promise<ImportReport> {
  const { addVintages, replace, columnMatches = [] } = choices;
  const isExample = path.startsWith(examplePrefix);
  const name = addVintages
    ? undefined
    : (choices.name ?? (isDirectory(path) ? basename(resolve(path)) : isExample ? undefined : getDatasetName(path)));
  const reused = name === undefined || replace || isExample ? {} : await getReusedSettings(project, name);
  const settings = { ...reused, ...choices.settings };
  const read = await (isExample ? loadExampleDataset(path) : readDatasetFromPath(path, name, settings));
  const file = { ...read, name: name ?? read.name };
  const reusedMatches = getReusedMatches(project, file).filter(({ datasetColumn }) =>
    columnMatches.every((match) => match.datasetColumn !== datasetColumn),
  );
  const plan = await planImport(project, file, {
    ...choices,
    settings,
    columnMatches: [...reusedMatches, ...columnMatches],
  });
  const inherited = Object.entries(reused).filter(([key]) => !(key in (choices.settings ?? {})));
  const similar = plan.baseVersion === undefined ? findSimilarDatasets(project, file.frame) : [];
  const messages = [
    ...(inherited.length > 0
      ? [`Read with the settings of the last import: ${JSON.stringify(Object.fromEntries(inherited))}.`]
      : []),
    ...plan.changes,
    ...similar.map(
      (other) =>
        `The file has the series of "${other}", which this import does not update. To update it: ${formatCommandHint(['import', path, '--name', other, '--project', project.path], process.platform)}`,
    ),
  ];
  return { messages, saved: dryRun ? undefined : saveImport(project, plan) };
}

/** Imports a data file, a directory of snapshots, a model, an exact file or an example. */
export async function importFile(
  { project }: Workspace,
  path: string,
  request: ImportRequest = {},
): Promise<ImportReport> {
  const { settings = {}, columnMatches, dryRun, addVintages, replace } = request;
  const isExample = path.startsWith(examplePrefix);
  const isModel = isExample ? listExampleNames('models').includes(path) : isModelFile(path);
  if (isExample) requireNoSettings(settings, path);
  if (addVintages || !(isModel || isExactFile(path))) return importData(project, path, request);
  requireNoSettings({ ...settings, ...(columnMatches && { columnMatches }), ...(dryRun && { dryRun }) }, path);
  if (!isModel) return { messages: [], saved: importExactFile(project, readUserFile(path), request.name) };
  const name = request.name ?? (isExample ? path.slice(examplePrefix.length) : parse(path).name);
  const { source } = await (isExample
    ? loadExampleModel(path)
    : readModelFromPath(path, name, createStoredFileFinder(project, name)));
  return { messages: [], saved: saveModelImport(project, { name, source }, replace || !project.models.isEdited(name)) };
}
