<script lang="ts">
  import { toFailure, type Failure } from '../../src-main/contract/errors.ts';
  import Dialog from './Dialog.svelte';
  import FailureNote from './FailureNote.svelte';
  import LabelledControl from './LabelledControl.svelte';

  interface Props {
    title: string;
    name: string;
    /** If it rejects, the dialog stays open and shows the error. */
    rename: (name: string) => Promise<unknown>;
    onclose: () => void;
  }
  const { title, name, rename, onclose }: Props = $props();

  let typed = $derived(name);
  let failure = $state.raw<Failure>();

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    rename(typed.trim()).then(onclose, (error: unknown) => (failure = toFailure(error)));
  }
</script>

<Dialog {title} isForm {onclose}>
  <form class="stack" {onsubmit}>
    <LabelledControl label="Name">
      <input maxlength="200" bind:value={typed} onfocus={(event) => event.currentTarget.select()} />
    </LabelledControl>
    {#if failure}<FailureNote {failure} />{/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={onclose}>Cancel</button>
      <button class="button primary" disabled={typed.trim() === ''}>Rename</button>
    </div>
  </form>
</Dialog>
