<!-- @component Choosing, renaming and retyping a dataset's columns. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import { searchItems } from '../../components/choices.ts';
  import SearchBox from '../../components/SearchBox.svelte';
  import SaveDialog from './SaveDialog.svelte';

  const { dataset, onclose }: { dataset: DatasetSummary; onclose: () => void } = $props();

  const maxListed = 300;
  const { name: original, columns, categorical } = untrack(() => dataset);
  let name = $state(original);
  let query = $state('');
  const rows = $state(
    columns.map(({ name: from, description }) => {
      const wasCategorical = categorical.includes(from);
      return {
        from,
        to: from,
        description,
        kept: true,
        wasCategorical,
        type: wasCategorical ? 'categorical' : 'numeric',
      };
    }),
  );
  const found = $derived(searchItems(rows, query, ({ from, description }) => ({ value: from, detail: description })));

  function save(saveAs: string, replace: boolean): Promise<DatasetSummary> {
    const kept = rows.filter((row) => row.kept);
    const listNames = (list: typeof rows): string[] => list.map(({ from }) => from);
    const edit = {
      drop: listNames(rows.filter((row) => !row.kept)),
      categorical: listNames(kept.filter(({ type, wasCategorical }) => type !== 'numeric' && !wasCategorical)),
      numeric: listNames(kept.filter(({ type, wasCategorical }) => type === 'numeric' && wasCategorical)),
      dummies: listNames(kept.filter(({ type }) => type === 'dummies')),
      rename: kept.filter(({ from, to }) => from !== to).map(({ from, to }) => ({ from, to })),
    };
    return call('dataset.edit', { name: original, saveAs, edit, replace });
  }
</script>

<SaveDialog title="Columns" bind:name sources={[original]} disabled={!rows.some(({ kept }) => kept)} {save} {onclose}>
  <div class="row">
    <div class="grow"><SearchBox label="Search columns" bind:value={query} /></div>
    <button type="button" class="button" onclick={() => found.forEach((row) => (row.kept = true))}>Keep these</button>
    <button type="button" class="button" onclick={() => found.forEach((row) => (row.kept = false))}>Drop these</button>
  </div>
  <ul class="scroll">
    {#each found.slice(0, maxListed) as row (row.from)}
      <li class="row" title={row.description}>
        <input type="checkbox" aria-label="Keep {row.from}" bind:checked={row.kept} />
        <input aria-label="Name of {row.from}" required disabled={!row.kept} spellcheck="false" bind:value={row.to} />
        <select aria-label="Type of {row.from}" disabled={!row.kept} bind:value={row.type}>
          <option value="numeric">Numbers</option>
          <option value="categorical">Categories</option>
          <option value="dummies">Categories, and add dummies</option>
        </select>
      </li>
    {/each}
    {#if found.length > maxListed}<li class="hint">Search to see the other {found.length - maxListed}.</li>{/if}
  </ul>
</SaveDialog>

<style>
  ul {
    max-height: min(380px, 100vh - 330px);
  }

  li {
    padding: 2px;
  }
</style>
