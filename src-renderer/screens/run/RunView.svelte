<!-- @component A run's state and its result so far. -->
<script lang="ts">
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import RunProgress from '../../components/RunProgress.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import NowcastBar from '../nowcast/NowcastBar.svelte';
  import ResultView from './ResultView.svelte';
  import RunUpdateStatus from './RunUpdateStatus.svelte';

  const { run }: { run: RunSummary } = $props();

  const id = $derived(run.id);
  const cacheKey = $derived(`${run.status} ${app.previews.get(id)}`);
  const answer = createRemoteValue(async () => ({ id, cacheKey, result: await call('run.result', { id }) }));
  const result = $derived(answer.value?.id === id ? answer.value.result : undefined);
  // The last preview stays on screen until the final result has been read.
  const isFinal = $derived(run.status === 'done' && answer.value?.cacheKey.startsWith('done'));
  const failure = $derived(run.failure ?? answer.failure);
</script>

{#if run.analysis === 'nowcast'}<NowcastBar {run} />{/if}
{#if run.status !== 'done'}<div class="status"><RunProgress {run} /></div>{/if}
<div class="scroll">
  {#if failure || run.outOfDate || run.replacedBy || (run.replaces && run.status === 'done' && !result?.dashboard)}
    <div class="stack remarks">
      {#if failure}<FailureNote {failure} />{/if}
      <RunUpdateStatus {run} />
    </div>
  {/if}
  {#if result}
    <ResultView {run} {result} provisional={!isFinal} bind:tab={navigation.resultTab} />
  {:else if run.status === 'running'}
    <EmptyState title="Working">Results appear here as they arrive. You can carry on elsewhere meanwhile.</EmptyState>
  {/if}
</div>

<style>
  .status {
    padding: 10px var(--gutter);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  .remarks {
    gap: 8px;
    padding: 16px var(--gutter) 0;
  }
</style>
