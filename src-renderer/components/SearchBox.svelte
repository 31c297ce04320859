<script lang="ts">
  import Search from '@lucide/svelte/icons/search';

  let { label, value = $bindable() }: { label: string; value: string } = $props();
</script>

<div>
  <span><Search size={14} /></span>
  <input type="search" aria-label={label} placeholder={label} spellcheck="false" bind:value />
</div>

<style>
  div {
    position: relative;
  }

  span {
    position: absolute;
    top: 8px;
    left: 9px;
    display: flex;
    color: var(--muted);
  }

  input {
    padding-left: 29px;
  }
</style>
