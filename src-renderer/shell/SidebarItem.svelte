<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { Component, Snippet } from 'svelte';
  import type { Item } from '../../src-main/contract/round-operations.ts';
  import { deleteItem, renaming } from '../state/items.svelte.ts';
  import { navigation, type View } from '../state/navigation.svelte.ts';
  import ItemMenu from './ItemMenu.svelte';

  interface Props {
    view: View;
    label: string;
    /** Gives it a menu, and the keys F2 and Delete. */
    item?: Item;
    outOfDate?: boolean;
    icon?: Component<{ size: number }>;
    /** In place of `icon`. */
    mark?: Snippet;
    /** A remark at the end of the line. */
    children?: Snippet;
  }
  const { view, label, item, outOfDate = false, icon: Icon, mark, children }: Props = $props();

  let line: HTMLElement;

  $effect(() => {
    if (navigation.isShowing(view)) line.scrollIntoView({ block: 'nearest' });
  });

  function onkeydown({ key, metaKey }: KeyboardEvent): void {
    if (item && key === 'F2') renaming.item = item;
    if (!item || !(key === 'Delete' || (key === 'Backspace' && metaKey))) return;
    (line.nextElementSibling ?? line.previousElementSibling)?.querySelector('button')?.focus();
    void deleteItem(item);
  }
</script>

<li class="row" bind:this={line}>
  <button
    class="row grow"
    {onkeydown}
    aria-current={navigation.isShowing(view) && 'page'}
    onclick={() => navigation.show(view)}
  >
    <span class="row muted">
      {#if Icon}<Icon size={15} />{/if}{@render mark?.()}
    </span>
    <span class="truncate grow" title={label}>{label}</span>
    <span class="row remark">
      {#if outOfDate}
        <span class="row stale" role="img" aria-label="Out of date" title="Out of date"><History size={13} /></span>
      {/if}
      {@render children?.()}
    </span>
  </button>
  {#if item}<span class="menu"><ItemMenu {item} /></span>{/if}
</li>

<style>
  li {
    gap: 0;
    border-radius: var(--radius);
  }

  li:hover {
    background: var(--rail-hover);
  }

  li:has(> [aria-current='page']) {
    background: var(--rail-current);
  }

  button {
    height: 28px;
    padding: 0 8px;
    border-radius: var(--radius);
  }

  button[aria-current='page'] {
    font-weight: 600;
  }

  li:not(:hover, :focus-within, :has(:global(:popover-open))) > .menu {
    display: none;
  }

  .stale {
    color: var(--warning);
  }

  .remark {
    gap: 5px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 400;
  }
</style>
