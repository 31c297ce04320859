<!-- @component One object of a list: a one-line summary that expands to show its options. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
  import { hasOptionError, type FormScope } from './control.ts';
  import { describeSettings } from './describe.ts';
  import Fields from './Fields.svelte';
  import RemoveButton from './RemoveButton.svelte';
  import type { Entries } from './values.ts';

  interface Props {
    title: string;
    schema: OptionSchema;
    value: Entries;
    path: string;
    scope: FormScope;
    isNew: boolean;
    onchange: (value: Entries) => void;
    onremove: () => void;
  }
  const { title, schema, value, path, scope, isNew, onchange, onremove }: Props = $props();

  const name = $derived(typeof value.name === 'string' ? value.name : title);
  const settings = $derived(describeSettings(schema, value).join(' · ') || schema.description);
  const isInvalid = $derived(hasOptionError(scope, path));

  let open = $state(false);
  $effect.pre(() => {
    if (isInvalid || (isNew && schema.required?.some((key) => value[key] === undefined))) open = true;
  });
</script>

<div class="card" class:invalid={isInvalid} role="group" aria-label={name}>
  <div class="head">
    <button type="button" class="row grow" aria-expanded={open} onclick={() => (open = !open)}>
      <span class="chevron" class:open><ChevronRight size={15} /></span>
      <span class="caption">
        <strong class="truncate">{name}</strong>
        <span class="hint truncate" title={settings}>{settings}</span>
      </span>
    </button>
    <RemoveButton what={name} onclick={onremove} />
  </div>
  {#if open}
    <div class="body stack">
      {#if schema.description && schema.description !== settings}<p class="hint">{schema.description}</p>{/if}
      <Fields {schema} {value} {path} {scope} {onchange} />
    </div>
  {/if}
</div>

<style>
  .invalid {
    border-color: var(--danger);
  }

  .head {
    display: flex;
    align-items: center;
    padding-right: 6px;
  }

  .head > .row {
    gap: 6px;
    padding: 6px 8px;
    border-radius: 7px;
  }

  .caption {
    display: grid;
  }

  .chevron {
    display: flex;
    color: var(--muted);
  }

  .open {
    rotate: 90deg;
  }

  .body {
    gap: 10px;
    padding: 10px 12px 12px;
    border-top: 1px solid var(--line);
  }
</style>
