<!-- @component An analysis's entry in docs/formulas/. -->
<script lang="ts">
  import type { AnalysisDescription } from '../../../src-main/contract/catalogue.ts';
  import { getFormulasAddress } from './help.svelte.ts';
  import { getPageSections } from './pages.ts';
  import ManualSection from './ManualSection.svelte';

  const { analysis }: { analysis: AnalysisDescription } = $props();

  const [path = '', anchor] = $derived(getFormulasAddress(analysis).split('#'));
  const section = $derived(getPageSections(path).find((each) => each.anchor === anchor));
</script>

{#if section}<ManualSection {path} {section} />{/if}
