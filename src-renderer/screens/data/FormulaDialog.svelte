<script lang="ts">
  import { untrack } from 'svelte';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import FramePreview from '../../components/FramePreview.svelte';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import DatasetChecklist from './DatasetChecklist.svelte';
  import SaveDialog from './SaveDialog.svelte';

  const { dataset, column, onclose }: { dataset: DatasetSummary; column: string; onclose: () => void } = $props();

  const debounceMilliseconds = 400;
  const functionHints = [
    ['x(-1)', 'lag'],
    ['d(x)  dlog(x)', 'differences'],
    ['pc(x)  pca(x)  pcy(x)', 'growth, per cent'],
    ['log  exp  sqrt  abs', ''],
    ['movav(x, 4)  movsum(x, 4)', ''],
    ['if(x > 0, a, b)', ''],
    ['@trend  @year  @quarter', ''],
    ['during("2020Q1", "2020Q4")', ''],
    ['"S&P 500"  dataset::x', 'names'],
  ];

  let name = $state(untrack(() => dataset.name));
  let others = $state<string[]>([]);
  let formulas = $state('');
  let debouncedFormulas = $state('');
  const data = $derived([dataset.name, ...others]);
  const example = $derived(`growth = 100 * dlog(${/^[a-z_]\w*$/i.test(column) ? column : `"${column}"`})`);

  $effect(() => {
    const typed = formulas;
    const timer = setTimeout(() => (debouncedFormulas = typed), debounceMilliseconds);
    return () => clearTimeout(timer);
  });
  const target = $derived(data.includes(name.trim()) ? name.trim() : 'A new dataset');
  const preview = createRemoteValue(async () =>
    debouncedFormulas.trim()
      ? call('dataset.tryFormulas', { data, name: target, formulas: debouncedFormulas })
      : undefined,
  );
</script>

<SaveDialog
  title="New series from formulas"
  width={900}
  bind:name
  disabled={!formulas.trim()}
  sources={data}
  save={(name, replace) => call('dataset.derive', { data, name, formulas, replace })}
  {onclose}
>
  <div class="panes">
    <div class="content">
      <LabelledControl label="Formulas, one on each line">
        <textarea rows="4" spellcheck="false" placeholder={example} bind:value={formulas}></textarea>
      </LabelledControl>
      <DatasetChecklist label="Also use the series of" {dataset} bind:chosen={others} />
      {#if preview.failure}
        <FailureNote failure={preview.failure} />
      {:else if preview.value}
        <FramePreview label="The last rows" frame={preview.value.lastRows} />
        <ul class="hint">
          {#each preview.value.notes as note, index (index)}<li>{note}</li>{/each}
        </ul>
      {:else}
        <p class="hint">The last rows of the new series appear here as you type.</p>
      {/if}
    </div>
    <ul class="card reminders" aria-label="Some of the functions">
      {#each functionHints as [code, meaning] (code)}<li>
          <code>{code}</code> <span class="hint">{meaning}</span>
        </li>{/each}
    </ul>
  </div>
</SaveDialog>

<style>
  .panes {
    display: grid;
    grid-template: min(440px, 100vh - 260px) / minmax(0, 1fr) 290px;
    gap: 20px;
  }

  .content {
    display: flex;
    flex-direction: column;
    gap: 10px;
  }

  .content > :global(:first-child) {
    flex: none;
  }

  textarea {
    padding: 6px 8px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--paper);
    font: 13px/1.55 var(--monospace);
    resize: none;
  }

  .reminders {
    align-self: start;
    padding: 8px 12px;
    background: var(--panel);
    line-height: 1.9;
  }

  code {
    white-space: pre;
  }
</style>
