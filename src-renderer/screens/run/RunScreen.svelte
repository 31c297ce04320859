<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import { briefingAnalysis } from '../../../src-main/contract/briefing.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import { formatTimestamp } from '../../components/run-labels.ts';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import ItemMenu from '../../shell/ItemMenu.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { editRun } from '../../state/drafts.svelte.ts';
  import { showComparison } from '../../state/runs.ts';
  import { createAndShowBriefing } from '../report/actions.ts';
  import ExportButton from './ExportButton.svelte';
  import RunView from './RunView.svelte';

  const { id }: { id: number } = $props();

  const run = $derived(app.findRun(id));
  const analysis = $derived(run && app.findAnalysis(run.analysis));
  /** From the second round on, editing a scenario enters this round's assumptions, which the briefing must follow. */
  const isCurrentRound = $derived(
    run?.analysis === briefingAnalysis && run.call.options.previous !== undefined && !run.replacedBy,
  );
  /** The likeliest run to compare this one with. */
  const other = $derived.by(() => {
    if (run?.status !== 'done') return undefined;
    const others = app.project?.runs.filter((each) => each.status === 'done' && each.id !== id) ?? [];
    return (
      run.replaces ?? run.replacedBy ?? (others.findLast((each) => each.analysis === run.analysis) ?? others.at(-1))?.id
    );
  });
</script>

{#if run}
  {@const inputs = [run.call.model, ...(run.call.data ?? [])].filter(Boolean).join(', ')}
  <ScreenHeader
    title={run.name}
    detail={[`Run ${id}`, analysis?.title !== run.name && analysis?.title, inputs, formatTimestamp(run.created)]
      .filter(Boolean)
      .join(' · ')}
  >
    <ItemMenu item={{ kind: 'run', id }} />
    {#if other}<button class="button" onclick={() => showComparison(Math.min(id, other), Math.max(id, other))}>
        Compare…
      </button>{/if}
    {#if analysis}
      <button class="button" onclick={() => editRun(analysis, run, isCurrentRound)}>
        <Pencil size={14} /> Edit and run again
      </button>
    {/if}
    {#if run.analysis === briefingAnalysis && run.status === 'done'}
      <button class="button" onclick={() => createAndShowBriefing(id)}>New briefing</button>
    {/if}
    <ExportButton {run} primary />
  </ScreenHeader>
  <RunView {run} />
{:else}
  <EmptyState title="Run {id} is no longer in the project" />
{/if}
