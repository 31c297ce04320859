<!-- @component One indicator: what it is, how it is transformed, and anything that its list says about it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import RemoveButton from '../../form/RemoveButton.svelte';
  import TransformSelect from '../data/TransformSelect.svelte';
  import type { IndicatorSeries } from './series.svelte.ts';

  interface Props {
    name: string;
    series: IndicatorSeries;
    /** Undefined if it cannot be removed. */
    onremove?: () => void;
    children?: Snippet;
  }
  const { name, series, onremove, children }: Props = $props();

  const { description, transform, isMissing } = $derived(series.getIndicator(name));
</script>

<li class="row" aria-label={name}>
  <p class="grow truncate" class:missing={isMissing} title={description}>
    <strong>{name}</strong>
    <span class="hint">{isMissing ? 'The data have no such series.' : description}</span>
  </p>
  {@render children?.()}
  <span class="transform">
    <TransformSelect column={name} value={transform} onchange={(chosen) => series.setTransform(name, chosen)} />
  </span>
  <span class="remove">
    {#if onremove}<RemoveButton what={name} onclick={onremove} />{/if}
  </span>
</li>

<style>
  li {
    min-height: 32px;
  }

  .hint {
    margin-left: 4px;
  }

  .missing,
  .missing .hint {
    color: var(--danger);
  }

  .transform {
    display: grid;
    flex: 0 0 130px;
    grid-template-columns: minmax(0, 1fr);
  }

  .remove {
    flex: 0 0 28px;
  }
</style>
