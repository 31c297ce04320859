<!-- @component A dataset's frequency and sample, and the datasets to join to it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { aggregationTitles, lowerFrequencies, type DatasetEdit } from '../../../src-main/contract/data-operations.ts';
  import { formatPeriod, isRegular } from '../../../src-main/contract/periods.ts';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import DatasetChecklist from './DatasetChecklist.svelte';
  import SaveDialog from './SaveDialog.svelte';

  const { dataset, onclose }: { dataset: DatasetSummary; onclose: () => void } = $props();

  let name = $state(untrack(() => dataset.name));
  let edit = $state<DatasetEdit & { join: string[] }>({ method: 'mean', partial: false, join: [] });

  const currentFrequency = $derived(dataset.frequency);
  const lower = $derived(
    lowerFrequencies.slice(0, isRegular(currentFrequency) ? lowerFrequencies.indexOf(currentFrequency) : undefined),
  );
  const isConverting = $derived(edit.frequency !== undefined || edit.join.length > 0);
  const formatBound = (period: number, fallback: string): string =>
    edit.frequency ? fallback : formatPeriod(period, currentFrequency);

  function save(saveAs: string, replace: boolean): Promise<DatasetSummary> {
    const { from, to, ...rest } = $state.snapshot(edit);
    const changes = { ...rest, from: from?.trim() || undefined, to: to?.trim() || undefined };
    return call('dataset.edit', { name: dataset.name, saveAs, edit: changes, replace });
  }
</script>

<SaveDialog title="Frequency, sample and joins" bind:name sources={[dataset.name]} {save} {onclose}>
  {#if currentFrequency !== 'undated'}
    <div class="row">
      <LabelledControl label="Frequency">
        <select bind:value={edit.frequency}>
          <option value={undefined}>Keep it {currentFrequency}</option>
          {#each lower.toReversed() as frequency (frequency)}<option value={frequency}>
              Make it {frequency}
            </option>{/each}
        </select>
      </LabelledControl>
      <LabelledControl label="Each period takes the">
        <select disabled={!isConverting} bind:value={edit.method}>
          {#each Object.entries(aggregationTitles) as [value, title] (value)}<option {value}>{title}</option>{/each}
        </select>
      </LabelledControl>
    </div>
    <label class="row">
      <input type="checkbox" disabled={!isConverting} bind:checked={edit.partial} />
      Give a value to periods that are only partly observed
    </label>
  {/if}
  <div class="row">
    <LabelledControl label="From">
      <input placeholder={formatBound(dataset.first, 'The start')} bind:value={edit.from} />
    </LabelledControl>
    <LabelledControl label="To">
      <input placeholder={formatBound(dataset.last, 'The end')} bind:value={edit.to} />
    </LabelledControl>
  </div>
  <DatasetChecklist label="Join by date" {dataset} bind:chosen={edit.join} />
</SaveDialog>
