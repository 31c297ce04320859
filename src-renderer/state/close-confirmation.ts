import { stopRunsQuestion } from '../../src-main/contract/commands.ts';
import { app } from './app.svelte.ts';
import { savePendingDocuments } from './autosave.svelte.ts';
import { prompts } from './questions.svelte.ts';

/**
 * Resolves to whether the open project may be left for another, or for none. It stores pending typing, and asks if that
 * fails or if runs are under way.
 * @param verb Completes the label of the button that goes ahead: "Stop and close".
 */
export async function confirmLeaving(verb: string): Promise<boolean> {
  if (!(await savePendingDocuments())) {
    const answer = await prompts.ask({
      title: 'Leave without saving?',
      detail: 'A model or report has changes that could not be stored in the project. Its screen says why.',
      answers: [`Discard and ${verb}`],
      isDestructive: true,
    });
    if (!answer) return false;
  }
  // The runs of a read-only project belong to another computer, and go on.
  const isReadOnly = app.state?.access?.status === 'read-only';
  if (isReadOnly || !app.project?.runs.some(({ status }) => status === 'running')) return true;
  return (await prompts.ask({ ...stopRunsQuestion, answers: [`Stop and ${verb}`], isDestructive: true })) !== undefined;
}
