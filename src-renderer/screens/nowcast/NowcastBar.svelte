<!-- @component Takes new downloads for a nowcast, and says what the latest update added. -->
<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import { app } from '../../state/app.svelte.ts';
  import { provideDropTarget } from '../../state/drop-target.svelte.ts';
  import { chooseFiles } from '../../state/files.ts';
  import { provideUndo } from '../../state/undo.svelte.ts';
  import type { AddedDownload } from './download-import.ts';
  import { getNowcastUpdater } from './nowcast-update.svelte.ts';
  import VintageDatesDialog from './VintageDatesDialog.svelte';

  const { run }: { run: RunSummary } = $props();

  const updater = getNowcastUpdater();
  const applied = $derived(updater.findAppliedUpdate(run.id));
  const hasPlainDataset = $derived((run.call.data ?? []).some((name) => app.findDataset(name)?.vintages.length === 0));

  function receiveFiles(files: readonly File[]): Promise<void> {
    const downloads = files.toSorted((a, b) => a.name.localeCompare(b.name)).map((file) => ({ file }));
    return updater.apply(app.findRun(run.replacedBy) ?? run, downloads);
  }

  const describeDownload = ({ date, firstDate, dataset }: AddedDownload): string =>
    `Added the vintage ${date} to ${dataset.name}${firstDate ? `, whose earlier data became the vintage ${firstDate}` : ''}.`;

  provideDropTarget({
    title: 'Drop to update the nowcast',
    hint: 'A newer download of its data becomes a vintage. Other files are imported as usual.',
    receiveFiles,
  });
  provideUndo(
    () => applied !== undefined,
    () => updater.undo(),
  );
</script>

<div class="row bar" role="group" aria-label="Update">
  <Upload size={14} />
  {#if applied}
    {@const text = applied.downloads.map(describeDownload).join(' ')}
    <p class="truncate" title={text}>{text}</p>
    <button class="link" disabled={updater.isBusy} onclick={() => (updater.dateRequest = applied)}>
      Change the date…
    </button>
    <button class="link" disabled={updater.isBusy} onclick={() => updater.undo()}>Undo</button>
    <span class="grow"></span>
  {:else}
    <p class="muted truncate">Drop today's download here to update the nowcast.</p>
  {/if}
  <button
    class="link"
    disabled={updater.isBusy}
    onclick={async () => receiveFiles(await chooseFiles({ multiple: true }))}
  >
    Choose a download…
  </button>
</div>
{#if updater.dateRequest}
  <VintageDatesDialog
    request={updater.dateRequest}
    {hasPlainDataset}
    onapply={(downloads) => updater.applyWithDates(run.id, downloads)}
    onclose={() => (updater.dateRequest = undefined)}
  />
{/if}

<style>
  .bar {
    flex: none;
    gap: 10px;
    padding: 5px var(--gutter);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
    font-size: var(--small);
  }

  button {
    flex: none;
  }
</style>
