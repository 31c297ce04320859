/** A data file as a frame: container → text → grid of cells → table → time axis → layout. See docs/data-files.md. */
import type { Frame, NamedBytes } from '../contract/data.ts';
import { toFailure, withContext } from '../contract/errors.ts';
import type { ImportPreview, ImportSettings } from '../contract/import-settings.ts';
import { findQuarterlyMonth } from '../contract/quarterly-month.ts';
import { formatList } from '../presentation/text.ts';
import { parseDate } from '../series/calendar.ts';
import { dropUnusedLevels } from '../series/categories.ts';
import { sliceFrame } from '../series/frame.ts';
import { isSpecification } from '../series/mixed-frequency/specification.ts';
import { stackSnapshots } from '../series/vintage-assembly.ts';
import { readExportedWorkbook } from './exported-workbook.ts';
import { openTable, readGrids, unpackFile, type OpenedFile } from './open-table.ts';
import { toOutOfMemoryError, createImportContext, type ImportContext } from './import-context.ts';
import type { Table } from './tables/table.ts';
import { convertTableToFrame, attachTimeAxis } from './tables/to-frame.ts';
import { findArchiveSnapshots, stackFiles } from './vintages/snapshot-files.ts';

export interface ReadDataset {
  readonly frame: Frame;
  /** What the reader decided or left out. */
  readonly notes: readonly string[];
}

/** Runs `work`, and adds the file's name to the location of any input error. */
export function withFileContext<T>(file: NamedBytes, work: () => Promise<T>): Promise<T> {
  return work().catch((error: unknown) =>
    withContext({ place: { file: file.name } }, () => {
      throw toOutOfMemoryError(error) ?? error;
    }),
  );
}

/** A function of its own, so that the grids can be garbage-collected before a table is rearranged. */
async function readContent(file: OpenedFile, context: ImportContext): Promise<Frame | Table> {
  const grids = await readGrids(file, context);
  return readExportedWorkbook(grids, context) ?? openTable(grids, context);
}

function readFrame(file: NamedBytes, context: ImportContext): Promise<Frame> {
  return withFileContext(file, async () => {
    const { vintageDate } = context.given;
    const date = vintageDate === undefined ? undefined : parseDate(vintageDate);
    const snapshots = await findArchiveSnapshots(file, context);
    if (snapshots) return stackFiles(snapshots, readFrame, context);
    const opened = await unpackFile(file, context);
    const content = await readContent(opened, context);
    const frame =
      'periods' in content ? content : convertTableToFrame(attachTimeAxis(content, context), opened.name, context);
    return date ? stackSnapshots(date.frequency, [{ date: date.period, frame }]) : frame;
  });
}

/** Adds the notes on what a frame is recognised as, and returns it with all the notes. */
function buildReadDataset(frame: Frame, { notes }: ImportContext): ReadDataset {
  const quarterly = frame.columns
    .filter((column) => findQuarterlyMonth(frame, column) !== undefined)
    .map(({ name }) => name);
  if (quarterly.length > 0)
    notes.push(`Taken as quarterly, because only every third month has a value: ${formatList(quarterly, 8)}.`);
  if (isSpecification(frame))
    notes.push(
      'This table is the specification of a nowcasting model. Import it under the name of the dataset that it describes, or give it to an analysis beside that dataset.',
    );
  return { frame, notes };
}

/**
 * Files that each hold the data as they stood on the date in their name, such as FRED-MD's, as one frame with vintages.
 * @throws {AnalysisError} If none has a date, two have the same, or one cannot be read.
 */
export async function readSnapshots(files: readonly NamedBytes[], settings?: ImportSettings): Promise<ReadDataset> {
  const context = createImportContext(settings);
  const members = files.map(({ name, bytes }) => ({ name, unpack: () => bytes }));
  return buildReadDataset(await stackFiles(members, readFrame, context), context);
}

/** @throws {AnalysisError} If the file cannot be read, or could be read in two ways that no setting decides. */
export async function readDataset(file: NamedBytes, settings?: ImportSettings): Promise<ReadDataset> {
  const context = createImportContext(settings);
  return buildReadDataset(await readFrame(file, context), context);
}

const previewRows = 50;

/** As `readDataset`, with a preview of the detected settings. If the import fails, the preview holds the failure. */
export async function readWithPreview(
  file: NamedBytes,
  settings?: ImportSettings,
  progress?: ImportContext['progress'],
): Promise<{ preview: ImportPreview; dataset?: ReadDataset }> {
  const context = { ...createImportContext(settings), progress };
  const buildPreview = (outcome: ImportPreview['outcome']): ImportPreview => {
    const { given, found, alternatives, notes, source } = context;
    return { settings: { ...given, ...found }, alternatives, notes, source, outcome };
  };
  try {
    const dataset = buildReadDataset(await readFrame(file, context), context);
    const { frame } = dataset;
    const [rowCount, firstRows] = [frame.periods.length, sliceFrame(frame, 0, previewRows)];
    const preview = buildPreview({
      ok: true,
      firstRows: dropUnusedLevels(firstRows),
      rowCount,
      lastPeriod: frame.periods[rowCount - 1],
    });
    return { preview, dataset };
  } catch (error) {
    return { preview: buildPreview({ ok: false, failure: toFailure(error) }) };
  }
}
