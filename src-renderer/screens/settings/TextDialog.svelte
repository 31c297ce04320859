<!-- @component A long plain text to read or save: the log, or the licences. -->
<script lang="ts">
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { saveFile } from '../../state/files.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  interface Props {
    title: string;
    note: string;
    fileName: string;
    read: () => Promise<{ readonly text: string; readonly path?: string }>;
    /** Whether the end matters most. */
    showsEnd?: boolean;
    onclose: () => void;
  }
  const { title, note, fileName, read, showsEnd = false, onclose }: Props = $props();

  const contents = createRemoteValue(() => read());
  const text = $derived(contents.value?.text ?? '');

  function fillTextArea(box: HTMLTextAreaElement): void {
    box.value = text;
    box.setSelectionRange(showsEnd ? text.length : 0, showsEnd ? text.length : 0);
    box.scrollTop = showsEnd ? box.scrollHeight : 0;
  }

  function saveText(): void {
    saveFile({ name: fileName, bytes: new TextEncoder().encode(text) }, 'text/plain');
  }
</script>

<Dialog {title} wide {onclose}>
  <p class="muted">{note}</p>
  {#if contents.failure}
    <FailureNote failure={contents.failure} />
  {:else}
    <textarea class="card" readonly aria-label={title} {@attach fillTextArea}></textarea>
  {/if}
  <div class="row">
    <span class="grow hint truncate" title={contents.value?.path}>{contents.value?.path}</span>
    <button class="button" disabled={text === ''} onclick={saveText}>Save a copy</button>
    <button class="button" onclick={onclose}>Close</button>
  </div>
</Dialog>

<style>
  textarea {
    height: min(420px, 55vh);
    padding: 8px 10px;
    background: var(--panel);
    font: 12px/1.5 var(--monospace);
    resize: none;
  }
</style>
