<!-- @component A modal dialog that is open for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    wide?: boolean;
    /** In pixels, in place of the two usual widths. */
    width?: number;
    /** Whether it contains user input, in which case a click outside does not close it. */
    isForm?: boolean;
    onclose: () => void;
    onkeydown?: (event: KeyboardEvent) => void;
    children: Snippet;
  }
  const { title, wide = false, width, isForm = false, onclose, onkeydown, children }: Props = $props();
  const id = $props.id();

  function showModal(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    return () => opener?.focus();
  }
</script>

<dialog
  class="card"
  class:wide
  style:width={width && `${width}px`}
  aria-labelledby={id}
  closedby={isForm ? 'closerequest' : 'any'}
  {onclose}
  {onkeydown}
  {@attach showModal}
>
  <div class="stack">
    <h2 {id}>{title}</h2>
    {@render children()}
  </div>
</dialog>

<style>
  dialog {
    width: 420px;
    padding: 20px 22px;
    box-shadow: var(--shadow);
    color: inherit;
    overflow-wrap: anywhere;
  }

  .wide {
    width: 760px;
  }

  dialog::backdrop {
    background: var(--veil);
  }
</style>
