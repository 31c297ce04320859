<!-- @component One control under its label. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, hint, children }: { label: string; hint?: string; children: Snippet } = $props();
</script>

<div>
  <label><span>{label}</span>{@render children()}</label>
  {#if hint}<p class="hint">{hint}</p>{/if}
</div>

<style>
  div,
  label {
    display: grid;
    flex: 1;
    gap: 3px;
    align-content: start;
    min-width: 0;
  }

  span {
    font-weight: 600;
  }
</style>
