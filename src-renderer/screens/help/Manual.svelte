<!-- @component The contents beside the page on show. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import X from '@lucide/svelte/icons/x';
  import EmptyState from '../../components/EmptyState.svelte';
  import TableOfContents from './TableOfContents.svelte';
  import { closeHelp, contentsPage, goBack, help } from './help.svelte.ts';
  import { getPageSections } from './pages.ts';
  import ManualSection from './ManualSection.svelte';

  const address = $derived((help.history.at(-1) ?? contentsPage).split('#'));
  const path = $derived(address[0] ?? contentsPage);
  const sections = $derived(getPageSections(path));

  let page: HTMLElement;
  /** The scroll offset of each page in the history, restored on going back. */
  const scrolled: number[] = [];

  $effect(() => {
    const { length } = help.history;
    const anchor = address[1];
    scrolled.length = length;
    // After the dialog has opened, since nothing scrolls or takes the focus before.
    const frame = requestAnimationFrame(() => {
      const heading = [...page.querySelectorAll('section')].find((each) => each.dataset.anchor === anchor);
      page.scrollTop = scrolled[length - 1] ?? heading?.offsetTop ?? 0;
      if (path !== contentsPage || length > 1) page.focus();
    });
    return () => cancelAnimationFrame(frame);
  });
</script>

<div class="manual">
  <TableOfContents current={path} />
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (The arrow keys scroll it.) -->
  <article
    class={['scroll', { long: sections.length > 12 && !address[1] }]}
    tabindex="0"
    aria-label={sections[0]?.title}
    bind:this={page}
    onscroll={() => (scrolled[help.history.length - 1] = page.scrollTop)}
  >
    {#each sections as section (`${path}#${section.anchor}`)}
      <section data-anchor={section.anchor}>
        <svelte:element this={`h${section.depth}`}>{section.title}</svelte:element>
        <ManualSection {path} {section} />
      </section>
    {:else}
      <EmptyState title="The manual has no such page">Choose one from the contents, or search.</EmptyState>
    {/each}
  </article>
  <div class="row corner">
    <button
      class="icon-button"
      aria-label="Back"
      title="Back (Alt+←)"
      disabled={help.history.length < 2}
      onclick={goBack}
    >
      <ArrowLeft size={16} />
    </button>
    <button class="icon-button" aria-label="Close the manual" title="Close (Esc)" onclick={closeHelp}>
      <X size={16} />
    </button>
  </div>
</div>

<style>
  .manual {
    display: flex;
    gap: 16px;
    height: min(100vh - 124px, 920px);
  }

  article {
    padding: 0 var(--gutter) 32px;
    border-left: 1px solid var(--line);
    outline-offset: -2px;
  }

  /* Full layout of a long page takes 0.2 s, so it is done only when an anchor's exact offset is needed. */
  .long section {
    content-visibility: auto;
    contain-intrinsic-block-size: auto 600px;
  }

  section + section {
    padding-top: 24px;
  }

  section > :global(h1) {
    font-size: 24px;
  }

  section > :global(h2) {
    font-size: 19px;
  }

  section > :global(h3) {
    font-size: 16px;
  }

  .corner {
    position: absolute;
    top: 18px;
    right: 18px;
  }
</style>
