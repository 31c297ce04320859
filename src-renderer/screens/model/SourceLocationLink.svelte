<!-- @component A line of the model: a link if it is in the text on screen, and else the name of the included file. -->
<script lang="ts">
  import { formatSourceLocation, type SourceLocation } from '../../../src-main/contract/errors.ts';

  const {
    location,
    file,
    onnavigate,
  }: { location: SourceLocation; file: string; onnavigate: (location: SourceLocation) => void } = $props();
</script>

{#if location.file !== file}
  <span class="hint">{formatSourceLocation({ file: location.file, line: location.line })}</span>
{:else if location.line}
  <button type="button" class="link" onclick={() => onnavigate(location)}>Line {location.line}</button>
{/if}

<style>
  button {
    font-size: var(--small);
    white-space: nowrap;
  }
</style>
