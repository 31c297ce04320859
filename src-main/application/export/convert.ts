/** Converts a data file or a dataset to CSV, for `hindcast convert`. */
import type { Transform } from '../../contract/data.ts';
import type { ImportSettings } from '../../contract/import-settings.ts';
import { isFile, isDirectory } from '../../formats/disk.ts';
import { generateCsvLines } from '../../formats/write-csv.ts';
import { parseDate } from '../../series/calendar.ts';
import { buildVintageView, type VintageView } from '../../series/vintages.ts';
import { requireNoSettings } from '../import/files.ts';
import { readDatasetFromPath } from '../import/vintages.ts';
import { Workspace } from '../workspace.ts';

/** Which part of real-time data to show, and how to transform it within each vintage. */
export interface ViewRequest {
  readonly asOf?: string;
  readonly release?: number;
  readonly diagonal?: boolean;
  readonly latest?: boolean;
  readonly transform?: Transform;
}

function parseViewRequest({ asOf, release, diagonal, latest, transform }: ViewRequest): VintageView | undefined {
  if (asOf !== undefined) return { kind: 'as-of', date: parseDate(asOf) };
  if (release !== undefined) return { kind: 'release', release };
  if (diagonal) return { kind: 'diagonal' };
  return latest || transform ? { kind: 'latest' } : undefined;
}

const mixedVintagesNote =
  'Neighbouring rows come from different vintages, so levels jump where the base year changed. For growth rates use --transform, which works within each vintage.';

/** Converts a file, a directory of snapshots or any other dataset reference to CSV lines. */
export async function convertToCsv(
  { resolver, project }: Workspace,
  reference: string,
  settings: ImportSettings = {},
  request: ViewRequest = {},
): Promise<{ lines: Iterable<string>; notes: readonly string[] }> {
  const view = parseViewRequest(request);
  const isPath =
    isFile(reference) || (isDirectory(reference) && project.datasets.findLatestId(reference) === undefined);
  const { frame, notes } = await (isPath
    ? readDatasetFromPath(reference, undefined, settings)
    : resolver.loadDataset(reference));
  if (!isPath) requireNoSettings(settings, reference);
  if (!view) return { lines: generateCsvLines(frame), notes };
  const isMixed = (view.kind === 'release' || view.kind === 'diagonal') && !request.transform;
  return {
    lines: generateCsvLines(buildVintageView(frame, view, request.transform)),
    notes: isMixed ? [...notes, mixedVintagesNote] : notes,
  };
}
