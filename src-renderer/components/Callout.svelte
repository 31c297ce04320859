<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  interface Props {
    tone: 'note' | 'warning' | 'danger';
    children: Snippet;
    action?: Snippet;
  }
  const { tone, children, action }: Props = $props();

  const Icon = $derived({ note: Info, warning: TriangleAlert, danger: CircleAlert }[tone]);
</script>

<div class="callout {tone}" role={tone === 'danger' ? 'alert' : 'note'}>
  <span class="icon"><Icon size={15} /></span>
  <div class="grow">{@render children()}</div>
  {@render action?.()}
</div>

<style>
  .callout {
    display: flex;
    gap: 9px;
    align-items: start;
    padding: 9px 12px;
    border: 1px solid color-mix(in srgb, var(--tone) 25%, transparent);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }

  .icon {
    display: flex;
    padding-top: 2px;
    color: var(--tone);
  }

  .note {
    --tone: var(--muted);
    background: var(--panel);
  }

  .warning {
    --tone: var(--warning);
    background: var(--warning-wash);
  }

  .danger {
    --tone: var(--danger);
    background: var(--danger-wash);
  }
</style>
