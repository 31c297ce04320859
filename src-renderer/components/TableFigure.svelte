<!-- @component A publication table: three rules, aligned decimals, marks that do not move the numbers. -->
<script lang="ts">
  import type { Table } from '../../src-main/contract/result.ts';
  import { formatTable } from '../../src-main/presentation/tables.ts';
  import { formatCount } from '../../src-main/presentation/text.ts';
  import { listTableExports } from '../state/exports.ts';
  import Figure from './Figure.svelte';
  import { makeFocusableIfOverflowing } from './overflow.ts';

  /** A compact table fills its container, and cuts the labels in its first column to fit. */
  const { table, isCompact = false }: { table: Table; isCompact?: boolean } = $props();

  const initialRowCount = 250;
  let visibleRowCount = $state(initialRowCount);
  const { title, note, columns, rows } = $derived(formatTable(table));
</script>

<Figure {title} {note} exports={listTableExports(table)}>
  <div class="sideways" {@attach makeFocusableIfOverflowing}>
    <table
      aria-label={title}
      class:compact={isCompact}
      class:wide={columns.length > 8}
      class:marked={columns.some(({ marked }) => marked)}
    >
      <thead>
        <tr>
          {#each columns as { label, align }, j (j)}<th scope="col" class={align} class:word={!label.includes(' ')}>
              {label}
            </th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(0, visibleRowCount) as row, i (i)}
          <tr>
            {#each row as { text, bold, mark, beneath, fill }, j (j)}
              <td
                class={columns[j].align}
                class:bold
                class:prose={text.length > 32}
                style:background={fill}
                title={isCompact && j === 0 ? text : undefined}
              >
                {text}{#if mark}<span class="mark">{mark}</span>{/if}
                {#if beneath}<div class="hint">{beneath}</div>{/if}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if rows.length > visibleRowCount}
    <button type="button" class="link" onclick={() => (visibleRowCount *= 4)}>
      Show more ({formatCount(rows.length - visibleRowCount, 'row')} left)
    </button>
  {/if}
</Figure>

<style>
  .sideways {
    overflow-x: auto;
  }

  table {
    min-width: min(100%, 560px);
    border-block: 1.5px solid var(--ink);
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }

  th {
    border-bottom: 1px solid var(--ink);
    vertical-align: bottom;
  }

  th,
  td {
    padding: 4px 9px;
  }

  td {
    padding-block: 3px;
    vertical-align: top;
    white-space: nowrap;
  }

  tbody tr:hover {
    background: var(--panel);
  }

  .word {
    white-space: nowrap;
  }

  .prose {
    min-width: 200px;
    white-space: normal;
  }

  .left {
    text-align: left;
  }

  .right {
    text-align: right;
  }

  .wide {
    width: 100%;
  }

  .marked .right {
    padding-right: 20px;
  }

  .bold {
    font-weight: 700;
  }

  .compact {
    width: 100%;
    font-size: 12.5px;
    line-height: 1.3;
  }

  .compact :is(th, td) {
    padding: 1.5px 3px 1.5px 10px;
    white-space: nowrap;
  }

  .compact.wide :is(th, td) {
    padding-inline: 3px;
  }

  .compact :is(th, td):first-child {
    width: 100%;
    min-width: 90px;
    max-width: 0;
    padding-left: 0;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .mark {
    display: inline-block;
    width: 0;
    font-weight: 400;
  }
</style>
