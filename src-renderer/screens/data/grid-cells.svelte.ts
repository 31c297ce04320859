import type { Failure } from '../../../src-main/contract/errors.ts';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import type { DatasetSummary } from '../../../src-main/contract/project.ts';
import { formatNumber } from '../../../src-main/presentation/numbers.ts';
import { call } from '../../bridge.ts';
import { createLatestQuery } from '../../state/latest-query.svelte.ts';

/** A rectangle of a dataset's cells. It may reach beyond the last. */
interface View {
  readonly dataset: DatasetSummary;
  readonly firstRow: number;
  readonly rows: number;
  readonly firstColumn: number;
  readonly columns: number;
}

interface GridCells {
  readonly columns: DatasetSummary['columns'];
  readonly rows: readonly { readonly index: number; readonly period: string; readonly texts: readonly string[] }[];
  readonly failure: Failure | undefined;
}

/** The view with a margin, so that the next cells are there before they are scrolled to. */
function addMargin(view: View): View {
  const [rows, columns] = [200, 8];
  const [firstRow, firstColumn] = [Math.max(0, view.firstRow - rows), Math.max(0, view.firstColumn - columns)];
  return { ...view, firstRow, firstColumn, rows: view.rows + 2 * rows, columns: view.columns + 2 * columns };
}

const isSameVersion = ({ dataset: one }: View, { dataset: other }: View): boolean =>
  one.name === other.name && one.version === other.version;

/** Whether the block holds the view, with that many rows and columns to spare wherever the dataset has them. */
function containsView(block: View, view: View, marginRows = 0, marginColumns = 0): boolean {
  const { rows, columns } = view.dataset;
  return (
    isSameVersion(block, view) &&
    block.firstRow <= Math.max(0, view.firstRow - marginRows) &&
    block.firstRow + block.rows >= Math.min(rows, view.firstRow + view.rows + marginRows) &&
    block.firstColumn <= Math.max(0, view.firstColumn - marginColumns) &&
    block.firstColumn + block.columns >= Math.min(columns.length, view.firstColumn + view.columns + marginColumns)
  );
}

const sliceColumns = ({ dataset, firstColumn, columns }: View): DatasetSummary['columns'] =>
  dataset.columns.slice(firstColumn, firstColumn + columns);

/**
 * The visible cells, as text. Only they and a margin are fetched. After a jump, the last fetched view stays, with its
 * own dates and headings, until the next arrives. Call it during component initialisation.
 */
export function createGridCells(getView: () => View): GridCells {
  const view = $derived.by(getView);
  let request: { readonly view: View; readonly block: View } | undefined;
  const fetched = createLatestQuery(
    () => (request = request && containsView(request.block, view, 100, 4) ? request : { view, block: addMargin(view) }),
    ({ block }) =>
      call('dataset.rows', {
        name: block.dataset.name,
        columns: sliceColumns(block).map(({ name }) => name),
        start: block.firstRow,
        count: block.rows,
      }),
  );
  let lastShown: View | undefined;
  const cells = $derived.by(() => {
    const { request: fetchedRequest, response } = fetched.last ?? {};
    if (!fetchedRequest || !response || !isSameVersion(fetchedRequest.block, view))
      return { columns: sliceColumns(view), rows: [] };
    const { block } = fetchedRequest;
    const shown = (lastShown =
      [view, lastShown].find((each) => each && containsView(block, each)) ?? fetchedRequest.view);
    const { frame, decimals } = response;
    const [top, left] = [shown.firstRow - block.firstRow, shown.firstColumn - block.firstColumn];
    const columns = frame.columns.slice(left, left + shown.columns);
    const rows = Array.from(frame.periods.subarray(top, top + shown.rows), (period, i) => ({
      index: shown.firstRow + i,
      period: formatPeriod(period, frame.frequency),
      texts: columns.map(
        ({ values, levels }, j) =>
          levels?.[values[top + i]] ?? formatNumber(values[top + i], 'fixed', decimals[left + j]),
      ),
    }));
    return { columns, rows };
  });
  return {
    get columns() {
      return cells.columns;
    },
    get rows() {
      return cells.rows;
    },
    get failure() {
      return fetched.last?.failure;
    },
  };
}
