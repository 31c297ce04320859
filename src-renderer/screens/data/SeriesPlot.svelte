<script lang="ts">
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import ChartCanvas from '../../components/ChartCanvas.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import Menu from '../../components/Menu.svelte';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import { readSeriesInChunks } from './read-series.ts';
  import { buildSeriesPreviewChart, listSeriesExports, selectChartedSeries } from './series-chart.ts';

  const { dataset, column, transformed }: { dataset: DatasetSummary; column: string; transformed: boolean } = $props();

  const height = 200;
  const maxLevels = 20_000;
  const name = $derived(dataset.name);
  const version = $derived(dataset.version);
  const rowCount = $derived(dataset.rows);
  const plot = createRemoteValue(async () => ({
    version,
    frame: await readSeriesInChunks({ name, columns: [column], transformed, maxLevels }, rowCount),
  }));
  const shown = $derived(plot.value?.frame.columns[0]);
</script>

<div style:min-height="{height}px">
  {#if plot.failure}
    <FailureNote failure={plot.failure} />
  {:else if shown?.levels?.length === 0 && shown.values.some(Number.isFinite)}
    <p class="muted">This column has too many different texts to chart.</p>
  {:else if plot.value}
    {#if selectChartedSeries(plot.value.frame).frequency !== dataset.frequency}
      <p class="hint">A quarterly series in a monthly table. It is charted and transformed by quarter.</p>
    {/if}
    <ChartCanvas chart={buildSeriesPreviewChart(plot.value.frame)} {height} />
    <span><Menu label="Export {column}" items={listSeriesExports(plot.value.frame)} /></span>
  {/if}
</div>

<style>
  div {
    position: relative;
  }

  span {
    position: absolute;
    top: -28px;
    right: 0;
  }
</style>
