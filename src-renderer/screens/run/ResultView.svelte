<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import type { RunSummary } from '../../../src-main/contract/project.ts';
  import type { Result } from '../../../src-main/contract/result.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import Callout from '../../components/Callout.svelte';
  import Tabs from '../../components/Tabs.svelte';
  import { exportPdf } from '../../state/runs.ts';
  import DashboardSummary from './DashboardSummary.svelte';
  import DashboardView from './DashboardView.svelte';
  import FollowUps from './FollowUps.svelte';
  import ProvenanceView from './ProvenanceView.svelte';
  import SectionView from './SectionView.svelte';

  interface Props {
    /** Absent for a form's preview, which is not saved. */
    run?: RunSummary;
    result: Result;
    provisional: boolean;
    tab: string;
  }
  let { run, result, provisional, tab = $bindable() }: Props = $props();

  const warningsInView = 2;
  const { sections, warnings, dashboard } = $derived(result);
  const heading = $derived(!run ? 'Preview' : provisional ? 'Provisional findings' : 'Findings');
  const paragraphs = $derived(result.summary.split('\n').filter((line) => line.trim()));
  // Paragraphs that start beyond this offset are collapsed, so that the tabs stay in view at 1280 × 720.
  const maxSummaryOffset = 600;
  const visibleCount = $derived(
    paragraphs.filter((_, index) => paragraphs.slice(0, index).join('').length < maxSummaryOffset).length,
  );
</script>

{#if dashboard}
  <h2 class="visually-hidden">{heading}</h2>
  <DashboardSummary {dashboard} {warnings}>
    {#if run && !provisional}
      <button class="button" onclick={() => exportPdf([run.id], { isOnePage: true })}>
        <FileDown size={15} /> One-page PDF
      </button>
      <FollowUps {run} followUps={result.followUps} />
    {/if}
  </DashboardSummary>
{:else}
  <div class="stack findings">
    <h2 class="eyebrow">{heading}</h2>
    {#each paragraphs.slice(0, visibleCount) as paragraph, index (index)}<p class="summary">{paragraph}</p>{/each}
    {#if paragraphs.length > visibleCount}
      <details>
        <summary>{formatCount(paragraphs.length - visibleCount, 'more finding')}</summary>
        {#each paragraphs.slice(visibleCount) as paragraph, index (index)}<p class="summary">{paragraph}</p>{/each}
      </details>
    {/if}
    {#if warnings.length > 0}
      <Callout tone="warning">
        {#each warnings.slice(0, warningsInView) as { message }, index (index)}<p class="warning">{message}</p>{/each}
        {#if warnings.length > warningsInView}
          <details>
            <summary>{formatCount(warnings.length - warningsInView, 'more warning')}</summary>
            {#each warnings.slice(warningsInView) as { message }, index (index)}<p class="warning">{message}</p>{/each}
          </details>
        {/if}
      </Callout>
    {/if}
    {#if run && !provisional}<FollowUps {run} followUps={result.followUps ?? []} />{/if}
  </div>
{/if}
<Tabs
  label="Sections of the result"
  titles={[...(dashboard ? ['Dashboard'] : []), ...sections.map(({ title }) => title), ...(run ? ['Provenance'] : [])]}
  bind:chosen={tab}
>
  {#snippet children(tabIndex)}
    {@const index = dashboard ? tabIndex - 1 : tabIndex}
    <div class="padded panel">
      {#if dashboard && index < 0}<DashboardView {dashboard} />{:else if sections[index]}<SectionView
          {result}
          section={sections[index]}
        />{:else if run}<ProvenanceView {run} {result} />{/if}
    </div>
  {/snippet}
</Tabs>

<style>
  .findings {
    gap: 4px;
    max-width: 1240px;
    padding: 18px var(--gutter) 8px;
  }

  .summary {
    margin-bottom: 4px;
    font-size: 15px;
    line-height: 1.45;
  }

  .warning + * {
    margin-top: 4px;
  }

  .panel {
    max-width: 1400px;
    container-type: inline-size;
  }
</style>
