<!-- @component One scenario of a fitted model: its conditions, shocks and judgements, and the fans that follow them. -->
<script lang="ts">
  import type { ScenarioLayout } from '../../../src-main/contract/scenario-operations.ts';
  import Callout from '../../components/Callout.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import type { FormScope } from '../../form/control.ts';
  import Field from '../../form/Field.svelte';
  import { asList, withEntry, type Entries } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { getConditionView, isSameView, type SeriesView } from './condition-rows.ts';
  import ConditionGrid from './ConditionGrid.svelte';
  import { createLiveProjection, type LiveFit } from './live-scenario.svelte.ts';
  import { prepareForPreview } from './scenario-list.ts';
  import ScenarioFans from './ScenarioFans.svelte';

  interface Props {
    draft: Draft;
    scope: FormScope;
    fit: LiveFit;
    layout: ScenarioLayout;
    scenario: Entries;
    /** Precedes the paths of its options. */
    optionPrefix: string;
    onchange: (scenario: Entries) => void;
  }
  const { draft, scope, fit, layout, scenario, optionPrefix, onchange }: Props = $props();

  const maxSmallFanCount = 24;
  let chosen = $state.raw<SeriesView>();

  const isModelled = (series: string): boolean => layout.series.some(({ name }) => name === series);
  const conditions = $derived(asList<Entries>(scenario.conditions));
  const rowViews = $derived(
    conditions.map((each) => getConditionView(layout, each)).filter(({ series }) => isModelled(series)),
  );
  const overview = $derived(
    layout.series
      .slice(0, maxSmallFanCount)
      .map(({ name, headlineMeasure }) => ({ series: name, measure: headlineMeasure })),
  );
  const selected = $derived(chosen && isModelled(chosen.series) ? chosen : (rowViews[0] ?? overview[0]));
  const hasUnreadableCell = $derived(
    conditions.some(({ values }) => asList(values).some((value) => typeof value === 'string')),
  );
  const live = createLiveProjection(
    // svelte-ignore state_referenced_locally
    fit,
    () => {
      const all = [...overview, ...rowViews, selected];
      const views = all.filter((view, i) => all.findIndex((other) => isSameView(other, view)) === i);
      return hasUnreadableCell
        ? undefined
        : { scenario: prepareForPreview(scenario), targetLines: draft.options.targetLines, views };
    },
  );
  const views = $derived(live.projection?.views ?? []);

  /** Its pickers offer the model's series and shocks. */
  const modelScope: FormScope = $derived({
    data: scope.data.map((data) => ({ ...data, columns: data.columns.filter(({ name }) => isModelled(name)) })),
    model: { variables: [], shocks: layout.shocks.map((value) => ({ value })) },
    errorPath: scope.errorPath,
  });

  const setField = (field: string, value: unknown): void => onchange(withEntry(scenario, field, value));
  const setConditions = (changed: readonly Entries[]): void => setField('conditions', changed);
  const selectView = (view: SeriesView): void => void (chosen = view);
</script>

<ConditionGrid {layout} {conditions} {views} onchange={setConditions} onselect={selectView} />
<ScenarioFans
  {layout}
  {conditions}
  {views}
  {selected}
  {overview}
  isBusy={live.isBusy}
  onchange={setConditions}
  onselect={selectView}
/>
<Field
  schema={{ items: { picker: 'model-shock' }, description: draft.analysis.options.properties?.shocks.description }}
  label="Shocks"
  path="{optionPrefix}shocks"
  value={scenario.shocks}
  onchange={(shocks) => setField('shocks', asList(shocks).length > 0 ? shocks : undefined)}
  scope={modelScope}
/>
{#if layout.canAnnounce || scenario.announced}
  <Field
    schema={draft.analysis.options.properties?.announced ?? {}}
    label="Announced"
    path="{optionPrefix}announced"
    value={scenario.announced}
    onchange={(announced) => setField('announced', announced || undefined)}
    scope={modelScope}
  />
{/if}
<Field
  schema={draft.analysis.options.properties?.judgements ?? {}}
  label="Judgements"
  path="{optionPrefix}judgements"
  value={scenario.judgements}
  onchange={(judgements) => setField('judgements', judgements)}
  scope={modelScope}
/>
<div class="stack status">
  {#if live.failure}
    <FailureNote failure={live.failure} />
  {:else if live.projection}
    {#each live.projection.warnings as { message }, i (i)}<Callout tone="warning">{message}</Callout>{/each}
    <p class="hint">{live.projection.diagnostics || 'Without conditions, the scenario starts from the baseline.'}</p>
  {/if}
</div>

<style>
  /* It stays in view below the editor, so that a message does not move a point that is being dragged. */
  .status {
    position: sticky;
    bottom: 0;
    gap: 6px;
    margin-top: auto;
    padding: 8px 0;
    border-top: 1px solid var(--line);
    background: var(--paper);
  }
</style>
