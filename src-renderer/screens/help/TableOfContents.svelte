<!-- @component The manual's pages, or the passages that a search finds. -->
<script lang="ts">
  import SearchBox from '../../components/SearchBox.svelte';
  import { contentsPage, openHelp } from './help.svelte.ts';
  import { contents, paths, getPageSections } from './pages.ts';
  import { createSearch, listPassages } from './search.ts';

  const { current }: { current: string } = $props();

  let query = $state('');
  let search: ReturnType<typeof createSearch> | undefined;
  const hits = $derived.by(() => {
    if (!query.trim()) return undefined;
    search ??= createSearch(
      paths.filter((path) => path !== contentsPage).flatMap((path) => listPassages(path, getPageSections(path))),
    );
    return search(query);
  });

  function scrollToEntry(entry: HTMLElement): void {
    requestAnimationFrame(() => entry.scrollIntoView({ block: 'nearest' }));
  }

  function scrollToBestHit(list: HTMLElement): void {
    if (hits) list.scrollTop = 0;
  }

  function openBestHit(event: SubmitEvent): void {
    event.preventDefault();
    if (hits?.[0]) openHelp(hits[0].address);
  }
</script>

{#snippet page(title: string, path: string)}
  <button
    aria-current={path === current ? 'page' : undefined}
    onclick={() => openHelp(path)}
    {@attach path === current && scrollToEntry}
  >
    {title}
  </button>
{/snippet}

<nav aria-label="Manual">
  <form role="search" onsubmit={openBestHit}><SearchBox label="Search the manual" bind:value={query} /></form>
  <div class="scroll" {@attach scrollToBestHit}>
    {#if hits}
      <p class="eyebrow" role="status">{hits.length > 0 ? 'Best matches' : 'No page has all these words'}</p>
      {#each hits as hit (hit.address)}
        <button onclick={() => openHelp(hit.address)}>
          <strong>{hit.page === hit.title ? hit.page : `${hit.page} › ${hit.title}`}</strong>
          <span class="hint clamp">{hit.text}</span>
        </button>
      {/each}
    {:else}
      {@render page('Contents', contentsPage)}
      {#each contents as { title, pages } (title)}
        <h3 class="eyebrow">{title}</h3>
        {#each pages as each (each.path)}{@render page(each.title, each.path)}{/each}
      {/each}
    {/if}
  </div>
</nav>

<style>
  nav {
    display: flex;
    flex: 0 0 260px;
    flex-direction: column;
    gap: 8px;
    min-width: 0;
  }

  .eyebrow {
    padding: 12px 8px 3px;
  }

  button {
    display: block;
    width: 100%;
    padding: 3px 8px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-current] {
    background: var(--accent-wash);
    font-weight: 600;
  }
</style>
