<!-- @component A few rows of data that are not yet saved. -->
<script lang="ts">
  import { transformTitles, type Frame } from '../../src-main/contract/data.ts';
  import { formatPeriod } from '../../src-main/contract/periods.ts';
  import { inferDisplayDecimals } from '../../src-main/presentation/decimals.ts';
  import { formatNumber } from '../../src-main/presentation/numbers.ts';
  import CellTable from './CellTable.svelte';
  import { deferUntilNearViewport } from './deferred-render.ts';

  const { frame, label }: { frame: Frame; label: string } = $props();

  const maxColumns = 40;
  /** Rows rendered per batch. The next batch is added when the last row nears the viewport. */
  const batchSize = 10;
  let maxRows = $state(batchSize);
  const columns = $derived(
    frame.columns.slice(0, maxColumns).map((column) => ({ ...column, decimals: inferDisplayDecimals(column.values) })),
  );
</script>

<CellTable {label}>
  <thead>
    <tr>
      <th scope="col">{frame.frequency === 'undated' ? 'Row' : 'Period'}</th>
      {#each columns as { name, levels, transform, description } (name)}
        <th scope="col" title={description}>
          {name}
          {#if levels || transform}<div class="hint">
              {transform ? `Use: ${transformTitles[transform]}` : 'Text'}
            </div>{/if}
        </th>
      {/each}
      {#if frame.columns.length > maxColumns}<th class="hint">and {frame.columns.length - maxColumns} more</th>{/if}
    </tr>
  </thead>
  <tbody>
    {#each frame.periods.subarray(0, maxRows) as period, row (period)}
      <tr {@attach row === maxRows - 1 && deferUntilNearViewport(() => (maxRows += batchSize))}>
        <th scope="row">{formatPeriod(period, frame.frequency)}</th>
        {#each columns as { name, values, levels, decimals } (name)}
          <td>{levels?.[values[row]] ?? formatNumber(values[row], 'fixed', decimals)}</td>
        {/each}
      </tr>
    {/each}
  </tbody>
</CellTable>
