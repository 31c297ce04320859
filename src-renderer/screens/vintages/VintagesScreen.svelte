<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { transformTitles, type Transform } from '../../../src-main/contract/data.ts';
  import { formatPeriod } from '../../../src-main/contract/periods.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { openAnalysis } from '../../state/drafts.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import TransformSelect from '../data/TransformSelect.svelte';
  import { findLastPublishedRow, formatTriangleVintage, type Triangle } from './triangle.ts';
  import TriangleView from './TriangleView.svelte';
  import SaveViewDialog from './SaveViewDialog.svelte';

  const { name, column }: { name: string; column: string } = $props();

  const dataset = $derived(app.findDataset(name));
  const version = $derived(dataset?.version);
  const about = $derived(dataset?.columns.find((each) => each.name === column));
  const axis = $derived(dataset?.vintages.find((each) => each.column === column));
  const isSimulated = $derived(/simulated/i.test([name, about?.description, about?.source, dataset?.notes].join()));
  const statistics = $derived(app.findAnalysis('revision-statistics'));

  let chosen = $state<{ transform?: Transform; vintage?: number; row?: number }>({});
  let isSaving = $state(false);
  const transform = $derived(chosen.transform ?? about?.transform ?? 'level');

  const read = createRemoteValue(async (): Promise<Triangle | undefined> => {
    const [, shown, label] = [version, transform, isSimulated ? ' (simulated)' : ''];
    const { frequency, columns } = await call('dataset.read', {
      name,
      columns: [column],
      transform: shown,
      vintages: true,
    });
    const [{ vintages, unit = transformTitles[shown] }] = columns;
    return vintages && { ...vintages, periodFrequency: frequency, subject: `${column}${label} · ${unit}` };
  });
  const triangle = $derived(read.value);
  const middle = $derived(Math.floor(0.7 * (triangle?.dates.length ?? 0)));
  const vintage = $derived(Math.min(chosen.vintage ?? middle, (triangle?.dates.length ?? 1) - 1));
  const row = $derived(
    triangle
      ? Math.min(chosen.row ?? Math.max(0, findLastPublishedRow(triangle, middle)), triangle.periods.length - 1)
      : 0,
  );

  const detail = $derived.by(() => {
    const ends =
      axis && [axis.dates[0], axis.dates[axis.dates.length - 1]].map((date) => formatPeriod(date, axis.frequency));
    return [ends && `${formatCount(axis.dates.length, 'vintage')}, ${ends.join(' to ')}`, about?.description]
      .filter(Boolean)
      .join(' · ');
  });

  function openStatistics(): void {
    if (statistics) openAnalysis(statistics).fill({ data: [name], options: { series: [column], transform } }, {});
  }
</script>

<ScreenHeader title="Vintages of {column}" {detail}>
  {#if isSimulated}<span class="badge">Simulated data</span>{/if}
  <button class="button" disabled={!triangle} onclick={() => (isSaving = true)}>Save a view…</button>
  {#if statistics}<button class="button primary" onclick={openStatistics}>Revision statistics</button>{/if}
</ScreenHeader>
<div class="row bar">
  <button class="link row" onclick={() => navigation.show({ screen: 'data', name })}>
    <ArrowLeft size={14} />
    {name}
  </button>
  {#if (dataset?.vintages.length ?? 0) > 1}
    <select
      aria-label="Series"
      value={column}
      onchange={({ currentTarget }) => navigation.show({ screen: 'vintages', name, column: currentTarget.value })}
    >
      {#each dataset?.vintages ?? [] as { column: other } (other)}<option>{other}</option>{/each}
    </select>
  {/if}
  <TransformSelect {column} value={transform} onchange={(value) => (chosen.transform = value)} />
  <p class="hint grow truncate">
    {transform === 'level'
      ? 'Levels also jump when the base year changes; growth rates do not.'
      : 'Taken within each vintage.'}
  </p>
</div>
{#if read.failure}
  <div class="padded"><FailureNote failure={read.failure} /></div>
{:else if triangle}
  <TriangleView
    {triangle}
    bind:vintage={() => vintage, (v) => (chosen.vintage = v)}
    bind:row={() => row, (t) => (chosen.row = t)}
  />
  {#if isSaving}
    <SaveViewDialog
      dataset={name}
      {column}
      {transform}
      date={formatTriangleVintage(triangle, vintage)}
      onclose={() => (isSaving = false)}
    />
  {/if}
{/if}

<style>
  .bar {
    flex: none;
    gap: 12px;
    padding: 6px var(--gutter);
    border-bottom: 1px solid var(--line);
  }

  .link {
    gap: 4px;
  }

  select {
    width: auto;
    height: 26px;
    font-size: var(--small);
  }
</style>
