<!-- @component The heat map with its two sliders, and the charts of the vintage and the period chosen. -->
<script lang="ts">
  import ChartFigure from '../../components/ChartFigure.svelte';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import HeatMap from './HeatMap.svelte';
  import {
    buildAsOfChart,
    comparisons,
    buildTrianglePathChart,
    formatTriangleRow,
    formatTriangleVintage,
    type Comparison,
    type Triangle,
  } from './triangle.ts';

  let {
    triangle,
    vintage = $bindable(),
    row = $bindable(),
  }: { triangle: Triangle; vintage: number; row: number } = $props();

  let comparison = $state<Comparison>('first');
  let span = $state<'recent' | 'all'>('recent');
  let height = $state(0);
  /** What is left for each plot after the padding, the switch and two captions. */
  const chartHeight = $derived(Math.max(150, Math.floor((height - 180) / 2)));
</script>

<div class="scroll panes" bind:offsetHeight={height}>
  <section aria-label="Revisions">
    <div class="row">
      <h2 class="grow">Revisions</h2>
      <SegmentedControl label="Revisions" labels={comparisons} bind:value={comparison} />
    </div>
    <HeatMap {triangle} {comparison} {vintage} {row} onpick={(v, t) => ([vintage, row] = [v, t])} />
    <label class="slider">
      <span class="hint">Vintage</span>
      <input
        type="range"
        max={triangle.dates.length - 1}
        aria-valuetext={formatTriangleVintage(triangle, vintage)}
        bind:value={vintage}
      />
    </label>
    <label class="slider">
      <span class="hint">Period</span>
      <input
        type="range"
        max={triangle.periods.length - 1}
        aria-valuetext={formatTriangleRow(triangle, row)}
        bind:value={row}
      />
    </label>
  </section>
  <section aria-label="Charts">
    <div>
      <SegmentedControl label="Span" labels={{ recent: 'Around the vintage', all: 'All periods' }} bind:value={span} />
    </div>
    <ChartFigure chart={buildAsOfChart(triangle, vintage, span)} height={chartHeight} />
    <ChartFigure chart={buildTrianglePathChart(triangle, row)} height={chartHeight} />
  </section>
</div>

<style>
  .panes {
    --label-width: 58px;
    display: grid;
    grid-template-columns: minmax(0, 1.1fr) minmax(0, 1fr);
    gap: 32px;
    padding: 14px var(--gutter);
  }

  section {
    display: flex;
    flex-direction: column;
    gap: 10px;
  }

  .slider {
    display: grid;
    grid-template-columns: var(--label-width) 1fr;
    align-items: center;
  }

  /* The centre of the thumb then travels the width of the heat map. */
  input {
    width: calc(100% + 16px);
    margin: 0 -8px;
  }
</style>
