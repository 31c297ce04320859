<script lang="ts">
  import type { Transform } from '../../../src-main/contract/data.ts';
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { call } from '../../bridge.ts';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import SeriesPlot from './SeriesPlot.svelte';
  import TransformSelect from './TransformSelect.svelte';

  const { dataset, selected }: { dataset: DatasetSummary; selected: readonly string[] } = $props();

  let form = $state<'stored' | 'transformed'>('stored');
  const columns = $derived(selected.flatMap((name) => dataset.columns.find((column) => column.name === name) ?? []));

  async function setTransform(column: string, transform: Transform): Promise<void> {
    await call('dataset.setTransform', { name: dataset.name, column, transform });
    await app.refresh();
    form = 'transformed';
  }
</script>

<section aria-label="Charts">
  <div class="row bar">
    <SegmentedControl
      label="Show the series"
      labels={{ stored: 'As stored', transformed: 'Transformed' }}
      bind:value={form}
    />
    <p class="hint grow truncate">Analyses use each series after its transformation.</p>
  </div>
  <div class="scroll charts">
    {#each columns as { name, description, unit, source, transform } (name)}
      {@const about = [description, unit, source].filter(Boolean).join(' · ')}
      <div>
        <div class="row">
          <h2 class="truncate">{name}</h2>
          {#if dataset.vintages.some(({ column }) => column === name)}
            <button
              class="link"
              aria-label="Vintages of {name}"
              onclick={() => navigation.show({ screen: 'vintages', name: dataset.name, column: name })}
            >
              Vintages
            </button>
          {/if}
          {#if !dataset.categorical.includes(name)}
            <TransformSelect
              column={name}
              value={transform}
              onchange={(chosen) => notices.attempt(() => setTransform(name, chosen))}
            />
          {/if}
        </div>
        <p class="hint truncate about" title={about}>{about}</p>
        <SeriesPlot {dataset} column={name} transformed={form === 'transformed'} />
      </div>
    {:else}
      <p class="muted">Tick a series to see its chart.</p>
    {/each}
  </div>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 62%;
    border-bottom: 1px solid var(--line);
  }

  .bar {
    gap: 12px;
    padding: 10px 20px;
  }

  .charts {
    display: grid;
    flex: auto;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 330px), 1fr));
    gap: 16px 28px;
    padding: 2px 20px 12px;
  }

  h2 {
    flex: 1 0 25%;
  }

  .about {
    min-height: 17px;
    margin: 4px 28px 6px 0;
  }
</style>
