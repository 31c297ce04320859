<!-- @component What an item takes from a run: its title, its width and which of the run's updates it shows. -->
<script lang="ts">
  import {
    reportLimits,
    type ChartSettings,
    type ItemReview,
    type RunItem,
  } from '../../../src-main/contract/report.ts';
  import { app } from '../../state/app.svelte.ts';
  import ChartSettingsFields from './ChartSettingsFields.svelte';

  interface Props {
    item: RunItem;
    review: ItemReview;
    edit: (changes: Partial<RunItem>) => void;
    retitle: (title: string | undefined) => void;
  }
  const { item, review, edit, retitle }: Props = $props();

  const run = $derived(app.findRun(review.run) ?? app.findRun(item.run));
  const newest = $derived(run?.replacedBy ?? run?.id);
  const relatedRuns = $derived(
    app.project?.runs.filter(({ id, replacedBy, status }) => status === 'done' && (replacedBy ?? id) === newest) ?? [],
  );
  const formatDay = (created: string): string => new Date(created).toLocaleDateString('en-GB', { dateStyle: 'medium' });

  let isExpanded = $state(false);
  let pickedChart = $state<string>();
  const charts = $derived(review.charts ?? []);
  const chart = $derived(charts.find(({ id }) => id === pickedChart) ?? charts.at(0));
  const settingsById = $derived(('charts' in item && item.charts) || {});

  function editChart(id: string, changes: ChartSettings): void {
    edit({ charts: { ...settingsById, [id]: { ...settingsById[id], ...changes } } });
  }
</script>

{#if item.kind !== 'findings'}
  <input
    aria-label="Title in the report"
    title="Type a title of your own, or leave it empty to keep the run's"
    placeholder={review.title}
    maxlength={reportLimits.line}
    bind:value={() => item.title ?? '', (title) => retitle(title || undefined)}
  />
{/if}
{#if review.subtitle}<p class="hint truncate" title={review.subtitle}>{review.subtitle}</p>{/if}
<div class="row">
  <select aria-label="Run shown" bind:value={() => item.pinnedTo ?? 0, (id) => edit({ pinnedTo: id || undefined })}>
    <option value={0}>Follow the newest update{newest ? ` (run ${newest})` : ''}</option>
    {#each relatedRuns.toReversed() as { id, created } (id)}<option value={id}>
        Pin to run {id}, {formatDay(created)}
      </option>{/each}
    {#if item.pinnedTo && !relatedRuns.some(({ id }) => id === item.pinnedTo)}<option value={item.pinnedTo}>
        Pin to run {item.pinnedTo}
      </option>{/if}
  </select>
  {#if item.kind === 'chart'}
    <select
      class="width"
      aria-label="Width"
      bind:value={() => item.size ?? '', (size) => edit({ size: size || undefined })}
    >
      <option value="">Automatic width</option>
      <option value="full">Full width</option>
      <option value="half">Half width</option>
      <option value="third">Third width</option>
    </select>
  {/if}
</div>
{#if item.kind === 'chart' || chart}
  <details bind:open={isExpanded}>
    <summary class="hint">{chart ? 'Chart titles, ranges and overlays' : 'Range and overlays'}</summary>
    {#if isExpanded}
      <div class="settings">
        {#if item.kind === 'chart'}
          <ChartSettingsFields settings={item} {edit} />
        {:else if chart}
          <select aria-label="Chart" bind:value={() => chart.id, (id) => (pickedChart = id)}>
            {#each charts as { id, title } (id)}<option value={id}>{title}</option>{/each}
          </select>
          {#key chart.id}
            <input
              aria-label="Title of the chart"
              placeholder={chart.title}
              maxlength={reportLimits.line}
              bind:value={
                () => settingsById[chart.id]?.title ?? '', (title) => editChart(chart.id, { title: title || undefined })
              }
            />
            <ChartSettingsFields
              settings={settingsById[chart.id] ?? {}}
              edit={(changes) => editChart(chart.id, changes)}
            />
          {/key}
        {/if}
      </div>
    {/if}
  </details>
{/if}

<style>
  summary {
    cursor: pointer;
  }

  .settings {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    margin-top: 6px;
  }

  input::placeholder {
    color: var(--ink);
  }

  input:focus::placeholder {
    color: var(--muted);
  }

  select {
    font-size: var(--small);
  }

  .width {
    flex: 0 0 132px;
  }
</style>
