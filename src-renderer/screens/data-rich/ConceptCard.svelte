<!-- @component A variable of the model, with the series that measure it and how well they agree. -->
<script lang="ts">
  import { formatNumber } from '../../../src-main/presentation/numbers.ts';
  import ChartCanvas from '../../components/ChartCanvas.svelte';
  import type { Choice } from '../../components/choices.ts';
  import Combobox from '../../components/Combobox.svelte';
  import RemoveButton from '../../form/RemoveButton.svelte';
  import type { Entries } from '../../form/values.ts';
  import IndicatorRow from './IndicatorRow.svelte';
  import {
    computeOverlapCorrelation,
    buildIndicatorOverlayChart,
    selectSampleValues,
    type Concept,
  } from './mapping.ts';
  import type { IndicatorSeries } from './series.svelte.ts';

  interface Props {
    concept: Concept;
    series: IndicatorSeries;
    /** The options `from` and `to`. */
    sample: Entries;
    /** The series that are not yet indicators. */
    choices: readonly Choice[];
    /** Given its entry in the option `core`; undefined takes the entry out. */
    onchange: (listed: readonly string[] | undefined) => void;
  }
  const { concept, series, sample, choices, onchange }: Props = $props();

  const weakCorrelation = 0.3;
  const { name, longName, isObserved, ownColumn, indicators } = $derived(concept);
  const listed = $derived(indicators.filter((indicator) => indicator !== ownColumn));
  const frames = $derived(indicators.map((indicator) => series.getIndicator(indicator).frame));
  const values = $derived(
    frames.map((frame) => (frame ? selectSampleValues(frame, sample) : new Map<number, number>())),
  );
  const loaded = $derived(frames.flatMap((frame) => frame ?? []));

  function removeIndicator(indicator: string): void {
    const rest = listed.filter((each) => each !== indicator);
    onchange(rest.length === 0 && isObserved ? undefined : rest);
  }
</script>

<div class="card" role="group" aria-label="Variable {name}">
  <div class="row">
    <h3 class="grow truncate">{longName ?? name} <span class="hint">{longName && name}</span></h3>
    {#if !isObserved}<RemoveButton what="the variable {name}" onclick={() => onchange(undefined)} />{/if}
  </div>
  {#if frames[0]}<ChartCanvas
      chart={buildIndicatorOverlayChart(`Indicators of ${name}`, loaded, sample)}
      legend={loaded.length > 1}
      height={loaded.length > 1 ? 124 : 96}
    />{/if}
  <ul>
    {#each indicators as indicator, index (indicator)}
      {@const correlation = computeOverlapCorrelation(values[0], values[index])}
      <IndicatorRow
        name={indicator}
        {series}
        onremove={indicator === ownColumn ? undefined : () => removeIndicator(indicator)}
      >
        {#if index === 0}
          <span class="badge" title="Its loading is 1, so it must be in the model's units.">Anchor</span>
        {:else if correlation !== undefined}
          {@const isWeak = Math.abs(correlation) < weakCorrelation}
          <span class="hint figure" class:weak={isWeak} title="Correlation with the anchor, in the sample">
            {isWeak ? 'Weak: ' : ''}r = {formatNumber(correlation, 'fixed', 2)}
          </span>
        {/if}
      </IndicatorRow>
    {/each}
  </ul>
  <Combobox
    aria-label="Add an indicator of {name}"
    placeholder={indicators.length > 0 ? 'Add an indicator…' : "Choose its anchor, in the model's units…"}
    {choices}
    onchoose={(chosen) => chosen && !indicators.includes(chosen) && onchange([...listed, chosen])}
  />
</div>

<style>
  .card {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
    align-content: start;
    padding: 8px 10px 10px 12px;
  }

  h3 .hint {
    margin-left: 4px;
    font-weight: 400;
  }

  .badge {
    background: var(--accent-wash);
    color: var(--accent-strong);
  }

  .figure {
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }

  .weak {
    color: var(--warning);
    font-weight: 600;
  }
</style>
