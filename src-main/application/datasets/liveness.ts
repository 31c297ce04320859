/** Liveness analysis of a derivation, so that a source may lose a column on which the result does not depend. */
import type { DatasetEdit, StepAction } from '../../contract/data-operations.ts';
import { parseFormulas } from '../../series/formulas/parse.ts';
import { listFormulaNames } from '../../series/formulas/syntax.ts';

/** Whether the final dataset depends on the column of this name, at one point of a derivation. */
export type IsLive = (column: string) => boolean;

function traceFormulas(text: string, isLiveAfter: IsLive): { isLiveBefore: IsLive; deadLines: Set<number> } {
  // `used` is in lower case, since a formula may spell a series with other capitals.
  const [used, overwritten, deadLines] = [new Set<string>(), new Set<string>(), new Set<number>()];
  const isLive: IsLive = (column) =>
    used.has(column.toLowerCase()) || (!overwritten.has(column) && isLiveAfter(column));
  for (const { name, at, expression } of parseFormulas(text).toReversed()) {
    if (isLive(name)) for (const input of listFormulaNames(expression)) used.add(input.name.toLowerCase());
    else deadLines.add(at.line);
    overwritten.add(name);
  }
  return { isLiveBefore: isLive, deadLines };
}

function traceEdit({ keep, drop, dummies, rename }: DatasetEdit, isLiveAfter: IsLive): IsLive {
  return (column) =>
    !drop?.includes(column) &&
    (keep?.includes(column) ?? true) &&
    (dummies?.includes(column) || isLiveAfter(rename?.find(({ from }) => from === column)?.to ?? column));
}

/** For each action, which columns are live after it. */
export function computeLiveness(actions: readonly StepAction[]): IsLive[] {
  const liveness: IsLive[] = [];
  let isLive: IsLive = () => true;
  for (const action of actions.toReversed()) {
    liveness.unshift(isLive);
    if (action.kind === 'formulas') isLive = traceFormulas(action.formulas, isLive).isLiveBefore;
    if (action.kind === 'edit') isLive = traceEdit(action.edit, isLive);
  }
  return liveness;
}

/**
 * The action without its dead formulas, and without what it does to absent columns that the result does not need.
 * Undefined if nothing is left of it.
 */
export function pruneAction(
  action: StepAction,
  isLiveAfter: IsLive,
  columns: ReadonlySet<string>,
): StepAction | undefined {
  switch (action.kind) {
    case 'copy':
      return action;
    case 'transform':
      return columns.has(action.column) ? action : undefined;
    case 'formulas': {
      const { deadLines } = traceFormulas(action.formulas, isLiveAfter);
      if (deadLines.size === parseFormulas(action.formulas).length) return undefined;
      const lines = action.formulas.split(/\r?\n/).map((line, index) => (deadLines.has(index + 1) ? '' : line));
      return { ...action, formulas: lines.join('\n') };
    }
    case 'edit': {
      const { edit } = action;
      const isLive = traceEdit(edit, isLiveAfter);
      const isPresent = (column: string): boolean => columns.has(column);
      const isNeeded = (column: string): boolean => isPresent(column) || isLive(column);
      return {
        kind: 'edit',
        edit: {
          ...edit,
          drop: edit.drop?.filter(isPresent),
          categorical: edit.categorical?.filter(isPresent),
          numeric: edit.numeric?.filter(isPresent),
          keep: edit.keep?.filter(isNeeded),
          rename: edit.rename?.filter(({ from }) => isNeeded(from)),
        },
      };
    }
  }
}
