<script lang="ts">
  import ArrowDown from '@lucide/svelte/icons/arrow-down';
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import Grip from '@lucide/svelte/icons/grip-vertical';
  import X from '@lucide/svelte/icons/x';
  import { reportLimits, type ReportItem } from '../../../src-main/contract/report.ts';
  import Callout from '../../components/Callout.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import CommentaryEditor from './CommentaryEditor.svelte';
  import type { ReportDraft, Entry } from './draft.svelte.ts';
  import type { Reviews } from './reviews.svelte.ts';
  import RunItemFields from './RunItemFields.svelte';

  interface Props {
    draft: ReportDraft;
    entry: Entry;
    reviews: Reviews;
    move: (by: number) => void;
    remove: () => void;
    ondragstart: (event: DragEvent) => void;
  }
  const { draft, entry, reviews, move, remove, ondragstart }: Props = $props();

  const kinds: Record<ReportItem['kind'], string> = {
    heading: 'Heading',
    commentary: 'Commentary',
    'page-break': 'Page break',
    result: 'Whole result',
    section: 'Section',
    findings: 'Findings',
    table: 'Table',
    chart: 'Chart',
  };
  const { item } = $derived(entry);
  const review = $derived(reviews.getReview(entry));
  const run = $derived(app.findRun(review.run));
  const name = $derived(kinds[item.kind].toLowerCase());
  const edit = (changes: Partial<ReportItem>): void => draft.edit(entry.key, changes);
  /** Whoever changes a single line has read it, so that counts as checking it. */
  const editAndMarkChecked = (changes: Partial<ReportItem>): void =>
    edit({ ...changes, writtenFor: reviews.shownRuns });
</script>

<div class="row top" role="presentation" draggable="true" {ondragstart}>
  <span class="row muted"><Grip size={14} /></span>
  <strong>{kinds[item.kind]}</strong>
  <span class="hint truncate grow" title={run?.name}>{run?.name}</span>
  {#if 'level' in item}
    <select aria-label="Level" bind:value={() => item.level, (level) => edit({ level })}>
      <option value={1}>Chapter</option>
      <option value={2}>Section</option>
    </select>
  {/if}
  <button class="icon-button" aria-label="Move the {name} up" title="Move up (Alt+↑)" onclick={() => move(-1)}>
    <ArrowUp size={14} />
  </button>
  <button class="icon-button" aria-label="Move the {name} down" title="Move down (Alt+↓)" onclick={() => move(1)}>
    <ArrowDown size={14} />
  </button>
  <button class="icon-button" aria-label="Remove the {name}" title="Remove" onclick={remove}><X size={14} /></button>
</div>

{#if item.kind === 'heading'}
  <input
    class="heading"
    aria-label="Heading"
    maxlength={reportLimits.line}
    bind:value={() => item.text, (text) => editAndMarkChecked({ text })}
  />
{:else if item.kind === 'commentary'}
  <CommentaryEditor
    text={item.text}
    onchange={(text) => edit({ text, ...(item.text === '' && { writtenFor: reviews.shownRuns }) })}
  />
{:else if item.kind !== 'page-break'}
  <RunItemFields {item} {review} {edit} retitle={(title) => editAndMarkChecked({ title })} />
{/if}

{#if review.problem}
  <Callout tone="warning">
    {review.problem.message}
    {#if review.problem.code === 'words-out-of-date'}
      <button class="link" onclick={() => editAndMarkChecked({})}>Mark as checked</button>
    {:else if run}
      <button class="link" onclick={() => navigation.show({ screen: 'run', id: run.id })}>Open the run</button>
    {/if}
  </Callout>
{/if}

<style>
  .top {
    gap: 2px;
    margin: 0 -5px 0 -4px;
    cursor: grab;
  }

  strong {
    flex: none;
    margin-right: 5px;
  }

  select {
    flex: none;
    width: 84px;
    height: 24px;
    margin-right: 4px;
    font-size: var(--small);
  }

  .heading {
    font-weight: 600;
  }
</style>
