/** Adds a downloaded file as a vintage of the dataset that has its series. */
import type { ImportSettings } from '../../../src-main/contract/import-settings.ts';
import { formatPeriod } from '../../../src-main/contract/periods.ts';
import type { DatasetSummary } from '../../../src-main/contract/project.ts';
import { call } from '../../bridge.ts';
import { FileUpload } from '../import/file-upload.svelte.ts';

export interface Download {
  readonly file: File;
  /** Default: the date in the file's name, else today. */
  readonly date?: string;
  /** The date of a dataset without vintages, which becomes its first vintage. */
  readonly firstDate?: string;
}

export interface AddedDownload extends Download {
  readonly date: string;
  /** The version with the new vintage. */
  readonly dataset: DatasetSummary;
  /** The date of the vintage before the newest. */
  readonly previousDate?: string;
}

/** Ascending. */
function listVintageDates({ vintages }: DatasetSummary): string[] {
  const texts = vintages.flatMap(({ dates, frequency }) => dates.map((date) => formatPeriod(date, frequency)));
  return [...new Set(texts)].sort();
}

/** The dataset of the file's frequency that shares most series with it, and the settings that read the file. */
async function findMatchingDataset(
  upload: FileUpload,
  datasets: readonly DatasetSummary[],
): Promise<{ dataset: DatasetSummary; settings: ImportSettings } | undefined> {
  const matches = [];
  for (const dataset of datasets) {
    const settings = await call('dataset.importSettings', { name: dataset.name });
    const outcome = (await upload.preview(settings))?.outcome;
    if (!outcome?.ok || outcome.firstRows.frequency !== dataset.frequency) continue;
    const names = new Set(outcome.firstRows.columns.map(({ name }) => name));
    const sharedCount = dataset.columns.filter(({ name }) => names.has(name)).length;
    if (2 * sharedCount >= names.size) matches.push({ dataset, settings, sharedCount });
  }
  return matches.sort((a, b) => b.sharedCount - a.sharedCount).at(0);
}

/**
 * Resolves to undefined, with nothing saved, unless one of `datasets` has at least half of the file's series.
 * @throws {AnalysisError} If the vintage cannot be added, for example because its date is taken.
 */
export async function importDownload(
  { file, date, firstDate }: Download,
  datasets: readonly DatasetSummary[],
): Promise<AddedDownload | undefined> {
  const upload = new FileUpload(file);
  try {
    const match = await findMatchingDataset(upload, datasets);
    if (!match) return undefined;
    const knownDates = listVintageDates(match.dataset);
    const dataset = await upload.import({
      name: match.dataset.name,
      settings: { ...match.settings, ...(date && { vintageDate: date }) },
      addVintages: true,
      infersVintageDate: true,
      firstVintageDate: knownDates.length === 0 ? firstDate : undefined,
    });
    const dates = listVintageDates(dataset);
    return {
      file,
      dataset,
      date: dates.findLast((each) => !knownDates.includes(each)) ?? dates[dates.length - 1],
      firstDate: knownDates.length === 0 ? dates[0] : undefined,
      previousDate: dates.at(-2),
    };
  } finally {
    upload.discard();
  }
}
