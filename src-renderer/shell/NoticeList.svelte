<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import FailureNote from '../components/FailureNote.svelte';
  import Spinner from '../components/Spinner.svelte';
  import { notices } from '../state/notices.svelte.ts';
  import { undoLatestAction } from '../state/undo.svelte.ts';
  import { modifierName } from './commands.ts';

  /** Ctrl+Z undoes the latest action, except in a text field or a modal dialog. */
  function onkeydown(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, shiftKey, repeat } = event;
    // The model editor is in a shadow root, which `target` does not reach.
    const [target] = event.composedPath();
    const textFields = 'input:not([type=checkbox], [type=radio]), textarea, [contenteditable]';
    const isTyping =
      (target instanceof Element && target.closest(textFields)) || document.querySelector('dialog:modal');
    if (key === 'z' && (ctrlKey || metaKey) && !shiftKey && !repeat && !isTyping) void undoLatestAction();
  }
</script>

<svelte:window {onkeydown} />

<div class="notices" aria-live="polite">
  {#each notices.list as notice (notice)}
    {#if 'failure' in notice}
      <div class="raised"><FailureNote failure={notice.failure} ondismiss={() => notices.dismiss(notice)} /></div>
    {:else if 'done' in notice}
      <p class="raised card row">
        <Check size={15} />
        {notice.done}
        {#if notice.undo}<button class="link" title="{modifierName}Z" onclick={() => notices.undo()}>Undo</button>{/if}
      </p>
    {:else}
      <p class="raised card row"><Spinner /> {notice.activity}</p>
    {/if}
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    right: 20px;
    bottom: 20px;
    z-index: 10;
    display: grid;
    gap: 8px;
    justify-items: end;
    max-width: 460px;
  }

  .raised {
    border-radius: var(--radius);
    box-shadow: var(--shadow);
  }

  p {
    padding: 9px 14px;
  }
</style>
