<!-- @component The pages of the PDF itself, typeset again after every change. It keeps the current item in view. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize-2';
  import Minimize from '@lucide/svelte/icons/minimize-2';
  import type { Composition } from '../../../src-main/contract/report.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import Spinner from '../../components/Spinner.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createLatestQuery } from '../../state/latest-query.svelte.ts';
  import type { ReportDraft } from './draft.svelte.ts';
  import PreviewPage from './PreviewPage.svelte';

  interface Props {
    draft: ReportDraft;
    /** Changes when something that is not in the draft does, such as the logo. */
    cacheKey: string;
    /** Whether to show the title in place of the current item. */
    atTitle: boolean;
    isAlone: boolean;
  }
  let { draft, cacheKey, atTitle, isAlone = $bindable() }: Props = $props();

  const debounceMilliseconds = 350;
  const requestJson = $derived(
    JSON.stringify({
      composition: draft.composition,
      keys: draft.entries.map(({ key }) => key),
      runs: app.project?.runs,
      cacheKey,
    }),
  );
  const typesetting = createLatestQuery(
    () => requestJson,
    async (json) => {
      const { composition, keys } = JSON.parse(json) as { composition: Composition; keys: number[] };
      const [{ bytes, itemPositions }, { openPages }] = await Promise.all([
        call('report.typeset', { id: draft.id, composition }),
        import('./pdf-pages.ts'),
      ]);
      return {
        pages: await openPages(bytes),
        itemPositions: itemPositions.map((location) => ({ ...location, key: keys[location.item] })),
      };
    },
    () => debounceMilliseconds,
  );
  const pages = $derived(typesetting.last?.response?.pages);
  const isStale = $derived(typesetting.last?.request !== requestJson);

  $effect(() => pages?.close);

  // A string, so that the preview scrolls only when the item's position changes.
  const location = $derived.by(() => {
    const found = typesetting.last?.response?.itemPositions.find(({ key }) => key === draft.current);
    return atTitle ? '1 0' : found && pages && `${found.page} ${found.top / pages.height}`;
  });
  let view = $state<HTMLElement>();

  $effect(() => {
    const [page, fraction] = location?.split(' ').map(Number) ?? [];
    const sheet = view?.children[page - 1];
    if (!view || !(sheet instanceof HTMLElement)) return;
    const top = sheet.offsetTop + fraction * sheet.offsetHeight;
    if (top < view.scrollTop || top > view.scrollTop + 0.7 * view.clientHeight) view.scrollTop = top - 70;
  });
</script>

<section aria-label="Preview" aria-busy={isStale}>
  <div class="row bar">
    <h2 class="eyebrow">Preview</h2>
    <span class="hint grow">{pages ? formatCount(pages.count, 'page') : ''}</span>
    {#if isStale}<span class="row hint"><Spinner size={13} /> Typesetting…</span>{/if}
    <button
      class="icon-button"
      aria-label="Enlarge the preview"
      title="Enlarge the preview"
      aria-pressed={isAlone}
      onclick={() => (isAlone = !isAlone)}
    >
      {#if isAlone}<Minimize size={15} />{:else}<Maximize size={15} />{/if}
    </button>
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scroll" role="group" aria-label="Pages" tabindex="0" bind:this={view}>
    {#if pages}
      {#each { length: pages.count }, index (index)}<PreviewPage {pages} number={index + 1} />{/each}
    {:else if typesetting.last?.failure}
      <FailureNote failure={typesetting.last.failure} />
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    background: var(--panel);
  }

  .bar {
    flex: none;
    height: 38px;
    padding: 0 12px 0 18px;
  }

  .scroll {
    padding: 2px 18px;
    outline-offset: -2px;
    scrollbar-gutter: stable;
  }
</style>
