<!-- @component A report's items in their order, and the buttons that add to them. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { tick } from 'svelte';
  import type { ReportItem, RunItem } from '../../../src-main/contract/report.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import { app } from '../../state/app.svelte.ts';
  import AddResultsDialog from './AddResultsDialog.svelte';
  import type { ReportDraft } from './draft.svelte.ts';
  import ReportItemCard from './ReportItemCard.svelte';
  import type { Reviews } from './reviews.svelte.ts';

  const { draft, reviews }: { draft: ReportDraft; reviews: Reviews } = $props();

  let list: HTMLElement;
  let firstButton: HTMLElement;
  let isChoosing = $state(false);
  let announcement = $state('');
  let dragged = $state<number>();
  let target = $state<number>();

  export async function focusCurrent(): Promise<void> {
    await tick();
    const card = list.children[draft.indexOf(draft.current)];
    const control = card?.querySelector<HTMLElement>('textarea, input') ?? card?.querySelector('button');
    (control ?? firstButton).focus({ preventScroll: true });
    card?.scrollIntoView({ block: 'nearest' });
  }

  function addItems(...items: ReportItem[]): void {
    draft.add(items);
    void focusCurrent();
  }

  const getLatestRun = (id: number): number => app.findRun(id)?.replacedBy ?? id;

  function addChosen(items: RunItem[]): void {
    // Adding a run does not make existing text out of date, but a later update of that run does.
    const joining = items
      .map(({ run }) => run)
      .filter((run, i, all) => all.indexOf(run) === i && !reviews.shownRuns.includes(run));
    // An update of a run in `writtenFor` is left out: adding it would mark the text as checked.
    const extendRuns = (writtenFor: readonly number[] = []): number[] => [
      ...writtenFor,
      ...joining.filter((run) => !writtenFor.some((id) => getLatestRun(id) === getLatestRun(run))),
    ];
    for (const entry of draft.entries) {
      const { key, item } = entry;
      if ('text' in item && !reviews.getReview(entry).problem)
        draft.edit(key, { writtenFor: extendRuns(item.writtenFor) });
    }
    isChoosing = false;
    addItems(...items);
  }

  async function moveItem(key: number, to: number): Promise<void> {
    const focused = document.activeElement as HTMLElement;
    draft.move(key, to);
    announcement = `Item ${draft.indexOf(key) + 1} of ${draft.entries.length}`;
    await tick();
    // An element that is moved loses the focus.
    focused.focus({ preventScroll: true });
    draft.current = key;
    list.children[draft.indexOf(key)].scrollIntoView({ block: 'nearest' });
  }

  function onkeydown(event: KeyboardEvent): void {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by || !event.altKey || draft.current === undefined) return;
    event.preventDefault();
    void moveItem(draft.current, draft.indexOf(draft.current) + by);
  }

  function ondragover(event: DragEvent, index: number): void {
    if (dragged === undefined) return;
    event.preventDefault();
    target = index;
  }

  function ondrop(event: DragEvent, index: number): void {
    if (dragged === undefined) return;
    event.preventDefault();
    void moveItem(dragged, index);
  }
</script>

<div class="row adding" role="group" aria-label="Add to the report">
  <button class="button" bind:this={firstButton} onclick={() => (isChoosing = true)}>
    <Plus size={14} /> Results…
  </button>
  <button class="button" onclick={() => addItems({ kind: 'heading', text: '', level: 1 })}>Heading</button>
  <button class="button" onclick={() => addItems({ kind: 'commentary', text: '', writtenFor: reviews.shownRuns })}>
    Commentary
  </button>
  <button class="button" onclick={() => addItems({ kind: 'page-break' })}>Page break</button>
  <span class="grow"></span>
  <button
    class="icon-button"
    aria-label="Put back the item last removed"
    title="Put back the item last removed"
    disabled={draft.removed.length === 0}
    onclick={() => (draft.restoreRemoved(), focusCurrent())}
  >
    <Undo size={15} />
  </button>
</div>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions -->
<ul
  class="stack"
  aria-label="Items of the report"
  bind:this={list}
  {onkeydown}
  ondragend={() => (dragged = target = undefined)}
>
  {#each draft.entries as entry, index (entry.key)}
    <li
      class="card stack"
      class:current={entry.key === draft.current}
      class:above={index === target && index < draft.indexOf(dragged)}
      class:below={index === target && index > draft.indexOf(dragged)}
      onfocusin={() => (draft.current = entry.key)}
      onpointerdown={() => (draft.current = entry.key)}
      ondragover={(event) => ondragover(event, index)}
      ondrop={(event) => ondrop(event, index)}
    >
      <ReportItemCard
        {draft}
        {entry}
        {reviews}
        move={(by) => moveItem(entry.key, index + by)}
        remove={() => (draft.remove(entry.key), focusCurrent())}
        ondragstart={(event) => ((dragged = entry.key), event.dataTransfer?.setData('application/x-report-item', ''))}
      />
    </li>
  {/each}
</ul>
{#if draft.entries.length === 0}
  <EmptyState title="Nothing in this report yet">
    Add whole results or single tables and charts, and write headings and commentary between them. They follow their
    runs from one round to the next.
  </EmptyState>
{/if}
<p class="visually-hidden" role="status">{announcement}</p>

{#if isChoosing}<AddResultsDialog onchoose={addChosen} onclose={() => (isChoosing = false)} />{/if}

<style>
  .adding {
    position: sticky;
    top: 37px;
    z-index: 1;
    gap: 6px;
    padding: 12px 14px 10px var(--gutter);
    background: var(--paper);
  }

  .button {
    padding: 0 9px;
  }

  ul {
    --gap: 8px;
    padding: 2px 14px 24px var(--gutter);
  }

  li {
    --gap: 6px;
    padding: 4px 10px 8px;
    scroll-margin: 96px 0 16px;
  }

  .current {
    border-color: var(--accent);
  }

  .above {
    box-shadow: 0 -4px 0 -1px var(--accent);
  }

  .below {
    box-shadow: 0 4px 0 -1px var(--accent);
  }
</style>
