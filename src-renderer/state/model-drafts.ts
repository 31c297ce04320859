import type { Call } from '../../src-main/contract/catalogue.ts';
import { call } from '../bridge.ts';
import { app } from './app.svelte.ts';
import { hasPendingDocuments, savePendingDocuments } from './autosave.svelte.ts';
import { prompts } from './questions.svelte.ts';

/**
 * A run uses a model's saved version. For each model of a call that has unsaved text, asks whether to save that first.
 * Resolves to false if the user goes back.
 */
export async function confirmModelDrafts({ model, options }: Call): Promise<boolean> {
  if (hasPendingDocuments()) await savePendingDocuments().then(() => app.refresh());
  // An option that names a model is called `model`, at any depth.
  const references = JSON.stringify({ model, options });
  const models = app.project?.models ?? [];
  for (const { name, version } of models.filter(
    (each) => each.hasDraft && references.includes(`"model":${JSON.stringify(each.name)}`),
  )) {
    const answer = await prompts.ask({
      title: `“${name}” has unsaved changes`,
      detail: `A run uses a saved version of the model, and version ${version} does not have these changes.`,
      answers: [`Run version ${version}`, 'Save and run'],
    });
    if (!answer) return false;
    const draft = answer === 'Save and run' && (await call('model.read', { name })).draft;
    if (draft) await call('model.save', { name, text: draft.text, baseVersion: draft.baseVersion, draftId: draft.id });
  }
  return true;
}
