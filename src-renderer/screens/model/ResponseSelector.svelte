<!-- @component Which responses to draw. -->
<script lang="ts">
  import { maxEditorPeriods } from '../../../src-main/contract/editor-limits.ts';
  import type { ModelOutline, ModelSymbol } from '../../../src-main/contract/model-operations.ts';
  import MultiPickerControl from '../../form/MultiPickerControl.svelte';
  import { asList } from '../../form/values.ts';
  import type { Experiment } from './experiment.svelte.ts';

  const { outline, experiment }: { outline: ModelOutline; experiment: Experiment } = $props();
  const id = $props.id();

  const maxItems = { shocks: 6, variables: 12 };
  const selection = $derived(experiment.getSelection(outline));
</script>

{#snippet picks(label: string, kind: 'shocks' | 'variables', symbols: readonly Omit<ModelSymbol, 'tex'>[])}
  <label for="{id}-{kind}" class="hint">{label}</label>
  <div class={kind}>
    <MultiPickerControl
      id="{id}-{kind}"
      {label}
      path={kind}
      schema={{ type: 'array', items: { picker: 'model-variable' }, maxItems: maxItems[kind] }}
      scope={{
        data: [],
        model: { variables: symbols.map(({ name, longName }) => ({ value: name, detail: longName })), shocks: [] },
      }}
      value={selection[kind]}
      onchange={(names) => (experiment[kind] = asList<string>(names))}
    />
  </div>
{/snippet}

<div class="choices">
  {@render picks('Shocks', 'shocks', outline.impulses)}
  <label class="row">
    <span class="hint">Periods</span>
    <input
      type="number"
      min="1"
      max={maxEditorPeriods}
      value={selection.periods}
      onchange={({ currentTarget }) => {
        experiment.periods = currentTarget.valueAsNumber || undefined;
        currentTarget.valueAsNumber = selection.periods;
      }}
    />
  </label>
  {@render picks('Variables', 'variables', outline.variables)}
</div>

<style>
  .choices {
    --control-height: 28px;
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 6px 10px;
    align-items: center;
    padding: 10px 16px 6px;
  }

  .choices :global(.picks > .box) {
    flex-basis: 120px;
  }

  .variables {
    grid-column: span 2;
  }

  input {
    width: 62px;
  }
</style>
