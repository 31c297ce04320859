<!-- @component A list of columns, datasets or variables, in the order chosen. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { shortenSimilarNames } from '../../src-main/presentation/short-names.ts';
  import Combobox from '../components/Combobox.svelte';
  import { listPickerChoices, getInputAttributes, type ControlProps } from './control.ts';
  import { asList } from './values.ts';

  const props: ControlProps = $props();

  const { schema, value, scope, onchange } = $derived(props);
  const picked = $derived(asList<string>(value ?? schema.default));
  const choices = $derived(listPickerChoices(schema.items?.picker, scope));
  const details = $derived(new Map(choices.map((choice) => [choice.value, choice.detail])));
  const shortNames = $derived(shortenSimilarNames([...details.keys()]));
  const acceptsFormula = $derived(schema.items?.picker === 'formula');
  /** A forecast may also be a regression that the form itself describes. */
  const hasAllChoices = $derived(!['model-variable', 'forecast', 'formula'].includes(schema.items?.picker ?? ''));

  function setNames(names: readonly string[]): void {
    const distinct = [...new Set(names)].filter(Boolean);
    onchange(distinct.length > 0 || asList(schema.default).length > 0 ? distinct : undefined);
  }
</script>

<div class="picks">
  {#if picked.length > 0}
    <ul>
      {#each picked as name, index (index)}
        {@const isUnknown = hasAllChoices && details.size > 0 && !details.has(name)}
        <li class="row" class:unknown={isUnknown} title={isUnknown ? 'Not found' : (details.get(name) ?? name)}>
          <span class="truncate">{shortNames.get(name) ?? name}</span>
          <button type="button" aria-label="Remove {name}" onclick={() => setNames(picked.toSpliced(index, 1))}>
            <X size={12} />
          </button>
        </li>
      {/each}
      {#if picked.length > 5}<li class="clear">
          <button type="button" class="link" onclick={() => setNames([])}>Clear</button>
        </li>{/if}
    </ul>
  {/if}
  <Combobox
    {...getInputAttributes(props)}
    placeholder={picked.length > 0
      ? 'Add another…'
      : acceptsFormula
        ? 'Choose, or type a formula…'
        : 'Choose or search…'}
    {acceptsFormula}
    disabled={picked.length >= (schema.maxItems ?? Infinity)}
    choices={choices.filter((choice) => !picked.includes(choice.value))}
    onchoose={(name) => setNames([...picked, name])}
    onchooseall={schema.maxItems === undefined && schema.items?.picker !== 'dataset'
      ? (names) => setNames([...picked, ...names])
      : undefined}
  />
</div>

<style>
  .picks {
    display: flex;
    flex-wrap: wrap;
    gap: 5px;
    align-items: center;
  }

  .picks > :global(:last-child) {
    flex: 1 0 220px;
  }

  ul {
    min-width: 0;
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    max-height: 136px;
    overflow: auto;
  }

  li {
    gap: 0;
    padding-left: 8px;
    border-radius: 4px;
    background: var(--accent-wash);
    color: var(--accent-strong);
    font-weight: 500;
  }

  .unknown {
    background: var(--danger-wash);
    color: var(--danger);
  }

  .clear {
    background: none;
  }

  .row button {
    display: grid;
    place-items: center;
    width: 24px;
    height: 28px;
    outline-offset: -2px;
  }
</style>
