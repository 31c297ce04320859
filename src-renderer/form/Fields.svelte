<!-- @component The options of an object, with the advanced ones collapsed. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
  import { hasOptionError, type FormScope } from './control.ts';
  import Field from './Field.svelte';
  import { listSchemaFields, getOptionTitle } from './schema.ts';
  import { extendScope } from './scope.svelte.ts';
  import { withEntry, type Entries } from './values.ts';

  interface Props {
    schema: OptionSchema;
    value: Entries;
    onchange: (value: Entries) => void;
    /** Empty for an analysis's own options. */
    path?: string;
    scope: FormScope;
    /** Options that the caller shows itself. */
    except?: readonly string[];
    /** Additional fields for the collapsed section. */
    more?: Snippet;
  }
  const { schema, value, onchange, path = '', scope: outer, except = [], more }: Props = $props();

  const fields = $derived(listSchemaFields(schema).filter(([key]) => !except.includes(key)));
  const plain = $derived(fields.filter(([, field]) => !field.advanced));
  const advanced = $derived(fields.filter(([, field]) => field.advanced));
  const getOptionPath = (key: string): string => (path ? `${path}.${key}` : key);

  // An option that names a dataset or a model offers its columns or variables to its neighbours.
  const listPickedNames = (picker: string): string[] =>
    fields.flatMap(([key, field]) => (field.picker === picker && value[key] ? [String(value[key])] : []));
  const scope = extendScope(
    () => outer,
    () => ({ data: listPickedNames('dataset'), model: listPickedNames('model')[0] }),
  );

  let open = $state(false);
  $effect.pre(() => {
    if (advanced.some(([key]) => hasOptionError(scope, getOptionPath(key))) || (more && scope.errorPath === 'seed'))
      open = true;
  });
</script>

{#snippet list(entries: [string, OptionSchema][])}
  {#each entries as [key, field] (key)}
    <Field
      schema={field}
      label={getOptionTitle(field, key)}
      path={getOptionPath(key)}
      required={schema.required?.includes(key)}
      value={value[key]}
      onchange={(entry) => onchange(withEntry(value, key, entry))}
      {scope}
    />
  {/each}
{/snippet}

{#if fields.length > 0 || more}
  <div class="fields">
    {@render list(plain)}
    {#if advanced.length > 0 || more}
      <details bind:open>
        <summary>Advanced</summary>
        <div class="fields">{@render list(advanced)}{@render more?.()}</div>
      </details>
    {/if}
  </div>
{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 250px), 1fr));
    gap: 12px 16px;
  }

  details {
    grid-column: 1 / -1;
  }
</style>
