<script lang="ts">
  import type { ControlProps } from './control.ts';
  import Fields from './Fields.svelte';
  import { asEntries, type Entries } from './values.ts';

  const { schema, value, onchange, path, scope, required }: ControlProps = $props();

  function setEntries(entries: Entries): void {
    const isUnset = Object.keys(entries).length === 0 && !required && schema.default === undefined;
    onchange(isUnset ? undefined : entries);
  }
</script>

<div><Fields {schema} {path} {scope} value={asEntries(value ?? schema.default)} onchange={setEntries} /></div>

<style>
  div {
    margin-top: 3px;
    padding-left: 12px;
    border-left: 2px solid var(--line);
  }
</style>
