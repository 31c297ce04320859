<!-- @component The newest runs, or those that match a search. An updated run is replaced by its update. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/contract/project.ts';
  import SearchBox from '../components/SearchBox.svelte';
  import StatusIcon from '../components/StatusIcon.svelte';
  import { app } from '../state/app.svelte.ts';
  import { navigation } from '../state/navigation.svelte.ts';
  import SidebarItem from './SidebarItem.svelte';

  const { runs }: { runs: readonly RunSummary[] } = $props();

  const batchSize = 20;
  let maxListed = $state(batchSize);
  let query = $state('');

  const isOpen = ({ id }: RunSummary): boolean => navigation.isShowing({ screen: 'run', id });
  const isSearchable = $derived(runs.length > batchSize);
  const terms = $derived(isSearchable ? query.toLowerCase().split(/\s+/).filter(Boolean) : []);
  const listed = $derived(
    runs.toReversed().filter((run) => {
      if (terms.length === 0) return !run.replacedBy || isOpen(run);
      const text = `${run.id} ${run.name} ${app.findAnalysis(run.analysis)?.title}`.toLowerCase();
      return terms.every((word) => text.includes(word));
    }),
  );
  const shown = $derived(listed.filter((run, index) => index < maxListed || isOpen(run)));
</script>

{#if isSearchable}<div class="search"><SearchBox label="Find a run" bind:value={query} /></div>{/if}
<ul aria-label="Runs">
  {#each shown as { id, name, status, outOfDate } (id)}
    <SidebarItem item={{ kind: 'run', id }} view={{ screen: 'run', id }} label={name} {outOfDate}>
      {#snippet mark()}<StatusIcon {status} />{/snippet}
      {status === 'running' ? `${Math.floor(100 * (app.progress.get(id)?.fraction ?? 0))}%` : id}
    </SidebarItem>
  {:else}
    <li class="hint">{terms.length > 0 ? 'No run matches' : 'None yet'}</li>
  {/each}
</ul>
{#if listed.length > shown.length}
  <button class="hint" onclick={() => (maxListed *= 3)}>Show more ({listed.length - shown.length} older)</button>
{/if}

<style>
  .search {
    --paper: var(--rail-hover);
    margin: 2px 0 6px;
  }

  .hint {
    padding: 3px 8px;
  }

  button:hover {
    text-decoration: underline;
  }
</style>
