<!-- @component Rename, duplicate and delete, behind three dots. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { Item } from '../../src-main/contract/round-operations.ts';
  import Menu from '../components/Menu.svelte';
  import { listItemActions } from '../state/items.svelte.ts';

  const { item }: { item: Item } = $props();

  const items = $derived(listItemActions(item));
</script>

<span class="row">
  <Menu label="Actions for this {item.kind}" {items}><Ellipsis size={16} /></Menu>
</span>

<style>
  span > :global(.button) {
    width: 26px;
    height: 26px;
    padding: 0;
    border: 0;
    background: none;
  }

  span > :global(.button > svg + svg) {
    display: none;
  }
</style>
