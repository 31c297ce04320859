<!-- @component The first and last windows of a competition, and the origins between them, along the sample. -->
<script lang="ts">
  import type { Schedule } from '../../../src-main/contract/data-operations.ts';
  import { formatPeriod } from '../../../src-main/contract/periods.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';

  const { schedule }: { schedule: Schedule } = $props();

  const { periods, frequency, origins, length, isRolling, isRealTime, isPseudoRealTime, longestHorizon, byDay } =
    $derived(schedule);
  const [first, last] = $derived([origins[0], origins[origins.length - 1]]);
  const skipped = $derived(last - first + 1 - origins.length);
  const formatRow = (row: number): string => formatPeriod(periods[row], frequency);
  const formatWidth = (rows: number): string => `${(100 * rows) / periods.length}%`;

  function buildWindowLane(title: string, row: number): { title: string; from: number; to: number; ahead: number } {
    const lag = byDay?.lag ?? 0;
    const origin = row - lag;
    const ahead = Math.min(longestHorizon + lag, periods.length - 1 - origin);
    return { title, from: isRolling ? Math.max(0, origin + 1 - length) : 0, to: origin, ahead };
  }
  const lanes = $derived([
    buildWindowLane('First window', first),
    { title: formatCount(origins.length, byDay ? 'quarter' : 'origin'), from: first, to: last, ahead: 0 },
    buildWindowLane('Last window', last),
  ]);
</script>

<div class="timeline" role="group" aria-label="Timeline">
  {#each lanes as { title, from, to, ahead }, index (index)}
    <span class:count={index === 1}>{title}</span>
    <div class="lane">
      <div
        class={index === 1 ? 'origins' : 'window'}
        style:margin-left={formatWidth(from)}
        style:width={formatWidth(to - from + 1)}
      ></div>
      <div class="ahead" title="Forecasts" style:width={formatWidth(ahead)}></div>
    </div>
    <span class="hint">{formatRow(from)} to {formatRow(to)}</span>
  {/each}
  <div class="axis hint"><span>{formatRow(0)}</span><span>{formatRow(periods.length - 1)}</span></div>
  {#if isPseudoRealTime}
    <p class="hint">Pseudo-real-time: series without vintages are cut by their publication lags.</p>
  {:else if isRealTime && byDay}
    <p class="hint">In real time: each day sees the vintages then in force.</p>
  {:else if isRealTime}
    <p class="hint">
      In real time: each origin sees the vintage that ends there.
      {#if skipped > 0}None ends at {formatCount(skipped, 'period')} in between.{/if}
    </p>
  {/if}
</div>

<style>
  .timeline {
    display: grid;
    grid-template-columns: max-content 1fr max-content;
    gap: 3px 12px;
    align-items: center;
    font-size: var(--small);
    font-variant-numeric: tabular-nums;
  }

  p {
    grid-column: 1 / -1;
  }

  .count {
    color: var(--accent);
    font-weight: 700;
  }

  .lane {
    display: flex;
    height: 11px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--hover);
  }

  .window {
    background: var(--edge);
  }

  .origins {
    min-width: 2px;
    background: var(--accent);
  }

  .ahead {
    background: color-mix(in srgb, var(--accent) 45%, transparent);
  }

  .axis {
    display: flex;
    grid-column: 2;
    justify-content: space-between;
    font-size: 12px;
  }
</style>
