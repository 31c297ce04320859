<!-- @component The model file that an analysis takes, if it takes one. -->
<script lang="ts">
  import type { FormScope } from '../../form/control.ts';
  import Field from '../../form/Field.svelte';
  import { app } from '../../state/app.svelte.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';

  const { draft, scope }: { draft: Draft; scope: FormScope } = $props();

  const need = $derived(draft.analysis.needs.model);
  const hasChoice = $derived(draft.model !== undefined || (app.project?.models.length ?? 0) > 0);
</script>

{#if need === 'required' || (need === 'optional' && hasChoice)}
  <Field
    schema={{ picker: 'model', description: need === 'optional' ? 'Needed only for a DSGE model.' : undefined }}
    label="Model file"
    path="model"
    value={draft.model}
    onchange={(name) => (draft.model = name as string | undefined)}
    {scope}
  />
{/if}
