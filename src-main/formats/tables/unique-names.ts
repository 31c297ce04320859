/** Distinct names for columns or rows that the file gives the same name. */
import { formatList } from '../../presentation/text.ts';
import { quoteCell, type ImportContext } from '../import-context.ts';
import type { TableColumn } from './table.ts';

/** Appends `_2`, `_3`… to each repeat of a name, skipping any that the list has already. */
export function numberRepeatedNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = counts.get(name) ?? 0;
    do count++;
    while (count > 1 && taken.has(`${name}_${count}`));
    counts.set(name, count);
    return count > 1 ? `${name}_${count}` : name;
  });
}

/** The indices of each name that occurs more than once. */
export function groupRepeatedNames(names: readonly string[]): number[][] {
  return [...Map.groupBy(names.keys(), (index) => names[index]).values()].filter((group) => group.length > 1);
}

export function addRenamedNote(before: readonly string[], after: readonly string[], { notes }: ImportContext): void {
  const renamed = after.filter((name, index) => name !== before[index]);
  if (renamed.length > 0)
    notes.push(`Some names repeat, and were told apart as ${formatList(renamed.map(quoteCell), 6)}.`);
}

/** For each column, its cell in the nearest other header line in which all differ, or else its cells in all that vary. */
function findQualifiers(group: readonly TableColumn[]): string[] {
  const lines = (group[0].otherHeadings ?? []).map((_, line) =>
    group.map(({ otherHeadings }) => otherHeadings?.[line] ?? ''),
  );
  const distinct = lines.find((cells) => new Set(cells).size === group.length && !cells.includes(''));
  const varying = lines.filter((cells) => new Set(cells).size > 1).reverse();
  return (
    distinct ??
    group.map((_, index) =>
      varying
        .map((cells) => cells[index])
        .filter(Boolean)
        .join(' '),
    )
  );
}

/** The columns, with repeated names completed from the other header lines or else numbered. */
export function renameRepeatedColumns(columns: readonly TableColumn[], context: ImportContext): TableColumn[] {
  const original = columns.map(({ name }) => name);
  const qualified = [...original];
  for (const group of groupRepeatedNames(original)) {
    const qualifiers = findQualifiers(group.map((index) => columns[index]));
    group.forEach((index, k) => (qualified[index] = [original[index], qualifiers[k]].filter(Boolean).join('_')));
  }
  const names = numberRepeatedNames(qualified);
  addRenamedNote(original, names, context);
  return columns.map((column, index) => (names[index] === column.name ? column : { ...column, name: names[index] }));
}
