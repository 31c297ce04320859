/** Whether two tables hold the same series, judged by their frequencies and column names. */
import type { Frame } from '../../contract/data.ts';
import type { Frequency } from '../../contract/periods.ts';
import { formatList } from '../../presentation/text.ts';
import type { Project } from '../../project/project.ts';
import { readSpecification } from '../../series/mixed-frequency/specification.ts';

/** A frame or a dataset's summary. */
interface TableOutline {
  readonly frequency: Frequency;
  readonly columns: readonly { readonly name: string }[];
}

function countSharedColumns(first: TableOutline, second: TableOutline): number {
  if (first.frequency !== second.frequency) return 0;
  const names = new Set(first.columns.map(({ name }) => name));
  return second.columns.filter(({ name }) => names.has(name)).length;
}

/** Whether one may be a version of the other: the same frequency, and at least half of the narrower one's columns. */
export function isRelated(first: TableOutline, second: TableOutline): boolean {
  return 2 * countSharedColumns(first, second) >= Math.min(first.columns.length, second.columns.length);
}

const minSimilarShare = 2 / 3;

/** The imported datasets that share at least two thirds of their columns, and of the file's, with a file. */
export function findSimilarDatasets({ datasets }: Project, file: TableOutline): string[] {
  return datasets.listNames().filter((name) => {
    const id = datasets.findLatestId(name) as number;
    const importedId = datasets.getDerivation(id)?.base;
    if (importedId === null) return false;
    const imported = datasets.getSummary(importedId ?? id);
    return (
      countSharedColumns(imported, file) >= minSimilarShare * Math.max(imported.columns.length, file.columns.length)
    );
  });
}

/** The datasets that have every series which a specification includes. */
export function findSpecifiedDatasets({ datasets }: Project, table: Frame): string[] {
  const included = [...readSpecification(table)].flatMap(([name, { metadata }]) => (metadata.isIncluded ? [name] : []));
  return datasets
    .list()
    .filter(({ columns }) => included.every((name) => columns.some((column) => column.name === name)))
    .map(({ name }) => name);
}

/** Such as `quarterly series gdp, cons and inv`. */
export function formatOutline({ frequency, columns }: TableOutline): string {
  const names = columns.map(({ name }) => name);
  return `${frequency} series ${formatList(names, 4)}`;
}
