<script lang="ts">
  import Dialog from '../../components/Dialog.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createProject } from '../../state/projects.ts';

  const { onclose }: { onclose: () => void } = $props();

  let name = $state('');

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void createProject(name);
    onclose();
  }
</script>

<Dialog title="New project" {onclose}>
  <form class="stack" {onsubmit}>
    <label><strong>Name</strong><input maxlength="200" placeholder="Spring forecast round" bind:value={name} /></label>
    {#if !app.state?.hasDialogs}<p class="hint">It is saved as one file in {app.state?.projectsDirectory}.</p>{/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={name.trim() === ''}>Create</button>
    </div>
  </form>
</Dialog>
