<!-- @component Whatever is typed: text, a number, a list of numbers, a period or JSON. -->
<script lang="ts">
  import { formatPeriod } from '../../src-main/contract/periods.ts';
  import { hasOptionError, getInputAttributes, type ControlProps } from './control.ts';
  import {
    getNumberError,
    getNumberListError,
    readJson,
    readNumber,
    parseNumberList,
    formatNumberList,
  } from './notation.ts';
  import { getControlKind, type ControlKind } from './schema.ts';
  import { isJsonEqual } from './values.ts';

  const props: ControlProps = $props();

  const { schema, value, scope, path } = $derived(props);
  const kind = $derived(getControlKind(schema));
  const readers: Partial<Record<ControlKind, (text: string) => unknown>> = {
    number: readNumber,
    numbers: (text) => parseNumberList(text, schema.items?.type === 'integer'),
    json: readJson,
  };

  function parseText(text: string): unknown {
    return text.trim() === '' ? undefined : (readers[kind]?.(text) ?? text);
  }

  function formatValue(shown: unknown): string {
    if (shown === undefined || typeof shown === 'string') return shown ?? '';
    return kind === 'numbers' && Array.isArray(shown) ? formatNumberList(shown) : JSON.stringify(shown);
  }

  /** The text as typed, which is kept for as long as it parses to `value`. */
  let typed = $state<string>();
  const isBlank = (each: unknown): boolean => formatValue(each) === '';
  const text = $derived(
    typed !== undefined && (isJsonEqual(parseText(typed), value) || (isBlank(parseText(typed)) && isBlank(value)))
      ? typed
      : formatValue(value ?? schema.default),
  );

  const placeholder = $derived.by(() => {
    // Undated data that an option names, such as posterior draws, say nothing of the sample.
    const data = scope.data.find(({ frequency }) => frequency !== 'undated') ?? scope.data.at(-1);
    if (kind !== 'period' || !data || schema.default !== undefined) return formatValue(schema.default);
    return `${formatPeriod(data.first, data.frequency)} to ${formatPeriod(data.last, data.frequency)}`;
  });

  let focused = $state(false);
  const errorMessage = $derived.by(() => {
    if (focused || isBlank(value)) return undefined;
    if (kind === 'numbers') return getNumberListError(schema.items ?? {}, value);
    return kind === 'number' ? getNumberError(schema, value) : undefined;
  });

  function oninput(event: { currentTarget: HTMLInputElement }): void {
    typed = event.currentTarget.value;
    props.onchange(parseText(typed));
  }
</script>

<div>
  <input
    {...getInputAttributes(props)}
    aria-invalid={errorMessage !== undefined || hasOptionError(scope, path)}
    autocomplete="off"
    spellcheck="false"
    value={text}
    {placeholder}
    {oninput}
    bind:focused
  />
  {#if errorMessage}<span role="status">{errorMessage}</span>{/if}
</div>

<style>
  div {
    position: relative;
  }

  /* Inside the box, so that nothing moves under the pointer when the box loses the focus. */
  span {
    position: absolute;
    top: 6px;
    right: 8px;
    max-width: 70%;
    overflow: hidden;
    background: var(--paper);
    color: var(--danger);
    font-size: 12.5px;
    text-overflow: ellipsis;
    white-space: nowrap;
    pointer-events: none;
  }
</style>
