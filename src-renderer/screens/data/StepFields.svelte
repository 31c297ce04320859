<!-- @component The fields of one step of a derivation. An edit shows the settings that it has, and the sample. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { aggregationTitles, lowerFrequencies, type StepAction } from '../../../src-main/contract/data-operations.ts';
  import { transformTitles } from '../../../src-main/contract/data.ts';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import TransformSelect from './TransformSelect.svelte';

  const { action: initial, onchange }: { action: StepAction; onchange: (action: StepAction) => void } = $props();

  const listTitles = {
    keep: 'Keep',
    drop: 'Drop',
    categorical: 'Treat as categories',
    numeric: 'Treat as numbers',
    dummies: 'Add dummies for',
  } as const;
  const dateTitles = { from: 'From', to: 'To', asOf: 'Vintage as of' } as const;
  const action = $state(untrack(() => structuredClone(initial)));
  const original = untrack(() => (initial.kind === 'edit' ? initial.edit : {}));
  const listKeys = (Object.keys(listTitles) as (keyof typeof listTitles)[]).filter((key) => original[key]?.length);
  const dateKeys = (['from', 'to', 'asOf'] as const).filter((key) => key !== 'asOf' || original.asOf);

  $effect(() => {
    const changed = $state.snapshot(action);
    untrack(() => onchange(changed));
  });

  function parseLines(text: string): string[] | undefined {
    const lines = text.split('\n').filter((line) => line.trim() !== '');
    return lines.length > 0 ? lines : undefined;
  }
</script>

<div class="fields">
  {#if action.kind === 'formulas'}
    <textarea class="code" aria-label="Formulas" rows="2" required spellcheck="false" bind:value={action.formulas}
    ></textarea>
  {:else if action.kind === 'transform'}
    <LabelledControl label="Column"><input required bind:value={action.column} /></LabelledControl>
    <LabelledControl label="Transformation">
      <TransformSelect
        column={action.column}
        value={action.transform}
        onchange={(chosen) => (action.transform = chosen)}
      />
    </LabelledControl>
  {:else if action.kind === 'edit'}
    {@const { edit } = action}
    {#if original.frequency}
      <LabelledControl label="Frequency">
        <select bind:value={edit.frequency}>
          {#each lowerFrequencies as frequency (frequency)}<option>{frequency}</option>{/each}
        </select>
      </LabelledControl>
    {/if}
    {#if original.frequency || original.join?.length}
      <LabelledControl label="Each period takes the">
        <select bind:value={() => edit.method ?? 'mean', (method) => (edit.method = method)}>
          {#each Object.entries(aggregationTitles) as [value, title] (value)}<option {value}>{title}</option>{/each}
        </select>
      </LabelledControl>
    {/if}
    {#each listKeys as key (key)}
      <LabelledControl label="{listTitles[key]} (one column on each line)">
        <textarea
          rows="2"
          spellcheck="false"
          value={original[key]?.join('\n')}
          oninput={({ currentTarget }) => (edit[key] = parseLines(currentTarget.value))}></textarea>
      </LabelledControl>
    {/each}
    {#if original.transform}
      <LabelledControl label="Transform the values">
        <select bind:value={edit.transform}>
          <option value="own">Each series’ own transformation</option>
          {#each Object.entries(transformTitles) as [value, title] (value)}<option {value}>{title}</option>{/each}
        </select>
      </LabelledControl>
    {/if}
    {#if original.release}<LabelledControl label="Release">
        <input type="number" min="1" required bind:value={edit.release} />
      </LabelledControl>{/if}
    {#if original.diagonal}<p class="hint">Takes each period’s value when it first appeared.</p>{/if}
    {#each edit.rename ?? [] as pair, index (index)}
      <div class="row pair">
        <LabelledControl label="Rename"><input required spellcheck="false" bind:value={pair.from} /></LabelledControl>
        <LabelledControl label="New name"><input required spellcheck="false" bind:value={pair.to} /></LabelledControl>
      </div>
    {/each}
    <div class="row pair">
      {#each dateKeys as key (key)}
        <LabelledControl label={dateTitles[key]}>
          <input
            value={original[key]}
            oninput={({ currentTarget }) => (edit[key] = currentTarget.value.trim() || undefined)}
          />
        </LabelledControl>
      {/each}
    </div>
  {/if}
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 8px;
  }

  .code,
  .pair {
    grid-column: 1 / -1;
  }

  textarea {
    padding: 6px 8px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--paper);
    field-sizing: content;
    resize: none;
  }

  .code {
    font: 13px/1.55 var(--monospace);
  }
</style>
