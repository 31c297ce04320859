<!-- @component A chart's range and overlays in a report. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { ChartSettings, Overlay } from '../../../src-main/contract/report.ts';
  import { call } from '../../bridge.ts';
  import { app } from '../../state/app.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  type Range = NonNullable<ChartSettings['range']>;

  const { settings, edit }: { settings: ChartSettings; edit: (changes: ChartSettings) => void } = $props();

  const bounds = { xMin: 'X from', xMax: 'X to', yMin: 'Y from', yMax: 'Y to' } as const;
  const overlays = $derived(settings.overlays ?? []);
  const runs = $derived(app.project?.runs.filter(({ status, replacedBy }) => status === 'done' && !replacedBy) ?? []);
  let sourceRun = $state(0);
  const choices = createRemoteValue(async () => (sourceRun ? call('report.choices', { run: sourceRun }) : []));
  const lineCharts = $derived(choices.value?.filter(({ lines }) => lines?.length) ?? []);

  /** Undefined for empty text. Text that is not a number is marked in the field, and gives NaN. */
  function readNumber(input: HTMLInputElement): number | undefined {
    const text = input.value.trim();
    const value = text === '' ? undefined : Number(text.replace(',', '.').replace('−', '-'));
    const isValid = value === undefined || Number.isFinite(value);
    input.setCustomValidity(isValid ? '' : 'Type a number.');
    input.reportValidity();
    return isValid ? value : NaN;
  }

  function setBound(bound: string, input: HTMLInputElement): void {
    const value = bound.startsWith('y') ? readNumber(input) : input.value.trim() || undefined;
    if (Number.isNaN(value)) return;
    const entries = Object.entries({ ...settings.range, [bound]: value }).filter(([, each]) => each !== undefined);
    edit({ range: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  }

  const setOverlays = (changed: Overlay[]): void => edit({ overlays: changed.length > 0 ? changed : undefined });

  function setLineValue(index: number, input: HTMLInputElement): void {
    const at = readNumber(input) ?? 0;
    if (!Number.isNaN(at)) setOverlays(overlays.with(index, { kind: 'line', label: overlays[index].label, at }));
  }

  function addSeries(select: HTMLSelectElement): void {
    const [chart, series] = JSON.parse(select.value) as [string, string];
    setOverlays([...overlays, { kind: 'series', run: sourceRun, chart, series }]);
    sourceRun = 0;
  }
</script>

<div class="bounds">
  {#each Object.entries(bounds) as [bound, label] (bound)}
    <label class="hint">
      {label}
      <input
        placeholder="Auto"
        maxlength="40"
        value={settings.range?.[bound as keyof Range] ?? ''}
        onchange={({ currentTarget }) => setBound(bound, currentTarget)}
      />
    </label>
  {/each}
</div>
{#each overlays as overlay, index (index)}
  <div class="row">
    {#if overlay.kind === 'line'}
      <input
        aria-label="Value of the line"
        value={overlay.at}
        onchange={({ currentTarget }) => setLineValue(index, currentTarget)}
      />
    {:else}
      <span class="hint truncate source" title={overlay.chart}>{overlay.series}, run {overlay.run}</span>
    {/if}
    <input
      aria-label="Label of the overlay"
      placeholder="Label"
      maxlength="60"
      bind:value={() => overlay.label ?? '', (label) => setOverlays(overlays.with(index, { ...overlay, label }))}
    />
    <button
      class="icon-button"
      aria-label="Remove the overlay"
      onclick={() => setOverlays(overlays.toSpliced(index, 1))}
    >
      <X size={14} />
    </button>
  </div>
{/each}
<div class="row">
  <button class="button" onclick={() => setOverlays([...overlays, { kind: 'line', at: 0 }])}>
    Add a horizontal line
  </button>
  <select aria-label="Overlay a line from a run" bind:value={sourceRun}>
    <option value={0}>Line from a run…</option>
    {#each runs as { id, name } (id)}<option value={id}>{name} · {id}</option>{/each}
  </select>
</div>
{#if sourceRun}
  <select aria-label="Line to overlay" onchange={({ currentTarget }) => addSeries(currentTarget)}>
    <option value="">Choose a line…</option>
    {#each lineCharts as { section, title, subtitle, lines = [], item } (item.number)}
      <optgroup label={[section, title, subtitle].filter(Boolean).join(' · ')}>
        {#each lines as line (line)}<option value={JSON.stringify([item.chosen?.id, line])}>{line}</option>{/each}
      </optgroup>
    {/each}
  </select>
{/if}

<style>
  .bounds {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: 6px;
  }

  select,
  .button {
    min-width: 0;
    font-size: var(--small);
  }

  .button {
    flex: none;
  }

  .source {
    flex: 0 0 45%;
  }
</style>
