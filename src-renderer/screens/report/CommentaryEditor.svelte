<script lang="ts">
  import Bold from '@lucide/svelte/icons/bold';
  import Italic from '@lucide/svelte/icons/italic';
  import List from '@lucide/svelte/icons/list';
  import ListOrdered from '@lucide/svelte/icons/list-ordered';
  import { reportLimits } from '../../../src-main/contract/report.ts';
  import { toggleEmphasis, toggleList, type Replacement, type TextSelection } from './markdown-formatting.ts';

  const { text, onchange }: { text: string; onchange: (text: string) => void } = $props();

  type Formatter = (fullText: string, selection: TextSelection) => Replacement;
  const tools: { label: string; Icon: typeof Bold; key?: string; mark: Formatter }[] = [
    { label: 'Bold', Icon: Bold, key: 'b', mark: (fullText, selection) => toggleEmphasis(fullText, selection, 2) },
    { label: 'Italic', Icon: Italic, key: 'i', mark: (fullText, selection) => toggleEmphasis(fullText, selection, 1) },
    { label: 'Bulleted list', Icon: List, mark: (fullText, selection) => toggleList(fullText, selection, false) },
    { label: 'Numbered list', Icon: ListOrdered, mark: (fullText, selection) => toggleList(fullText, selection, true) },
  ];
  let area: HTMLTextAreaElement;

  function applyFormatting(mark: Formatter): void {
    const {
      start,
      end,
      text: inserted,
      selected,
    } = mark(area.value, { start: area.selectionStart, end: area.selectionEnd });
    area.focus();
    area.setSelectionRange(start, end);
    // Nothing else keeps the change in the text box's own history, for Ctrl+Z.
    document.execCommand('insertText', false, inserted);
    area.setSelectionRange(selected.start, selected.end);
  }

  function onkeydown(event: KeyboardEvent): void {
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
    const tool = tools.find(({ key }) => isCommand && key === event.key);
    if (!tool) return;
    event.preventDefault();
    event.stopPropagation();
    applyFormatting(tool.mark);
  }
</script>

<textarea
  aria-label="Commentary"
  placeholder="What the committee should take from this. A blank line starts a paragraph."
  maxlength={reportLimits.commentary}
  rows="4"
  bind:value={() => text, onchange}
  bind:this={area}
  {onkeydown}></textarea>
<div class="row">
  {#each tools as { label, Icon, key, mark } (label)}
    <button
      class="icon-button"
      aria-label={label}
      title={key ? `${label} (Ctrl+${key.toUpperCase()})` : label}
      onclick={() => applyFormatting(mark)}
    >
      <Icon size={14} />
    </button>
  {/each}
</div>

<style>
  textarea {
    min-height: 76px;
    max-height: 50vh;
    padding: 5px 8px;
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--paper);
    field-sizing: content;
    resize: vertical;
  }

  div {
    gap: 2px;
    margin-top: -3px;
  }
</style>
