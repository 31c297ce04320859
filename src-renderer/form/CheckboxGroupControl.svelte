<!-- @component Any number of a few fixed values. -->
<script lang="ts">
  import type { ControlProps } from './control.ts';
  import { listAlternatives } from './schema.ts';
  import { asList } from './values.ts';

  const { schema, value, onchange }: ControlProps = $props();

  const checkedItems = $derived(asList(value ?? schema.default));

  function toggleItem(item: unknown): void {
    const items = checkedItems.includes(item)
      ? checkedItems.filter((other) => other !== item)
      : [...checkedItems, item];
    onchange(items.length > 0 || schema.default !== undefined ? items : undefined);
  }
</script>

{#each listAlternatives(schema.items ?? {}) as { title, blank }, index (index)}
  <label class="row">
    <input type="checkbox" checked={checkedItems.includes(blank)} onchange={() => toggleItem(blank)} />
    {title}
  </label>
{/each}
