<script lang="ts">
  import type { Frame, Transform } from '../../../src-main/contract/data.ts';
  import { listMeasures, measureTitles, type Measure } from '../../../src-main/contract/measures.ts';
  import ChartCanvas from '../../components/ChartCanvas.svelte';
  import RemoveButton from '../../form/RemoveButton.svelte';
  import { buildSeriesPreviewChart } from '../data/series-chart.ts';
  import TransformSelect from '../data/TransformSelect.svelte';

  interface Props {
    name: string;
    /** Transformed. Undefined until it has been read, or if the data lack it. */
    frame: Frame | undefined;
    transform: Transform | undefined;
    measure: Measure | undefined;
    defaultUnit: string;
    isMissing: boolean;
    onmeasure: (measure: Measure | undefined) => void;
    ontransform: (transform: Transform) => void;
    onremove: () => void;
  }
  const { name, frame, transform, measure, defaultUnit, isMissing, ontransform, onmeasure, onremove }: Props = $props();

  // Spread properties change with every option of the form. Deriving the frame first redraws the chart only if it differs.
  const drawnFrame = $derived(frame);
  const chart = $derived(drawnFrame && buildSeriesPreviewChart(drawnFrame));
  const description = $derived(isMissing ? 'The data have no such series.' : frame?.columns[0].description);
  const measures = $derived(listMeasures(frame?.frequency ?? 'quarterly'));
</script>

<div class="card" role="group" aria-label="Target {name}">
  <div class="row">
    <p class="grow truncate" title={description}><strong>{name}</strong> <span class="hint">{description}</span></p>
    <RemoveButton what={name} onclick={onremove} />
  </div>
  {#if !isMissing}
    <div class="plot">
      {#if chart}<ChartCanvas {chart} height={96} />{/if}
    </div>
    <div class="choices">
      <span class="hint">Modelled as</span>
      <TransformSelect column={name} value={transform} onchange={ontransform} />
      <span class="hint">Unit</span>
      <select
        aria-label="Unit of {name}"
        value={measure ?? ''}
        onchange={({ currentTarget }) => onmeasure(measures.find((each) => each === currentTarget.value))}
      >
        <option value="">{defaultUnit}</option>
        {#each measures as each (each)}<option value={each}>{measureTitles[each]}</option>{/each}
      </select>
    </div>
  {/if}
</div>

<style>
  .card {
    margin-bottom: 5px;
    padding: 4px 8px 8px 10px;
  }

  .hint {
    margin-left: 4px;
  }

  .choices {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 3px 8px;
    align-items: center;
    justify-items: start;
  }

  select {
    width: auto;
    max-width: 100%;
    height: 26px;
    field-sizing: content;
    font-size: var(--small);
  }

  .plot {
    height: 96px;
    margin-bottom: 2px;
  }
</style>
