<!-- @component One item from each of two runs, side by side. -->
<script lang="ts" generics="Thing">
  import type { Snippet } from 'svelte';

  interface Props {
    pair: { readonly left?: Thing; readonly right?: Thing };
    ids: readonly number[];
    children: Snippet<[Thing]>;
  }
  const { pair, ids, children }: Props = $props();
</script>

<div class="sides">
  {#each [pair.left, pair.right] as thing, side (side)}
    <div role="group" aria-label="Run {ids[side]}">
      <p class="eyebrow">Run {ids[side]}</p>
      {#if thing}{@render children(thing)}{:else}<p class="muted">Nothing matches in this run.</p>{/if}
    </div>
  {/each}
</div>

<style>
  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 28px;
  }

  .eyebrow {
    margin-bottom: 2px;
  }
</style>
