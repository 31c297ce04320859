<!-- @component A form that saves a new version of a dataset, or under another name a new dataset. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import Dialog from '../../components/Dialog.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { describeData } from '../../state/inputs.ts';
  import { prompts } from '../../state/questions.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';

  interface Props {
    title: string;
    name: string;
    width?: number;
    disabled?: boolean;
    /** The datasets that the result is a new version of, if it is saved under their name. */
    sources: readonly string[];
    save: (name: string, replace: boolean) => Promise<DatasetSummary>;
    onclose: () => void;
    children: Snippet;
  }
  let { title, name = $bindable(), width = 620, disabled = false, sources, save, onclose, children }: Props = $props();

  const submission = new Submission();
  const existing = $derived(app.findDataset(name.trim()));

  const replaced = $derived(existing && !sources.includes(existing.name) ? existing : undefined);

  async function confirmReplacement(dataset: DatasetSummary): Promise<boolean> {
    const answer = await prompts.ask({
      title: `Replace “${dataset.name}”?`,
      detail: `The project has another dataset of this name (${describeData(dataset)}). Whatever uses it would get the new series instead. Its history keeps the present version.`,
      answers: ['Replace'],
      isDestructive: true,
    });
    return answer !== undefined;
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const replace = replaced !== undefined;
    if (!replaced || (await confirmReplacement(replaced)))
      await submission.save(() => save(name.trim(), replace), onclose);
  }
</script>

<Dialog {title} {width} isForm {onclose}>
  <form class="stack" {onsubmit} oninput={() => (submission.failure = undefined)}>
    {@render children()}
    {#if submission.failure}<FailureNote failure={submission.failure} />{/if}
    <div class="row">
      <label class="row"><strong>Save as</strong><input required maxlength="200" bind:value={name} /></label>
      <p class="hint grow">
        {replaced
          ? 'Another dataset has this name'
          : existing
            ? `Becomes its version ${existing.version + 1}`
            : 'A new dataset'}
      </p>
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={disabled || submission.busy}>Save</button>
    </div>
  </form>
</Dialog>

<style>
  input {
    width: 210px;
  }
</style>
