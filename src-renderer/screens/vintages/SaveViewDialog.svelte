<!-- @component Saves one series cut from the vintages as a dataset. -->
<script lang="ts">
  import { transformTitles, type Transform } from '../../../src-main/contract/data.ts';
  import { call } from '../../bridge.ts';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import { app } from '../../state/app.svelte.ts';
  import SaveDialog from '../data/SaveDialog.svelte';

  interface Props {
    dataset: string;
    column: string;
    transform: Transform;
    date: string;
    onclose: () => void;
  }
  const { dataset, column, transform, date, onclose }: Props = $props();

  let kind = $state<'asOf' | 'release' | 'diagonal'>('asOf');
  let asOf = $derived(date);
  let release = $state(1);
  let allColumns = $state(false);

  const viewLabel = $derived({ asOf: `as of ${asOf}`, release: `release ${release}`, diagonal: 'diagonal' }[kind]);
  let name = $derived(app.getUnusedName(`${allColumns ? dataset : column} ${viewLabel}`));
  const edit = $derived({
    ...{ asOf: { asOf }, release: { release }, diagonal: { diagonal: true } }[kind],
    ...(allColumns ? { transform: 'own' as const } : { transform, keep: [column] }),
  });
</script>

<SaveDialog
  title="Save a view as a dataset"
  bind:name
  sources={[]}
  save={(saveAs, replace) => call('dataset.edit', { name: dataset, saveAs, edit, replace })}
  {onclose}
>
  <div>
    <SegmentedControl
      label="View"
      labels={{ asOf: 'As of a date', release: 'A release', diagonal: 'The diagonal' }}
      bind:value={kind}
    />
  </div>
  {#if kind === 'asOf'}
    <LabelledControl label="Date" hint="The latest vintage published by then.">
      <input required bind:value={asOf} />
    </LabelledControl>
  {:else if kind === 'release'}
    <LabelledControl
      label="Release"
      hint="1 is each period's value after the usual publication lag, 2 the next, and so on."
    >
      <input type="number" min="1" required bind:value={release} />
    </LabelledControl>
  {:else}
    <p>Each period's value when it first appeared, however early or late that was.</p>
  {/if}
  {#if (app.findDataset(dataset)?.vintages.length ?? 0) > 1}
    <label class="row"><input type="checkbox" bind:checked={allColumns} /> Every series of {dataset}</label>
  {/if}
  <p class="hint">
    {allColumns ? 'Each series takes its own transformation' : `Saved as shown: “${transformTitles[transform]}”`},
    within each vintage.
  </p>
</SaveDialog>
