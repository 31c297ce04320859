<script lang="ts">
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import Menu from '../../components/Menu.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import { deferUntilNearViewport } from '../../components/deferred-render.ts';
  import ItemMenu from '../../shell/ItemMenu.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { openAnalysis } from '../../state/drafts.svelte.ts';
  import { describeData } from '../../state/inputs.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { stripFlags } from '../import/settings.ts';
  import { openForecastForm } from '../round/stage-actions.ts';
  import DataGrid from './DataGrid.svelte';
  import DataTools from './DataTools.svelte';
  import { listSeriesTools } from './series-tools.ts';
  import SeriesCharts from './SeriesCharts.svelte';
  import SeriesList from './SeriesList.svelte';

  const { name }: { name: string } = $props();

  const dataset = $derived(app.findDataset(name));
  const deletedSources = $derived(app.project?.deletedSources.filter((entry) => entry.dataset === name) ?? []);
  const competition = $derived(app.findAnalysis('competition'));
  // The header renders at once; the panes and then the grid each render in a later animation frame.
  let arePanesVisible = $state(false);
  let isGridVisible = $state(false);
  let chosen = $state.raw<readonly string[]>();
  const names = $derived(dataset?.columns.map((column) => column.name) ?? []);
  const selected = $derived.by(() => {
    const remaining = chosen?.filter((column) => names.includes(column));
    return remaining?.length || chosen?.length === 0 ? (remaining ?? []) : names.slice(0, 1);
  });
  const selectionText = $derived(selected.length === 1 ? 'this series' : 'these series');

  // Shows a column that has just been made.
  let previousNames: ReadonlySet<string> | undefined;
  $effect(() => {
    const added = previousNames && names.findLast((column) => !previousNames?.has(column));
    if (added) chosen = [added];
    previousNames = new Set(names);
  });
</script>

{#if dataset}
  <ScreenHeader title={name} detail="{describeData(dataset)} · version {dataset.version}">
    {#if app.project?.outOfDateDatasets.includes(name)}
      <button
        class="badge"
        title="What it was made from has changed"
        onclick={() => navigation.show({ screen: 'round' })}
      >
        Out of date
      </button>
    {/if}
    {#each deletedSources as { source }, index (index)}
      <span class="badge" title="It gets no newer data from this source, which can be restored on the overview">
        Source “{source}” deleted
      </span>
    {/each}
    <ItemMenu item={{ kind: 'dataset', name }} />
    {#if selected.length > 0}<Menu label="Tools" items={listSeriesTools(dataset, selected)}>Tools</Menu>{/if}
    <button class="button" onclick={() => (navigation.analysisMenuOpen = true)}>Analyse…</button>
    {#if competition}
      <button
        class="button"
        disabled={selected.length === 0}
        onclick={() => openAnalysis(competition, { data: [name] }).set('targets', selected)}
      >
        Race models on {selectionText}
      </button>
    {/if}
    {#if dataset.frequency !== 'undated'}
      <button class="button primary" disabled={selected.length === 0} onclick={() => openForecastForm(name, selected)}>
        Forecast {selectionText}
      </button>
    {/if}
  </ScreenHeader>
  <DataTools {dataset} column={selected[0] ?? names[0]} />
  {#if dataset.notes.length > 0}
    <details open={dataset.notes.length <= 2}>
      <summary>{formatCount(dataset.notes.length, 'note')} on how these data were read and changed</summary>
      <ul>
        {#each dataset.notes as note, index (index)}<li>{stripFlags(note)}</li>{/each}
      </ul>
    </details>
  {/if}
  <div class="panes" {@attach deferUntilNearViewport(() => (arePanesVisible = true))}>
    {#if arePanesVisible}
      <SeriesList columns={dataset.columns} {selected} onselect={(names) => (chosen = names)} />
      <div class="values" {@attach deferUntilNearViewport(() => (isGridVisible = true))}>
        <SeriesCharts {dataset} {selected} />
        {#if isGridVisible}<DataGrid {dataset} {selected} />{/if}
      </div>
    {/if}
  </div>
{/if}

<style>
  details {
    flex: none;
    max-height: 130px;
    padding: 6px var(--gutter);
    overflow: auto;
    border-bottom: 1px solid var(--line);
    font-size: var(--small);
  }

  details[open] > summary {
    margin-bottom: 2px;
  }

  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 270px minmax(0, 1fr);
    min-height: 0;
  }

  .values {
    display: flex;
    flex-direction: column;
  }
</style>
