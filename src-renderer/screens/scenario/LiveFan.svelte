<!-- @component A fan chart as SVG, which redraws far faster than a Chart.js canvas. Its handles can be dragged or moved by key. -->
<script lang="ts" module>
  export interface Handle {
    readonly x: number;
    readonly value: number;
    readonly label: string;
    /** Whether a condition sets the value. */
    readonly isSet: boolean;
  }
</script>

<script lang="ts">
  import type { Chart, Numbers } from '../../../src-main/contract/chart.ts';
  import { computeLabelledTicks, computeRoundTicks } from '../../../src-main/presentation/chart-axes.ts';
  import { listLayerValues } from '../../../src-main/presentation/chart-downsampling.ts';
  import { listDataLayers } from '../../../src-main/presentation/chart-legend.ts';
  import { formatNumber } from '../../../src-main/presentation/numbers.ts';
  import { resolveColour } from '../../../src-main/presentation/palette.ts';
  import { getChartTheme } from '../../components/chart-theme.ts';

  interface Props {
    chart: Chart;
    height: number;
    handles?: readonly Handle[];
    /** Handles move in steps of 10^−decimals. */
    decimals?: number;
    /** `value` is undefined when the handle is released from its condition. */
    onmove?: (handle: Handle, value: number | undefined) => void;
  }
  const { chart, height, handles = [], decimals = 1, onmove }: Props = $props();

  const margins = { left: 48, right: 16, top: 8, bottom: 22 };
  const clipId = $props.id();
  let width = $state(0);
  let svg = $state<SVGSVGElement>();
  /** The y range stays as it was while a handle is dragged. */
  let frozenRange = $state.raw<[number, number]>();

  const theme = $derived(getChartTheme());
  const layers = $derived(listDataLayers(chart));
  const rules = $derived(chart.layers.filter((layer) => layer.kind === 'rule'));
  const listFinite = (numbers: Numbers): number[] => Array.from(numbers).filter((n): n is number => Number.isFinite(n));
  const xValues = $derived(layers.flatMap(({ x }) => listFinite(x)));
  const [minX, maxX] = $derived([Math.min(...xValues), Math.max(...xValues)]);
  const [minY, maxY] = $derived.by(() => {
    if (frozenRange) return frozenRange;
    const drawn =
      chart.y.min === undefined ? layers.flatMap(listLayerValues).flatMap(listFinite) : [chart.y.min, chart.y.max ?? 0];
    const values = [
      ...drawn,
      ...rules.flatMap(({ axis, at }) => (axis === 'y' ? at : [])),
      ...handles.map(({ value }) => value),
    ];
    const [min, max] = [Math.min(...values), Math.max(...values)];
    const margin = (handles.length > 0 ? 0.1 : 0.03) * (max - min || 1);
    return [min - margin, max + margin];
  });
  const [right, bottom] = $derived([width - margins.right, height - margins.bottom]);
  const toLeft = (x: number): number => margins.left + ((x - minX) / (maxX - minX || 1)) * (right - margins.left);
  const toTop = (y: number): number => bottom - ((y - minY) / (maxY - minY)) * (bottom - margins.top);
  const yTicks = $derived(computeRoundTicks({}, minY, maxY, height / 34));
  const tickDecimals = $derived(Math.max(0, ...yTicks.map((tick) => String(tick).split('.')[1]?.length ?? 0)));
  const xTicks = $derived(
    computeLabelledTicks(chart.x, minX, maxX, width / 80) ??
      computeRoundTicks({ integer: true }, minX, maxX, width / 80).map((value) => ({ value, label: String(value) })),
  );

  function listPoints(x: Numbers, y: Numbers): string[] {
    return Array.from(x).flatMap((at, i) =>
      Number.isFinite(y[i]) ? `${toLeft(at ?? 0).toFixed(1)},${toTop(y[i] ?? 0).toFixed(1)}` : [],
    );
  }

  const roundValue = (value: number): number => Number(value.toFixed(decimals));

  function startDrag(event: PointerEvent & { currentTarget: Element }): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    frozenRange = [minY, maxY];
  }

  function dragHandle({ clientY }: PointerEvent, handle: Handle): void {
    if (!frozenRange || !svg) return;
    const share = (bottom - (clientY - svg.getBoundingClientRect().top)) / (bottom - margins.top);
    const value = roundValue(minY + Math.min(1, Math.max(0, share)) * (maxY - minY));
    if (value !== handle.value) onmove?.(handle, value);
  }

  function handleKey(event: KeyboardEvent & { currentTarget: SVGElement }, handle: Handle): void {
    const { key, currentTarget } = event;
    const stepCount = { ArrowUp: 1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[key];
    const neighbour = { ArrowLeft: currentTarget.previousElementSibling, ArrowRight: currentTarget.nextElementSibling }[
      key
    ];
    if (stepCount) onmove?.(handle, roundValue(handle.value + stepCount * 10 ** -decimals));
    else if (neighbour instanceof SVGElement) neighbour.focus();
    else if (key === 'Delete' || key === 'Backspace') onmove?.(handle, undefined);
    else return;
    event.preventDefault();
  }
</script>

<div bind:clientWidth={width} style:height="{height}px">
  {#if width > 0 && xValues.length > 0}
    <svg bind:this={svg} {width} {height} role={handles.length > 0 ? 'group' : 'img'} aria-label="Fan: {chart.title}">
      <clipPath id={clipId}><rect x="0" y={margins.top} {width} height={bottom - margins.top} /></clipPath>
      <g fill={theme.ink} aria-hidden="true">
        {#each yTicks as tick, i (i)}
          <line x1={margins.left} x2={right} y1={toTop(tick)} y2={toTop(tick)} stroke={theme.grid} />
          <text x={margins.left - 6} y={toTop(tick) + 4} text-anchor="end">
            {formatNumber(tick, 'fixed', tickDecimals)}
          </text>
        {/each}
        <line x1={margins.left} x2={right} y1={bottom} y2={bottom} stroke={theme.muted} />
        {#each xTicks as { value, label }, i (i)}
          <text x={toLeft(value)} y={height - 5} text-anchor="middle">{label}</text>
        {/each}
      </g>
      <g clip-path="url(#{clipId})" fill="none" stroke-linejoin="round" aria-hidden="true">
        {#each layers as layer, i (i)}
          {@const colour = resolveColour(theme, layer.colour, layer.opacity)}
          {#if layer.kind === 'band'}
            <polygon
              points={[...listPoints(layer.x, layer.upper), ...listPoints(layer.x, layer.lower).reverse()].join(' ')}
              fill={colour}
            />
          {:else if layer.kind === 'line'}
            <polyline
              points={listPoints(layer.x, layer.y).join(' ')}
              stroke={colour}
              stroke-width="1.8"
              stroke-dasharray={layer.dashed ? '5 4' : undefined}
            />
          {/if}
        {/each}
        {#each rules as { axis, at, label }, i (i)}
          {#if axis === 'x'}
            <line
              x1={toLeft(at)}
              x2={toLeft(at)}
              y1={margins.top}
              y2={bottom}
              stroke={theme.muted}
              stroke-dasharray="4 3"
            />
          {:else}
            <line x1={margins.left} x2={right} y1={toTop(at)} y2={toTop(at)} stroke={theme.muted} />
            <text x={right - 4} y={toTop(at) - 3} text-anchor="end" fill={theme.muted}>{label}</text>
          {/if}
        {/each}
      </g>
      <g>
        {#each handles as handle (handle.x)}
          <circle
            class:set={handle.isSet}
            cx={toLeft(handle.x)}
            cy={toTop(handle.value)}
            r="6"
            role="slider"
            tabindex="0"
            aria-label={handle.label}
            aria-orientation="vertical"
            aria-valuenow={roundValue(handle.value)}
            aria-valuemin={roundValue(minY)}
            aria-valuemax={roundValue(maxY)}
            onpointerdown={startDrag}
            onpointermove={(event) => dragHandle(event, handle)}
            onlostpointercapture={() => (frozenRange = undefined)}
            onkeydown={(event) => handleKey(event, handle)}
          />
        {/each}
      </g>
    </svg>
  {/if}
</div>

<style>
  div {
    position: relative;
  }

  svg {
    position: absolute;
    inset: 0;
    font-size: 12px;
    user-select: none;
  }

  circle {
    fill: var(--paper);
    stroke: var(--accent);
    stroke-width: 2;
    cursor: ns-resize;
    touch-action: none;
  }

  circle.set {
    fill: var(--accent);
  }
</style>
