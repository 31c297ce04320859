/** Real-time data that come as several files, or as the next vintage of a dataset. */
import { basename, resolve } from 'node:path';
import type { Frame, NamedBytes } from '../../contract/data.ts';
import { AnalysisError, withContext } from '../../contract/errors.ts';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { formatPeriod } from '../../contract/periods.ts';
import type { ImportChoices } from '../../contract/upload-operations.ts';
import { suggestName } from '../../contract/suggestions.ts';
import { isDirectory, readUserFile, readUserDirectory } from '../../formats/disk.ts';
import { readSnapshots } from '../../formats/read-dataset.ts';
import { formatImportOptionName } from '../../formats/import-context.ts';
import { parseFileNameDate } from '../../formats/vintages/vintage-dates.ts';
import { formatVintageSpan } from '../../formats/vintages/vintage-frame.ts';
import { formatList } from '../../presentation/text.ts';
import type { Dataset } from '../../project/datasets.ts';
import type { Project } from '../../project/project.ts';
import { addVintages, stackSnapshots } from '../../series/vintage-assembly.ts';
import { listVintageColumns } from '../../series/vintage-calendar.ts';
import { hasVintages } from '../../series/vintages.ts';
import { inferDownloadDate, resolveFirstVintageDate } from './download-dates.ts';
import { readDatasetFromFile } from './files.ts';
import { hashPath } from '../export/output-paths.ts';
import { loadImportedBase } from '../datasets/derivation.ts';

/** Each file is one vintage, dated by its name. The project keeps their data, but no copies of them. */
async function readDatasetFromSnapshots(
  files: readonly NamedBytes[],
  name: string,
  settings?: ImportSettings,
): Promise<Dataset> {
  return { name, ...(await readSnapshots(files, settings)) };
}

/** Reads a file, or a directory of snapshots. */
export async function readDatasetFromPath(path: string, name?: string, settings?: ImportSettings): Promise<Dataset> {
  if (!isDirectory(path))
    return {
      ...(await readDatasetFromFile(readUserFile(path), name, settings)),
      importRecord: { pathHash: hashPath(path) },
    };
  return readDatasetFromSnapshots(readUserDirectory(path), name ?? basename(resolve(path)), settings);
}

/** Ordinary series are one vintage of `existing`, dated by their file's name. */
function toVintageFrame({ frame, name }: Dataset, existing: Frame, { infersVintageDate }: ImportChoices): Frame {
  if (hasVintages(frame)) return frame;
  const date = infersVintageDate
    ? inferDownloadDate(name, listVintageColumns(existing).at(0)?.vintages.frequency)
    : parseFileNameDate(name)?.date;
  if (date) return stackSnapshots(date.frequency, [{ date: date.period, frame }]);
  throw new AnalysisError({
    code: 'no-vintage-date',
    message: `"${name}" has no vintage date: neither its contents nor its name say when it was published.`,
    remedy: `Give the date with ${formatImportOptionName('vintageDate')}.`,
  });
}

/**
 * A dataset without vintages as the vintage before `newer`. Its categorical and empty columns stay as they are.
 * @throws {AnalysisError} If it is computed from other datasets, or its date is not before that of `newer`.
 */
function convertToFirstVintage(project: Project, dataset: Dataset, newer: Frame, givenDate?: string): Dataset {
  const { name, frame, notes, derivation } = dataset;
  if (derivation?.base === null) {
    throw new AnalysisError({
      code: 'cannot-add-vintage',
      message: `"${name}" is computed from other datasets, so the file's values would not continue it.`,
      remedy: 'Add the vintage to the dataset that was imported, and update this one.',
    });
  }
  const vintages = listVintageColumns(newer).map((column) => column.vintages);
  const next = {
    frequency: vintages[0].frequency,
    period: Math.max(...vintages.map(({ dates }) => dates[dates.length - 1])),
  };
  const { frequency, period } = resolveFirstVintageDate(project, name, next, givenDate);
  const stacked = listVintageColumns(stackSnapshots(frequency, [{ date: period, frame }]));
  const columns = frame.columns.map((column) => ({
    ...column,
    vintages: stacked.find((each) => each.name === column.name)?.vintages,
  }));
  const note = `The data without vintages became the vintage ${formatPeriod(period, frequency)}.`;
  return { ...dataset, frame: { ...frame, columns }, notes: [...notes, note] };
}

/** The dataset `name`, or else the only one that has vintages of the series in `incoming`. */
function findTargetDataset({ datasets }: Project, incoming: Dataset, name: string | undefined): Dataset {
  const series = new Set(incoming.frame.columns.map((column) => column.name));
  const matchingNames = datasets
    .list()
    .flatMap((summary) => (summary.vintages.some(({ column }) => series.has(column)) ? [summary.name] : []));
  const chosen = name ?? (matchingNames.length === 1 ? matchingNames[0] : incoming.name);
  const id = datasets.findLatestId(chosen);
  if (id !== undefined) return datasets.load(id);
  if (name !== undefined) {
    const remedy = suggestName(name, datasets.listNames());
    throw new AnalysisError({ code: 'no-such-dataset', message: `There is no dataset "${name}".`, remedy });
  }
  const subject =
    matchingNames.length === 0 ? 'No dataset has' : `${formatList(matchingNames.map((each) => `"${each}"`))} all have`;
  throw new AnalysisError({
    code: 'no-such-dataset',
    message: `${subject} vintages of the series in "${incoming.name}".`,
    remedy: 'Name the dataset to add it to (--name).',
  });
}

/**
 * The next version of one of the project's datasets, with the vintages of a file that has just been read. Nothing is saved.
 * @throws {AnalysisError} If they have no date, belong to no dataset, or are there already.
 */
export function appendVintage(project: Project, incoming: Dataset, choices: ImportChoices): Dataset {
  const base = loadImportedBase(project, findTargetDataset(project, incoming, choices.name));
  return withContext({ place: { file: incoming.original?.name ?? incoming.name } }, () => {
    const newer = toVintageFrame(incoming, base.frame, choices);
    const { firstVintageDate } = choices;
    if (hasVintages(base.frame) && firstVintageDate !== undefined) {
      throw new AnalysisError({
        code: 'invalid-option',
        message: `--first-vintage-date dates a dataset without vintages, but "${base.name}" has vintages.`,
        remedy: 'Leave it out.',
      });
    }
    const isOneVintage = listVintageColumns(newer).every(({ vintages }) => vintages.dates.length === 1);
    const existing =
      hasVintages(base.frame) || !isOneVintage ? base : convertToFirstVintage(project, base, newer, firstVintageDate);
    // A lone series without a name of its own was named after its file, which changes with each download.
    const isNamedAfterFile =
      existing.frame.columns.length === 1 && newer.columns.length === 1 && newer.columns[0].name === incoming.name;
    const columns = isNamedAfterFile ? [{ ...newer.columns[0], name: existing.frame.columns[0].name }] : newer.columns;
    const frame = addVintages(existing.frame, { ...newer, columns });
    const note = `With "${incoming.name}" added, there are ${formatVintageSpan(frame)}.`;
    const retainedNotes = existing.notes.filter((earlier) => !/\d vintages?, /.test(earlier));
    return { name: existing.name, frame, original: incoming.original, notes: [...retainedNotes, note] };
  });
}
