<script lang="ts">
  const { tex }: { tex: string } = $props();

  const typesetter = import('./typeset.ts');
  // Each check creates new objects. Deriving the string avoids typesetting again when the TeX is unchanged.
  const source = $derived(tex);
</script>

{#await typesetter then { typeset }}
  <span {@attach (element) => typeset(element, source)}></span>
{/await}

<style>
  span :global(.katex) {
    font-size: 1.08em;
  }
</style>
