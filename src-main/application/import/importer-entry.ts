/** The entry of the thread that reads an upload under one choice of settings, and then compares or saves it on request. */
import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../../contract/errors.ts';
import type { ImportPreview, ImportSettings } from '../../contract/import-settings.ts';
import type { Reply } from '../../contract/operations.ts';
import type { DatasetSummary } from '../../contract/project.ts';
import type { ImportChoices, ImportComparison } from '../../contract/upload-operations.ts';
import { readWithPreview, type ReadDataset } from '../../formats/read-dataset.ts';
import { Project } from '../../project/project.ts';
import { getDatasetName } from './files.ts';
import { compareImport, planImport, saveImport } from './datasets.ts';

export interface ImporterData {
  readonly name: string;
  /** The descriptor of an open file that holds the uploaded bytes. */
  readonly descriptor: number;
  readonly size: number;
  readonly settings?: ImportSettings;
}

export interface ImporterRequest {
  readonly action: 'compare' | 'save';
  /** The project file's path. */
  readonly path: string;
  readonly choices: ImportChoices;
}

export type FromImporter =
  | { readonly type: 'progress'; readonly fraction: number }
  | { readonly type: 'read'; readonly preview: ImportPreview }
  | { readonly type: 'reply'; readonly reply: Reply<DatasetSummary | ImportComparison> };

const postToParent = (message: FromImporter): void => parentPort?.postMessage(message);

const { name, descriptor, size, settings } = workerData as ImporterData;
const file = { name, bytes: new Uint8Array(size) };
for (let at = 0, count = 1; at < size && count > 0; at += count)
  count = readSync(descriptor, file.bytes, at, size - at, at);

const { preview, dataset } = await readWithPreview(file, settings, (fraction) =>
  postToParent({ type: 'progress', fraction }),
);
postToParent({ type: 'read', preview });

async function executeRequest(
  read: ReadDataset,
  { action, path, choices }: ImporterRequest,
): Promise<DatasetSummary | ImportComparison> {
  // A vintage may be dated by its file's name, so it keeps that name until it is added.
  const imported = { ...read, original: file, name: (!choices.addVintages && choices.name) || getDatasetName(name) };
  const project = Project.open(path);
  try {
    if (action === 'compare') return await compareImport(project, imported, choices);
    return saveImport(project, await planImport(project, imported, choices));
  } finally {
    project.close();
  }
}

// The thread stays alive, so that a rejected request can be retried without reading the file again.
if (dataset) {
  parentPort?.on('message', (request: ImporterRequest) => {
    void executeRequest(dataset, request).then(
      (value) => postToParent({ type: 'reply', reply: { ok: true, value } }),
      (error: unknown) => postToParent({ type: 'reply', reply: { ok: false, failure: toFailure(error) } }),
    );
  });
}
