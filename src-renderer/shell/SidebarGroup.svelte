<!-- @component One kind of item in the sidebar. Each kind scrolls by itself, so that none pushes another out of sight. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Shown for a list that may not be in sight whole, since some systems hide scroll bars. */
    count?: number;
    add?: { readonly label: string; readonly action: () => unknown };
    children: Snippet;
  }
  const { title, count = 0, add, children }: Props = $props();
</script>

<section>
  <div class="row">
    <h2 class="eyebrow grow">{title}{count > 3 ? ` · ${count}` : ''}</h2>
    {#if add}
      <button class="row" aria-label={add.label} title={add.label} onclick={() => add.action()}>
        <Plus size={14} />
      </button>
    {/if}
  </div>
  <div class="items">{@render children()}</div>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }

  section > .row {
    flex: none;
    height: 32px;
    padding: 6px 10px 0 18px;
  }

  button {
    padding: 6px;
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--rail-current);
  }

  .items {
    padding: 0 10px;
    overflow-y: auto;
    scrollbar-width: thin;
  }
</style>
