import { call } from '../bridge.ts';
import type { Draft } from '../state/drafts.svelte.ts';
import { readDataOutlines } from '../state/inputs.ts';
import { createRemoteValue } from '../state/remote.svelte.ts';
import type { FormScope } from './control.ts';
import { buildModelChoices, type ModelChoices } from './model-names.ts';

interface Inputs {
  readonly data: readonly string[];
  readonly model: string | undefined;
}

/** A model that cannot be read offers nothing: starting the run says why. */
async function readModelChoices(name: string | undefined): Promise<ModelChoices | undefined> {
  return name ? buildModelChoices(await call('editor.names', { name })) : undefined;
}

/** Extends a scope with the columns and variables of `inputs`. Call it during component initialisation. */
export function extendScope(outer: () => FormScope, inputs: () => Inputs): FormScope {
  // Serialised, so that the data are fetched again only when a name changes.
  const names = $derived(JSON.stringify(inputs().data));
  const model = $derived(inputs().model);
  const data = createRemoteValue(() => readDataOutlines(JSON.parse(names) as string[]));
  const symbols = createRemoteValue(() => readModelChoices(model));
  return {
    get data() {
      return [...(data.value ?? []), ...outer().data];
    },
    get model() {
      return symbols.value ?? outer().model;
    },
    get errorPath() {
      return outer().errorPath;
    },
  };
}

export function createDraftScope(draft: () => Draft): FormScope {
  return extendScope(() => ({ data: [], errorPath: draft().failure?.place?.option }), draft);
}
