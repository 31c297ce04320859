<!-- @component Makes the whole window a target for dropped files, and for cells pasted from a spreadsheet. -->
<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';
  import ImportDialog from '../screens/import/ImportDialog.svelte';
  import { app } from '../state/app.svelte.ts';
  import { dropTarget } from '../state/drop-target.svelte.ts';
  import { importQueue } from '../state/import-queue.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';
  import { receiveFiles } from '../state/projects.ts';
  import { readDroppedFiles } from './dropped-files.ts';

  /** How many nested elements the drag has entered and not left. */
  let depth = $state(0);

  function withFiles(handle: (transfer: DataTransfer) => void): (event: DragEvent) => void {
    return (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle(event.dataTransfer);
    };
  }

  function receiveDroppedFiles(files: readonly File[] = []): Promise<void> {
    const areData = files.length > 0 && !files.some(({ name }) => /\.(mod|hindcast)$/i.test(name));
    // An open import dialog holds the only upload.
    const target = areData && !document.querySelector('dialog[open]') ? dropTarget.current : undefined;
    return target ? target.receiveFiles(files) : receiveFiles(files);
  }

  function onpaste(event: ClipboardEvent): void {
    const isTyping = (event.target as Element).closest?.('input, textarea, [contenteditable]');
    if (isTyping || document.querySelector('dialog[open]')) return;
    // Excel also puts a picture of the cells on the clipboard, so the text comes first.
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!text.trim().includes('\n')) return;
    event.preventDefault();
    importQueue.add(new File([text], `${app.getUnusedName('Pasted')}.txt`));
  }
</script>

<svelte:window
  {onpaste}
  ondragenter={withFiles(() => depth++)}
  ondragleave={withFiles(() => (depth = Math.max(0, depth - 1)))}
  ondragover={withFiles(() => undefined)}
  ondrop={withFiles((transfer) => {
    depth = 0;
    void notices.attempt(() => readDroppedFiles(transfer)).then(receiveDroppedFiles);
  })}
/>

{#each importQueue.entries.slice(0, 1) as { file, name } (file)}
  <ImportDialog {file} replaces={name} onclose={() => importQueue.remove(file)} />
{/each}

{#if depth > 0}
  <div class="veil">
    <div class="card">
      <Upload size={26} />
      <h2>
        {dropTarget.current?.title ?? (app.project ? `Drop to add to ${app.project.name}` : 'Drop to start a project')}
      </h2>
      <p class="muted">
        {dropTarget.current?.hint ?? 'Data files, a folder of vintages, Dynare .mod files or a Hindcast project'}
      </p>
    </div>
  </div>
{/if}

<style>
  .veil {
    position: fixed;
    inset: 0;
    z-index: 20;
    display: grid;
    place-items: center;
    background: var(--veil);
    pointer-events: none;
  }

  .card {
    display: grid;
    gap: 6px;
    justify-items: center;
    padding: 36px 56px;
    box-shadow: var(--shadow);
  }
</style>
