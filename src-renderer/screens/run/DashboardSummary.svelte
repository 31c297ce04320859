<!-- @component A dashboard's key figures, with the result's warnings beneath them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Dashboard, Warning } from '../../../src-main/contract/result.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';

  interface Props {
    dashboard: Dashboard;
    warnings: readonly Warning[];
    /** The result's buttons. */
    children: Snippet;
  }
  const { dashboard, warnings, children }: Props = $props();
</script>

<div class="summary">
  <dl class="row">
    {#each dashboard.figures as { label, value, detail } (label)}
      <div>
        <dt>{label}</dt>
        <dd class="value">{value}</dd>
        <dd class="hint">{detail}</dd>
      </div>
    {/each}
  </dl>
  <div class="grow description">
    <p><strong>{dashboard.title}</strong> <span class="muted">· {dashboard.subtitle}.</span> {dashboard.text}</p>
    <div class="row">{@render children()}</div>
  </div>
</div>
{#if warnings.length > 0}
  <details>
    <summary class="truncate">
      <strong>{formatCount(warnings.length, 'warning')}</strong>
      <span class="first">{warnings[0].message}</span>
    </summary>
    {#each warnings as { message }, index (index)}<p>{message}</p>{/each}
  </details>
{/if}

<style>
  .summary {
    display: flex;
    flex-wrap: wrap;
    gap: 8px 32px;
    align-items: center;
    max-width: 1400px;
    padding: 8px var(--gutter) 0;
  }

  dl {
    gap: 26px;
    white-space: nowrap;
  }

  dt {
    color: var(--muted);
    font-size: var(--small);
    font-weight: 600;
  }

  .value {
    font-size: 28px;
    font-weight: 600;
    line-height: 1.1;
  }

  dl > :first-child .value {
    color: var(--accent);
  }

  .description {
    flex-basis: 380px;
    font-size: var(--small);
    line-height: 1.25;
  }

  .description .row {
    align-items: end;
  }

  details {
    margin: 4px var(--gutter) 0;
    padding: 0 8px;
    border-radius: var(--radius);
    background: var(--warning-wash);
    font-size: var(--small);
  }

  summary {
    width: auto;
    margin: 0;
    padding: 1px 0;
    color: var(--warning);
    font-weight: 400;
  }

  details[open] .first {
    display: none;
  }

  details p {
    padding-bottom: 4px;
  }
</style>
