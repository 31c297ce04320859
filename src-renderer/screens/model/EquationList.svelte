<script lang="ts">
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import type { TypesetEquation } from '../../../src-main/contract/model-operations.ts';
  import Formula from './Formula.svelte';
  import SourceLocationLink from './SourceLocationLink.svelte';

  interface Props {
    title: string;
    equations: readonly TypesetEquation[];
    numbered?: boolean;
    file: string;
    onnavigate: (place: SourceLocation) => void;
  }
  const { title, equations, numbered = false, file, onnavigate }: Props = $props();

  const batchSize = 60;
  let visibleCount = $state(batchSize);
</script>

{#if equations.length > 0}
  <section>
    <h2 class="eyebrow">{title}</h2>
    <ul aria-label={title}>
      {#each equations.slice(0, visibleCount) as { tex, tags, place }, index (index)}
        <li>
          <div class="grow">
            {#if numbered}<p class="hint">({index + 1}) <strong>{tags.join(' · ')}</strong></p>{/if}
            <p class="formula"><Formula {tex} /></p>
          </div>
          <SourceLocationLink location={place} {file} {onnavigate} />
        </li>
      {/each}
    </ul>
    {#if equations.length > visibleCount}
      <button class="link" onclick={() => (visibleCount += batchSize)}>
        Show more ({equations.length - visibleCount} left)
      </button>
    {/if}
  </section>
{/if}

<style>
  li {
    display: flex;
    gap: 12px;
    align-items: baseline;
    padding: 8px 0 4px;
    border-bottom: 1px solid var(--line);
  }

  .formula {
    position: relative;
    padding: 4px 2px 6px;
    overflow: auto hidden;
    line-height: 1.9;
  }
</style>
