<!-- @component The datasets that an analysis takes, if it takes any. -->
<script lang="ts">
  import type { FormScope } from '../../form/control.ts';
  import Field from '../../form/Field.svelte';
  import { asList } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { describeData } from '../../state/inputs.ts';

  const { draft, scope }: { draft: Draft; scope: FormScope } = $props();

  const need = $derived(draft.analysis.needs.data);
  const description = $derived.by(() => {
    if (scope.data.length === 1) return describeData(scope.data[0]);
    const mayBeEmpty = need === 'optional' && scope.data.length === 0;
    if (new Set(scope.data.map(({ frequency }) => frequency)).size > 1)
      return 'Only nowcasts, forecasts and competitions take monthly and quarterly data together.';
    return mayBeEmpty ? 'Default: the datafile that the model names.' : 'Several are joined by date.';
  });
</script>

{#if need !== 'none'}
  <Field
    schema={{ items: { picker: 'dataset' }, description }}
    label="Data"
    path="data"
    value={draft.data}
    onchange={(names) => (draft.data = asList(names))}
    {scope}
  />
{/if}
