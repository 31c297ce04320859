<!-- @component The toolbar for editing, undoing and exporting a dataset. -->
<script lang="ts">
  import CalendarRange from '@lucide/svelte/icons/calendar-range';
  import Columns from '@lucide/svelte/icons/columns-3';
  import History from '@lucide/svelte/icons/history';
  import ListOrdered from '@lucide/svelte/icons/list-ordered';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import SquareFunction from '@lucide/svelte/icons/square-function';
  import Undo from '@lucide/svelte/icons/undo-2';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import Menu from '../../components/Menu.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { listDatasetExports } from '../../state/exports.ts';
  import { chooseFiles } from '../../state/files.ts';
  import { importQueue } from '../../state/import-queue.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { provideUndo } from '../../state/undo.svelte.ts';
  import ColumnsDialog from './ColumnsDialog.svelte';
  import FormulaDialog from './FormulaDialog.svelte';
  import HistoryDialog from './HistoryDialog.svelte';
  import ResampleDialog from './ResampleDialog.svelte';
  import StepsDialog from './StepsDialog.svelte';

  const { dataset, column }: { dataset: DatasetSummary; column: string } = $props();

  let open = $state<'formulas' | 'columns' | 'shape' | 'steps' | 'history'>();
  const onclose = (): void => (open = undefined);

  async function restore(version?: number): Promise<void> {
    await call('dataset.restore', { name: dataset.name, version });
    await app.refresh();
  }

  provideUndo(() => dataset.canUndo, restore);

  async function chooseNewer(): Promise<void> {
    for (const file of await chooseFiles({ multiple: dataset.vintages.length > 0 }))
      importQueue.add(file, dataset.name);
  }
</script>

<div class="row tools" role="group" aria-label="Work on the data">
  <button class="button" onclick={() => (open = 'formulas')}><SquareFunction size={15} /> New series</button>
  <button class="button" onclick={() => (open = 'columns')}><Columns size={15} /> Columns</button>
  <button class="button" onclick={() => (open = 'shape')}><CalendarRange size={15} /> Frequency and sample</button>
  <button class="button" onclick={() => (open = 'steps')}><ListOrdered size={15} /> Steps</button>
  <button class="button" onclick={chooseNewer}>
    <RefreshCw size={14} />
    {dataset.vintages.length > 0 ? 'Add a vintage' : 'Newer copy'}
  </button>
  <span class="grow"></span>
  <button class="button" disabled={!dataset.canUndo} onclick={() => notices.attempt(restore)}>
    <Undo size={15} /> Undo
  </button>
  <button class="button" onclick={() => (open = 'history')}><History size={15} /> History</button>
  <Menu label="Export" items={listDatasetExports(dataset.name)}>Export</Menu>
</div>

{#if open === 'formulas'}
  <FormulaDialog {dataset} {column} {onclose} />
{:else if open === 'columns'}
  <ColumnsDialog {dataset} {onclose} />
{:else if open === 'shape'}
  <ResampleDialog {dataset} {onclose} />
{:else if open === 'steps'}
  <StepsDialog name={dataset.name} {onclose} />
{:else if open === 'history'}
  <HistoryDialog kind="dataset" name={dataset.name} {restore} {onclose} />
{/if}

<style>
  .tools {
    flex-wrap: wrap;
    flex: none;
    gap: 0;
    padding: 4px calc(var(--gutter) - 7px);
    border-bottom: 1px solid var(--line);
  }

  .tools > :global(.button) {
    padding: 0 6px;
    border-color: transparent;
  }
</style>
