<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import PanelRight from '@lucide/svelte/icons/panel-right';
  import Search from '@lucide/svelte/icons/search';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { untrack } from 'svelte';
  import type { AnalysisDescription } from '../../../src-main/contract/catalogue.ts';
  import { toFailure } from '../../../src-main/contract/errors.ts';
  import { call } from '../../bridge.ts';
  import Callout from '../../components/Callout.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import ScreenHeader from '../../components/ScreenHeader.svelte';
  import ItemMenu from '../../shell/ItemMenu.svelte';
  import { app } from '../../state/app.svelte.ts';
  import { openAnalysis } from '../../state/drafts.svelte.ts';
  import { notices } from '../../state/notices.svelte.ts';
  import { createRemoteValue } from '../../state/remote.svelte.ts';
  import { provideUndo } from '../../state/undo.svelte.ts';
  import HistoryDialog from '../data/HistoryDialog.svelte';
  import AnalysisButtons from './AnalysisButtons.svelte';
  import { openModelDocument } from './model-document.svelte.ts';
  import ModelEditor from './ModelEditor.svelte';
  import { openNewModelDialog } from './new-model.ts';

  const { name }: { name: string } = $props();

  const summary = $derived(app.findModel(name));
  // Read once: from then on the document follows the project's versions itself.
  const opened = createRemoteValue(() => untrack(() => openModelDocument(name)));
  const model = $derived(opened.value);
  const isChanged = $derived(model?.isChanged ?? false);
  const canUndo = $derived(Boolean(summary?.canUndo) && !isChanged);
  let editor = $state<ReturnType<typeof ModelEditor>>();
  let wide = $state(false);
  let isHistoryOpen = $state(false);

  $effect(() => {
    if (summary) model?.followVersion(summary.version).catch((error: unknown) => notices.showFailure(toFailure(error)));
  });

  async function restore(version?: number): Promise<void> {
    await call('model.restore', { name, version });
    await app.refresh();
  }

  provideUndo(() => canUndo, restore);

  /** Resolves to whether the latest version has the text on screen. */
  async function saveModel(overrideConflict = false): Promise<boolean> {
    await notices.attempt(async () => model?.saveVersion({ overrideConflict }));
    return !isChanged;
  }

  async function analyseModel(analysis: AnalysisDescription): Promise<void> {
    if (await saveModel()) openAnalysis(analysis, { model: name });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    void saveModel();
  }
</script>

<svelte:window {onkeydown} />

<ScreenHeader title={name} detail="Dynare model · version {summary?.version}">
  {#if isChanged}
    <span class="badge">Not saved</span>
    <button class="button" onclick={() => model?.discardChanges()}>Discard changes</button>
  {/if}
  <button
    class="button primary"
    title="Save as a new version (Ctrl+S)"
    disabled={!isChanged}
    onclick={() => saveModel()}
  >
    Save
  </button>
  <button class="button" onclick={openNewModelDialog}>New model…</button>
  <button
    class="icon-button"
    aria-label="Undo the last version"
    title="Undo the last version"
    disabled={!canUndo}
    onclick={() => notices.attempt(restore)}
  >
    <Undo size={16} />
  </button>
  <button class="icon-button" aria-label="History" title="History" onclick={() => (isHistoryOpen = true)}>
    <History size={16} />
  </button>
  <button
    class="icon-button"
    aria-label="Find and replace"
    title="Find and replace (Ctrl+F)"
    onclick={() => editor?.find()}
  >
    <Search size={16} />
  </button>
  <button
    class="icon-button"
    aria-label="Views beside the text"
    title="Show or hide the views beside the text"
    aria-pressed={!wide}
    onclick={() => (wide = !wide)}
  >
    <PanelRight size={16} />
  </button>
  <ItemMenu item={{ kind: 'model', name }} />
</ScreenHeader>
{#if opened.failure}
  <div class="padded"><FailureNote failure={opened.failure} /></div>
{:else if model}
  {#if model.failure}<div class="alert"><FailureNote failure={model.failure} /></div>{/if}
  {#if model.hasConflict}
    <div class="alert">
      <Callout tone="warning">
        <p><strong>Version {model.saved.version} was saved elsewhere while you were editing.</strong></p>
        <p>The text below lacks its changes. If you save yours, the history keeps both.</p>
        {#snippet action()}<button class="button" onclick={() => saveModel(true)}>Save mine anyway</button>{/snippet}
      </Callout>
    </div>
  {/if}
  <ModelEditor bind:this={editor} {name} text={model.text} {wide} onchange={(text) => model.setText(text)}>
    <AnalysisButtons onchoose={analyseModel} />
  </ModelEditor>
{/if}
{#if isHistoryOpen}<HistoryDialog kind="model" {name} {restore} onclose={() => (isHistoryOpen = false)} />{/if}

<style>
  .alert {
    padding: 10px 20px;
    border-bottom: 1px solid var(--line);
  }
</style>
