<!-- @component The analyses' ready-made examples. Choosing one fills in its form, in the example project if none is open. -->
<script lang="ts">
  import type { AnalysisDescription, Preset } from '../../../src-main/contract/catalogue.ts';
  import { listQuestionAnalyses, questions } from '../../../src-main/presentation/questions.ts';
  import { roundStages } from '../../../src-main/presentation/round-stages.ts';
  import { app } from '../../state/app.svelte.ts';
  import { openPreset } from '../../state/drafts.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { createExampleProject } from '../../state/projects.ts';

  let isShowingAll = $state(false);
  const analysesByQuestion = $derived(
    questions.map((question) => ({ question, analyses: listQuestionAnalyses(question, app.analyses) })),
  );
  const all = $derived(
    analysesByQuestion.flatMap(({ analyses }) =>
      analyses.flatMap((analysis) => analysis.presets.map((preset) => ({ label: analysis.title, analysis, preset }))),
    ),
  );
  const onePerQuestion = $derived(
    analysesByQuestion.flatMap(({ question, analyses: [analysis] }) =>
      analysis && !(analysis.id in roundStages)
        ? [{ label: question.title, analysis, preset: analysis.presets[0] }]
        : [],
    ),
  );
  const shown = $derived(isShowingAll ? all : onePerQuestion);

  async function openExample(analysis: AnalysisDescription, preset: Preset): Promise<void> {
    if (app.project || (await createExampleProject())) await notices.attempt(() => openPreset(analysis, preset));
  }
</script>

<section class="stack" aria-label="Examples of the methods">
  <div class="row">
    <h2 class="grow">{isShowingAll ? 'Examples of every method' : 'Examples of the specialist methods'}</h2>
    {#if all.length > shown.length}<button class="link" onclick={() => (isShowingAll = true)}>
        Show all {all.length}
      </button>{/if}
  </div>
  <div class="gallery">
    {#each shown as { label, analysis, preset } (`${analysis.id} ${preset.id}`)}
      <button class="card" onclick={() => openExample(analysis, preset)}>
        <span class="eyebrow">{label}</span>
        <strong>{preset.title}</strong>
        <span class="hint clamp" title={preset.description}>{preset.description}</span>
      </button>
    {/each}
  </div>
</section>

<style>
  section {
    gap: 10px;
  }

  .gallery {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
    gap: 12px;
  }

  .card {
    display: grid;
    gap: 3px;
    align-content: start;
    padding: 12px 14px;
  }

  .eyebrow {
    color: var(--accent);
    font-size: 11px;
  }

  strong {
    font-size: 15px;
    line-height: 1.25;
  }
</style>
