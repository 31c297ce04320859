<!-- @component A scenario's conditions, with a row for each and a column for each period. Empty cells show the forecast. -->
<script lang="ts">
  import { transformTitles } from '../../../src-main/contract/data.ts';
  import { listMeasures } from '../../../src-main/contract/measures.ts';
  import {
    isAnnualMeasure,
    scenarioMeasureTitles,
    type ScenarioLayout,
    type ScenarioMeasure,
    type ScenarioView,
  } from '../../../src-main/contract/scenario-operations.ts';
  import { formatNumber } from '../../../src-main/presentation/numbers.ts';
  import { formatCount } from '../../../src-main/presentation/text.ts';
  import Combobox from '../../components/Combobox.svelte';
  import RemoveButton from '../../form/RemoveButton.svelte';
  import { isJsonEqual, type Entries } from '../../form/values.ts';
  import { formatCell, getCellError, parseCell, parsePastedCells, type CellEntry } from './cell-notation.ts';
  import {
    buildRowAxis,
    getConditionView,
    hasEntries,
    isSameView,
    readRow,
    writeRow,
    type SeriesView,
  } from './condition-rows.ts';

  interface Props {
    layout: ScenarioLayout;
    conditions: readonly Entries[];
    views: readonly ScenarioView[];
    onchange: (conditions: readonly Entries[]) => void;
    onselect: (view: SeriesView) => void;
  }
  const { layout, conditions, views, onchange, onselect }: Props = $props();

  let table = $state<HTMLElement>();
  /** The text of the cell that is being typed in, which is shown for as long as it means what the cell holds. */
  let typed = $state.raw<{ row: number; column: number; text: string }>();
  let pasteMessage = $state('');

  const header = $derived(buildRowAxis(layout, 'level').columns);
  const rows = $derived(
    conditions.map((condition) => {
      const view = getConditionView(layout, condition);
      const axis = buildRowAxis(layout, view.measure);
      return { condition, view, axis, entries: readRow(axis, condition) };
    }),
  );
  const cellError = $derived(
    rows
      .flatMap(({ entries }, i) => entries.filter((_, j) => typed?.row !== i || typed.column !== j).map(getCellError))
      .find(Boolean),
  );

  function listUnits({ series }: SeriesView): [ScenarioMeasure, string][] {
    const transform = layout.series.find(({ name }) => name === series)?.transform ?? 'level';
    const units = listMeasures(layout.frequency).map((measure): [ScenarioMeasure, string] => [
      measure,
      scenarioMeasureTitles[measure],
    ]);
    return transform === 'level' ? units : [...units, ['transformed', `As modelled: ${transformTitles[transform]}`]];
  }

  function getCellText(row: number, column: number, entry: CellEntry): string {
    const text = formatCell(entry);
    return typed?.row === row && typed.column === column && isJsonEqual(formatCell(parseCell(typed.text)), text)
      ? typed.text
      : text;
  }

  function formatForecast(view: SeriesView, period: number): string {
    const { means = [], periods = [], decimals = 1 } = views.find((each) => isSameView(each, view)) ?? {};
    return periods.includes(period) ? formatNumber(means[periods.indexOf(period)], 'fixed', decimals) : '';
  }

  function typeInCell(row: number, column: number, text: string): void {
    typed = { row, column, text };
    pasteMessage = '';
    onchange(conditions.with(row, writeRow(rows[row].axis, conditions[row], new Map([[column, parseCell(text)]]))));
  }

  function pasteCells(event: ClipboardEvent, firstRow: number, firstColumn: number): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!/[\t\n;]/.test(text.trimEnd())) return;
    event.preventDefault();
    const pasted = parsePastedCells(text, rows[firstRow].axis.frequency);
    let unusedCount = 0;
    const changed = [...conditions];
    pasted.rows.forEach((entries, i) => {
      const { axis, condition } = rows[firstRow + i] ?? {};
      const findColumn = (j: number): number =>
        pasted.periods ? axis.columns.findIndex(({ period }) => period === pasted.periods?.[j]) : firstColumn + j;
      const changes = entries.flatMap((entry, j) => {
        if (axis?.columns[findColumn(j)]) return [[findColumn(j), entry] as const];
        unusedCount += Number(formatCell(entry) !== '');
        return [];
      });
      if (changes.length > 0) changed[firstRow + i] = writeRow(axis, condition, new Map(changes));
    });
    pasteMessage =
      unusedCount > 0
        ? `${formatCount(unusedCount, 'pasted value')} lay outside the grid. Raise the horizon or add rows, and paste again.`
        : '';
    typed = undefined;
    onchange(changed);
  }

  function moveFocus(event: KeyboardEvent, row: number, column: number): void {
    const [rowStep, columnStep] =
      { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [0, event.shiftKey ? -1 : 1] }[event.key] ?? [];
    if (rowStep === undefined) return;
    event.preventDefault();
    const inputs = table?.querySelectorAll('tbody tr')[row + rowStep]?.querySelectorAll('input');
    const input = inputs?.[Math.min(inputs.length - 1, column + columnStep)];
    input?.focus();
    input?.select();
  }

  function addRow(series: string | undefined): void {
    const measure = layout.series.find(({ name }) => name === series)?.headlineMeasure;
    if (!series || !measure) return;
    onchange([...conditions, { series, measure }]);
    onselect({ series, measure });
  }

  function changeUnit(row: number, measure: ScenarioMeasure): void {
    const { condition, view } = rows[row];
    onchange(
      conditions.with(row, hasEntries(condition) ? { ...condition, measure } : { series: view.series, measure }),
    );
    onselect({ ...view, measure });
  }
</script>

{#if rows.length > 0}
  <div class="sideways">
    <table aria-label="Conditions" bind:this={table}>
      <thead>
        <tr>
          <th scope="col" class="series">Series</th>
          <th scope="col" class="unit">Unit</th>
          {#each header as { period, label } (period)}<th scope="col">{label}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as { condition, view, axis, entries }, row (row)}
          <tr onfocusin={() => onselect(view)}>
            <th scope="row" class="series">
              <span class="row">
                <RemoveButton
                  what="the condition on {view.series}"
                  onclick={() => onchange(conditions.toSpliced(row, 1))}
                />
                {view.series}
              </span>
            </th>
            <td class="unit">
              <select
                aria-label="Unit of the condition on {view.series}"
                title={scenarioMeasureTitles[view.measure]}
                value={view.measure}
                onchange={({ currentTarget }) => changeUnit(row, currentTarget.value as ScenarioMeasure)}
              >
                {#each listUnits(view) as [measure, title] (measure)}
                  <option
                    value={measure}
                    disabled={hasEntries(condition) && isAnnualMeasure(measure) !== isAnnualMeasure(view.measure)}
                  >
                    {title}
                  </option>
                {/each}
              </select>
            </td>
            {#each axis.columns as { period, label, span }, column (period)}
              {@const text = getCellText(row, column, entries[column])}
              <td colspan={span}>
                <input
                  aria-label="{view.series} in {label}"
                  aria-invalid={typeof entries[column].value === 'string'}
                  class:set={text !== ''}
                  style:min-width="{Math.max(7, text.length + 1)}ch"
                  size="1"
                  autocomplete="off"
                  spellcheck="false"
                  value={text}
                  placeholder={formatForecast(view, period)}
                  oninput={({ currentTarget }) => typeInCell(row, column, currentTarget.value)}
                  onblur={() => setTimeout(() => typed?.row === row && typed.column === column && (typed = undefined))}
                  onpaste={(event) => pasteCells(event, row, column)}
                  onkeydown={(event) => moveFocus(event, row, column)}
                />
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}
<div class="row">
  <div class="picker">
    <Combobox
      aria-label="Add a condition"
      placeholder="Add a condition on a series…"
      choices={layout.series.map(({ name, title }) => ({ value: name, detail: title === name ? undefined : title }))}
      onchoose={addRow}
    />
  </div>
  <p class="hint grow" class:error={cellError || pasteMessage} role="status">
    {cellError ||
      pasteMessage ||
      'Type 2.5, a mean as 2.5 ± 0.3 (or +-), or a range as 2..3, > 0 or < 4. Or paste cells from a spreadsheet.'}
  </p>
</div>

<style>
  .sideways {
    overflow-x: auto;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    font-variant-numeric: tabular-nums;
  }

  th,
  td {
    padding: 2px 1px;
    white-space: nowrap;
  }

  thead th {
    padding-right: 6px;
    color: var(--muted);
    font-size: var(--small);
    text-align: right;
  }

  .series {
    position: sticky;
    left: 0;
    width: 0;
    padding-right: 8px;
    background: var(--paper);
    text-align: left;
  }

  .series .row {
    gap: 2px;
  }

  .unit {
    width: 110px;
    text-align: left;
  }

  select {
    width: 110px;
    text-overflow: ellipsis;
  }

  input {
    width: 100%;
    padding: 0 5px;
    text-align: right;
  }

  input.set {
    background: var(--accent-wash);
    font-weight: 600;
  }

  .picker {
    flex: none;
    width: 250px;
  }

  .error {
    color: var(--danger);
  }
</style>
