<!-- @component The targets of a forecast or a competition, each with its transformation and its unit. -->
<script lang="ts">
  import Combobox from '../../components/Combobox.svelte';
  import { listPickerChoices, hasOptionError, type FormScope } from '../../form/control.ts';
  import { asEntries, withEntry } from '../../form/values.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import TargetCard from './TargetCard.svelte';
  import { createTargetList } from './targets.svelte.ts';

  interface Props {
    draft: Draft;
    scope: FormScope;
    /** Names what the analysis does for a target without a measure. */
    defaultUnit: string;
    onadded?: (target: string) => void;
  }
  const { draft, scope, defaultUnit, onadded }: Props = $props();

  const targets = createTargetList(
    () => draft,
    () => scope,
  );
  const names = $derived(targets.list.map(({ name }) => name));

  function setForTarget(option: 'transforms' | 'measures', name: string, value: unknown): void {
    const entries = withEntry(asEntries(draft.options[option]), name, value);
    draft.set(option, Object.keys(entries).length > 0 ? entries : undefined);
  }

  function addTarget(name: string | undefined): void {
    if (!name || names.includes(name)) return;
    draft.set('targets', [...names, name]);
    onadded?.(name);
  }

  function removeTarget(name: string): void {
    const others = names.filter((other) => other !== name);
    setForTarget('transforms', name, undefined);
    setForTarget('measures', name, undefined);
    draft.set('targets', others.length > 0 ? others : undefined);
  }
</script>

<div class="stack targets" role="group" aria-labelledby="targets-label">
  <strong id="targets-label">Targets</strong>
  <div class="cards">
    {#each targets.list as target, index (index)}
      <TargetCard
        {...target}
        {defaultUnit}
        ontransform={(transform) => setForTarget('transforms', target.name, transform)}
        onmeasure={(measure) => setForTarget('measures', target.name, measure)}
        onremove={() => removeTarget(target.name)}
      />
    {/each}
  </div>
  <Combobox
    aria-label="Add a target"
    aria-invalid={hasOptionError(scope, 'targets')}
    placeholder={draft.data.length > 0 ? 'Add a target: search by name or description…' : 'Choose the data first'}
    choices={listPickerChoices('numeric-column', scope).filter(({ value }) => !names.includes(value))}
    onchoose={addTarget}
  />
</div>

<style>
  .targets {
    gap: 3px;
  }

  .cards {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 240px), 1fr));
    column-gap: 8px;
  }
</style>
