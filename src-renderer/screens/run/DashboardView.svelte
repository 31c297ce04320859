<!-- @component A dashboard's chart and tables, two by two where there is room. -->
<script lang="ts">
  import type { Dashboard } from '../../../src-main/contract/result.ts';
  import ChartFigure from '../../components/ChartFigure.svelte';
  import TableFigure from '../../components/TableFigure.svelte';

  const { dashboard }: { dashboard: Dashboard } = $props();
</script>

<div class="dashboard">
  <ChartFigure chart={dashboard.chart} height={222} />
  {#each dashboard.tables as table (table.id)}<TableFigure {table} isCompact />{/each}
  <p class="hint">{dashboard.note}</p>
</div>

<style>
  .dashboard {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, max(420px, 40%)), 1fr));
    gap: 10px 28px;
    margin-top: -10px;
  }

  p {
    grid-column: 1 / -1;
  }
</style>
