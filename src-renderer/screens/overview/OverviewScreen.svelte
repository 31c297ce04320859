<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import Flag from '@lucide/svelte/icons/flag';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import Search from '@lucide/svelte/icons/search';
  import SquareTerminal from '@lucide/svelte/icons/square-terminal';
  import Upload from '@lucide/svelte/icons/upload';
  import { listRoundStages } from '../../../src-main/presentation/round-stages.ts';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { importFiles } from '../../state/projects.ts';
  import { exportPdf, exportScript, updateRuns } from '../../state/runs.ts';
  import StageCards from '../round/StageCards.svelte';
  import DeletedItems from './DeletedItems.svelte';
  import PresetGallery from './PresetGallery.svelte';
  import RunTable from './RunTable.svelte';
  import StartCard from './StartCard.svelte';

  const runs = $derived(app.project?.runs.toReversed() ?? []);
  const hasResults = $derived(runs.some((run) => run.status === 'done'));
  const isOutOfDate = $derived(
    app.project && listRoundStages(app.project).some(({ status }) => status === 'out-of-date'),
  );
</script>

<ScreenHeader title={app.project?.name ?? ''} detail="Saved as you work, in {app.project?.path}">
  <button
    class="button"
    title="The data, the models and the commands that make every run again"
    disabled={!hasResults}
    onclick={exportScript}
  >
    <SquareTerminal size={15} /> Export script
  </button>
  <button class="button" disabled={!hasResults} onclick={() => exportPdf()}>
    <FileDown size={15} /> Export project PDF
  </button>
</ScreenHeader>
<div class="scroll padded stack">
  <section class="stack round">
    <div class="row">
      <h2 class="grow">The forecast round</h2>
      {#if app.project?.datasets.length === 0}
        <button class="button primary" onclick={importFiles}><Upload size={15} /> Import data to begin…</button>
      {:else if isOutOfDate}
        <button class="button primary" onclick={() => updateRuns()}><RefreshCw size={15} /> Update the round</button>
      {:else if hasResults}
        <p class="hint">To start the next round, import the newer copies of your data.</p>
      {/if}
    </div>
    <StageCards />
  </section>
  <div class="starts">
    <StartCard icon={Upload} title="Add data or a model" detail="Or drop files anywhere." onclick={importFiles} />
    <StartCard
      icon={Flag}
      title="Build a competition"
      detail="Race models through history."
      onclick={() => navigation.show({ screen: 'analysis', id: 'competition' })}
    />
    <StartCard
      icon={Search}
      title="Specialist methods"
      detail="DSGE, risk, tests and everyday tools."
      onclick={() => (navigation.analysisMenuOpen = true)}
    />
  </div>
  {#if runs.length > 0}
    <section>
      <h2>Runs</h2>
      <RunTable {runs} />
    </section>
  {/if}
  <DeletedItems />
  <PresetGallery />
</div>

<style>
  .stack {
    gap: 28px;
  }

  .round {
    gap: 10px;
  }

  .starts {
    margin-top: -16px;
    display: flex;
    gap: 12px;
  }
</style>
