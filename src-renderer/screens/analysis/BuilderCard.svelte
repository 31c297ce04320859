<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    /** Default: the label. */
    title?: string;
    hint?: string;
    /** Whether it contains the option that failed validation. */
    isInvalid?: boolean;
    children: Snippet;
  }
  const { label, title = label, hint, isInvalid = false, children }: Props = $props();
</script>

<section class="card stack" class:invalid={isInvalid} aria-label={label}>
  <div>
    <h2>{title}</h2>
    {#if hint}<p class="hint">{hint}</p>{/if}
  </div>
  {@render children()}
</section>

<style>
  section {
    gap: 10px;
    padding: 12px 16px 16px;
  }

  .invalid {
    border-color: var(--danger);
  }
</style>
