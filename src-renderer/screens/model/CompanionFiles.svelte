<!-- @component The files that were imported with a model. Those that are text can be read, but not edited. -->
<script lang="ts">
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import { call } from '../../bridge.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  const { name, errorLocation }: { name: string; errorLocation: SourceLocation | undefined } = $props();

  const files = createRemoteValue(() => call('model.files', { name, version: app.findModel(name)?.version }));
</script>

{#if files.failure}
  <FailureNote failure={files.failure} />
{:else if files.value?.length === 0}
  <p class="muted">
    No other files came with this model. To add some, such as a steady-state file, import them together with it.
  </p>
{:else if files.value}
  <p class="muted">These files are stored with the model. To change one, import it again together with the model.</p>
  {#each files.value as { path, lines } (path)}
    {@const errorLine = errorLocation?.file === path ? errorLocation.line : undefined}
    {#if lines}
      <details open={errorLine !== undefined || files.value.length === 1}>
        <summary>{path}</summary>
        <ol>
          {#each lines as line, index (index)}
            <li class:error={index + 1 === errorLine}><code>{line}</code></li>
          {/each}
        </ol>
      </details>
    {:else}
      <p>{path}</p>
    {/if}
  {/each}
{/if}

<style>
  ol {
    margin: 6px 0 0;
    padding-left: 44px;
    list-style: decimal;
  }

  li::marker {
    color: var(--muted);
    font: 12px var(--monospace);
  }

  code {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  .error {
    background: var(--warning-wash);
  }
</style>
