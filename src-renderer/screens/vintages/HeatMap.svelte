<!-- @component The revision triangle. It is painted once; the lines that mark the choice move over it. -->
<script lang="ts">
  import { computeLabelledTicks } from '../../../src-main/presentation/chart-axes.ts';
  import { formatNumber } from '../../../src-main/presentation/numbers.ts';
  import type { Frequency } from '../../../src-main/contract/periods.ts';
  import { getChartTheme } from '../../components/chart-theme.ts';
  import {
    computeColourLimit,
    buildHeatMapPixels,
    computeTriangleRevisions,
    formatTriangleRow,
    formatTriangleVintage,
    type Comparison,
    type Triangle,
  } from './triangle.ts';

  interface Props {
    triangle: Triangle;
    comparison: Comparison;
    vintage: number;
    row: number;
    onpick: (vintage: number, row: number) => void;
  }
  const { triangle, comparison, vintage, row, onpick }: Props = $props();

  const [columnCount, rowCount] = $derived([triangle.dates.length, triangle.periods.length]);
  const revisions = $derived(computeTriangleRevisions(triangle, comparison));
  const limit = $derived(computeColourLimit(revisions));
  const limitText = $derived(limit.toLocaleString('en', { maximumSignificantDigits: 2 }));
  const colours = $derived({
    down: getChartTheme().series[0],
    none: getChartTheme().grid,
    up: getChartTheme().series[1],
  });
  let [width, height] = $state([0, 0]);
  let pointed = $state<[vintage: number, row: number]>();
  const [v, t] = $derived(pointed ?? [vintage, row]);

  const formatOffset = (index: number, count: number): string => `${(100 * (index + 0.5)) / count}%`;

  function listTicks(dates: Int32Array, frequency: Frequency): { label: string; at: string }[] {
    return (computeLabelledTicks({ frequency }, dates[0], dates[dates.length - 1], 7) ?? []).map(
      ({ value, label }) => ({
        label,
        at: formatOffset(
          dates.findIndex((date) => date >= value),
          dates.length,
        ),
      }),
    );
  }

  function paintHeatMap(canvas: HTMLCanvasElement): void {
    Object.assign(canvas, { width: columnCount, height: rowCount });
    canvas
      .getContext('2d')
      ?.putImageData(new ImageData(buildHeatMapPixels(revisions, rowCount, limit, colours), columnCount), 0, 0);
  }

  function trackPointer({ offsetX, offsetY, buttons }: PointerEvent): void {
    const toIndex = (fraction: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(fraction * count)));
    pointed = [toIndex(offsetX / width, columnCount), toIndex(1 - offsetY / height, rowCount)];
    if (buttons === 1) onpick(...pointed);
  }
</script>

<div class="row hint legend">
  <span>−{limitText}</span>
  <span class="ramp" style:background="linear-gradient(to right, {colours.down}, {colours.none}, {colours.up})"></span>
  <span>+{limitText}</span>
  <span class="grow truncate reading">
    {formatTriangleRow(triangle, t)} in vintage {formatTriangleVintage(triangle, v)}:
    {#if Number.isFinite(revisions[v * rowCount + t])}
      <strong>{formatNumber(triangle.values[v * rowCount + t])}</strong>, revised by {formatNumber(
        revisions[v * rowCount + t],
      )}
    {:else}not published{/if}
  </span>
</div>
<div class="plot hint" role="img" aria-label="Revision triangle" bind:clientWidth={width} bind:clientHeight={height}>
  <canvas
    class:coarse={columnCount < width && rowCount < height}
    onpointerdown={trackPointer}
    onpointermove={trackPointer}
    onpointerleave={() => (pointed = undefined)}
    {@attach paintHeatMap}
  ></canvas>
  <span class="mark upright" style:left={formatOffset(vintage, columnCount)}></span>
  <span class="mark level" style:bottom={formatOffset(row, rowCount)}></span>
  {#each listTicks(triangle.dates, triangle.frequency) as { label, at } (label)}
    <span class="beneath" style:left={at}>{label}</span>
  {/each}
  {#each listTicks(triangle.periods, triangle.periodFrequency) as { label, at } (label)}
    <span class="beside" style:bottom={at}>{label}</span>
  {/each}
</div>

<style>
  .legend {
    gap: 6px;
    font-variant-numeric: tabular-nums;
  }

  .ramp {
    flex: none;
    width: 70px;
    height: 9px;
  }

  .reading {
    text-align: right;
  }

  .plot {
    position: relative;
    flex: 1;
    min-height: 200px;
    margin: 0 0 18px var(--label-width);
    outline: 1px solid var(--line);
  }

  .plot > * {
    position: absolute;
    white-space: nowrap;
  }

  canvas {
    width: 100%;
    height: 100%;
    cursor: crosshair;
  }

  .coarse {
    image-rendering: pixelated;
  }

  .mark {
    background: var(--ink);
    opacity: 0.55;
    pointer-events: none;
  }

  .upright {
    width: 1px;
    height: 100%;
  }

  .level {
    width: 100%;
    height: 1px;
  }

  .beneath {
    top: calc(100% + 4px);
    translate: -50%;
  }

  .beside {
    right: calc(100% + 6px);
    translate: 0 50%;
  }
</style>
