<!-- @component A model's text and check status on the left, and views derived from it on the right. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { SourceLocation } from '../../../src-main/contract/errors.ts';
  import { call } from '../../bridge.ts';
  import EmptyState from '../../components/EmptyState.svelte';
  import { notices } from '../../state/notices.svelte.ts';
  import CompanionFiles from './CompanionFiles.svelte';
  import { getExperiment } from './experiment.svelte.ts';
  import { createLiveCheck } from './live-check.svelte.ts';
  import ModelTextEditor from './ModelTextEditor.svelte';
  import ModelViews from './ModelViews.svelte';
  import ModelCheckStatus from './ModelCheckStatus.svelte';

  interface Props {
    name: string;
    text: string;
    /** Whether the text has the whole width. */
    wide: boolean;
    onchange: (text: string) => void;
    /** Content shown below the check status. */
    children: Snippet;
  }
  const { name, text, wide, onchange, children }: Props = $props();

  const live = createLiveCheck(() => ({ name, text }));
  const experiment = $derived(getExperiment(name));
  let editor: ReturnType<typeof ModelTextEditor> | undefined;

  export const find = (): void => editor?.find();
  const onnavigate = (location: SourceLocation): void => editor?.goTo(location);

  async function writeParameterValues(values: Record<string, number>): Promise<void> {
    const before = text;
    const written = await notices.attempt(() => call('editor.assign', { name, text: before, values }));
    // What has been typed meanwhile is never overwritten.
    if (written && text === before) onchange(written.text);
  }

  // Clear a slider's override once the text has the same value, so that the slider follows later edits.
  $effect(() => {
    for (const { name: parameter, value } of live.parsed?.outline.sliders ?? []) {
      if (experiment.values.get(parameter) === value) experiment.values.delete(parameter);
    }
  });
</script>

<div class="panes">
  <section aria-label="Text">
    <ModelTextEditor
      bind:this={editor}
      {text}
      names={live.parsed?.outline}
      check={live.isCurrent ? live.check : undefined}
      {onchange}
    />
    <ModelCheckStatus {live} {onnavigate} />
    {@render children()}
  </section>
  {#if !wide}
    <section class="views" aria-label="Views">
      {#if live.parsed}
        <ModelViews
          {name}
          parsed={live.parsed}
          check={live.check}
          {experiment}
          {onnavigate}
          onwrite={writeParameterValues}
        />
      {:else if live.check?.failure?.place?.file?.endsWith('.m')}
        <div class="files stack"><CompanionFiles {name} errorLocation={live.check.failure.place} /></div>
      {:else if live.check}
        <EmptyState title="Nothing to show yet">Responses and equations appear once the text can be read.</EmptyState>
      {/if}
    </section>
  {/if}
</div>

<style>
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  section,
  .views > :global([role='tabpanel']) {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }

  .files {
    padding: 14px 16px 24px;
    overflow: auto;
  }

  .views {
    --gutter: 16px;
    border-left: 1px solid var(--line);
  }
</style>
