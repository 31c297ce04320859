<!-- @component Whether a run is out of date, has been updated, or is an update itself. -->
<script lang="ts">
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import { formatTaskReuse } from '../../../src-main/presentation/round-text.ts';
  import Callout from '../../components/Callout.svelte';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { showComparison, watchRoundStatus, updateRuns } from '../../state/runs.ts';

  const { run }: { run: RunSummary } = $props();

  const { id, replaces, replacedBy } = $derived(run);
  const status = watchRoundStatus(() => run.outOfDate && !replacedBy);
  const entry = $derived(status.value?.outOfDate.find((each) => each.run === id));
</script>

{#snippet link(other: number)}
  <button class="link" onclick={() => navigation.show({ screen: 'run', id: other })}>run {other}</button>
{/snippet}

{#if replacedBy}
  <Callout tone="warning">
    <strong>An earlier round.</strong> Its newest update is {@render link(replacedBy)}.
    {#snippet action()}<button class="link" onclick={() => showComparison(id, replacedBy)}>
        Compare with it
      </button>{/snippet}
  </Callout>
{:else if run.outOfDate}
  <Callout tone="warning">
    <strong>Out of date.</strong>
    {entry ? [...entry.reasons, ...entry.pinned].join(' ') : 'Something that this run used has changed since.'}
    {#snippet action()}
      {#if entry && !status.value?.underWay}<button class="link" onclick={() => updateRuns([id])}>Update</button>{/if}
    {/snippet}
  </Callout>
{/if}
{#if replaces && run.status === 'done'}
  <Callout tone="note">
    Updates {@render link(replaces)}. {formatTaskReuse(run)}
    {#snippet action()}<button class="link" onclick={() => showComparison(replaces, id)}>
        See what changed
      </button>{/snippet}
  </Callout>
{/if}
