<!-- @component A chart's plot, drawn when it first comes near the screen. Pointer and keyboard read, zoom and pan it. -->
<script lang="ts">
  import type { Chart } from '../../src-main/contract/chart.ts';
  import { getChartTheme } from './chart-theme.ts';
  import ChartTooltip from './ChartTooltip.svelte';
  import { fontLoaded, Plot } from './plot.svelte.ts';
  import { deferUntilNearViewport } from './deferred-render.ts';

  const { chart, height, legend = true }: { chart: Chart; height: number; legend?: boolean } = $props();

  let isReady = $state(false);
  let plot = $state.raw<Plot>();
  let isUsingKeyboard = $state(false);
  let element: HTMLElement;
  const keyboardHint = $derived(
    `Arrows read${plot?.canZoom ? ' · + and − zoom\nShift and arrows pan · 0 shows all' : ''}`,
  );
  const pointerHint = $derived(plot?.isZoomed ? 'Drag to pan · double-click for all' : 'Drag across to zoom');

  function drawChart(canvas: HTMLCanvasElement): () => void {
    const created = new Plot(canvas, chart, getChartTheme(), legend);
    plot = created;
    return () => created.instance.destroy();
  }

  function hideTooltip(): void {
    if (plot) plot.activePoint = undefined;
  }

  function onpointermove({ offsetX, offsetY, buttons }: PointerEvent): void {
    isUsingKeyboard = false;
    if (buttons === 0) plot?.activateAt(offsetX, offsetY);
    else hideTooltip();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || !plot?.handleKey(event)) return;
    isUsingKeyboard = true;
    event.preventDefault();
  }

  function showAll(): void {
    plot?.reset();
    element.focus();
  }
</script>

<div class="whole">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (No role means a picture that takes keys.) -->
  <div
    class="plot"
    class:zoomed={plot?.isZoomed}
    role="img"
    tabindex="0"
    aria-label="Chart: {chart.title}"
    style:height="{height}px"
    bind:this={element}
    {onkeydown}
    {onpointermove}
    onpointerleave={hideTooltip}
    onblur={hideTooltip}
    ondblclick={() => plot?.reset()}
    {@attach deferUntilNearViewport(() => void fontLoaded.finally(() => (isReady = true)))}
  >
    {#if isReady}<canvas {@attach drawChart}></canvas>{/if}
  </div>
  <div aria-live={isUsingKeyboard ? 'polite' : 'off'} aria-atomic="true">
    {#if plot?.activePoint}<ChartTooltip
        {plot}
        activePoint={plot.activePoint}
        hint={isUsingKeyboard ? keyboardHint : plot.canZoom ? pointerHint : ''}
      />{/if}
  </div>
  {#if plot?.isZoomed}<button type="button" class="button" onclick={showAll}>Show all</button>{/if}
</div>

<style>
  .whole,
  .plot {
    position: relative;
  }

  .plot {
    overflow: hidden;
    border-radius: 2px;
    outline-offset: -1px;
  }

  .zoomed {
    cursor: grab;
  }

  .button {
    position: absolute;
    top: 3px;
    right: 6px;
    height: 24px;
    padding: 0 8px;
    font-size: var(--small);
  }
</style>
