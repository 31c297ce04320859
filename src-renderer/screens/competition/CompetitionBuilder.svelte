<!-- @component The competition's declaration, laid out by hand. Options that it does not know go under “More options”. -->
<script lang="ts">
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import Field from '../../form/Field.svelte';
  import ListControl from '../../form/ListControl.svelte';
  import { getOptionTitle } from '../../form/schema.ts';
  import { createDraftScope } from '../../form/scope.svelte.ts';
  import { asEntries, asList, withEntry } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { createLatestQuery } from '../../state/latest-query.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import BuilderCard from '../analysis/BuilderCard.svelte';
  import BuilderForm from '../analysis/BuilderForm.svelte';
  import DataField from '../analysis/DataField.svelte';
  import ModelField from '../analysis/ModelField.svelte';
  import OptionFields from '../analysis/OptionFields.svelte';
  import BenchmarkField from './BenchmarkField.svelte';
  import { listModelIds } from './model-ids.ts';
  import TargetsField from './TargetsField.svelte';
  import Timeline from './Timeline.svelte';

  const { draft }: { draft: Draft } = $props();

  const periodOptions = ['firstOrigin', 'lastOrigin', 'from', 'to'];
  const dayOptions = ['monthsOfQuarter', 'daysOfQuarter'];
  const laidOut = ['targets', 'measures', 'models', 'benchmark', 'window', 'horizons', ...periodOptions, ...dayOptions];

  const scope = createDraftScope(() => draft);
  const schemas = $derived(draft.analysis.options.properties ?? {});
  const names = $derived(asList(draft.options.targets));
  const modelCount = $derived(asList(draft.options.models).length);
  const isScheduled = $derived(names.length > 0 && draft.data.length > 0);
  const scheduling = createLatestQuery(
    () => (isScheduled ? { data: [...draft.data], options: draft.options } : undefined),
    (request) => call('dataset.schedule', request),
  );
  const { response: schedule, failure } = $derived(
    (isScheduled && scheduling.last) || { response: undefined, failure: undefined },
  );
  // Monthly targets have no days of the quarter, but a value that is set must stay visible.
  const showsDays = $derived(
    (schedule?.frequency ?? 'quarterly') === 'quarterly' || dayOptions.some((key) => draft.options[key] !== undefined),
  );
  const plan = $derived.by(() => {
    if (!schedule || modelCount === 0) return undefined;
    const origins = schedule.byDay
      ? `${formatCount(schedule.origins.length, 'quarter')}, on ${formatCount(schedule.byDay.dayCount, 'day')} of each`
      : formatCount(schedule.origins.length, 'origin');
    return `${formatCount(names.length, 'target')} · ${formatCount(modelCount, 'model')} · ${origins}`;
  });

  function setWithin(option: string, key: string, value: unknown): void {
    draft.set(option, withEntry(asEntries(draft.options[option]), key, value));
  }

  /** Removing the benchmark must not make another model the benchmark unnoticed. */
  function setModels(models: unknown): void {
    const [before, after] = [asList(draft.options.models), asList(models)];
    const { benchmark } = draft.options;
    const index = benchmark === undefined ? 0 : listModelIds(before).indexOf(String(benchmark));
    draft.set('models', models);
    if (after.length >= before.length || index < 0) return;
    const newIndex = after.indexOf(before[index]);
    if (newIndex >= 0) {
      if (benchmark !== undefined) draft.set('benchmark', listModelIds(after)[newIndex]);
      return;
    }
    draft.set('benchmark', undefined);
    if (after.length > 0)
      notices.showConfirmation(`The benchmark was removed. The benchmark is now "${listModelIds(after)[0]}".`);
  }
</script>

{#snippet field(key: string)}
  <Field
    schema={schemas[key]}
    label={getOptionTitle(schemas[key], key)}
    path={key}
    value={draft.options[key]}
    onchange={(value) => draft.set(key, value)}
    {scope}
  />
{/snippet}

<BuilderForm {draft} {plan}>
  {#snippet left()}
    <BuilderCard label="Targets" title="What to forecast">
      <DataField {draft} {scope} />
      <TargetsField {draft} {scope} defaultUnit="As it is transformed" />
    </BuilderCard>

    <BuilderCard label="Windows and origins" title="When">
      <div class="schedule">
        {#if schedule}
          <Timeline {schedule} />
        {:else if failure}
          <p class="muted">{failure.message} {failure.remedy}</p>
        {:else if !isScheduled}
          <p class="muted">Choose a target to see the windows and origins.</p>
        {/if}
      </div>
      <div class="grid thirds">
        {#each Object.entries(schemas.window.properties ?? {}) as [key, schema] (key)}
          <Field
            {schema}
            label="Window {getOptionTitle(schema, key).toLowerCase()}"
            path="window.{key}"
            value={asEntries(draft.options.window)[key]}
            onchange={(value) => setWithin('window', key, value)}
            {scope}
          />
        {/each}
        {@render field('horizons')}
      </div>
      <div class="grid halves">
        {#each [...(showsDays ? dayOptions : []), ...periodOptions] as key (key)}{@render field(key)}{/each}
      </div>
    </BuilderCard>
  {/snippet}

  {#snippet right()}
    <BuilderCard
      label="Models"
      title="Which models"
      hint={schemas.models.description}
      isInvalid={scope.errorPath === 'models'}
    >
      <ListControl
        schema={schemas.models}
        label="Models"
        path="models"
        value={draft.options.models}
        onchange={setModels}
        {scope}
      />
      {#if modelCount > 0}<BenchmarkField {draft} {scope} />{/if}
    </BuilderCard>

    <BuilderCard label="More options">
      <ModelField {draft} {scope} />
      <OptionFields {draft} {scope} except={laidOut} />
    </BuilderCard>
  {/snippet}
</BuilderForm>

<style>
  /* As tall with a message as with the timeline, so that the fields stay still while the user types. */
  .schedule {
    align-content: center;
    min-height: 80px;
  }

  .grid {
    display: grid;
    gap: 10px 14px;
  }

  .thirds {
    grid-template-columns: repeat(3, minmax(0, 1fr));
  }

  .halves {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
</style>
