<script lang="ts">
  import type { Component } from 'svelte';
  import { app } from '../../state/app.svelte.ts';
  import { getAnalysisDraft, type Draft } from '../../state/drafts.svelte.ts';
  import CompetitionBuilder from '../competition/CompetitionBuilder.svelte';
  import ForecastForm from '../competition/ForecastForm.svelte';
  import DataRichBuilder from '../data-rich/DataRichBuilder.svelte';
  import NowcastForm from '../nowcast/NowcastForm.svelte';
  import ScenarioScreen from '../scenario/ScenarioScreen.svelte';
  import GenericForm from './GenericForm.svelte';

  const { id }: { id: string } = $props();

  /** The analyses whose form is designed by hand. */
  const builders: Partial<Record<string, Component<{ draft: Draft }>>> = {
    competition: CompetitionBuilder,
    forecast: ForecastForm,
    nowcast: NowcastForm,
    scenario: ScenarioScreen,
    'data-rich-dsge': DataRichBuilder,
  };

  const analysis = $derived(app.findAnalysis(id));
  const Form = $derived(builders[id] ?? GenericForm);
</script>

{#if analysis}<Form draft={getAnalysisDraft(analysis)} />{/if}
