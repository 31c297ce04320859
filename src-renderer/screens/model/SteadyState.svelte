<script lang="ts">
  import type { ModelCheck } from '../../../src-main/contract/model-operations.ts';
  import type { Table } from '../../../src-main/contract/result.ts';
  import TableFigure from '../../components/TableFigure.svelte';

  const { check }: { check: ModelCheck | undefined } = $props();

  const table = $derived.by((): Table | undefined => {
    const { outline, solution } = check ?? {};
    if (!outline || !solution) return undefined;
    return {
      id: 'steady-state',
      title: outline.inLogarithms ? 'Steady state, in logarithms (loglinear)' : 'Steady state',
      columns: [{ label: 'Variable' }, { label: 'Meaning' }, { label: 'Value', decimals: 4 }],
      rows: outline.variables.map(({ name, longName }, index) => [name, longName ?? '', solution.steadyState[index]]),
      note: "At the text's own values, whatever the sliders say.",
    };
  });
</script>

{#if table}<TableFigure {table} />{:else}<p class="muted">The steady state is shown once the model is solved.</p>{/if}
