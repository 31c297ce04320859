<!-- @component A dataset's stored values. Only the cells in view exist, in a table pinned over an empty scrolling area. -->
<script lang="ts">
  import type { DatasetSummary } from '../../../src-main/contract/project.ts';
  import { shortenSimilarNames } from '../../../src-main/presentation/short-names.ts';
  import FailureNote from '../../components/FailureNote.svelte';
  import { createGridCells } from './grid-cells.svelte.ts';

  const { dataset, selected }: { dataset: DatasetSummary; selected: readonly string[] } = $props();

  const rowHeight = 24;
  const columnWidth = 108;
  /** Browsers cap the height of an element. Above this height, one pixel of scrolling covers more rows. */
  const maxHeight = 8_000_000;

  let viewport: HTMLElement;
  let [width, height, left, top] = $state([0, 0, 0, 0]);

  const fullHeight = $derived(Math.min(maxHeight, (dataset.rows + 1) * rowHeight));
  const rowsInView = $derived(Math.max(1, Math.floor(height / rowHeight) - 1));
  const scrollRange = $derived(Math.max(1, fullHeight - height));
  const lastFirstRow = $derived(Math.max(0, dataset.rows - rowsInView));
  const cells = createGridCells(() => ({
    dataset,
    firstRow: Math.round(Math.min(1, top / scrollRange) * lastFirstRow),
    rows: rowsInView + 1,
    firstColumn: Math.floor(left / columnWidth),
    columns: Math.ceil(width / columnWidth),
  }));

  /** A scroll event can arrive after the grid has been removed and `viewport` unbound, so it reads its own target. */
  function onscroll({ currentTarget: { scrollLeft, scrollTop } }: { currentTarget: HTMLElement }): void {
    left = scrollLeft;
    if (scrollTop !== rounded) [top, rounded] = [scrollTop, undefined];
  }

  /** `scrollTop` as the browser rounded it after the last assignment of `top`, which may be fractional. */
  let rounded: number | undefined;

  /** Scrolls by rows when the height is capped, since native scrolling would then skip rows. */
  function scrollRows(event: Event, rows: number): void {
    if (fullHeight < maxHeight) return;
    event.preventDefault();
    top = Math.max(0, Math.min(scrollRange, top + (rows * scrollRange) / lastFirstRow));
    viewport.scrollTop = top;
    rounded = viewport.scrollTop;
  }

  function onwheel(event: WheelEvent): void {
    const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event;
    if (ctrlKey || shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return;
    scrollRows(event, deltaY * [1 / rowHeight, 1, rowsInView][deltaMode]);
  }

  function onkeydown(event: KeyboardEvent): void {
    const page = event.shiftKey ? -rowsInView : rowsInView;
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -rowsInView, PageDown: rowsInView, ' ': page }[event.key];
    if (rows && !event.ctrlKey && !event.metaKey && !event.altKey) scrollRows(event, rows);
  }

  const shortNames = $derived(shortenSimilarNames(dataset.columns.map(({ name }) => name)));
  const latest = $derived(dataset.columns.findIndex(({ name }) => name === selected.at(-1)));
  $effect(() => {
    const start = latest * columnWidth;
    const isInView =
      start >= viewport.scrollLeft && start + 2 * columnWidth <= viewport.scrollLeft + viewport.clientWidth;
    if (latest >= 0 && !isInView) viewport.scrollLeft = start;
  });
</script>

{#if cells.failure}<FailureNote failure={cells.failure} />{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (It scrolls by keyboard.) -->
<div
  class="scroll"
  role="region"
  aria-label="Stored values"
  tabindex="0"
  bind:this={viewport}
  bind:clientWidth={width}
  bind:clientHeight={height}
  {onscroll}
  {onwheel}
  {onkeydown}
>
  <div class="extent" style:width="{(dataset.columns.length + 1) * columnWidth}px" style:height="{fullHeight}px">
    <div class="pinned" style:width="{width}px" style:height="{height}px">
      <table
        aria-rowcount={dataset.rows + 1}
        aria-colcount={dataset.columns.length + 1}
        style:width="{(cells.columns.length + 1) * columnWidth}px"
        style:--row-height="{rowHeight}px"
        style:--shift="{-(left % columnWidth)}px"
      >
        <thead>
          <tr>
            <th scope="col" class="period">{dataset.frequency === 'undated' ? 'Row' : 'Period'}</th>
            {#each cells.columns as { name, description }, j (j)}
              <th scope="col" class:selected={selected.includes(name)} title={description ?? name}>
                {shortNames.get(name) ?? name}
              </th>
            {/each}
          </tr>
        </thead>
        <tbody>
          <!-- Keyed by index, so that scrolling only changes text. -->
          {#each cells.rows as { index, period, texts }, i (i)}
            <tr aria-rowindex={index + 2}>
              <th scope="row" class="period">{period}</th>
              {#each texts as text, j (j)}
                <td
                  class:selected={selected.includes(cells.columns[j].name)}
                  title={text.length > 12 ? text : undefined}
                >
                  {text}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  </div>
</div>

<style>
  .scroll {
    outline-offset: -2px;
    overflow-anchor: none;
  }

  .extent {
    min-width: 100%;
    min-height: 100%;
  }

  .pinned {
    position: sticky;
    top: 0;
    left: 0;
    max-width: 100%;
    overflow: hidden;
  }

  table {
    border-spacing: 0;
    font-size: var(--small);
    font-variant-numeric: tabular-nums;
    table-layout: fixed;
  }

  th,
  td {
    height: var(--row-height);
    padding: 0 10px;
    overflow: hidden;
    border-bottom: 1px solid var(--hover);
    text-align: right;
    text-overflow: ellipsis;
    white-space: nowrap;
    translate: var(--shift);
  }

  thead th {
    border-color: var(--line);
    background: var(--panel);
  }

  .period {
    position: relative;
    z-index: 1;
    padding-left: 20px;
    border-right: 1px solid var(--line);
    background: var(--panel);
    color: var(--muted);
    text-align: left;
    translate: none;
  }

  tbody .period {
    font-weight: 400;
  }

  .selected {
    background: var(--accent-wash);
  }
</style>
