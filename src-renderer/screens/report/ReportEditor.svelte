<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { onDestroy, tick } from 'svelte';
  import { toFailure } from '../../../src-main/contract/errors.ts';
  import type { ReportSummary } from '../../../src-main/contract/report.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import ConfirmDialog from '../../components/ConfirmDialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import ItemMenu from '../../shell/ItemMenu.svelte';
  import { notices } from '../../state/notices.svelte.ts';
  import { provideUndo } from '../../state/undo.svelte.ts';
  import { exportReport } from './actions.ts';
  import { pendingExport, type ReportDraft } from './draft.svelte.ts';
  import ItemList from './ItemList.svelte';
  import LayoutForm from './LayoutForm.svelte';
  import Preview from './Preview.svelte';
  import { createReviews } from './reviews.svelte.ts';

  const { draft, report }: { draft: ReportDraft; report: ReportSummary } = $props();

  const tabs = ['Items', 'Title and layout'];
  const reviews = createReviews(() => draft);
  const entriesWithProblems = $derived(draft.entries.filter((entry) => reviews.getReview(entry).problem));
  const titleProblemCount = $derived(Object.keys(reviews.titleProblems).length);
  let tab = $state(tabs[0]);
  let list = $state<{ focusCurrent(): Promise<void> }>();
  let logoVersion = $state(0);
  let isPreviewAlone = $state(false);

  const clearPendingExport = (): void => (pendingExport.report = undefined);
  onDestroy(clearPendingExport);

  provideUndo(
    () => draft.canUndo,
    () => draft.undo(),
  );
  $effect(() => {
    draft.followVersion(report.version).catch((error: unknown) => notices.showFailure(toFailure(error)));
  });

  async function showNextProblem(): Promise<void> {
    if (titleProblemCount > 0 && (tab === tabs[0] || entriesWithProblems.length === 0)) {
      [tab, isPreviewAlone] = [tabs[1], false];
      return;
    }
    const next =
      entriesWithProblems.find(({ key }) => draft.indexOf(key) > draft.indexOf(draft.current)) ??
      entriesWithProblems[0];
    [draft.current, tab, isPreviewAlone] = [next.key, tabs[0], false];
    await tick();
    await list?.focusCurrent();
  }
</script>

<ScreenHeader
  title={report.name}
  detail={draft.failure ? 'Not saved' : draft.isSaved ? 'Saved in the project' : 'Saving…'}
>
  {#if entriesWithProblems.length + titleProblemCount > 0}
    <button class="badge" title="Go to the next" onclick={showNextProblem}>
      {formatCount(entriesWithProblems.length + titleProblemCount, 'item')} to check
    </button>
  {/if}
  <button
    class="icon-button"
    aria-label="Undo the last change"
    title="Undo the last change"
    disabled={!draft.canUndo}
    onclick={() => draft.undo()}
  >
    <Undo size={16} />
  </button>
  <ItemMenu item={{ kind: 'report', name: report.name }} />
  <button class="button primary" onclick={() => exportReport(report.id)}>
    <FileDown size={15} /> Export PDF
  </button>
</ScreenHeader>

{#if draft.failure}
  <div class="row unsaved">
    <div class="grow"><FailureNote failure={draft.failure} /></div>
    {#if draft.hasConflict}
      <button class="button" onclick={() => notices.attempt(() => draft.saveAsCopy(report.name))}>
        Save mine as a copy
      </button>
      <button class="button" onclick={() => notices.attempt(() => draft.reload())}>Discard mine</button>
    {:else}
      <button class="button" onclick={() => draft.save()}>Save again</button>
    {/if}
  </div>
{/if}

<div class="panes">
  <div class="scroll editor" hidden={isPreviewAlone}>
    <Tabs label="Report" titles={tabs} bind:chosen={tab}>
      {#snippet children(index)}
        {#if index === 0}<ItemList {draft} {reviews} bind:this={list} />{:else}<LayoutForm
            {draft}
            {report}
            {reviews}
            onlogo={() => logoVersion++}
          />{/if}
      {/snippet}
    </Tabs>
  </div>
  <Preview {draft} cacheKey="{logoVersion} {report.name}" atTitle={tab === tabs[1]} bind:isAlone={isPreviewAlone} />
</div>

{#if pendingExport.report?.id === report.id}
  <ConfirmDialog
    title="Export with {formatCount(pendingExport.report.count, 'item')} still to check?"
    action="Export anyway"
    onconfirm={() => exportReport(report.id, { isAgreed: true })}
    onclose={clearPendingExport}
  >
    The PDF says where a result is missing or out of date. It does not say where your words are older than the numbers.
  </ConfirmDialog>
{/if}

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .editor {
    flex: 0 0 clamp(456px, 40%, 620px);
    border-right: 1px solid var(--line);
  }

  .badge {
    padding: 5px 10px;
  }

  .unsaved {
    padding: 10px var(--gutter);
  }
</style>
