<!-- @component Shows which old runs pruning would remove, and prunes once the user confirms. -->
<script lang="ts">
  import { defaultKeptResults, type OldRun, type PruningOutcome } from '../../../src-main/contract/round-operations.ts';
  import {
    formatPruningOutcome,
    formatPruningPlan,
    isWorthPruning,
  } from '../../../src-main/presentation/pruning-text.ts';
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { formatTimestamp } from '../../components/run-labels.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();

  const keepLabels = new Map([
    [0, 'Only the newest result'],
    [1, 'The newest result and the one before'],
    [4, 'The newest result and the 4 before'],
    [12, 'The newest result and the 12 before'],
  ]);
  let keep = $state(defaultKeptResults);
  const remote = createRemoteValue(async () => ({ keep, plan: await call('pruning.plan', { keep }) }));
  const plan = $derived(remote.value?.keep === keep ? remote.value.plan : undefined);

  let isPruning = $state(false);
  let outcome = $state.raw<PruningOutcome>();

  async function pruneRuns(): Promise<void> {
    isPruning = true;
    outcome = await notices.attempt(() => call('pruning.apply', { keep, runs: plan?.runs.map(({ id }) => id) ?? [] }));
    // The dialog would cover the notice of a failure.
    if (!outcome) onclose();
  }
</script>

{#snippet runList(title: string, runs: readonly (OldRun & { reason?: string })[])}
  {#if runs.length > 0}
    <section>
      <h3>{title}</h3>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
      <ul aria-label={title} tabindex="0">
        {#each runs as { id, name, created, reason } (id)}
          <li>
            <div class="row">
              <span class="truncate grow">{name}</span>
              <span class="hint">run {id}, {formatTimestamp(created)}</span>
            </div>
            {#if reason}<div class="hint">{reason}</div>{/if}
          </li>
        {/each}
      </ul>
    </section>
  {/if}
{/snippet}

<Dialog title="Prune old results" width={560} {onclose}>
  {#if isPruning}
    <p role="status">{outcome ? formatPruningOutcome(outcome) : 'Pruning…'}</p>
    <div class="row">
      <span class="grow"></span>
      <button class="button" onclick={onclose} {@attach (button) => button.focus()}>Close</button>
    </div>
  {:else}
    <p>Pruning removes runs that have been updated since. Datasets, models and reports stay. It cannot be undone.</p>
    <label class="row">
      <span>Keep of each run</span>
      <select class="grow" bind:value={keep}>
        {#each keepLabels as [count, label] (count)}<option value={count}>{label}</option>{/each}
      </select>
    </label>
    {#if remote.failure}<FailureNote failure={remote.failure} />{/if}
    {#if plan}
      {@render runList('To be removed', plan.runs)}
      {@render runList('Kept, because they are still needed', plan.neededRuns)}
    {/if}
    <p role="status"><strong>{plan ? formatPruningPlan(plan) : remote.failure ? '' : 'Measuring…'}</strong></p>
    <div class="row">
      <span class="grow"></span>
      <button class="button" onclick={onclose}>Go back</button>
      <button class="button danger" disabled={!plan || !isWorthPruning(plan)} onclick={pruneRuns}>Prune</button>
    </div>
  {/if}
</Dialog>

<style>
  ul {
    max-height: 24vh;
    overflow-y: auto;
  }

  li {
    padding: 6px 0;
    border-bottom: 1px solid var(--line);
  }

  label > span,
  .row > .hint {
    flex: none;
  }
</style>
