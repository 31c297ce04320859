<!-- @component A dataset's series. A name shows that series alone; its box adds it to those shown. -->
<script lang="ts">
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { shortenSimilarNames } from '../../../src-main/presentation/short-names.ts';
  import { searchItems } from '../../components/choices.ts';
  import SearchBox from '../../components/SearchBox.svelte';
  import { deferUntilNearViewport } from '../../components/deferred-render.ts';

  interface Props {
    columns: DatasetSummary['columns'];
    selected: readonly string[];
    onselect: (names: readonly string[]) => void;
  }
  const { columns, selected, onselect }: Props = $props();

  let query = $state('');
  const found = $derived(
    searchItems(columns, query, ({ name, description }) => ({ value: name, detail: description })),
  );
  const shortNames = $derived(shortenSimilarNames(columns.map(({ name }) => name)));

  /** The list is one stop for the Tab key; the arrow keys move within it. */
  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const item = event.currentTarget.closest('li');
    const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    next?.querySelector('input')?.focus();
  }

  let focused = $state<string>();
  /** The list grows by this many whenever its end comes near, and starts again with each search. */
  const batchSize = 30;
  let maxListed = $derived((void query, batchSize));
  const listed = $derived(found.slice(0, maxListed));
  const tabStop = $derived((listed.find(({ name }) => name === focused) ?? listed[0])?.name);

  function toggleSeries(name: string): void {
    onselect(selected.includes(name) ? selected.filter((other) => other !== name) : [...selected, name]);
  }
</script>

<section aria-label="Series">
  <div class="search"><SearchBox label="Search series" bind:value={query} /></div>
  <ul class="scroll">
    {#each listed as { name, description } (name)}
      {@const isSelected = selected.includes(name)}
      {@const detail = description ?? (shortNames.has(name) ? name : undefined)}
      <li class="row" class:selected={isSelected}>
        <input
          type="checkbox"
          aria-label="Chart {name}"
          checked={isSelected}
          tabindex={name === tabStop ? 0 : -1}
          onfocus={() => (focused = name)}
          {onkeydown}
          onchange={() => toggleSeries(name)}
        />
        <button class="grow" tabindex="-1" title={detail} onclick={() => onselect([name])}>
          <strong class="truncate">{shortNames.get(name) ?? name}</strong>
          {#if detail}<span class="hint truncate">{detail}</span>{/if}
        </button>
      </li>
    {:else}
      <li class="hint remark">No series matches “{query}”.</li>
    {/each}
    {#key maxListed}
      {#if found.length > maxListed}
        <li class="hint remark" {@attach deferUntilNearViewport(() => (maxListed += batchSize))}>
          {found.length - maxListed} more…
        </li>
      {/if}
    {/key}
  </ul>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  .search {
    padding: 10px 12px 8px;
  }

  li {
    gap: 10px;
    padding: 0 12px 0 14px;
  }

  li.row:hover {
    background: var(--hover);
  }

  li.row.selected {
    background: var(--accent-wash);
  }

  button {
    display: grid;
    padding: 4px 0 5px;
    line-height: 1.3;
  }

  .remark {
    padding-block: 8px;
  }
</style>
