<!-- @component The type of a nowcast's model, with that type's settings collapsed. -->
<script lang="ts">
  import LabelledControl from '../../components/LabelledControl.svelte';
  import { hasOptionError, type FormScope } from '../../form/control.ts';
  import Fields from '../../form/Fields.svelte';
  import { findAlternativeIndex, listAlternatives } from '../../form/schema.ts';
  import { asEntries } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';

  const { draft, scope }: { draft: Draft; scope: FormScope } = $props();

  const alternatives = $derived(listAlternatives(draft.analysis.options.properties?.model ?? {}));
  const model = $derived(asEntries(draft.options.model ?? alternatives[0].blank));
  const index = $derived(Math.max(0, findAlternativeIndex(alternatives, model)));
  const schema = $derived(alternatives[index].schema ?? {});

  let open = $state(false);
  $effect.pre(() => {
    if (hasOptionError(scope, 'model')) open = true;
  });
</script>

<LabelledControl label="Model" hint={schema.description}>
  <select bind:value={() => index, (chosen) => draft.set('model', alternatives[chosen].blank)}>
    {#each alternatives as { title }, each (each)}<option value={each}>{title}</option>{/each}
  </select>
</LabelledControl>
<details bind:open>
  <summary>Series and settings of the model</summary>
  {#key schema}<Fields
      {schema}
      value={model}
      onchange={(value) => draft.set('model', value)}
      path="model"
      {scope}
    />{/key}
</details>
