<script lang="ts">
  import type { Chart } from '../../src-main/contract/chart.ts';
  import { listChartExports } from '../state/exports.ts';
  import ChartCanvas from './ChartCanvas.svelte';
  import Figure from './Figure.svelte';

  const { chart, height }: { chart: Chart; height?: number } = $props();

  const heights = { full: 310, half: 240, third: 180 };
</script>

<Figure title={chart.title} subtitle={chart.subtitle} note={chart.note} exports={listChartExports(chart)}>
  <ChartCanvas {chart} height={height ?? heights[chart.size ?? 'full']} />
</Figure>
