<!-- @component The benchmark, chosen from the competition's models. -->
<script lang="ts">
  import type { FormScope } from '../../form/control.ts';
  import Field from '../../form/Field.svelte';
  import { findAlternativeIndex, listAlternatives } from '../../form/schema.ts';
  import { asList, type Entries } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { listModelIds } from './model-ids.ts';

  const { draft, scope }: { draft: Draft; scope: FormScope } = $props();

  const kinds = $derived(listAlternatives(draft.analysis.options.properties?.models.items ?? {}));
  const { models, benchmark } = $derived(draft.options);

  const labels = $derived.by(() => {
    const list = asList<Entries>(models);
    const entries = listModelIds(list).map((id, index) => {
      const { name, type } = list[index];
      return [
        id,
        name ? id : `${kinds[findAlternativeIndex(kinds, list[index])]?.title}${id.slice(String(type).length)}`,
      ];
    });
    return Object.fromEntries([...(benchmark === undefined ? [] : [[benchmark, benchmark]]), ...entries]);
  });
</script>

<Field
  schema={{ enum: Object.keys(labels), labels, description: 'The others are measured against it. Default: the first.' }}
  label="Benchmark"
  path="benchmark"
  value={benchmark}
  onchange={(value) => draft.set('benchmark', value)}
  {scope}
/>
