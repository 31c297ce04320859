/** Builds the next version of an existing dataset from a file: a newer copy, or additional vintages. */
import { transformTitles, type Column, type Frame } from '../../contract/data.ts';
import { AnalysisError, toFailure } from '../../contract/errors.ts';
import type { ColumnMatches, ImportChoices } from '../../contract/upload-operations.ts';
import { formatList } from '../../presentation/text.ts';
import type { Dataset } from '../../project/datasets.ts';
import { hashFrame } from '../../project/hashes.ts';
import type { Project } from '../../project/project.ts';
import { convertToCategorical } from '../../series/categories.ts';
import { formulaSource } from '../../series/formulas/derive.ts';
import { attachSpecification } from '../../series/mixed-frequency/specification.ts';
import { listFrameDifferences } from '../datasets/differences.ts';
import { listPinnedDates } from '../datasets/pinned-dates.ts';
import { applyColumnMatches, suggestColumnMatches } from './column-matches.ts';
import { formatOutline, isRelated } from './similarity.ts';
import { loadImportedBase, recomputeDataset } from '../datasets/derivation.ts';
import { appendVintage } from './vintages.ts';

/** The next version of a dataset, before it is saved. */
export interface NextVersion {
  readonly dataset: Dataset;
  /** The imported data, if `dataset` is derived from them. They are saved as a snapshot. */
  readonly base?: Dataset;
  /** Sentences that tell the user what changes. */
  readonly changes: readonly string[];
}

/** Returns `newer` with the transformations, categorical types and specification that the user chose for the columns of `previous`. */
function copyColumnSettings(newer: Frame, previous: Frame): Frame {
  const before = new Map(previous.columns.map((column) => [column.name, column]));
  const hasSpecification = previous.columns.some(({ isIncluded }) => isIncluded !== undefined);
  const columns = newer.columns.map((column): Column => {
    const earlier = before.get(column.name);
    if (!earlier) return hasSpecification ? { isIncluded: false, ...column } : column;
    if (earlier.source === formulaSource || column.levels) return column;
    const wasMarked = earlier.levels?.every((level) => level === String(Number(level)));
    if (wasMarked) return convertToCategorical(column);
    if (column.isIncluded !== undefined) return column;
    if (earlier.isIncluded !== undefined) return { ...earlier, values: column.values, vintages: column.vintages };
    return { ...column, transform: earlier.transform ?? column.transform };
  });
  return { ...newer, columns };
}

function formatColumnNames(columns: readonly Column[]): string {
  const names = columns.map(({ name }) => name);
  return formatList(names, 8);
}

/** A sentence for each column that seems to have been renamed, with the flag that would match it. */
function listMatchHints(file: Frame, previous: Frame): string[] {
  return suggestColumnMatches(file, previous).map(
    ({ datasetColumn, fileColumn }) =>
      `The file's ${fileColumn} has the values of ${datasetColumn}, and can be matched to it (--match "${datasetColumn}=${fileColumn}").`,
  );
}

/** @throws {AnalysisError} If `latest` is derived from other datasets, or `file` has other series or another frequency. */
function requireNewerCopy(latest: Dataset, previous: Frame, file: Frame): void {
  const isDerived = latest.derivation?.base === null;
  if (!isDerived && isRelated(previous, file)) return;
  const choices =
    'Choose another name (--name), or replace the dataset (--replace). Its history keeps the earlier version.';
  throw new AnalysisError({
    code: 'name-in-use',
    message: isDerived
      ? `"${latest.name}" is computed from other datasets, and the file would replace its formulas and edits.`
      : `The file is not a newer copy of "${latest.name}": that has the ${formatOutline(previous)}, and the file has the ${formatOutline(file)}.`,
    remedy: [...(isDerived ? [] : listMatchHints(file, previous)), choices].join(' '),
  });
}

/**
 * Repeats the formulas and edits of `latest` on newer numbers.
 * @throws {AnalysisError} If one of them no longer fits. Without it a series could silently mean something else.
 */
function repeatSteps(
  project: Project,
  imported: Dataset,
  latest: Dataset,
  previous: Frame,
): Omit<NextVersion, 'changes'> {
  const { name, derivation } = latest;
  if (!derivation?.base) return { dataset: imported };
  if (hashFrame(imported.frame) === hashFrame(previous))
    return { dataset: { ...latest, importRecord: imported.importRecord } };
  try {
    return { dataset: recomputeDataset(project, name, derivation, imported), base: imported };
  } catch (error) {
    const { fault, code, message } = toFailure(error);
    if (fault !== 'input' || code.startsWith('project-')) throw error;
    throw new AnalysisError({
      code: 'cannot-repeat-changes',
      message: `The formulas and edits of "${name}" do not fit the newer copy. ${message}`,
      remedy: [
        listMatchHints(imported.frame, previous).join(' ') ||
          'If a series was renamed, match it to its old name (--match OLD=NEW).',
        "Otherwise change the dataset's steps first, or replace the dataset without them (--replace).",
      ].join(' '),
    });
  }
}

/** @throws {AnalysisError} If `file` is no newer copy of `latest`, or the steps of `latest` do not fit it. */
export function createNewerCopy(
  project: Project,
  file: Dataset,
  latest: Dataset,
  columnMatches: ColumnMatches,
): NextVersion {
  const previous = loadImportedBase(project, latest).frame;
  const matched = applyColumnMatches(file.frame, previous, columnMatches);
  requireNewerCopy(latest, previous, matched);
  const frame = copyColumnSettings(matched, previous);
  const names = new Set(frame.columns.map(({ name }) => name));
  const droppedColumns = previous.columns.filter(({ name, source }) => !names.has(name) || source === formulaSource);
  const differences = listFrameDifferences(previous, frame).join('; ') || 'no date or value differs';
  const columnNotes = [
    ...columnMatches.map(
      ({ datasetColumn, fileColumn }) => `${datasetColumn} is called ${fileColumn} in the file, and keeps its name.`,
    ),
    ...(droppedColumns.length > 0
      ? [`Not carried over from the version before, which still has them: ${formatColumnNames(droppedColumns)}.`]
      : []),
  ];
  const source = file.original ? `, ${file.original.name}` : '';
  const notes = [...file.notes, `Imported a newer copy${source}: ${differences}.`, ...columnNotes];
  const imported = { ...file, notes, frame, importRecord: { ...file.importRecord, columnMatches } };
  return {
    ...repeatSteps(project, imported, latest, previous),
    changes: [
      `Changes: ${differences}.`,
      ...columnNotes,
      ...listMatchHints(frame, previous),
      ...listPinnedDates(latest.derivation),
    ],
  };
}

/**
 * Adds what was read from a file as further vintages of the dataset named, or of the only one that has its series.
 * @throws {AnalysisError} If they cannot be added, or would be added to a series that no longer holds a file's values.
 */
export function createWithVintages(project: Project, incoming: Dataset, choices: ImportChoices): NextVersion {
  const dataset = appendVintage(project, incoming, choices);
  const units: readonly unknown[] = Object.values(transformTitles);
  const computed = dataset.frame.columns.filter(({ source, unit }) => source === formulaSource || units.includes(unit));
  const mixed = computed.find((column) =>
    incoming.frame.columns.some((incomingColumn) => incomingColumn.name === column.name),
  );
  if (mixed) {
    throw new AnalysisError({
      code: 'cannot-add-vintage',
      message: `"${mixed.name}" was computed in the project, so the file's values would not match its earlier vintages.`,
      remedy: 'Add the vintage to the data as they were imported, and compute it again.',
    });
  }
  const staleNotes =
    computed.length > 0 ? [`To bring ${formatColumnNames(computed)} up to date, enter the formulas again.`] : [];
  const latest = project.datasets.load(project.datasets.findLatestId(dataset.name) as number);
  const previous = loadImportedBase(project, latest).frame;
  const imported = { ...dataset, notes: [...dataset.notes, ...staleNotes], importRecord: incoming.importRecord };
  return {
    ...repeatSteps(project, imported, latest, previous),
    changes: [`Changes: ${listFrameDifferences(previous, dataset.frame).join('; ')}.`, ...staleNotes],
  };
}

/**
 * Stores a specification in the columns of `latest`, whose values stay as they are.
 * @throws {AnalysisError} If it does not fit them, or `latest` is computed from other datasets.
 */
export function createWithSpecification(project: Project, file: Dataset, latest: Dataset): NextVersion {
  const { name, derivation } = latest;
  if (derivation?.base === null) {
    throw new AnalysisError({
      code: 'bad-specification',
      message: `"${name}" is computed from other datasets, so an update would drop a specification stored in it.`,
      remedy: 'Import the specification under a name of its own, and give both datasets to the analysis.',
    });
  }
  const base = loadImportedBase(project, latest);
  const { frame, note } = attachSpecification(base.frame, file.frame, file.original?.name ?? file.name);
  const imported = { name, frame, notes: [...base.notes, note], importRecord: latest.importRecord };
  const next = derivation
    ? { dataset: recomputeDataset(project, name, derivation, imported), base: imported }
    : { dataset: imported };
  return { ...next, changes: [note] };
}
