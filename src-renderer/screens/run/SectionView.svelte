<script lang="ts">
  import type { Result, Section } from '../../../src-main/contract/result.ts';
  import ChartFigure from '../../components/ChartFigure.svelte';
  import TableFigure from '../../components/TableFigure.svelte';

  const { result, section }: { result: Result; section: Section } = $props();

  /** Whether the item at `itemIndex` is a narrow table that fits beside the wide chart after it. */
  function isPairStart(itemIndex: number): boolean {
    const [first, second] = [section.items[itemIndex], section.items[itemIndex + 1]];
    if (first?.kind !== 'table' || second?.kind !== 'chart') return false;
    const { columns, rows } = result.tables[first.index];
    return columns.length <= 5 && rows.length <= 14 && (result.charts[second.index].size ?? 'full') === 'full';
  }
</script>

<div class="section">
  {#if section.text}<p class="text">{section.text}</p>{/if}
  {#each section.items as { kind, index }, itemIndex (itemIndex)}
    {#if kind === 'table'}
      <div class:paired={isPairStart(itemIndex)}><TableFigure table={result.tables[index]} /></div>
    {:else}
      <div class={result.charts[index].size} class:paired={isPairStart(itemIndex - 1)}>
        <ChartFigure chart={result.charts[index]} />
      </div>
    {/if}
  {/each}
</div>

<style>
  .section {
    display: grid;
    grid-template-columns: repeat(6, minmax(0, 1fr));
    gap: 26px 28px;
  }

  .section > * {
    grid-column: 1 / -1;
  }

  .text {
    max-width: 900px;
    margin-bottom: -8px;
    white-space: pre-line;
  }

  @container (width > 560px) {
    .section > :is(.half, .third) {
      grid-column: span 3;
    }
  }

  @container (width > 760px) {
    .section > .third {
      grid-column: span 2;
    }
  }

  @container (width > 900px) {
    .section > .paired {
      grid-column: span 3;
    }

    .section > .paired:has(:global(table)) {
      grid-column: 1 / span 3;
    }
  }
</style>
