<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    icon: Component<{ size: number }>;
    title: string;
    detail: string;
    onclick: () => unknown;
  }
  const { icon: Icon, title, detail, onclick }: Props = $props();
</script>

<div class="card row">
  <span class="icon"><Icon size={18} /></span>
  <span class="caption">
    <button class="cover" onclick={() => onclick()}>{title}</button><span class="hint">{detail}</span>
  </span>
</div>

<style>
  div {
    position: relative;
    flex: 1;
    gap: 12px;
    padding: 13px 14px;
  }

  div:hover {
    border-color: var(--accent);
  }

  .icon {
    display: flex;
    padding: 9px;
    border-radius: 7px;
    background: var(--accent-wash);
    color: var(--accent);
  }

  .caption {
    display: grid;
  }

  button {
    font-size: 15px;
    font-weight: 600;
    text-align: left;
  }
</style>
