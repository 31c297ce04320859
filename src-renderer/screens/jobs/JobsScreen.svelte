<script lang="ts">
  import EmptyState from '../../components/EmptyState.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import RunProgress from '../../components/RunProgress.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import StatusIcon from '../../components/StatusIcon.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import RunTable from '../overview/RunTable.svelte';

  const runs = $derived(app.project?.runs.toReversed() ?? []);
  const unfinished = $derived(runs.filter((run) => run.status !== 'done'));
  const finished = $derived(runs.filter((run) => run.status === 'done'));
</script>

<ScreenHeader title="Jobs" detail="Each task is saved as it finishes, so a stopped run resumes where it left off." />
<div class="scroll padded stack">
  {#each unfinished as run (run.id)}
    <section class="card stack" aria-label={run.name}>
      <div class="row">
        <StatusIcon status={run.status} />
        <button class="link truncate" onclick={() => navigation.show({ screen: 'run', id: run.id })}>{run.name}</button>
        <span class="hint">Run {run.id}</span>
      </div>
      {#if run.failure}<FailureNote failure={run.failure} />{/if}
      <RunProgress {run} />
    </section>
  {:else}
    <EmptyState title="Nothing is running">Runs that are under way, stopped or failed are listed here.</EmptyState>
  {/each}
  {#if finished.length > 0}
    <h2>Finished</h2>
    <RunTable runs={finished} />
  {/if}
</div>

<style>
  section {
    gap: 6px;
    padding: 12px 16px;
  }

  .link {
    font-size: 15px;
    font-weight: 600;
  }
</style>
