<!-- @component Buttons for the common analyses of a model, and a dialog that lists the others. -->
<script lang="ts">
  import type { AnalysisDescription } from '../../../src-main/contract/catalogue.ts';
  import Dialog from '../../components/Dialog.svelte';
  import { app } from '../../state/app.svelte.ts';

  const { onchoose }: { onchoose: (analysis: AnalysisDescription) => void } = $props();

  const usual = ['dsge-solve', 'dsge-simulate', 'dsge-estimate'];
  const analyses = $derived(app.analyses.filter(({ needs }) => needs.model !== 'none'));
  let isChoosing = $state(false);
</script>

<div class="row analyses" role="group" aria-label="Analyses of this model">
  {#each analyses.filter(({ id }) => usual.includes(id)) as analysis (analysis.id)}
    <button class="button" title={analysis.help} onclick={() => onchoose(analysis)}>{analysis.title}</button>
  {/each}
  <button class="button" onclick={() => (isChoosing = true)}>More analyses…</button>
</div>

{#if isChoosing}
  <Dialog title="Analyses of this model" wide onclose={() => (isChoosing = false)}>
    <div class="cards">
      {#each analyses as analysis (analysis.id)}
        <button class="card stack" onclick={() => onchoose(analysis)}>
          <strong>{analysis.title}</strong>
          <span class="hint clamp">{analysis.help}</span>
        </button>
      {/each}
    </div>
  </Dialog>
{/if}

<style>
  .analyses {
    flex-wrap: wrap;
    padding: 8px 16px;
    border-top: 1px solid var(--line);
  }

  .cards {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 8px;
  }

  .card {
    gap: 2px;
    padding: 9px 12px;
  }
</style>
