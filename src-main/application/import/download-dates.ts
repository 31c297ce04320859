/** The vintage dates of ordinary downloads, which their contents do not state. */
import { AnalysisError } from '../../contract/errors.ts';
import { formatPeriod, millisecondsPerDay, type Frequency, type Period } from '../../contract/periods.ts';
import { parseFileNameDate } from '../../formats/vintages/vintage-dates.ts';
import type { Project } from '../../project/project.ts';
import { getContainingPeriod, getMiddleDay, parseDate } from '../../series/calendar.ts';

/** The day in the user's time zone. */
const getLocalDay = (time: Date): number =>
  Date.UTC(time.getFullYear(), time.getMonth(), time.getDate()) / millisecondsPerDay;

const convertDate = (date: Period, frequency: Frequency): Period => ({
  frequency,
  period: getContainingPeriod(getMiddleDay(date), frequency),
});

/** A year alone, as in `since-1985.csv`, does not date a download. */
function parseDownloadName(fileName: string): Period | undefined {
  const date = parseFileNameDate(fileName)?.date;
  return date?.frequency === 'annual' ? undefined : date;
}

/**
 * The date in the file's name, else today.
 * @param frequency That of the dataset's vintage dates, if it has any.
 */
export function inferDownloadDate(fileName: string, frequency?: Frequency): Period {
  const date = parseDownloadName(fileName) ?? { frequency: 'daily', period: getLocalDay(new Date()) };
  return frequency ? convertDate(date, frequency) : date;
}

/**
 * The vintage date of a dataset without vintages, at the frequency of `next`, the date of its second download. Unless
 * `given`, it is the date in its file's name, else the day of that file's import, and then at the latest just before `next`.
 * @throws {AnalysisError} If it is not before `next`.
 */
export function resolveFirstVintageDate({ datasets }: Project, name: string, next: Period, given?: string): Period {
  const versions = datasets.listVersions(name).map(({ id, created }) => ({ created, ...datasets.getImportRecord(id) }));
  const latest = versions[versions.length - 1];
  const stated = given === undefined ? parseDownloadName(latest.fileName ?? '') : parseDate(given);
  const { frequency } = next;
  if (!stated) {
    const { created } = versions.find(({ fileHash }) => fileHash === latest.fileHash) ?? latest;
    const importPeriod = getContainingPeriod(getLocalDay(new Date(created)), frequency);
    return { frequency, period: Math.min(importPeriod, next.period - 1) };
  }
  const date = convertDate(stated, frequency);
  if (date.period < next.period) return date;
  throw new AnalysisError({
    code: 'cannot-add-vintage',
    message: `The new vintage is dated ${formatPeriod(next.period, frequency)}, which is not after ${formatPeriod(date.period, frequency)}, the date of the data in "${name}".`,
    remedy: 'Correct the date of the new vintage (--vintage-date) or of the earlier data (--first-vintage-date).',
  });
}
