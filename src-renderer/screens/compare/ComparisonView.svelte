<script lang="ts">
  import { compareRuns, type ComparedRun } from '../../../src-main/presentation/comparison.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import ChartFigure from '../../components/ChartFigure.svelte';
  import TableFigure from '../../components/TableFigure.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import SideBySide from './SideBySide.svelte';

  const { left, right }: { left: ComparedRun; right: ComparedRun } = $props();

  const { settings, sections } = $derived(compareRuns(left, right));
  const ids = $derived([left.id, right.id]);
</script>

<Tabs label="Parts of the comparison" titles={['Findings and inputs', ...sections.map(({ title }) => title)]}>
  {#snippet children(index)}
    {@const section = sections[index - 1]}
    <div class="padded stack">
      {#if section}
        {#each section.tables as pair, itemIndex (itemIndex)}
          {#if pair.same && pair.right}
            <div>
              <p class="eyebrow">The same in both</p>
              <TableFigure table={pair.right} />
            </div>
          {:else}
            <SideBySide {pair} {ids}>
              {#snippet children(table)}<TableFigure {table} />{/snippet}
            </SideBySide>
            {#if pair.unitWarning}<p class="warning">{pair.unitWarning}</p>{/if}
            {#if pair.difference}<TableFigure table={pair.difference} />{/if}
          {/if}
        {/each}
        {#each section.charts as pair, itemIndex (itemIndex)}
          <SideBySide {pair} {ids}>{#snippet children(chart)}<ChartFigure {chart} height={260} />{/snippet}</SideBySide>
        {/each}
      {:else}
        <SideBySide pair={{ left: left.result, right: right.result }} {ids}>
          {#snippet children({ summary, warnings })}
            <p class="summary">{summary}</p>
            {#if warnings.length > 0}
              <details open={warnings.length <= 2}>
                <summary>{formatCount(warnings.length, 'warning')}</summary>
                {#each warnings as { message }, itemIndex (itemIndex)}<p class="warning">{message}</p>{/each}
              </details>
            {/if}
          {/snippet}
        </SideBySide>
        {#if settings.rows.length > 0}
          <TableFigure table={settings} />
        {:else}
          <p class="muted">The inputs, options and seed are the same.</p>
        {/if}
      {/if}
    </div>
  {/snippet}
</Tabs>

<style>
  .stack {
    gap: 26px;
    max-width: 1600px;
  }

  .summary {
    margin-bottom: 8px;
    font-size: 15px;
    line-height: 1.45;
    white-space: pre-line;
  }

  .warning {
    margin-bottom: 4px;
    color: var(--warning);
  }
</style>
