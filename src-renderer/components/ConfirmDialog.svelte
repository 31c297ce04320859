<script lang="ts">
  import type { Snippet } from 'svelte';
  import Dialog from './Dialog.svelte';

  interface Props {
    title: string;
    /** The label of the confirm button. */
    action: string;
    onconfirm: () => unknown;
    onclose: () => void;
    children: Snippet;
  }
  const { title, action, onconfirm, onclose, children }: Props = $props();

  function confirm(): void {
    onconfirm();
    onclose();
  }
</script>

<Dialog {title} {onclose}>
  <p>{@render children()}</p>
  <div class="row">
    <span class="grow"></span>
    <button class="button" onclick={onclose}>Go back</button>
    <button class="button danger" onclick={confirm}>{action}</button>
  </div>
</Dialog>
