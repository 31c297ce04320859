<script lang="ts">
  import ArrowLeftRight from '@lucide/svelte/icons/arrow-left-right';
  import type { ComparedRun } from '../../../src-main/presentation/comparison.ts';
  import { call } from '../../bridge.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import ComparisonView from './ComparisonView.svelte';

  // Choosing other runs changes these and not the view, which would take the focus away with the screen.
  let { left, right }: { left: number; right: number } = $props();

  const finished = $derived(app.project?.runs.filter(({ status }) => status === 'done').toReversed() ?? []);

  async function readSide(id: number): Promise<ComparedRun | undefined> {
    const result = await call('run.result', { id });
    return result ? { id, result, schema: app.findAnalysis(result.analysis)?.options } : undefined;
  }
  const sides = createRemoteValue(() => Promise.all([left, right].map(readSide)));
  const [before, after] = $derived(sides.value ?? []);
</script>

{#snippet choices()}
  {#each finished as { id, name } (id)}<option value={id}>Run {id}: {name}</option>{/each}
{/snippet}

<ScreenHeader title="Compare runs" detail="Differences are the right less the left.">
  <select aria-label="Left run" bind:value={left}>{@render choices()}</select>
  <button
    class="icon-button"
    aria-label="Swap sides"
    title="Swap sides"
    onclick={() => ([left, right] = [right, left])}
  >
    <ArrowLeftRight size={16} />
  </button>
  <select aria-label="Right run" bind:value={right}>{@render choices()}</select>
</ScreenHeader>
<div class="scroll">
  {#if sides.failure}
    <div class="padded"><FailureNote failure={sides.failure} /></div>
  {:else if before && after}
    <ComparisonView left={before} right={after} />
  {:else if sides.value}
    <EmptyState title="Choose two finished runs" />
  {/if}
</div>

<style>
  select {
    width: 300px;
  }
</style>
