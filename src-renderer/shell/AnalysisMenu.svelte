<script lang="ts">
  import type { AnalysisDescription } from '../../src-main/contract/catalogue.ts';
  import {
    listQuestionAnalyses,
    findQuestion,
    questions,
    searchAnalyses,
    type Question,
  } from '../../src-main/presentation/questions.ts';
  import { findNextStage, listRoundStages, roundStages } from '../../src-main/presentation/round-stages.ts';
  import Dialog from '../components/Dialog.svelte';
  import SearchBox from '../components/SearchBox.svelte';
  import { openStage } from '../screens/round/stage-actions.ts';
  import StageMark from '../screens/round/StageMark.svelte';
  import { app } from '../state/app.svelte.ts';
  import { openAnalysis } from '../state/drafts.svelte.ts';
  import { navigation } from '../state/navigation.svelte.ts';

  const { onclose }: { onclose: () => void } = $props();
  const id = $props.id();

  const roundTab: Question = { title: 'The forecast round', analyses: {} };
  const categories = [roundTab, ...questions];

  let query = $state('');
  let chosen = $state.raw(roundTab);
  let panes: HTMLElement;
  let matches: HTMLElement;
  const isSearching = $derived(query.trim() !== '');
  const shown = $derived(
    isSearching ? searchAnalyses(app.analyses, query) : listQuestionAnalyses(chosen, app.analyses),
  );
  const stages = $derived(app.project ? listRoundStages(app.project) : []);
  const nextStage = $derived(app.project && findNextStage(stages, app.project));
  // A search finds the other stages as analyses.
  const shownStages = $derived(
    stages.filter(({ id }) =>
      isSearching
        ? !app.findAnalysis(id) &&
          query.trim().length > 3 &&
          roundStages[id].title.toLowerCase().startsWith(query.trim().toLowerCase())
        : chosen === roundTab,
    ),
  );

  $effect(() => (void shown, matches.scrollTo(0, 0)));

  /** The dataset or model on screen is the likely subject. */
  function chooseAnalysis(analysis: AnalysisDescription): void {
    const { view } = navigation;
    if (view.screen === 'data') openAnalysis(analysis, { data: [view.name] });
    else openAnalysis(analysis, view.screen === 'model' ? { model: view.name } : {});
    onclose();
  }

  /** Up and down move within a list, left and right between the two, and typing goes to the search box. */
  function onkeydown(event: KeyboardEvent): void {
    const { key, target } = event;
    const findElements = (selector: string): HTMLElement[] => [...panes.querySelectorAll<HTMLElement>(selector)];
    const [[box], tabs, answers] = ['input', '[role=tab]', '.answers button'].map(findElements);
    const question = tabs[categories.indexOf(chosen)];
    const list = [box, ...(tabs.includes(target as HTMLElement) ? tabs : answers)];
    const currentIndex = list.indexOf(target as HTMLElement);
    const moves =
      target === box
        ? { ArrowDown: question ?? answers[0] }
        : {
            ArrowDown: list[currentIndex + 1],
            ArrowUp: list[currentIndex - 1],
            ArrowRight: answers[0],
            ArrowLeft: question,
          };
    if (key in moves) moves[key as keyof typeof moves]?.focus();
    else if (key === 'Enter' && target === box) answers[0]?.click();
    else if (key === 'Enter' && target === question) answers[0]?.focus();
    else return void (/^(\S|Backspace)$/.test(key) && box.focus());
    event.preventDefault();
  }
</script>

<Dialog title="New analysis" width={900} {onclose} {onkeydown}>
  <div class="panes" bind:this={panes}>
    <div class="across"><SearchBox label="Search analyses" bind:value={query} /></div>
    {#if !isSearching}
      <div class="scroll" role="tablist" aria-label="Questions" aria-orientation="vertical">
        {#each categories as question, index (question)}
          {#if index === 1}<p class="eyebrow" aria-hidden="true">All methods, by question</p>{/if}
          <button
            role="tab"
            aria-selected={question === chosen}
            aria-controls={id}
            tabindex={question === chosen ? 0 : -1}
            onfocus={() => (chosen = question)}
            onclick={() => (chosen = question)}
          >
            {question.title}
          </button>
        {/each}
      </div>
    {/if}
    <div
      class="scroll answers"
      class:across={isSearching}
      bind:this={matches}
      {id}
      role={isSearching ? 'group' : 'tabpanel'}
      aria-label={isSearching ? 'Matches' : chosen.title}
    >
      {#each shownStages as stage, index (stage.id)}
        {@const isNext = stage === nextStage}
        <div class="answer stage" class:best={isSearching && index === 0}>
          <div class="row">
            <StageMark id={stage.id} status={stage.status} {isNext} />
            <button
              class="cover grow"
              aria-describedby="{id}-{stage.id}"
              onclick={() => (onclose(), openStage(stage.id))}
            >
              {roundStages[stage.id].title}
            </button>
            <span class="hint">{isNext && stage.status === 'not-started' ? 'Next step' : stage.detail}</span>
          </div>
          <p class="hint" id="{id}-{stage.id}">{roundStages[stage.id].purpose}</p>
        </div>
      {/each}
      {#each shown as analysis, index (analysis.id)}
        <div class="answer" class:best={isSearching && index + shownStages.length === 0}>
          <div class="row">
            <button class="cover grow" aria-describedby="{id}-{index}" onclick={() => chooseAnalysis(analysis)}>
              {analysis.title}
            </button>
            {#if isSearching}<span class="hint">{findQuestion(analysis)?.title}</span>{/if}
          </div>
          <p class="hint clamp" id="{id}-{index}">{analysis.help}</p>
        </div>
      {/each}
      {#if shown.length + shownStages.length === 0}
        <p class="muted">No analysis matches “{query}”. Try fewer words, or clear the box to browse by question.</p>
      {/if}
    </div>
  </div>
  <div class="row">
    <p class="hint grow">
      Search by method, author, or a Dynare or EViews command such as shock_decomposition or qreg.
    </p>
    <button class="button" onclick={onclose}>Cancel</button>
  </div>
</Dialog>

<style>
  .panes {
    display: grid;
    grid-template: auto min(100vh - 220px, 500px) / 260px minmax(0, 1fr);
    gap: 12px;
  }

  .across {
    grid-column: 1 / -1;
  }

  [role='tablist'] {
    padding-right: 12px;
    border-right: 1px solid var(--line);
  }

  [role='tab'],
  .answer,
  .muted {
    position: relative;
    display: grid;
    width: 100%;
    padding: 8px 10px;
    border-radius: var(--radius);
    outline-offset: -2px;
  }

  [role='tab'] {
    padding-block: 4px;
  }

  .eyebrow {
    margin: 12px 10px 4px;
  }

  .stage p {
    margin-left: 28px;
  }

  :is([role='tab'], .answer):hover {
    background: var(--hover);
  }

  button[aria-selected='true'] {
    background: var(--accent-wash);
    color: var(--accent-strong);
    font-weight: 600;
  }

  .answer {
    content-visibility: auto;
    contain-intrinsic-block-size: auto 58px;
  }

  .answer:focus-within,
  .answers:not(:focus-within) .best {
    background: var(--accent-wash);
  }
</style>
