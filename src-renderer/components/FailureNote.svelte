<!-- @component A failure's message, remedy and location. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { formatSourceLocation, type Failure } from '../../src-main/contract/errors.ts';
  import Callout from './Callout.svelte';
  import { makeFocusableIfOverflowing } from './overflow.ts';

  const { failure, ondismiss }: { failure: Failure; ondismiss?: () => void } = $props();

  const locationText = $derived(formatSourceLocation(failure.place));
</script>

<Callout tone="danger">
  <p><strong>{failure.message}</strong></p>
  <p>{failure.remedy}</p>
  {#if locationText}<p class="hint">Where: {locationText}</p>{/if}
  {#if failure.stack}
    <details>
      <summary>Details for the report</summary>
      <pre {@attach makeFocusableIfOverflowing}>{failure.stack}</pre>
    </details>
  {/if}
  {#snippet action()}
    {#if ondismiss}
      <button type="button" class="icon-button" aria-label="Dismiss" onclick={ondismiss}><X size={15} /></button>
    {/if}
  {/snippet}
</Callout>

<style>
  p {
    white-space: pre-line;
  }

  .hint {
    margin-top: 3px;
  }

  pre {
    max-height: 160px;
    overflow: auto;
  }
</style>
