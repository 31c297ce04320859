<!-- @component The formulas and edits that make a dataset, each of which can be changed or removed. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { StepAction } from '../../../src-main/contract/data-operations.ts';
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';
  import StepFields from './StepFields.svelte';

  const { name, onclose }: { name: string; onclose: () => void } = $props();

  const titles = { copy: 'Copy', formulas: 'Formulas', edit: 'Edit', transform: 'Transformation' };
  const submission = new Submission();
  // Read once, so that the save names the version that the user saw.
  const stored = createRemoteValue(() => untrack(() => call('dataset.steps', { name })));
  const steps = $derived(stored.value?.steps ?? []);
  const failure = $derived(submission.failure ?? stored.failure);
  /** By step index. */
  const edited = $state<Record<number, StepAction>>({});
  const removed = $state<Record<number, boolean>>({});

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (!stored.value) return;
    const { version } = stored.value;
    const actions = steps.map(({ action }, index) =>
      removed[index] ? null : $state.snapshot(edited[index] ?? action),
    );
    void submission.save(() => call('dataset.setSteps', { name, version, actions }), onclose);
  }
</script>

<Dialog title="Steps of {name}" width={680} isForm {onclose}>
  <form class="stack" {onsubmit} oninput={() => (submission.failure = undefined)}>
    <p class="hint">
      {#if stored.value && steps.length === 0}
        This dataset has no formula or edit that would be repeated on newer data.
      {:else}
        These are repeated on newer data. Saving computes the dataset again, as a new version.
      {/if}
    </p>
    <ol class="scroll">
      {#each steps as { action, sources }, index (index)}
        <li class="stack" aria-label="Step {index + 1}">
          <div class="row">
            <strong>{index + 1}. {titles[action.kind]}</strong>
            <span class="hint grow truncate">
              {#if sources.length > 0}from {sources.join(', ')}{/if}
            </span>
            <label class="row"><input type="checkbox" bind:checked={removed[index]} /> Remove</label>
          </div>
          <div hidden={removed[index]}><StepFields {action} onchange={(changed) => (edited[index] = changed)} /></div>
        </li>
      {/each}
    </ol>
    {#if failure}<FailureNote {failure} />{/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={steps.length === 0 || submission.busy}>Save</button>
    </div>
  </form>
</Dialog>

<style>
  ol {
    max-height: 55vh;
    margin: 0;
    padding: 0;
  }

  li {
    --gap: 8px;
    padding: 10px 2px;
    border-top: 1px solid var(--line);
  }
</style>
