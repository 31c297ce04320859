<!-- @component The data-rich estimation's declaration, laid out by hand as a map from series to the model's variables. -->
<script lang="ts">
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import Combobox from '../../components/Combobox.svelte';
  import { listPickerChoices, hasOptionError } from '../../form/control.ts';
  import { createDraftScope } from '../../form/scope.svelte.ts';
  import { asEntries, asList, withEntry } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import BuilderCard from '../analysis/BuilderCard.svelte';
  import BuilderForm from '../analysis/BuilderForm.svelte';
  import DataField from '../analysis/DataField.svelte';
  import ModelField from '../analysis/ModelField.svelte';
  import OptionFields from '../analysis/OptionFields.svelte';
  import ConceptCard from './ConceptCard.svelte';
  import IndicatorRow from './IndicatorRow.svelte';
  import { listMappedConcepts } from './mapping.ts';
  import { createIndicatorSeries } from './series.svelte.ts';

  const { draft }: { draft: Draft } = $props();

  const scope = createDraftScope(() => draft);
  const model = createRemoteValue(async () => (draft.model ? call('editor.names', { name: draft.model }) : undefined));
  const columns = $derived(listPickerChoices('numeric-column', scope));
  const concepts = $derived(
    model.value
      ? listMappedConcepts(
          model.value,
          draft.options,
          columns.map(({ value }) => value),
        )
      : [],
  );
  const core = $derived(concepts.flatMap(({ indicators }) => indicators));
  const nonCore = $derived(asList<string>(draft.options.nonCore));
  const series = createIndicatorSeries(
    () => draft,
    scope,
    () => [...core, ...nonCore],
  );
  const unused = $derived(columns.filter(({ value }) => !core.includes(value) && !nonCore.includes(value)));
  const unmeasured = $derived(
    (model.value?.variables ?? [])
      .filter(({ name }) => !concepts.some((concept) => concept.name === name))
      .map(({ name, longName }) => ({ value: name, detail: longName })),
  );
  const sample = $derived({ from: draft.options.from, to: draft.options.to });
  const plan = $derived(
    core.length > 0
      ? `${formatCount(concepts.length, 'variable')} · ${core.length} core and ${formatCount(nonCore.length, 'non-core indicator')}`
      : undefined,
  );

  function setCore(concept: string, listed: readonly string[] | undefined): void {
    draft.set('core', withEntry(asEntries(draft.options.core), concept, listed));
  }

  function setNonCore(names: readonly string[]): void {
    draft.set('nonCore', [...new Set(names)].filter(Boolean));
  }
</script>

<BuilderForm {draft} {plan}>
  {#snippet left()}
    <BuilderCard label="Model and data">
      <div class="inputs">
        <div><ModelField {draft} {scope} /></div>
        <div><DataField {draft} {scope} /></div>
      </div>
    </BuilderCard>

    <BuilderCard
      label="Core indicators"
      hint="Each measures one variable of the model. The anchor fixes that variable's units; the others may be in any, and are standardised in the charts. A weak correlation often means a wrong transformation."
      isInvalid={hasOptionError(scope, 'core')}
    >
      {#if model.value}
        <div class="concepts">
          {#each concepts as concept (concept.name)}
            <ConceptCard
              {concept}
              {series}
              {sample}
              choices={unused}
              onchange={(listed) => setCore(concept.name, listed)}
            />
          {/each}
        </div>
        <Combobox
          aria-label="Measure another variable"
          placeholder="Measure another variable of the model…"
          choices={unmeasured}
          onchoose={(name) => unmeasured.some(({ value }) => value === name) && setCore(name, [])}
        />
      {:else}
        <p class="muted">
          {model.failure?.message ?? 'Choose a model file, and its observed variables appear here.'}
        </p>
      {/if}
    </BuilderCard>
  {/snippet}

  {#snippet right()}
    <BuilderCard
      label="Non-core indicators"
      hint={draft.analysis.options.properties?.nonCore.description}
      isInvalid={hasOptionError(scope, 'nonCore')}
    >
      {#if nonCore.length > 0}
        <ul>
          {#each nonCore as name, index (index)}
            <IndicatorRow {name} {series} onremove={() => setNonCore(nonCore.toSpliced(index, 1))} />
          {/each}
        </ul>
      {/if}
      <Combobox
        aria-label="Add a non-core indicator"
        placeholder={draft.data.length > 0 ? 'Add an indicator…' : 'Choose the data first'}
        choices={unused}
        onchoose={(name) => setNonCore([...nonCore, name])}
        onchooseall={(names) => setNonCore([...nonCore, ...names])}
      />
    </BuilderCard>

    <BuilderCard label="Sample and chains">
      <OptionFields {draft} {scope} except={['core', 'nonCore']} />
    </BuilderCard>
  {/snippet}
</BuilderForm>

<style>
  .inputs {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1.6fr);
    gap: 10px;
  }

  .concepts {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 440px), 1fr));
    gap: 8px;
  }
</style>
