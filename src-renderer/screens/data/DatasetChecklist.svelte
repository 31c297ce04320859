<!-- @component A choice among the project's other dated datasets. -->
<script lang="ts">
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { app } from '../../state/app.svelte.ts';
  import { describeData } from '../../state/inputs.ts';

  let { label, dataset, chosen = $bindable() }: { label: string; dataset: DatasetSummary; chosen: string[] } = $props();

  const others = $derived(
    app.project?.datasets.filter(({ name, frequency }) => name !== dataset.name && frequency !== 'undated') ?? [],
  );
</script>

{#if others.length > 0 && dataset.frequency !== 'undated'}
  <fieldset>
    <legend><strong>{label}</strong></legend>
    <div>
      {#each others as other (other.name)}
        <label class="row" title={describeData(other)}>
          <input type="checkbox" value={other.name} bind:group={chosen} />
          {other.name} <span class="hint">{other.frequency}</span>
        </label>
      {/each}
    </div>
  </fieldset>
{/if}

<style>
  legend {
    padding: 0 0 3px;
  }

  div {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 18px;
    max-height: 70px;
    overflow: auto;
  }

  label {
    gap: 5px;
  }
</style>
