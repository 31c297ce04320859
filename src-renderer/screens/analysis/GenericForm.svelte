<!-- @component Any analysis: the form that its declaration implies on the left, its result on the right. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Callout from '../../components/Callout.svelte';
  import type { FormScope } from '../../form/control.ts';
  import { createDraftScope } from '../../form/scope.svelte.ts';
  import { app } from '../../state/app.svelte.ts';
  import type { Draft } from '../../state/drafts.svelte.ts';
  import { navigation } from '../../state/navigation.svelte.ts';
  import ExportButton from '../run/ExportButton.svelte';
  import ResultView from '../run/ResultView.svelte';
  import RunView from '../run/RunView.svelte';
  import AboutAnalysis from './AboutAnalysis.svelte';
  import DataField from './DataField.svelte';
  import DraftForm from './DraftForm.svelte';
  import DraftHeader from './DraftHeader.svelte';
  import { createLiveResult } from './live-result.svelte.ts';
  import ModelField from './ModelField.svelte';
  import OptionFields from './OptionFields.svelte';

  /** `fields` lays out the options that `except` names. */
  const { draft, except, fields }: { draft: Draft; except?: readonly string[]; fields?: Snippet<[FormScope]> } =
    $props();

  const scope = createDraftScope(() => draft);
  const run = $derived(app.findRun(draft.runId));
  const live = createLiveResult(() => draft);
  const isModelRequired = $derived(draft.analysis.needs.model === 'required');
  let previewTab = $state('');
</script>

<DraftHeader {draft} />
<div class="panes">
  <DraftForm {draft}>
    <div class="stack padded">
      {#if isModelRequired}<ModelField {draft} {scope} />{/if}
      <DataField {draft} {scope} />
      {@render fields?.(scope)}
      {#if !isModelRequired}<ModelField {draft} {scope} />{/if}
      <OptionFields {draft} {scope} {except} />
    </div>
  </DraftForm>
  <section aria-label="Result">
    {#if live.current}
      {@const { response, failure } = live.current}
      <p class="bar hint">This follows the options, and is not saved. Run keeps it in the project.</p>
      <div class="scroll">
        {#if response}
          <ResultView result={response} provisional={false} bind:tab={previewTab} />
        {:else if failure}
          <div class="padded"><Callout tone="note">{failure.message} {failure.remedy}</Callout></div>
        {/if}
      </div>
    {:else if run}
      <div class="row bar">
        <p class="truncate grow"><strong>{run.name}</strong> <span class="hint">· Run {run.id}</span></p>
        <button class="button" onclick={() => navigation.show({ screen: 'run', id: run.id })}>Full width</button>
        <ExportButton {run} />
      </div>
      <RunView {run} />
    {:else}
      <AboutAnalysis {draft} />
    {/if}
  </section>
</div>

<style>
  .panes {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / clamp(350px, 28%, 420px) minmax(0, 1fr);
    min-height: 0;
  }

  section {
    display: flex;
    flex-direction: column;
    border-left: 1px solid var(--line);
  }

  .bar {
    background: var(--panel);
    padding: 8px var(--gutter);
    border-bottom: 1px solid var(--line);
  }
</style>
