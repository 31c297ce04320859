<!-- @component Impulse responses, above the sliders that move them. -->
<script lang="ts">
  import { listDataLayers, computeLayerStyles } from '../../../src-main/presentation/chart-legend.ts';
  import { call } from '../../bridge.ts';
  import Callout from '../../components/Callout.svelte';
  import { getChartTheme } from '../../components/chart-theme.ts';
  import ChartCanvas from '../../components/ChartCanvas.svelte';
  import LegendKey from '../../components/LegendKey.svelte';
  import type { Experiment } from './experiment.svelte.ts';
  import { createLatestQuery } from '../../state/latest-query.svelte.ts';
  import type { ParsedModelText } from './live-check.svelte.ts';
  import ParameterList from './ParameterList.svelte';
  import { buildEditorResponseCharts } from './response-charts.ts';
  import ResponseSelector from './ResponseSelector.svelte';

  interface Props {
    parsed: ParsedModelText;
    experiment: Experiment;
    onwrite: (values: Record<string, number>) => void;
  }
  const { parsed, experiment, onwrite }: Props = $props();

  const { name, text, outline } = $derived(parsed);
  const responses = createLatestQuery(
    () => ({ name, text, values: experiment.getChanges(outline), ...experiment.getSelection(outline) }),
    (request) => call('editor.respond', request),
  );
  const lastRequest = $derived(responses.last?.request);
  const response = $derived(responses.last?.response);
  const solveFailure = $derived(responses.last?.failure ?? response?.changed?.failure);
  const hasPaths = $derived(Boolean(response?.baseline.paths?.length || response?.changed?.paths?.length));
  const longNames = $derived(
    new Map([...outline.variables, ...outline.impulses].map((each) => [each.name, each.longName])),
  );
  const shocks = $derived((lastRequest?.shocks ?? []).map((shock) => longNames.get(shock) ?? shock));
  const charts = $derived(
    lastRequest && response && hasPaths ? buildEditorResponseCharts(lastRequest.variables, shocks, response) : [],
  );
  const layerStyles = $derived(
    computeLayerStyles(charts.slice(0, 1).flatMap(listDataLayers), getChartTheme()).slice(-shocks.length),
  );
</script>

<ResponseSelector {outline} {experiment} />
<!-- svelte-ignore a11y_no_noninteractive_tabindex (The keyboard must be able to scroll it.) -->
<div class="scroll" role="region" aria-label="Impulse responses" tabindex="0">
  {#if solveFailure}
    <Callout tone="warning"><strong>No responses at these values.</strong> {solveFailure.message}</Callout>
  {/if}
  {#if lastRequest && charts.length > 0}
    <p class="legend hint">
      {#each layerStyles as layerStyle, index (index)}<span><LegendKey {layerStyle} />{shocks[index]}</span>{/each}
      {#if response?.changed && response.baseline.paths}<span><i></i>As in the text</span>{/if}
    </p>
    <div class="charts">
      {#each charts as chart (chart.title)}
        <figure>
          <figcaption class="truncate">
            <strong>{chart.title}</strong> <span class="hint">{longNames.get(chart.title)}</span>
          </figcaption>
          <ChartCanvas {chart} legend={false} height={charts.length > 2 ? 124 : 250} />
        </figure>
      {/each}
    </div>
    <p class="hint">{response?.changed?.caption ?? response?.baseline.caption}</p>
  {:else if response && !solveFailure}
    <p class="muted none">
      {#if response.baseline.failure}
        No responses: the text has not been solved.
      {:else if outline.impulses.length === 0}
        No shock has a variance. Give one in a <code>shocks</code> block.
      {:else}
        Choose a shock and a variable.
      {/if}
    </p>
  {/if}
</div>
<ParameterList {outline} {experiment} moved={response?.values ?? {}} {onwrite} />

<style>
  .scroll {
    padding: 2px 16px 6px;
    outline-offset: -2px;
  }

  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    margin: 3px 0;
  }

  i {
    display: inline-block;
    width: 16px;
    margin-right: 5px;
    border-top: 2px dashed;
    vertical-align: middle;
  }

  .charts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(max(200px, 34%), 1fr));
    gap: 2px 14px;
  }

  figure {
    min-width: 0;
  }

  .none {
    padding: 48px 0;
    text-align: center;
  }
</style>
