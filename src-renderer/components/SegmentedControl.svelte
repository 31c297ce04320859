<!-- @component A radio group shown as a segmented control. -->
<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    labels: Readonly<Record<Value, string>>;
    value: Value;
  }
  let { label, labels, value = $bindable() }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each Object.entries<string>(labels) as [key, text] (key)}
    <label><input type="radio" {name} value={key} bind:group={value} />{text}</label>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
    height: var(--control-height);
    padding: 2px;
    border-radius: 6px;
    background: var(--hover);
  }

  label {
    position: relative;
    align-content: center;
    padding: 0 11px;
    border-radius: 4px;
    color: var(--muted);
    font-weight: 500;
  }

  label:has(:checked) {
    background: var(--paper);
    box-shadow: 0 0 0 1px var(--line);
    color: var(--ink);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }
</style>
