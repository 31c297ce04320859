<!-- @component A scrolling form with a fixed Run button. It focuses the option that failed validation. -->
<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { onMount, tick, type Snippet } from 'svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import Spinner from '../../components/Spinner.svelte';
  import { app } from '../../state/app.svelte.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';

  interface Props {
    draft: Draft;
    /** What the run will do, in a line beside the button. */
    plan?: string;
    onstarted?: (id: number) => void;
    children: Snippet;
  }
  const { draft, plan, onstarted, children }: Props = $props();

  let form: HTMLFormElement;

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if ((await draft.start()) && draft.runId !== undefined) onstarted?.(draft.runId);
  }

  // After the menu that led here has closed and given the focus back.
  onMount(() => void tick().then(() => form?.querySelector('input')?.focus({ preventScroll: true })));

  $effect(() => {
    if (!draft.failure) return;
    void tick().then(() => {
      const invalidElement = [...form.querySelectorAll<HTMLElement>('[aria-invalid=true], .invalid')].at(-1);
      invalidElement?.scrollIntoView({ block: 'center' });
      invalidElement?.focus();
    });
  });
</script>

<form aria-label="Options" novalidate bind:this={form} {onsubmit}>
  <div class="scroll">{@render children()}</div>
  <footer class="stack">
    {#if draft.failure}<FailureNote failure={draft.failure} ondismiss={() => (draft.failure = undefined)} />{/if}
    {#if app.findRun(draft.runId)?.status === 'done'}
      <label
        class="row hint"
        title="Reports and later runs follow an update, and a competition reuses its unchanged windows"
      >
        <input type="checkbox" bind:checked={draft.isUpdate} /> Count the next run as the update of run {draft.runId}
      </label>
    {/if}
    <div class="row">
      <button class="button primary" aria-busy={draft.starting !== undefined}>
        {#if draft.starting}<Spinner />{:else}<Play size={14} />{/if} Run
      </button>
      <input aria-label="Name of the run" placeholder="Name of the run" maxlength="200" bind:value={draft.name} />
      {#if plan}<p class="muted grow truncate">{plan}</p>{/if}
    </div>
  </footer>
</form>

<style>
  form {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    background: var(--panel);
  }

  footer {
    gap: 10px;
    max-height: 60%;
    padding: 10px var(--gutter);
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--paper);
  }

  .primary {
    padding: 0 22px 0 18px;
  }

  input {
    max-width: 340px;
  }

  p {
    text-align: right;
  }
</style>
