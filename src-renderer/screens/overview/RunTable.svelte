<script lang="ts">
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import { formatTimestamp, statusTitles } from '../../components/run-labels.ts';
  import StatusIcon from '../../components/StatusIcon.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';

  const { runs }: { runs: readonly RunSummary[] } = $props();

  let visibleCount = $state(25);
</script>

<table aria-label="Runs">
  <thead>
    <tr>
      {#each ['Run', 'Name', 'Analysis', 'Status', 'Started'] as heading (heading)}
        <th scope="col" class="eyebrow">{heading}</th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each runs.slice(0, visibleCount) as { id, name, analysis, status, outOfDate, replacedBy, created } (id)}
      <tr>
        <td class="muted">{id}</td>
        <td><button class="link" onclick={() => navigation.show({ screen: 'run', id })}>{name}</button></td>
        <td>{app.findAnalysis(analysis)?.title ?? analysis}</td>
        <td>
          <span class="row">
            <span aria-hidden="true"><StatusIcon {status} /></span>
            {statusTitles[status]}
            {#if replacedBy}<span class="hint">Replaced by run {replacedBy}</span>{:else if outOfDate}<span
                class="badge"
              >
                Out of date
              </span>{/if}
          </span>
        </td>
        <td class="muted">{formatTimestamp(created)}</td>
      </tr>
    {/each}
  </tbody>
</table>
{#if runs.length > visibleCount}
  <button class="link" onclick={() => (visibleCount *= 4)}>Show more ({runs.length - visibleCount} older)</button>
{/if}

<style>
  table + button {
    margin-top: 8px;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }

  th,
  td {
    padding: 6px 16px 6px 0;
    border-bottom: 1px solid var(--line);
    text-align: left;
  }
</style>
