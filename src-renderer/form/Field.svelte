<!-- @component An option with its label and help. -->
<script lang="ts">
  import Control from './Control.svelte';
  import { hasOptionError, type ControlProps } from './control.ts';
  import { getControlKind } from './schema.ts';

  const props: ControlProps = $props();
  const id = $props.id();

  const { schema, label, scope, path } = $derived(props);
  const kind = $derived(getControlKind(schema));
  const isGroup = $derived(['object', 'list', 'record', 'checks'].includes(kind));
  const describedBy = $derived(schema.description && `${id}-help`);
</script>

{#snippet help()}
  {#if schema.description}<p class="hint" id={describedBy}>{schema.description}</p>{/if}
{/snippet}

<div
  class="field stack {kind}"
  class:invalid={isGroup ? scope.errorPath === path : hasOptionError(scope, path)}
  role={isGroup ? 'group' : undefined}
  aria-labelledby={isGroup ? `${id}-label` : undefined}
>
  {#if isGroup}
    <strong class="label" id="{id}-label">{label}</strong>
    {@render help()}
    <Control {...props} />
  {:else if kind === 'switch'}
    <label class="label row"><Control {...props} {describedBy} /> {label}</label>
    {@render help()}
  {:else}
    <label class="label" for={id}>{label}</label>
    <Control {...props} {id} {describedBy} />
    {@render help()}
  {/if}
</div>

<style>
  .field {
    gap: 3px;
  }

  .label {
    width: fit-content;
    font-weight: 600;
  }

  .invalid > .label {
    color: var(--danger);
  }

  .hint {
    font-size: 12.5px;
  }

  .object,
  .list,
  .record,
  .picks,
  .checks {
    grid-column: 1 / -1;
  }
</style>
