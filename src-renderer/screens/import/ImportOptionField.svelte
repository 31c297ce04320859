<script lang="ts">
  import LabelledControl from '../../components/LabelledControl.svelte';
  import type { ImportOption } from './settings.ts';

  interface Props {
    option: ImportOption;
    /** What the user has chosen, if anything. */
    given: unknown;
    inForce: unknown;
    isAsked: boolean;
    onchange: (value: unknown) => void;
  }
  const { option, given, inForce, isAsked, onchange }: Props = $props();

  const { title, help, choices } = $derived(option);
  const guess = $derived(given === undefined ? inForce : undefined);
  const automatic = $derived(
    guess === undefined ? 'Automatic' : (choices?.find(({ value }) => value === guess)?.label ?? String(guess)),
  );
</script>

<div title={help} class:given={given !== undefined}>
  <LabelledControl label={title}>
    {#if choices}
      <select
        aria-label={title}
        aria-invalid={isAsked}
        onchange={({ currentTarget }) => onchange(choices[currentTarget.selectedIndex - 1]?.value)}
      >
        <option selected={given === undefined}>{automatic}{guess === undefined ? '' : ' (found)'}</option>
        {#each choices as { value, label }, index (index)}<option selected={given === value}>{label}</option>{/each}
      </select>
    {:else}
      <input
        aria-invalid={isAsked}
        spellcheck="false"
        placeholder={option.key === 'missing'
          ? 'Such as n.a.; -999'
          : automatic + (guess === undefined ? '' : ' (found)')}
        value={[given ?? []].flat().join('; ')}
        onchange={({ currentTarget: { value } }) => onchange(value.trim() ? option.parse(value.trim()) : undefined)}
        onkeydown={(event) => event.key === 'Enter' && (event.preventDefault(), event.currentTarget.blur())}
      />
    {/if}
  </LabelledControl>
</div>

<style>
  div {
    font-size: var(--small);
  }

  .given :is(select, input) {
    border-color: var(--accent);
    background-color: var(--accent-wash);
  }
</style>
