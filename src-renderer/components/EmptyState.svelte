<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children?: Snippet } = $props();
</script>

<div>
  <h2>{title}</h2>
  {#if children}<p class="muted">{@render children()}</p>{/if}
</div>

<style>
  div {
    max-width: 440px;
    margin: 0 auto;
    padding: 56px 20px;
    text-align: center;
  }
</style>
