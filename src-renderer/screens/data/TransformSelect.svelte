<script lang="ts">
  import { transformNames, transformTitles, type Transform } from '../../../src-main/contract/data.ts';

  interface Props {
    column: string;
    value: Transform | undefined;
    /** If it leaves `value` as it was, the menu goes back to that. */
    onchange: (transform: Transform) => unknown;
  }
  const { column, value = 'level', onchange }: Props = $props();

  async function changeTransform({ currentTarget: select }: { currentTarget: HTMLSelectElement }): Promise<void> {
    await onchange(select.value as Transform);
    select.value = value;
  }
</script>

<select aria-label="Transformation of {column}" {value} onchange={changeTransform}>
  {#each transformNames as name (name)}<option value={name}>{transformTitles[name]}</option>{/each}
</select>

<style>
  select {
    width: auto;
    max-width: 100%;
    height: 26px;
    field-sizing: content;
    font-size: var(--small);
  }
</style>
