/** The model editor's operations. */
import { parse } from 'node:path';
import type { ModelSource } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { ModelOperation } from '../../contract/model-operations.ts';
import type { Request, Responses } from '../../contract/operations.ts';
import type { EditorMessage, EditorOperation } from '../editor/editor-entry.ts';
import { listModelTemplates } from '../editor/templates.ts';
import { loadExampleModel, examplePrefix } from '../import/examples.ts';
import { readModelFromFiles } from '../import/files.ts';
import { createStoredFileFinder, saveModelImport } from '../import/models.ts';
import { listCompanionFiles } from './companion-files.ts';
import { listModelHistory, restoreModel, saveModelText, storeModelDraft } from './history.ts';
import type { Handlers } from '../handlers.ts';
import type { Workspace } from '../workspace.ts';

function createModelNameError(message: string): AnalysisError {
  return new AnalysisError({ code: 'bad-model-name', message, remedy: 'Choose another name.' });
}

/** @param changed Wraps a value that an operation returns after changing the project. */
export function createModelHandlers(
  getWorkspace: () => Workspace,
  notifyChanged: <T>(value: T) => T,
): Handlers<ModelOperation> {
  async function loadModelSource({ name, text }: { name: string; text?: string }): Promise<ModelSource> {
    const { source } = await getWorkspace().resolver.loadModel(name);
    return { ...source, text: text ?? source.text };
  }

  const createEditorHandler =
    <O extends EditorOperation>(operation: O) =>
    async (request: Request<O>): Promise<Responses[O]> => {
      const source = await loadModelSource(request);
      return getWorkspace().editorThread.request({ operation, request, source } as EditorMessage);
    };

  return {
    async 'model.import'({ files, name = parse(files[0].name).name, replace = false }) {
      const { project } = getWorkspace();
      const model = await readModelFromFiles(files, name, createStoredFileFinder(project, name));
      return notifyChanged(saveModelImport(project, model, replace));
    },
    'model.read'({ name }) {
      const { models } = getWorkspace().project;
      const { version, source } = models.load(models.findLatestId(models.getSummary(name).name) as number);
      return { text: source.text, version, draft: models.getDraft(name) };
    },
    'model.save': (request) => notifyChanged(saveModelText(getWorkspace().project, request)),
    'model.storeDraft'(request) {
      const id = storeModelDraft(getWorkspace().project, request);
      return request.draftId === undefined ? notifyChanged(id) : id;
    },
    'model.discardDraft'({ draftId }) {
      getWorkspace().project.models.removeDraft(draftId);
      return notifyChanged(null);
    },
    'model.files': async ({ name }) => listCompanionFiles(await loadModelSource({ name })),
    'model.history': ({ name }) => listModelHistory(getWorkspace().project, name),
    'model.restore': ({ name, version }) => notifyChanged(restoreModel(getWorkspace().project, name, version)),
    'editor.names': createEditorHandler('editor.names'),
    'editor.check': createEditorHandler('editor.check'),
    'editor.respond': createEditorHandler('editor.respond'),
    'editor.assign': createEditorHandler('editor.assign'),
    'editor.templates': listModelTemplates,
    async 'editor.create'({ name, template }) {
      const { source } = await loadExampleModel(template);
      const { models } = getWorkspace().project;
      if (name.startsWith(examplePrefix)) throw createModelNameError(`Only bundled models have names like "${name}".`);
      if (models.findLatestId(name) !== undefined)
        throw createModelNameError(`The project has a model "${name}" already.`);
      models.save(
        { name, source: { ...source, name: `${name}.mod` } },
        { description: `Created from ${template}.`, isEdited: true },
      );
      return notifyChanged(models.getSummary(name));
    },
  };
}
