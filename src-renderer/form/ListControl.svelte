<!-- @component A list of anything. Objects, such as a competition's models, are cards with their own options. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
  import Control from './Control.svelte';
  import { listPickerChoices, type ControlProps } from './control.ts';
  import ItemCard from './ItemCard.svelte';
  import RemoveButton from './RemoveButton.svelte';
  import {
    findAlternativeIndex,
    listAlternatives,
    createBlankValue,
    listSchemaBranches,
    listSchemaFields,
  } from './schema.ts';
  import { asEntries, asList, withEntry } from './values.ts';

  const { schema, value, onchange, path, scope, label }: ControlProps = $props();

  const itemSchema = $derived(schema.items ?? {});
  const items = $derived(asList(value ?? schema.default));
  const areCards = $derived(listSchemaBranches(itemSchema).every((branch) => branch.properties));
  const kinds = $derived(areCards ? listAlternatives(itemSchema) : []);
  const additions = $derived(kinds.length > 1 ? kinds : [{ title: 'Add', blank: createBlankValue(itemSchema) }]);
  const hasKinds = $derived(additions.length > 1);

  /** Incremented on each removal and used in keys, so that a card does not inherit its neighbour's local state. */
  let generation = $state(0);
  let addedIndex = $state(-1);
  /** The buttons that add an item share one tab stop, which is on this one. */
  let focusIndex = $state(0);

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const [previous, next] = [focusIndex - 1, focusIndex + 1];
    const targetIndex = { ArrowLeft: previous, ArrowUp: previous, ArrowRight: next, ArrowDown: next, Home: 0, End: -1 }[
      event.key
    ];
    if (targetIndex === undefined) return;
    event.preventDefault();
    const buttons = [...(event.currentTarget.parentElement?.querySelectorAll('button') ?? [])];
    buttons.at(targetIndex % buttons.length)?.focus();
  }

  /** An item that needs a model file takes the project's only one, unless the form names one already. */
  function applyDefaultModel(item: unknown, kind: OptionSchema = {}): unknown {
    const [key] = listSchemaFields(kind).find(([, field]) => field.picker === 'model') ?? [];
    const models = listPickerChoices('model', scope);
    const isObvious = key !== undefined && models.length === 1 && !scope.model;
    return isObvious ? withEntry(asEntries(item), key, models[0].value) : item;
  }

  function addItem(item: unknown, kind?: OptionSchema): void {
    addedIndex = items.length;
    onchange([...items, applyDefaultModel(item, kind)]);
  }

  function removeItem(index: number): void {
    addedIndex = -1;
    generation++;
    onchange(items.length > 1 || schema.default !== undefined ? items.toSpliced(index, 1) : undefined);
  }
</script>

<div class="list">
  {#each items as item, index (`${generation} ${index}`)}
    {@const kind = kinds[findAlternativeIndex(kinds, item)]}
    {#if kind?.schema}
      <ItemCard
        title={kinds.length > 1 ? kind.title : `${itemSchema.title ?? 'Item'} ${index + 1}`}
        schema={kind.schema}
        path="{path}.{index}"
        value={asEntries(item)}
        isNew={index === addedIndex}
        onchange={(changed) => onchange(items.with(index, changed))}
        onremove={() => removeItem(index)}
        {scope}
      />
    {:else}
      <div class="row">
        <div class="grow">
          <Control
            schema={itemSchema}
            label="{label} {index + 1}"
            path="{path}.{index}"
            value={item}
            onchange={(changed) => onchange(items.with(index, changed ?? createBlankValue(itemSchema)))}
            required
            {scope}
          />
        </div>
        <RemoveButton what="{label} {index + 1}" onclick={() => removeItem(index)} />
      </div>
    {/if}
  {/each}
  <div class="additions" role={hasKinds ? 'toolbar' : undefined} aria-label={hasKinds ? `Add to ${label}` : undefined}>
    {#each additions as addition, index (addition.title)}
      <button
        type="button"
        class="button"
        tabindex={index === focusIndex ? 0 : -1}
        aria-label={hasKinds ? `Add ${addition.title}` : `Add to ${label}`}
        title={addition.schema?.description}
        disabled={items.length >= (schema.maxItems ?? Infinity)}
        onfocus={() => (focusIndex = index)}
        {onkeydown}
        onclick={() => addItem(addition.blank, addition.schema)}
      >
        <Plus size={13} />
        <span class="truncate">{addition.title}</span>
      </button>
    {/each}
  </div>
</div>

<style>
  .list {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    margin-top: 3px;
  }

  .additions {
    display: flex;
    flex-wrap: wrap;
    gap: 5px;
    margin-top: 2px;
  }

  .button {
    gap: 3px;
    max-width: 100%;
    height: 26px;
    padding: 0 9px 0 6px;
    border-style: dashed;
    color: var(--accent);
    font-size: var(--small);
  }
</style>
