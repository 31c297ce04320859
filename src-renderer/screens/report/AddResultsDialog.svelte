<!-- @component Chooses what to take from the finished runs. What is ticked goes in in the order of ticking. -->
<script lang="ts">
  import type { RunItem } from '../../../src-main/contract/report.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import { call } from '../../bridge.ts';
  import Dialog from '../../components/Dialog.svelte';
  import EmptyState from '../../components/EmptyState.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import SearchBox from '../../components/SearchBox.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';

  const { onchoose, onclose }: { onchoose: (items: RunItem[]) => void; onclose: () => void } = $props();

  const runs = $derived(
    app.project?.runs.filter(({ status, replacedBy }) => status === 'done' && !replacedBy).toReversed() ?? [],
  );
  let picked = $state<number>();
  const run = $derived(picked ?? runs.at(0)?.id);
  let query = $state('');
  let checkedItems = $state.raw<RunItem[]>([]);

  const available = createRemoteValue(async () =>
    run ? { run, choices: await call('report.choices', { run }) } : undefined,
  );
  const sections = $derived.by(() => {
    const terms = query.toLowerCase().split(/\s+/);
    const found = (available.value?.run === run ? (available.value?.choices ?? []) : []).filter(
      ({ section, title, subtitle, item }) =>
        terms.every((word) => `${item.kind} ${section} ${title} ${subtitle}`.toLowerCase().includes(word)),
    );
    return Map.groupBy(found, ({ section }) => section);
  });

  const isSame = (a: RunItem, b: RunItem): boolean => JSON.stringify(a) === JSON.stringify(b);
  function setChecked(item: RunItem, isChecked: boolean): void {
    checkedItems = isChecked ? [...checkedItems, item] : checkedItems.filter((other) => !isSame(other, item));
  }
</script>

{#snippet option(item: RunItem, title: string, detail: string)}
  <label class="row">
    <input
      type="checkbox"
      bind:checked={() => checkedItems.some((other) => isSame(other, item)), (isChecked) => setChecked(item, isChecked)}
    />
    <span class="grow">{title} <span class="hint">{detail}</span></span>
    {#if 'number' in item}<span class="hint kind">{item.kind}</span>{/if}
  </label>
{/snippet}

<Dialog title="Add results" width={860} isForm {onclose}>
  {#if run}
    <div class="panes">
      <select size="2" aria-label="Run" bind:value={() => run, (id) => (picked = id)}>
        {#each runs as { id, name } (id)}
          {@const count = checkedItems.filter((item) => item.run === id).length}
          <option value={id} title={name}>{count > 0 ? `(${count}) ` : ''}{name} · {id}</option>
        {/each}
      </select>
      <div class="choices">
        <SearchBox label="Search its tables and charts" bind:value={query} />
        <div class="scroll">
          {@render option(
            { kind: 'result', run, level: 1 },
            'The whole result',
            'Findings, warnings and every table and chart',
          )}
          {@render option({ kind: 'findings', run }, 'The findings', 'With their warnings')}
          {#each sections as [section, choices] (section)}
            <fieldset>
              <legend class="eyebrow">{section}</legend>
              {#each choices as choice (choice)}{@render option(choice.item, choice.title, choice.subtitle)}{/each}
            </fieldset>
          {/each}
          {#if available.failure}<FailureNote failure={available.failure} />{/if}
        </div>
      </div>
    </div>
  {:else}
    <EmptyState title="No run has finished">
      Run an analysis, and its tables and charts will be offered here.
    </EmptyState>
  {/if}
  <div class="row">
    <span class="hint grow">
      {checkedItems.length > 0 ? `${formatCount(checkedItems.length, 'item')}, in the order ticked` : ''}
    </span>
    <button class="button" onclick={onclose}>Cancel</button>
    <button class="button primary" disabled={checkedItems.length === 0} onclick={() => onchoose(checkedItems)}>
      Add
    </button>
  </div>
</Dialog>

<style>
  .panes {
    display: grid;
    grid-template: min(480px, 62vh) / 250px minmax(0, 1fr);
    gap: 16px;
  }

  select {
    height: 100%;
    padding: 4px;
    background: var(--paper);
  }

  option {
    padding: 5px 8px;
    overflow: hidden;
    border-radius: 4px;
    text-overflow: ellipsis;
  }

  .choices {
    display: flex;
    flex-direction: column;
    gap: 8px;
  }

  legend {
    padding: 12px 6px 2px;
  }

  label {
    padding: 3px 6px;
    border-radius: 4px;
  }

  label:hover {
    background: var(--hover);
  }

  .grow > .hint {
    margin-left: 6px;
  }

  .kind {
    flex: none;
  }
</style>
