<!-- @component The first raw rows and columns of a file, with a type selector for each named column. -->
<script lang="ts">
  import type { ImportPreview, ImportSettings } from '../../../src-main/contract/import-settings.ts';
  import CellTable from '../../components/CellTable.svelte';

  type Types = NonNullable<ImportSettings['columnTypes']>;
  interface Props {
    preview: ImportPreview;
    types: Types;
    ontypes: (types: Types) => void;
  }
  const { preview, types, ontypes }: Props = $props();

  const { source, settings, outcome } = $derived(preview);
  const header = $derived(source.find(({ line }) => line === settings.headerRow)?.cells ?? []);
  const width = $derived(Math.max(0, ...source.map(({ cells }) => cells.length)));
  const errorLine = $derived(outcome.ok ? undefined : outcome.failure.place?.line);

  function setType(name: string, type: string): void {
    const others = Object.entries(types).filter(([other]) => other !== name);
    ontypes(Object.fromEntries(type ? [...others, [name, type as Types[string]]] : others));
  }
</script>

<CellTable label="The file as it stands">
  <thead>
    <tr>
      <th scope="col">Line</th>
      {#each { length: width }, j (j)}
        {@const name = header[j]}
        <th scope="col">
          {#if name}
            <select
              aria-label="Type of {name}"
              value={Object.hasOwn(types, name) ? types[name] : ''}
              onchange={({ currentTarget }) => setType(name, currentTarget.value)}
            >
              <option value="">Automatic</option>
              <option value="number">Numbers</option>
              <option value="text">Text</option>
              <option value="skip">Leave out</option>
            </select>
          {:else}{j + 1}{/if}
        </th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each source as { line, cells }, index (index)}
      <tr class:header={line === settings.headerRow} class:invalid={line === errorLine}>
        <th scope="row">{line}</th>
        {#each cells as cell, j (j)}<td>{cell}</td>{/each}
      </tr>
    {/each}
  </tbody>
</CellTable>

<style>
  select {
    width: 100px;
    height: 24px;
    font-weight: 400;
  }

  .header {
    background: var(--accent-wash);
    font-weight: 600;
  }

  .invalid {
    background: var(--danger-wash);
  }
</style>
