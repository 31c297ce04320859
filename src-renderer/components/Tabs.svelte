<!-- @component Tabs and their panel. The choice is held by title, so it survives tabs being added. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    titles: readonly string[];
    /** The title of the tab last chosen. */
    chosen?: string;
    children: Snippet<[index: number]>;
  }
  let { label, titles, chosen = $bindable(''), children }: Props = $props();
  const id = $props.id();

  const current = $derived(Math.max(0, titles.indexOf(chosen)));

  function onkeydown(event: KeyboardEvent): void {
    const targetIndex = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
    if (targetIndex === undefined) return;
    event.preventDefault();
    const index = (targetIndex + titles.length) % titles.length;
    chosen = titles[index];
    document.getElementById(`${id}-${index}`)?.focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each titles as title, index (index)}
    <button
      type="button"
      role="tab"
      id="{id}-{index}"
      aria-selected={index === current}
      aria-controls={id}
      tabindex={index === current ? 0 : -1}
      onclick={() => (chosen = title)}
      {onkeydown}
    >
      {title}
    </button>
  {/each}
</div>
<div role="tabpanel" {id} aria-labelledby="{id}-{current}">
  {#key titles[current]}{@render children(current)}{/key}
</div>

<style>
  [role='tablist'] {
    position: sticky;
    top: 0;
    z-index: 2;
    display: flex;
    flex-wrap: wrap;
    gap: 0 20px;
    padding: 0 var(--gutter);
    border-bottom: 1px solid var(--line);
    background: var(--paper);
  }

  button {
    margin-bottom: -1px;
    padding: 9px 0 7px;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    font-weight: 600;
  }

  button:hover {
    color: var(--ink);
  }

  button[aria-selected='true'] {
    border-color: var(--accent);
    color: var(--accent);
  }
</style>
