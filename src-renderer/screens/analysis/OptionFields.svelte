<!-- @component An analysis's options, followed by the run's name and seed. -->
<script lang="ts">
  import type { FormScope } from '../../form/control.ts';
  import Field from '../../form/Field.svelte';
  import Fields from '../../form/Fields.svelte';
  import type { Draft } from '../../state/drafts.svelte.ts';

  const { draft, scope, except }: { draft: Draft; scope: FormScope; except?: readonly string[] } = $props();
</script>

<Fields
  schema={draft.analysis.options}
  value={draft.options}
  onchange={(options) => (draft.options = options)}
  {scope}
  {except}
>
  {#snippet more()}
    <Field
      schema={{ type: 'integer', minimum: 0, default: 1, description: 'The same seed gives the same numbers.' }}
      label="Seed"
      path="seed"
      value={draft.seed}
      onchange={(seed) => (draft.seed = seed)}
      {scope}
    />
  {/snippet}
</Fields>
