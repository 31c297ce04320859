<!-- @component Asks for the days on which the downloads of an update were published. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import { stripFlags } from '../import/settings.ts';
  import type { Download } from './download-import.ts';
  import type { DateRequest } from './nowcast-update.svelte.ts';

  interface Props {
    request: DateRequest;
    /** Whether the run has a dataset without vintages, which a download may turn into a first vintage. */
    hasPlainDataset: boolean;
    onapply: (downloads: readonly Download[]) => void;
    onclose: () => void;
  }
  const { request, hasPlainDataset, onapply, onclose }: Props = $props();

  const entries = $state(
    untrack(() => request.downloads.map(({ file, date = '', firstDate = '' }) => ({ file, date, firstDate }))),
  );

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    onapply(
      entries.map(({ file, date, firstDate }) => ({
        file,
        date: date.trim() || undefined,
        firstDate: firstDate.trim() || undefined,
      })),
    );
  }
</script>

<Dialog title="When were the data published?" width={520} isForm {onclose}>
  <form class="stack" {onsubmit}>
    {#if request.failure}<FailureNote
        failure={{ ...request.failure, remedy: stripFlags(request.failure.remedy) }}
      />{/if}
    {#each entries as entry, index (index)}
      <LabelledControl label="Date of {entry.file.name}" hint="Default: the date in its name, else today.">
        <input placeholder="2024-05-30" bind:value={entry.date} />
      </LabelledControl>
      {#if request.downloads[index].firstDate || (request.failure && hasPlainDataset)}
        <LabelledControl label="Date of the earlier data" hint="Data without vintages become the first vintage.">
          <input placeholder="2024-05-23" bind:value={entry.firstDate} />
        </LabelledControl>
      {/if}
    {/each}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary">Update the nowcast</button>
    </div>
  </form>
</Dialog>
