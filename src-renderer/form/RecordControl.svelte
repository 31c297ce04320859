<!-- @component A value for each of some names. -->
<script lang="ts">
  import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
  import Combobox from '../components/Combobox.svelte';
  import Control from './Control.svelte';
  import { listPickerChoices, type ControlProps } from './control.ts';
  import RemoveButton from './RemoveButton.svelte';
  import { createBlankValue } from './schema.ts';
  import { asEntries, withEntry } from './values.ts';

  const { schema, value, onchange, path, scope, label, required }: ControlProps = $props();

  const entries = $derived(asEntries(value ?? schema.default));
  const entrySchema = $derived(schema.additionalProperties as OptionSchema);
  const choices = $derived.by(() => {
    const { enum: names, labels, picker } = schema.propertyNames ?? {};
    return names?.map((name) => ({ value: String(name), detail: labels?.[name] })) ?? listPickerChoices(picker, scope);
  });

  function setEntry(key: string, entry: unknown): void {
    const changed = withEntry(entries, key, entry);
    onchange(Object.keys(changed).length > 0 || required || schema.default !== undefined ? changed : undefined);
  }
</script>

{#each Object.entries(entries) as [key, entry] (key)}
  <div class="entry">
    <span class="truncate" title={key}>{key}</span>
    <Control
      schema={entrySchema}
      label="{label}: {key}"
      path="{path}.{key}"
      value={entry}
      onchange={(changed) => setEntry(key, changed ?? createBlankValue(entrySchema))}
      required
      {scope}
    />
    <RemoveButton what="{key} from {label}" onclick={() => setEntry(key, undefined)} />
  </div>
{/each}
<Combobox
  aria-label="Add to {label}"
  placeholder={choices.length > 0 ? 'Add…' : 'Type a name and press Enter'}
  choices={choices.filter((choice) => !Object.hasOwn(entries, choice.value))}
  onchoose={(key) => key && !Object.hasOwn(entries, key) && setEntry(key, createBlankValue(entrySchema))}
/>

<style>
  .entry {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 2.4fr) auto;
    gap: 6px;
    align-items: start;
  }

  span {
    line-height: var(--control-height);
  }
</style>
