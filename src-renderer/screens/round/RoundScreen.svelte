<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Upload from '@lucide/svelte/icons/upload';
  import type { RoundEntry, RoundStatus } from '../../../src-main/contract/round-operations.ts';
  import { call } from '../../bridge.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { importFiles } from '../../state/projects.ts';
  import { watchRoundStatus, updateRuns } from '../../state/runs.ts';
  import PruneDialog from './PruneDialog.svelte';
  import RoundCard from './RoundCard.svelte';

  const status = watchRoundStatus();
  const { outOfDate, steps, underWay }: RoundStatus = $derived(
    status.value ?? { outOfDate: [], steps: [], underWay: false },
  );
  const getEntryKey = ({ run, name }: RoundEntry): number | string => run ?? name;
  const stepByKey = $derived(new Map(steps.map((step) => [getEntryKey(step), step])));
  const waiting = $derived(underWay ? outOfDate.filter((entry) => !stepByKey.has(getEntryKey(entry))) : outOfDate);
  /** False for the step of a run that has since been pruned or deleted. */
  const isListed = ({ run }: RoundEntry): boolean => !run || (app.project?.runs.some(({ id }) => id === run) ?? false);
  const visibleSteps = $derived(
    steps.filter((step) => underWay || ((step.state === 'updated' || step.state === 'unchanged') && isListed(step))),
  );
  let isPruning = $state(false);
</script>

{#snippet current()}
  {#if visibleSteps.length > 0}
    <h2 id="round-steps">{underWay ? 'Updating' : 'The last update'}</h2>
    <ul class="stack" aria-labelledby="round-steps">
      {#each visibleSteps as step (getEntryKey(step))}<RoundCard entry={step} {step} busy={underWay} />{/each}
    </ul>
  {/if}
{/snippet}

<ScreenHeader title="Forecast round" detail="Import the newer copies of your data, then update. Earlier runs are kept.">
  <button class="button" disabled={underWay} onclick={() => (isPruning = true)}>Prune old results…</button>
  <button class="button" onclick={importFiles}><Upload size={15} /> Import new data…</button>
  {#if underWay}
    <button class="button" onclick={() => notices.attempt(() => call('round.stop', {}), 'Stopping…')}>Stop</button>
  {:else}
    <button class="button primary" disabled={outOfDate.length === 0} onclick={() => updateRuns()}>
      <RefreshCw size={15} /> Update all
    </button>
  {/if}
</ScreenHeader>
<div class="scroll padded stack">
  {#if status.failure}<FailureNote failure={status.failure} />{/if}
  {#if underWay}{@render current()}{/if}
  {#if waiting.length > 0}
    <h2 id="round-waiting">Out of date</h2>
    <ul class="stack" aria-labelledby="round-waiting">
      {#each waiting as entry (getEntryKey(entry))}
        {@const step = stepByKey.get(getEntryKey(entry))}
        <RoundCard {entry} step={step && !visibleSteps.includes(step) ? step : undefined} busy={underWay} />
      {/each}
    </ul>
  {:else if status.value && !underWay}
    <div class:compact={visibleSteps.length > 0}>
      <EmptyState title="Everything is up to date">
        When a dataset or a model changes, the runs and derived data that depend on it are listed here.
      </EmptyState>
    </div>
  {/if}
  {#if !underWay}{@render current()}{/if}
</div>
{#if isPruning}<PruneDialog onclose={() => (isPruning = false)} />{/if}

<style>
  ul {
    gap: 8px;
    max-width: 980px;
  }

  .compact > :global(div) {
    max-width: none;
    padding: 0 0 8px;
    text-align: left;
  }
</style>
