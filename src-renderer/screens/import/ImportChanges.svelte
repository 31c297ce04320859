<!-- @component What an import would do to the project, with the choices that this leaves to the user. -->
<script lang="ts" module>
  import type { Failure } from '../../../src-main/contract/errors.ts';

  /** Whether a failure is a conflict that this component offers to resolve. */
  export function isConflict(failure: Failure | undefined): boolean {
    return failure?.code === 'name-in-use' || failure?.code === 'cannot-repeat-changes';
  }
</script>

<script lang="ts">
  import type { ColumnMatches, ImportComparison } from '../../../src-main/contract/upload-operations.ts';
  import Callout from '../../components/Callout.svelte';
  import { makeFocusableIfOverflowing } from '../../components/overflow.ts';
  import { app } from '../../state/app.svelte.ts';
  import { stripFlags } from './settings.ts';

  interface Props {
    name: string;
    comparison: ImportComparison;
    onname: (name: string) => void;
    onmatches: (matches: ColumnMatches) => void;
    onreplace: () => void;
  }
  const { name, comparison, onname, onmatches, onreplace }: Props = $props();

  const maxListedColumns = 50;
  const { similarDatasets, specifiedDatasets, changes, missingColumns, newColumns, columnMatches, failure } =
    $derived(comparison);
  const conflict = $derived(isConflict(failure) ? failure : undefined);

  function findMatch(datasetColumn: string): string {
    return columnMatches.find((match) => match.datasetColumn === datasetColumn)?.fileColumn ?? '';
  }

  function setMatch(datasetColumn: string, fileColumn: string): void {
    const others = columnMatches.filter(
      (match) => match.datasetColumn !== datasetColumn && match.fileColumn !== fileColumn,
    );
    onmatches(fileColumn ? [...others, { datasetColumn, fileColumn }] : others);
  }
</script>

{#if similarDatasets.length > 0}
  <Callout tone="warning">
    <p>
      <strong>Is this a newer copy?</strong> The project has the same series already, and a separate dataset would not update
      them.
    </p>
    <div class="row answers">
      {#each similarDatasets as dataset (dataset)}
        <button type="button" class="button" onclick={() => onname(dataset)}>Update {dataset}</button>
      {/each}
    </div>
  </Callout>
{/if}
{#if specifiedDatasets.length > 0}
  <Callout tone="note">
    <p>
      <strong>This is a specification.</strong> Store it with its data, to give them names, transformations and blocks.
    </p>
    <div class="row answers">
      {#each specifiedDatasets as dataset (dataset)}
        <button type="button" class="button" onclick={() => onname(dataset)}>Apply to {dataset}</button>
      {/each}
    </div>
  </Callout>
{/if}
{#if conflict}
  <Callout tone="warning">
    <p><strong>{conflict.message}</strong></p>
    <p>If you replace it, its formulas and edits are dropped, and its history keeps the present version.</p>
    <div class="row answers">
      <button type="button" class="button" onclick={() => onname(app.getUnusedName(name))}>Keep both</button>
      <button type="button" class="button danger" onclick={onreplace}>Replace {name}</button>
    </div>
  </Callout>
{:else if changes.length > 0}
  <Callout tone="note">
    <ul aria-label="What changes" {@attach makeFocusableIfOverflowing}>
      {#each changes as change, index (index)}<li>{stripFlags(change)}</li>{/each}
    </ul>
  </Callout>
{/if}
{#if missingColumns.length > 0 && newColumns.length > 0}
  <div class="matches" role="group" aria-label="Renamed columns">
    {#each missingColumns.slice(0, maxListedColumns) as column (column)}
      <label class="row">
        <span class="truncate" title={column}><strong>{column}</strong> is now</span>
        <select bind:value={() => findMatch(column), (fileColumn) => setMatch(column, fileColumn)}>
          <option value="">Not in the file</option>
          {#each newColumns as candidate (candidate)}<option value={candidate}>{candidate}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
{/if}

<style>
  .answers {
    flex-wrap: wrap;
    margin-top: 8px;
  }

  ul,
  .matches {
    max-height: 110px;
    overflow: auto;
  }

  .matches {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 6px 20px;
    padding: 2px;
  }

  span {
    max-width: 220px;
  }

  select {
    width: 160px;
  }
</style>
