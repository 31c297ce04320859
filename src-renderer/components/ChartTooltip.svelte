<!-- @component The tooltip and crosshair of a chart's active point. It has a fixed position, so a small plot does not clip it. -->
<script lang="ts">
  import { listDataLayers, computeLayerStyles } from '../../src-main/presentation/chart-legend.ts';
  import { buildChartTooltip, type ChartPoint } from '../../src-main/presentation/chart-tooltip.ts';
  import { getChartTheme } from './chart-theme.ts';
  import LegendKey from './LegendKey.svelte';
  import type { Plot } from './plot.svelte.ts';

  const { plot, activePoint, hint }: { plot: Plot; activePoint: ChartPoint; hint: string } = $props();

  const layers = $derived(listDataLayers(plot.chart));
  const layerStyles = $derived(computeLayerStyles(layers, getChartTheme()));
  const { title, lines, more } = $derived(buildChartTooltip(plot.chart, plot.layers, activePoint));
  const position = $derived.by(() => {
    const { scales, chartArea, canvas } = plot.instance;
    const dots = lines
      .flatMap(({ layer, values }) => (layer.kind === 'bars' ? [] : values))
      .map((value) => scales.y.getPixelForValue(value))
      .filter((top) => top >= chartArea.top && top <= chartArea.bottom);
    return { x: scales.x.getPixelForValue(activePoint.x), area: chartArea, dots, page: canvas.getBoundingClientRect() };
  });
  let [width, height] = $state([0, 0]);
  const gap = 14;
  const left = $derived.by(() => {
    const x = position.page.left + position.x;
    return Math.max(0, x + gap + width > Math.min(innerWidth, position.page.right + gap) ? x - gap - width : x + gap);
  });
  const top = $derived(Math.max(0, Math.min(position.page.top + position.area.top, innerHeight - height - 4)));
</script>

<span class="rule" style:left="{position.x}px" style:top="{position.area.top}px" style:height="{position.area.height}px"
></span>
{#each position.dots as dot, index (index)}<span class="dot" style:left="{position.x}px" style:top="{dot}px"
  ></span>{/each}
<div class="card" role="tooltip" style:translate="{left}px {top}px" bind:offsetWidth={width} bind:offsetHeight={height}>
  <strong>{title}</strong>
  {#each lines as { layer, text }, index (index)}
    <p class="row">
      <LegendKey layerStyle={layerStyles[layers.indexOf(layer)]} />
      <span class="grow truncate">{layer.name}</span>
      <strong>{text}</strong>
    </p>
  {/each}
  {#if more > 0}<p class="muted">and {more} more</p>{/if}
  {#if hint}<p class="hint" aria-hidden="true">{hint}</p>{/if}
</div>

<style>
  .rule,
  .dot {
    position: absolute;
    pointer-events: none;
  }

  .rule {
    border-left: 1px solid var(--muted);
  }

  .dot {
    width: 7px;
    height: 7px;
    margin: -3.5px -3px;
    border: 1.5px solid var(--ink);
    border-radius: 50%;
    background: var(--paper);
  }

  .card {
    position: fixed;
    top: 0;
    left: 0;
    z-index: 10;
    max-width: 340px;
    padding: 6px 10px;
    box-shadow: var(--shadow);
    font-size: var(--small);
    font-variant-numeric: tabular-nums;
    pointer-events: none;
  }

  .row {
    gap: 0;
  }

  .row strong {
    margin-left: 12px;
    white-space: nowrap;
  }

  .hint {
    margin-top: 4px;
    font-size: 11.5px;
    white-space: pre-line;
  }
</style>
