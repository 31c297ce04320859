<!-- @component Makes a model from a template, and shows it. -->
<script lang="ts">
  import { toFailure, type Failure } from '../../../src-main/contract/errors.ts';
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();

  const templates = createRemoteValue(() => call('editor.templates', {}));
  let chosen = $state<string>();
  let typed = $state('');
  let submitFailure = $state.raw<Failure>();
  const template = $derived(chosen ?? templates.value?.[0]?.reference);
  const suggested = $derived(findUnusedName(template?.replace('example:', '') ?? ''));
  const failure = $derived(submitFailure ?? templates.failure);

  function findUnusedName(stem: string, count = 1): string {
    const name = count === 1 ? stem : `${stem}-${count}`;
    return app.project?.models.some((model) => model.name === name) ? findUnusedName(stem, count + 1) : name;
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (template === undefined) return;
    try {
      const { name } = await call('editor.create', { name: typed.trim() || suggested, template });
      await app.refresh();
      onclose();
      navigation.show({ screen: 'model', name });
    } catch (error) {
      submitFailure = toFailure(error);
    }
  }
</script>

<Dialog title="New model" {onclose}>
  <form class="stack" {onsubmit}>
    <fieldset class="stack">
      <legend><strong>Start from</strong></legend>
      {#each templates.value ?? [] as { reference, title, description } (reference)}
        <label class="card row">
          <input type="radio" name="template" checked={reference === template} onchange={() => (chosen = reference)} />
          <span class="stack"><strong>{title}</strong> <span class="hint">{description}</span></span>
        </label>
      {/each}
    </fieldset>
    <label><strong>Name</strong><input maxlength="200" placeholder={suggested} bind:value={typed} /></label>
    {#if failure}<FailureNote {failure} />{/if}
    <div class="row actions">
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={template === undefined}>Create</button>
    </div>
  </form>
</Dialog>

<style>
  fieldset {
    gap: 6px;
  }

  .card {
    --gap: 0;
    padding: 7px 10px 7px 6px;
    cursor: pointer;
  }

  .card:has(:checked) {
    border-color: var(--accent);
    background: var(--accent-wash);
  }

  .actions {
    justify-content: end;
  }
</style>
