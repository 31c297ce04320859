<!-- @component A compact table with a sticky header, which fills its container. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, children }: { label: string; children: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (It scrolls by keyboard.) -->
<div class="scroll card" role="region" aria-label={label} tabindex="0"><table>{@render children()}</table></div>

<style>
  table {
    border-spacing: 0;
    font-size: var(--small);
    font-variant-numeric: tabular-nums;
  }

  table :global(:is(th, td)) {
    min-width: 72px;
    max-width: 260px;
    padding: 2px 10px;
    overflow: hidden;
    border-bottom: 1px solid var(--hover);
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  table :global(thead th) {
    position: sticky;
    top: 0;
    padding-block: 4px;
    border-color: var(--line);
    background: var(--panel);
    vertical-align: top;
  }

  table :global(th:first-child) {
    color: var(--muted);
    text-align: left;
  }

  table :global(:is(tbody th, .hint)) {
    font-weight: 400;
  }
</style>
