<!-- @component The description of an analysis, shown until it has a result. -->
<script lang="ts">
  import { deferUntilNearViewport } from '../../components/deferred-render.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import PresetList from './PresetList.svelte';

  const { draft }: { draft: Draft } = $props();

  const { help, references } = $derived(draft.analysis);
  let areFormulasVisible = $state(false);
</script>

<div class="scroll padded">
  <div class="stack about">
    <p class="help">{help}</p>
    <p class="muted">Choose the options and press Run. The result appears here and is kept in the project.</p>
    <h2 class="eyebrow">Examples</h2>
    <PresetList {draft} />
    <h2 class="eyebrow" {@attach deferUntilNearViewport(() => (areFormulasVisible = true))}>Formulas</h2>
    {#if areFormulasVisible}
      {#await import('../help/AnalysisFormulas.svelte') then { default: AnalysisFormulas }}
        <AnalysisFormulas analysis={draft.analysis} />
      {/await}
    {/if}
    {#if references.length > 0}<h2 class="eyebrow">References</h2>{/if}
    {#each references as reference (reference)}<p class="hint">{reference}</p>{/each}
  </div>
</div>

<style>
  .about {
    gap: 8px;
    max-width: 640px;
  }

  .help {
    font-size: 16px;
  }

  h2 {
    margin-top: 16px;
  }
</style>
