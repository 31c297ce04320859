<!-- @component The form of `scenario`: the model on the left, and on the right its scenarios with fans that follow each edit. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Plus from '@lucide/svelte/icons/plus';
  import FailureNote from '../../components/FailureNote.svelte';
  import Spinner from '../../components/Spinner.svelte';
  import RemoveButton from '../../form/RemoveButton.svelte';
  import { createDraftScope } from '../../form/scope.svelte.ts';
  import { withEntry, type Entries } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import AboutAnalysis from '../analysis/AboutAnalysis.svelte';
  import DataField from '../analysis/DataField.svelte';
  import DraftForm from '../analysis/DraftForm.svelte';
  import DraftHeader from '../analysis/DraftHeader.svelte';
  import ModelField from '../analysis/ModelField.svelte';
  import OptionFields from '../analysis/OptionFields.svelte';
  import TargetsField from '../competition/TargetsField.svelte';
  import { suggestTargetTransforms } from '../round/target-transforms.ts';
  import { createLiveFit } from './live-scenario.svelte.ts';
  import { defaultScenarioName, editedOptionNames, listScenarios, withScenarios } from './scenario-list.ts';
  import ScenarioEditor from './ScenarioEditor.svelte';

  const { draft }: { draft: Draft } = $props();

  const scope = createDraftScope(() => draft);
  const fit = createLiveFit(() => draft);
  let chosenIndex = $state(0);

  const scenarios = $derived(listScenarios(draft.options));
  const index = $derived(Math.min(chosenIndex, scenarios.length - 1));
  const getName = ({ name }: Entries): string => String(name ?? defaultScenarioName);
  const setScenarios = (changed: readonly Entries[]): void =>
    void (draft.options = withScenarios(draft.options, changed));

  // A run that was refused shows the scenario that has the error.
  $effect(() => {
    const [, further, main] =
      /^(?:scenarios\.(\d+)|(conditions|judgements|shocks|announced))/.exec(scope.errorPath ?? '') ?? [];
    if (further ?? main) chosenIndex = main ? 0 : Number(further) + 1;
  });

  function addScenario(source: Entries): void {
    let number = scenarios.length + 1;
    while (scenarios.map(getName).includes(`${defaultScenarioName} ${number}`)) number++;
    chosenIndex = scenarios.length;
    setScenarios([...scenarios, { ...source, name: `${defaultScenarioName} ${number}` }]);
  }

  function removeScenario(): void {
    const [removed, removedIndex] = [scenarios[index], index];
    setScenarios(scenarios.toSpliced(index, 1));
    const undo = async (): Promise<void> => {
      const current = listScenarios(draft.options).map((each) => ({ ...each, name: getName(each) }) as Entries);
      draft.options = withScenarios(draft.options, current.toSpliced(removedIndex, 0, removed));
    };
    void notices.runUndoable(() => Promise.resolve({ done: `Removed the scenario "${getName(removed)}".`, undo }));
  }
</script>

<DraftHeader {draft} />
<div class="panes">
  <DraftForm {draft} onstarted={(id) => navigation.show({ screen: 'run', id })}>
    <div class="stack padded">
      <DataField {draft} {scope} />
      <TargetsField
        {draft}
        {scope}
        defaultUnit="Growth if it trends, else level"
        onadded={(target) => suggestTargetTransforms(draft, [target])}
      />
      <ModelField {draft} {scope} />
      <OptionFields {draft} {scope} except={['targets', ...editedOptionNames]} />
    </div>
  </DraftForm>
  <section aria-label="Scenarios">
    {#if fit.layout || fit.failure || fit.isBusy}
      <div class="row bar">
        <div class="row grow names" role="group" aria-label="Scenario shown">
          {#each scenarios as scenario, i (i)}
            <button type="button" class="button" aria-pressed={i === index} onclick={() => (chosenIndex = i)}>
              {getName(scenario)}
            </button>
          {/each}
          <button
            type="button"
            class="icon-button"
            aria-label="Add a scenario"
            title="Add a scenario"
            onclick={() => addScenario({})}
          >
            <Plus size={15} />
          </button>
          {#if fit.isBusy}<span class="row hint"><Spinner /> Fitting the model…</span>{/if}
        </div>
        <input
          aria-label="Name of the scenario"
          placeholder={defaultScenarioName}
          maxlength="60"
          value={scenarios[index].name ?? ''}
          oninput={({ currentTarget }) =>
            setScenarios(scenarios.with(index, withEntry(scenarios[index], 'name', currentTarget.value || undefined)))}
        />
        <button
          type="button"
          class="icon-button"
          aria-label="Duplicate the scenario"
          title="Duplicate the scenario"
          onclick={() => addScenario(scenarios[index])}
        >
          <Copy size={15} />
        </button>
        {#if scenarios.length > 1}<RemoveButton what="the scenario" onclick={removeScenario} />{/if}
      </div>
      <div class="scroll editor">
        {#if fit.failure}<FailureNote failure={fit.failure} />{/if}
        {#if fit.layout && typeof draft.options.nowcast === 'string'}
          <p class="hint">Every scenario starts from the nowcast in {draft.options.nowcast}, with its uncertainty.</p>
        {/if}
        {#if fit.layout}
          <ScenarioEditor
            {draft}
            {scope}
            {fit}
            layout={fit.layout}
            scenario={scenarios[index]}
            optionPrefix={index === 0 ? '' : `scenarios.${index - 1}.`}
            onchange={(changed) => setScenarios(scenarios.with(index, changed))}
          />
        {/if}
      </div>
    {:else}
      <AboutAnalysis {draft} />
    {/if}
  </section>
</div>

<style>
  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(320px, 22%, 400px) minmax(0, 1fr);
    min-height: 0;
  }

  section {
    display: flex;
    flex-direction: column;
    border-left: 1px solid var(--line);
  }

  .bar {
    padding: 8px 18px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }

  .names {
    flex-wrap: wrap;
  }

  .bar input {
    width: 170px;
  }

  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
    color: var(--accent);
  }

  .editor {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 10px 18px 0;
    scroll-padding-bottom: 60px;
  }

  .editor > :global(*) {
    flex: none;
  }
</style>
