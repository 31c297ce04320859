<!-- @component The manual, over whatever is on screen. Mount it once: it loads and shows nothing until `openHelp`. -->
<script lang="ts">
  import Dialog from '../../components/Dialog.svelte';
  import { closeHelp, goBack, help } from './help.svelte.ts';

  function onkeydown(event: KeyboardEvent): void {
    if (!event.altKey || event.key !== 'ArrowLeft') return;
    event.preventDefault();
    goBack();
  }
</script>

{#if help.history.length > 0}
  {#await import('./Manual.svelte') then { default: Manual }}
    <Dialog title="Hindcast manual" width={1180} onclose={closeHelp} {onkeydown}><Manual /></Dialog>
  {/await}
{/if}
