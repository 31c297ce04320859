import { AnalysisError } from '../contract/errors.ts';
import { suggestName } from '../contract/suggestions.ts';
import { isFile, isDirectory } from '../formats/disk.ts';
import type { Dataset } from '../project/datasets.ts';
import type { Model } from '../project/models.ts';
import type { Project } from '../project/project.ts';
import { loadRunOutput } from './datasets/sources.ts';
import { loadExampleDataset, loadExampleModel, listExampleNames, examplePrefix } from './import/examples.ts';
import { readModelFromPath } from './import/files.ts';
import { nameDataFile, nameExampleDataset, nameExampleModel, nameModelFile } from './import/input-names.ts';
import { readDatasetFromPath } from './import/vintages.ts';

const outputPattern = /^run:(\d+)\/(.+)$/;

/** The name under which a run's call and provenance list another run's output. */
const outputLabelPattern = /^(.+) \(run (\d+)\)$/;

/**
 * Resolves a dataset or model reference: `example:NAME`, `run:ID/OUTPUT`, a path if the host allows paths, or a name in
 * the project.
 */
export class InputResolver {
  readonly #project: Project;
  readonly #readsPaths: boolean;

  constructor(project: Project, { readsPaths }: { readsPaths: boolean }) {
    this.#project = project;
    this.#readsPaths = readsPaths;
  }

  async loadDataset(reference: string): Promise<Dataset> {
    if (reference.startsWith(examplePrefix))
      return nameExampleDataset(this.#project, await loadExampleDataset(reference));
    const [, run, output] = outputPattern.exec(reference) ?? [];
    if (run) return loadRunOutput(this.#project, { run: Number(run), output });
    if (this.#readsPaths && isFile(reference)) return nameDataFile(this.#project, await readDatasetFromPath(reference));
    const id = this.#project.datasets.findLatestId(reference);
    if (id !== undefined) return this.#project.datasets.load(id);
    const [, labelledOutput, labelledRun] = outputLabelPattern.exec(reference) ?? [];
    if (labelledRun) return loadRunOutput(this.#project, { run: Number(labelledRun), output: labelledOutput });
    if (this.#readsPaths && isDirectory(reference))
      return nameDataFile(this.#project, await readDatasetFromPath(reference));
    throw this.#createNotFoundError('dataset', reference, [
      ...this.#project.datasets.listNames(),
      ...listExampleNames('data'),
    ]);
  }

  /** The id of the version that `loadDataset` would load; undefined if `reference` is not a dataset in the project. */
  findSavedId(reference: string): number | undefined {
    const isOther =
      reference.startsWith(examplePrefix) || outputPattern.test(reference) || (this.#readsPaths && isFile(reference));
    return isOther ? undefined : this.#project.datasets.findLatestId(reference);
  }

  async loadModel(reference: string): Promise<Model> {
    if (reference.startsWith(examplePrefix)) return nameExampleModel(this.#project, await loadExampleModel(reference));
    if (this.#readsPaths && isFile(reference)) return nameModelFile(this.#project, await readModelFromPath(reference));
    const id = this.#project.models.findLatestId(reference);
    if (id !== undefined) return this.#project.models.load(id);
    const known = this.#project.models.list().map(({ name }) => name);
    throw this.#createNotFoundError('model', reference, [...known, ...listExampleNames('models')]);
  }

  #createNotFoundError(kind: string, reference: string, known: readonly string[]): AnalysisError {
    return new AnalysisError({
      code: `no-such-${kind}`,
      message: `There is no ${this.#readsPaths ? `file or ${kind}` : kind} "${reference}".`,
      remedy: `${this.#readsPaths ? 'Check the spelling and the folder. ' : ''}${suggestName(reference, known)}`,
    });
  }
}
