<!-- @component A run or derived dataset in the round: why it is out of date, and how its update is going. -->
<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';
  import type { RoundEntry, RoundStep } from '../../../src-main/contract/round-operations.ts';
  import { formatRoundStep } from '../../../src-main/presentation/round-text.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import RunProgress from '../../components/RunProgress.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { editRun } from '../../state/drafts.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { showComparison, updateRuns } from '../../state/runs.ts';

  const { entry, step, busy }: { entry: RoundEntry; step?: RoundStep; busy: boolean } = $props();

  const { run, name } = $derived(entry);
  const update = $derived(app.findRun(step?.update));
  const isDone = $derived(step?.state === 'updated' || step?.state === 'unchanged');

  const newest = $derived(update?.status === 'done' ? update : app.findRun(run));
  const analysis = $derived(newest && app.findAnalysis(newest.analysis));

  function openEntry(): void {
    const id = update?.id ?? run;
    navigation.show(id ? { screen: 'run', id } : { screen: 'data', name });
  }
</script>

<li class="card stack" aria-label={name}>
  <div class="row">
    <button class="link truncate" onclick={openEntry}>{name}</button>
    <span class="hint grow">{run ? `Run ${run}` : 'Derived data'}</span>
    {#if newest && analysis && entry.pinned.length > 0 && !busy}
      <button class="button" onclick={() => editRun(analysis, newest, true)}>Edit and update…</button>
    {/if}
    {#if run && update?.status === 'done'}
      <button class="button" onclick={() => showComparison(run, update.id)}>Compare</button>
    {:else if run && !isDone && !busy}
      <button class="button" onclick={() => updateRuns([run])}>Update</button>
    {/if}
  </div>
  {#if step}<p class="state" class:isDone>{formatRoundStep(step, update)}</p>{/if}
  <p class:muted={isDone}>{entry.reasons.join(' ')}</p>
  {#each entry.pinned as text, index (index)}<p class="row pinned"><Pin size={13} /> {text}</p>{/each}
  {#if step?.failure}<FailureNote failure={step.failure} />{/if}
  {#if update?.status === 'running'}<RunProgress run={update} />{/if}
</li>

<style>
  li {
    gap: 3px;
    padding: 8px 16px 12px;
  }

  div {
    min-height: var(--control-height);
  }

  .link {
    font-size: 15px;
    font-weight: 600;
  }

  .state {
    font-weight: 600;
  }

  .isDone {
    color: var(--good);
  }

  .pinned {
    gap: 6px;
    color: var(--warning);
  }
</style>
