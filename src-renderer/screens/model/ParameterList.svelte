<script lang="ts">
  import type { ModelOutline } from '../../../src-main/contract/model-operations.ts';
  import { searchItems } from '../../components/choices.ts';
  import SearchBox from '../../components/SearchBox.svelte';
  import type { Experiment } from './experiment.svelte.ts';
  import ParameterSlider from './ParameterSlider.svelte';

  interface Props {
    outline: ModelOutline;
    experiment: Experiment;
    /** Every parameter that has moved, as last computed. */
    moved: Readonly<Record<string, number>>;
    onwrite: (values: Record<string, number>) => void;
  }
  const { outline, experiment, moved, onwrite }: Props = $props();

  const maxVisible = 150;
  let query = $state('');
  const found = $derived(
    searchItems(outline.sliders, query, ({ name, longName }) => ({ value: name, detail: longName })),
  );
  const changes = $derived(experiment.getChanges(outline));
  const isUnchanged = $derived(Object.keys(changes).length === 0);
</script>

<section aria-label="Parameters">
  <div class="row bar">
    <div class="grow"><SearchBox label="Find a parameter" bind:value={query} /></div>
    <button class="button" disabled={isUnchanged} onclick={() => experiment.values.clear()}>Reset all</button>
    <button class="button" disabled={isUnchanged} onclick={() => onwrite(changes)}>Write into the text</button>
  </div>
  <ul class="scroll">
    {#each found.slice(0, maxVisible) as slider (slider.name)}
      {@const { name } = slider}
      <ParameterSlider
        {slider}
        chosen={changes[name]}
        derived={moved[name]}
        onchoose={(value) =>
          value === undefined ? experiment.values.delete(name) : experiment.values.set(name, value)}
        onwrite={() => onwrite({ [name]: changes[name] })}
      />
    {:else}
      <li class="hint">{query ? 'No parameter matches.' : 'The text gives no parameter a value.'}</li>
    {/each}
    {#if found.length > maxVisible}<li class="hint">Search to see the other {found.length - maxVisible}.</li>{/if}
  </ul>
</section>

<style>
  section {
    display: flex;
    flex: 0 0 34%;
    flex-direction: column;
    min-height: 0;
    border-top: 1px solid var(--line);
    background: var(--panel);
  }

  .bar,
  .hint {
    padding: 8px 16px 6px;
  }
</style>
