<!-- @component A menu of fixed values and kinds of value, with the control of the kind chosen. -->
<script lang="ts">
  import Control from './Control.svelte';
  import { getInputAttributes, type ControlProps } from './control.ts';
  import { findAlternativeIndex, listAlternatives, getControlKind } from './schema.ts';

  const props: ControlProps = $props();

  const { schema, value, required, label, onchange } = $derived(props);
  const alternatives = $derived(listAlternatives(schema));
  const shown = $derived(value ?? schema.default);

  /** The user's choice, which tells apart kinds whose values look alike, as they do when half typed. */
  let picked = $state(-1);
  const index = $derived.by(() => {
    const found = findAlternativeIndex(alternatives, shown);
    return typeof shown === 'string' && alternatives[found]?.schema && alternatives[picked]?.schema ? picked : found;
  });
  const branch = $derived(alternatives[index]?.schema);

  function chooseAlternative(chosen: number): void {
    picked = chosen;
    const isDefault = chosen === findAlternativeIndex(alternatives, schema.default);
    onchange(isDefault ? schema.default : alternatives[chosen]?.blank);
  }
</script>

<div class:beside={branch && ['number', 'period'].includes(getControlKind(branch))}>
  <select {...getInputAttributes(props)} bind:value={() => index, chooseAlternative}>
    {#if index < 0 || (!required && schema.default === undefined)}
      <option value={-1}>{required ? 'Choose…' : 'Default'}</option>
    {/if}
    {#each alternatives as { title }, each (each)}<option value={each}>{title}</option>{/each}
  </select>
  {#if branch}
    {#key branch}
      <Control
        {...props}
        id={undefined}
        label="{label}: {alternatives[index].title.toLowerCase()}"
        schema={branch}
        value={shown}
        required
        onchange={(inner) => onchange(inner ?? alternatives[index].blank)}
      />
    {/key}
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
  }

  .beside {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
</style>
