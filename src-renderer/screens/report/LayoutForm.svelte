<!-- @component A report's title, logo and paper. -->
<script lang="ts">
  import { toFailure, type Failure } from '../../../src-main/contract/errors.ts';
  import { reportLimits, type ReportSummary, type TitleField } from '../../../src-main/contract/report.ts';
  import { call } from '../../bridge.ts';
  import Callout from '../../components/Callout.svelte';
  import FailureNote from '../../components/FailureNote.svelte';
  import LabelledControl from '../../components/LabelledControl.svelte';
  import SegmentedControl from '../../components/SegmentedControl.svelte';
  import { chooseFiles } from '../../state/files.ts';
  import type { ReportDraft } from './draft.svelte.ts';
  import type { Reviews } from './reviews.svelte.ts';

  interface Props {
    draft: ReportDraft;
    report: ReportSummary;
    reviews: Reviews;
    onlogo: () => void;
  }
  const { draft, report, reviews, onlogo }: Props = $props();

  const lines = $derived([
    { key: 'title', label: 'Title', placeholder: report.name },
    { key: 'subtitle', label: 'Subtitle', placeholder: '' },
    { key: 'author', label: 'Author', placeholder: '' },
    { key: 'date', label: 'Date', placeholder: 'The day on which the PDF is made' },
  ] as const);
  const switches = [
    { key: 'titlePage', label: 'Give the title a page to itself' },
    { key: 'contents', label: 'Contents, once there are several headings' },
    { key: 'appendix', label: 'Appendix of data, options, seeds and version' },
  ] as const;
  let failure = $state.raw<Failure>();

  /** Editing a line also marks it as checked. */
  function setLine(field: TitleField | 'author', text: string): void {
    const writtenFor = { ...draft.settings.writtenFor, ...(field !== 'author' && { [field]: reviews.shownRuns }) };
    draft.set({ [field]: text, writtenFor });
  }

  async function setLogo(chosen?: File): Promise<void> {
    failure = undefined;
    try {
      // Reading one byte over the limit is enough for the host to reject an oversized file.
      const file = chosen && {
        name: chosen.name,
        bytes: new Uint8Array(await chosen.slice(0, reportLimits.logoBytes + 1).arrayBuffer()),
      };
      await call('report.setLogo', { id: report.id, file });
      onlogo();
    } catch (error) {
      failure = toFailure(error);
    }
  }

  async function chooseLogo(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.png,.jpg,.jpeg,.svg' });
    if (file) await setLogo(file);
  }
</script>

<div class="stack padded">
  {#each lines as { key, label, placeholder } (key)}
    <LabelledControl {label}>
      <input
        {placeholder}
        maxlength={reportLimits.line}
        bind:value={() => draft.settings[key], (text) => setLine(key, text)}
      />
    </LabelledControl>
    {@const problem = key === 'author' ? undefined : reviews.titleProblems[key]}
    {#if problem}
      <Callout tone="warning">
        {problem.message}
        <button class="link" onclick={() => setLine(key, draft.settings[key])}>Mark as checked</button>
      </Callout>
    {/if}
  {/each}
  <div class="row">
    <strong>Logo</strong>
    <button class="button" onclick={chooseLogo}>{report.hasLogo ? 'Replace the logo…' : 'Choose a logo…'}</button>
    {#if report.hasLogo}
      <button class="button" onclick={() => setLogo()}>Remove the logo</button>
    {:else}
      <span class="hint">PNG, JPEG or SVG</span>
    {/if}
  </div>
  {#if failure}<FailureNote {failure} ondismiss={() => (failure = undefined)} />{/if}
  <div class="row">
    <strong>Paper</strong>
    <SegmentedControl
      label="Paper"
      labels={{ a4: 'A4', letter: 'Letter' }}
      bind:value={() => draft.settings.paper, (paper) => draft.set({ paper })}
    />
  </div>
  {#each switches as { key, label } (key)}
    <label class="row">
      <input type="checkbox" bind:checked={() => draft.settings[key], (isOn) => draft.set({ [key]: isOn })} />{label}
    </label>
  {/each}
</div>

<style>
  strong {
    width: 48px;
  }
</style>
