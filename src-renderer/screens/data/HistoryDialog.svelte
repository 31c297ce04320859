<!-- @component The versions of a dataset or model. -->
<script lang="ts">
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import { formatTimestamp } from '../../components/run-labels.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import { Submission } from '../../state/submission.svelte.ts';

  interface Props {
    kind: 'dataset' | 'model';
    name: string;
    restore: (version: number) => Promise<void>;
    onclose: () => void;
  }
  const { kind, name, restore, onclose }: Props = $props();

  const submission = new Submission();
  const history = createRemoteValue(() => call(`${kind}.history`, { name }));
  const failure = $derived(submission.failure ?? history.failure);
</script>

<Dialog title="History of {name}" width={640} {onclose}>
  <p class="hint">Restoring a version saves it again as the newest, so nothing is lost.</p>
  {#if failure}<FailureNote {failure} />{/if}
  <ul class="scroll">
    {#each history.value?.toReversed() ?? [] as { version, created, change }, index (version)}
      <li class="row">
        <div class="grow">
          <strong>Version {version}</strong> <span class="hint">{formatTimestamp(created)}</span>
          <p class="clamp">{change}</p>
        </div>
        {#if index > 0}
          <button
            class="button"
            aria-label="Restore version {version}"
            onclick={() => submission.run(() => restore(version).then(onclose))}
          >
            Restore
          </button>
        {:else}<span class="hint">In use</span>{/if}
      </li>
    {/each}
  </ul>
  <div class="row"><span class="grow"></span><button class="button" onclick={onclose}>Close</button></div>
</Dialog>

<style>
  ul {
    max-height: 55vh;
  }

  li {
    padding: 7px 2px;
    border-top: 1px solid var(--line);
  }
</style>
