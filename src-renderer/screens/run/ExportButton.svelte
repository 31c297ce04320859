<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import Menu from '../../components/Menu.svelte';
  import { listRunExports } from '../../state/exports.ts';
  import { exportPdf } from '../../state/runs.ts';

  const { run, primary = false }: { run: RunSummary; primary?: boolean } = $props();
</script>

{#if run.status === 'done'}<Menu label="Export numbers" items={listRunExports(run)}>Export numbers</Menu>{/if}
<button class="button" class:primary disabled={run.status !== 'done'} onclick={() => exportPdf([run.id])}>
  <FileDown size={15} /> Export PDF
</button>
