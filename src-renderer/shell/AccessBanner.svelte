<script lang="ts">
  import { call } from '../bridge.ts';
  import Callout from '../components/Callout.svelte';
  import { app } from '../state/app.svelte.ts';
  import { savePendingDocuments } from '../state/autosave.svelte.ts';
  import { notices } from '../state/notices.svelte.ts';

  const access = $derived(app.state?.access);

  async function takeOver(): Promise<void> {
    await call('project.takeOver', {});
    notices.clear();
    await app.refresh();
    await savePendingDocuments();
  }
</script>

{#if access && access.status !== 'writable'}
  <section aria-label="Project access" aria-live="polite">
    <Callout tone="warning">
      {#if access.status === 'unavailable'}
        <strong>The project cannot be reached.</strong> Its drive is disconnected, or the file was moved. Hindcast reconnects
        by itself when it returns, and a run under way continues for up to a minute.
      {:else if access.writer.isActive}
        <strong>Read-only: {access.writer.name} has this project open.</strong> You can look at everything and export it.
        To make changes or start runs, wait until it is closed there.
      {:else}
        <strong>Read-only: {access.writer.name} is no longer working on this project.</strong> It was closed there, or that
        computer is off, asleep or disconnected. Take over to make changes.
      {/if}
      {#snippet action()}
        {#if access.status === 'read-only' && !access.writer.isActive}
          <button class="button primary" onclick={() => notices.attempt(takeOver, 'Taking over…')}>Take over</button>
        {/if}
      {/snippet}
    </Callout>
  </section>
{/if}

<style>
  section {
    flex: none;
    padding: 8px 12px 0;
  }

  button {
    flex: none;
    align-self: center;
  }
</style>
