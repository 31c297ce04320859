<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import TextCursorInput from '@lucide/svelte/icons/text-cursor-input';
  import type { ParameterSlider } from '../../../src-main/contract/model-operations.ts';
  import { readNumber } from '../../form/notation.ts';

  interface Props {
    slider: ParameterSlider;
    /** Where the user has put it. */
    chosen: number | undefined;
    /** What the text computes for it from the other sliders. */
    derived: number | undefined;
    onchoose: (value: number | undefined) => void;
    onwrite: () => void;
  }
  const { slider, chosen, derived: following, onchoose, onwrite }: Props = $props();

  const { name, longName, min, max, step } = $derived(slider);
  const value = $derived(chosen ?? following ?? slider.value);
  const formatRounded = (number: number): string => String(Number(number.toPrecision(4)));
  const shown = $derived(chosen === undefined ? formatRounded(value) : String(chosen));

  /** Non-numeric input is replaced by the current value. */
  function commitTypedValue(input: HTMLInputElement): void {
    const typed = readNumber(input.value);
    if (input.value.trim() === '') onchoose(undefined);
    else if (typeof typed === 'number') onchoose(typed);
    input.value = shown;
  }
</script>

<li class:moved={chosen !== undefined}>
  <p class="truncate" title={longName}><strong>{name}</strong> <span class="hint">{longName}</span></p>
  <input
    type="range"
    aria-label={name}
    title="{min} to {max}"
    {min}
    {max}
    {step}
    {value}
    oninput={({ currentTarget }) => onchoose(currentTarget.valueAsNumber)}
  />
  <input
    class="typed"
    class:follows={chosen === undefined && following !== undefined}
    aria-label="Value of {name}"
    title="In the text: {slider.value}"
    inputmode="decimal"
    value={shown}
    onchange={({ currentTarget }) => commitTypedValue(currentTarget)}
  />
  {#if chosen !== undefined}
    <button
      class="icon-button"
      aria-label="Reset {name}"
      title="Back to {formatRounded(slider.value)}"
      onclick={() => onchoose(undefined)}
    >
      <RotateCcw size={14} />
    </button>
    <button class="icon-button" aria-label="Write {name} into the text" title="Write into the text" onclick={onwrite}>
      <TextCursorInput size={15} />
    </button>
  {/if}
</li>

<style>
  li {
    display: grid;
    grid-template-columns: minmax(0, 5fr) minmax(0, 4fr) 76px 26px 26px;
    align-items: center;
    height: 30px;
    padding: 0 8px 0 16px;
  }

  .moved {
    background: var(--accent-wash);
  }

  [type='range'] {
    margin: 0 10px;
  }

  .typed {
    width: 72px;
    height: 24px;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .follows {
    color: var(--accent);
    font-style: italic;
  }
</style>
