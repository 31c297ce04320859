<!-- @component The selected series' fan, whose path can be dragged, and a small fan for each series. -->
<script lang="ts">
  import type { ScenarioLayout, ScenarioView } from '../../../src-main/contract/scenario-operations.ts';
  import { resolveColour } from '../../../src-main/presentation/palette.ts';
  import { getChartTheme } from '../../components/chart-theme.ts';
  import type { Entries } from '../../form/values.ts';
  import { buildRowAxis, getConditionView, isSameView, readRow, writeRow, type SeriesView } from './condition-rows.ts';
  import LiveFan, { type Handle } from './LiveFan.svelte';

  interface Props {
    layout: ScenarioLayout;
    conditions: readonly Entries[];
    views: readonly ScenarioView[];
    selected: SeriesView;
    /** The views of the small fans. */
    overview: readonly SeriesView[];
    isBusy: boolean;
    onchange: (conditions: readonly Entries[]) => void;
    onselect: (view: SeriesView) => void;
  }
  const { layout, conditions, views, selected, overview, isBusy, onchange, onselect }: Props = $props();

  const findView = (view: SeriesView): ScenarioView | undefined => views.find((each) => isSameView(each, view));
  const view = $derived(findView(selected));
  const axis = $derived(buildRowAxis(layout, selected.measure));
  const rowIndex = $derived(conditions.findIndex((each) => isSameView(getConditionView(layout, each), selected)));
  const condition = $derived(conditions[rowIndex] ?? { series: selected.series, measure: selected.measure });
  const entries = $derived(readRow(axis, condition));
  const handles = $derived(
    axis.columns.flatMap(({ period, label }, column): Handle[] => {
      const [{ value }, mean] = [entries[column], view?.means[view.periods.indexOf(period)]];
      if (mean === undefined) return [];
      const isSet = typeof value === 'number';
      return [{ x: period, value: isSet ? value : mean, label: `Path of ${selected.series} in ${label}`, isSet }];
    }),
  );

  function moveHandle({ x }: Handle, value: number | undefined): void {
    const column = axis.columns.findIndex(({ period }) => period === x);
    const changed = writeRow(
      axis,
      condition,
      new Map([[column, value === undefined ? {} : { value, sd: entries[column].sd }]]),
    );
    onchange(rowIndex < 0 ? [...conditions, changed] : conditions.with(rowIndex, changed));
  }
</script>

<section class="fans" aria-label="Fans" aria-busy={isBusy}>
  <div class="selected">
    {#if view}
      <h3 class="truncate">{view.chart.title}</h3>
      <p class="hint legend">
        <span class="grow">{view.chart.subtitle ?? ''}</span>
        {#each view.chart.layers.filter((layer) => layer.kind === 'line') as { name, colour, dashed }, i (i)}
          <span><i class:dashed style:border-color={resolveColour(getChartTheme(), colour)}></i>{name}</span>
        {/each}
      </p>
      <LiveFan chart={view.chart} height={220} {handles} decimals={view.decimals} onmove={moveHandle} />
      <p class="hint">
        Drag a point, or use the arrow keys; Delete frees it. The bands hold 30%, 60% and 90% of the paths.
      </p>
    {/if}
  </div>
  {#each overview as each (each.series)}
    {@const chart = findView(each)?.chart}
    <div class="small" class:current={each.series === selected.series}>
      <button type="button" class="cover truncate" title={chart?.title} onclick={() => onselect(each)}>
        <strong>{each.series}</strong> <span class="hint">{chart?.subtitle ?? ''}</span>
      </button>
      {#if chart}<div class="plot"><LiveFan {chart} height={132} /></div>{/if}
    </div>
  {/each}
</section>

<style>
  .fans {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(205px, 1fr));
    gap: 8px;
  }

  .selected {
    grid-column: 1 / -1;
    min-height: 280px;
  }

  .legend {
    display: flex;
    gap: 14px;
  }

  i {
    display: inline-block;
    width: 18px;
    margin-right: 5px;
    border-top: 2px solid;
    vertical-align: middle;
  }

  i.dashed {
    border-top-style: dashed;
  }

  .small {
    position: relative;
    min-width: 0;
    min-height: 164px;
    padding-top: 5px;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  .small.current {
    border-color: var(--accent);
  }

  .small button {
    display: block;
    max-width: 100%;
    padding: 0 10px;
    text-align: left;
  }

  .plot {
    pointer-events: none;
  }
</style>
