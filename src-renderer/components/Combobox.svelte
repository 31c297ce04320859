<!-- @component A text box that searches a list of choices. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { shortenSimilarNames } from '../../src-main/presentation/short-names.ts';
  import { searchItems, type Choice } from './choices.ts';

  interface Props extends Omit<HTMLInputAttributes, 'value'> {
    choices: readonly Choice[];
    /** The choice made. A box that adds to a list has none. */
    value?: string;
    /** Given a choice, or what was typed if the user leaves without one; empty if they cleared the box. */
    onchoose: (value: string) => void;
    /** Offers to take every match at once. */
    onchooseall?: (values: string[]) => void;
    /** Offers the typed text itself: first if it has an operator or a bracket, otherwise last. */
    acceptsFormula?: boolean;
  }
  const { choices, value = '', onchoose, onchooseall, acceptsFormula = false, ...attributes }: Props = $props();
  const listId = $props.id();

  const maxVisible = 300;
  let isOpen = $state(false);
  let query = $state<string>();
  let activeIndex = $state(0);
  const matches = $derived(searchItems(choices, query ?? '', (choice) => choice));
  const shortNames = $derived(shortenSimilarNames(choices.map((choice) => choice.value)));
  const typedEntries = $derived(
    acceptsFormula && query?.trim() && !choices.some((choice) => choice.value === query?.trim())
      ? [{ value: query.trim(), detail: 'As a formula', choose: commitTypedText }]
      : [],
  );
  const isFormulaFirst = $derived(/[-+*/^()=<>@]|^trend$/.test(query ?? ''));
  const entries = $derived([
    ...(isFormulaFirst ? typedEntries : []),
    ...matches.slice(0, maxVisible).map((choice) => ({ ...choice, choose: () => onchoose(choice.value) })),
    ...(onchooseall && matches.length > 2
      ? [
          {
            value: `Add all ${matches.length}`,
            detail: '',
            choose: () => onchooseall(matches.map((each) => each.value)),
          },
        ]
      : []),
    ...(isFormulaFirst ? [] : typedEntries),
  ]);

  function closeList(choose?: () => void): void {
    choose?.();
    [isOpen, query, activeIndex] = [false, undefined, 0];
  }

  function commitTypedText(): void {
    if (query !== undefined) onchoose(query.trim());
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined) {
      if (isOpen && entries.length > 0) activeIndex = (activeIndex + step + entries.length) % entries.length;
      isOpen = true;
      document.getElementById(`${listId}-${activeIndex}`)?.scrollIntoView({ block: 'nearest' });
    } else if (isOpen && event.key === 'Enter')
      closeList(query === '' ? commitTypedText : (entries[activeIndex]?.choose ?? commitTypedText));
    else if (isOpen && event.key === 'Escape') closeList();
    // Enter never starts the run from here: one press too many is too easy.
    else if (event.key !== 'Enter') return;
    event.preventDefault();
  }
</script>

<div class="box">
  <input
    {...attributes}
    role="combobox"
    autocomplete="off"
    spellcheck="false"
    aria-autocomplete="list"
    aria-expanded={isOpen && entries.length > 0}
    aria-controls={listId}
    aria-activedescendant={isOpen && entries.length > 0 ? `${listId}-${activeIndex}` : undefined}
    value={query ?? value}
    oninput={({ currentTarget }) => ([isOpen, query, activeIndex] = [true, currentTarget.value, 0])}
    onclick={() => (isOpen = true)}
    onblur={() => isOpen && closeList(commitTypedText)}
    {onkeydown}
  />
  {#if isOpen && entries.length > 0}
    <ul
      class="card"
      role="listbox"
      id={listId}
      tabindex="-1"
      aria-label="Choices"
      onmousedown={(event) => event.preventDefault()}
      {@attach (list) => list.scrollIntoView({ block: 'nearest' })}
    >
      {#each entries as entry, index (index)}
        {@const detail = entry.detail || (shortNames.has(entry.value) ? entry.value : '')}
        <!-- svelte-ignore a11y_click_events_have_key_events (The text box takes the keys.) -->
        <li
          role="option"
          id="{listId}-{index}"
          aria-selected={index === activeIndex}
          onclick={() => closeList(entry.choose)}
        >
          <strong>{shortNames.get(entry.value) ?? entry.value}</strong>
          {#if detail}<div class="hint truncate" title={detail}>{detail}</div>{/if}
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .box {
    position: relative;
    min-width: 0;
  }

  ul {
    position: absolute;
    inset: calc(100% + 3px) 0 auto;
    z-index: 5;
    max-height: 270px;
    padding: 4px;
    overflow: auto;
    box-shadow: var(--shadow);
  }

  li {
    padding: 3px 8px;
    border-radius: 4px;
    overflow-wrap: anywhere;
    cursor: pointer;
  }

  li:hover {
    background: var(--hover);
  }

  li[aria-selected='true'] {
    background: var(--accent-wash);
  }
</style>
