import type { Call } from '../../src-main/contract/catalogue.ts';
import { call } from '../bridge.ts';
import { app } from './app.svelte.ts';
import { savePendingDocuments } from './autosave.svelte.ts';

/** Adds the bundled data and models that a call names to the project, and returns it with their names there. */
export async function addExamplesToProject(example: Call): Promise<Call> {
  const text = JSON.stringify(example);
  const references = [...new Set(text.match(/(?<=")example:[^"]+/g))];
  await savePendingDocuments();
  const names = await call('examples.add', { references });
  await app.refresh();
  return JSON.parse(text, (_, value: unknown) => names[references.indexOf(value as string)] ?? value) as Call;
}
