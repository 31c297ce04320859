/** Reads a directory or archive with one file per vintage, dated by its file name. */
import type { Frame, NamedBytes } from '../../contract/data.ts';
import { withContext } from '../../contract/errors.ts';
import { hasSpecificationName } from '../../contract/import-settings.ts';
import { checkLimit } from '../../contract/limits.ts';
import { formatPeriod, type Period } from '../../contract/periods.ts';
import { formatList } from '../../presentation/text.ts';
import { attachSpecification, isSpecification } from '../../series/mixed-frequency/specification.ts';
import { checkNoFutureValues, stackSnapshots } from '../../series/vintage-assembly.ts';
import { uncompressedSizeRemedy } from '../archives.ts';
import { listArchiveMembers } from '../open-table.ts';
import {
  createImportError,
  quoteCell,
  formatImportOptionName,
  createImportContext,
  type ImportContext,
} from '../import-context.ts';
import { parseFileNameDate } from './vintage-dates.ts';
import { formatVintageSpan } from './vintage-frame.ts';

interface Member {
  readonly name: string;
  unpack(): Uint8Array | Promise<Uint8Array>;
}

interface Snapshot {
  readonly member: Member;
  readonly date: Period;
  /** The file's name without its date. */
  readonly rest: string;
}

/** The data files that have a date in their name, oldest first. */
function listDatedFiles(members: readonly Member[]): Snapshot[] {
  return members
    .flatMap((member) => {
      const found = /\.(?:pdf|html?|docx?|md|hindcast)$/i.test(member.name)
        ? undefined
        : parseFileNameDate(member.name);
      return found ? [{ member, ...found }] : [];
    })
    .sort((a, b) => a.date.period - b.date.period);
}

/**
 * The files of an archive, if they are vintages: most have a date in their name, finer than a year, and no two the same.
 * @throws {AnalysisError} If a setting says that they are, and this is no archive.
 */
export async function findArchiveSnapshots(file: NamedBytes, { given }: ImportContext): Promise<Member[] | undefined> {
  const { vintages, member, vintageDate } = given;
  if (vintages === undefined ? (member ?? vintageDate) !== undefined : vintages !== 'files') return undefined;
  const members = await listArchiveMembers(file);
  if (vintages && members.length === 0) {
    const remedy = `Import a folder or a zip archive, or date this one file with ${formatImportOptionName('vintageDate')}.`;
    throw createImportError(
      'no-snapshots',
      `vintages=files requires a folder or a zip archive; ${quoteCell(file.name)} is a single file.`,
      remedy,
    );
  }
  const dated = listDatedFiles(members).filter(({ date }) => date.frequency !== 'annual');
  const dates = new Set(dated.map(({ date }) => date.period));
  if (!vintages && (dates.size < 2 || dates.size <= members.length / 2)) return undefined;
  checkLimit(
    'fileBytes',
    members.reduce((total, { size }) => total + size, 0),
    uncompressedSizeRemedy,
  );
  return members;
}

function checkDates(snapshots: readonly Snapshot[]): void {
  if (snapshots.length === 0) {
    throw createImportError(
      'no-snapshots',
      'No file has the date of a vintage in its name.',
      'Name them like 2024-03.csv, gdp_2024Q1.xlsx or gdp_20240328.csv.',
    );
  }
  snapshots.slice(1).forEach(({ member, date }, i) => {
    const fileNames = `${quoteCell(snapshots[i].member.name)} and ${quoteCell(member.name)}`;
    if (date.frequency !== snapshots[i].date.frequency) {
      const message = `The files ${fileNames} have vintage dates of different frequencies: ${snapshots[i].date.frequency} and ${date.frequency}.`;
      throw createImportError('not-a-vintage', message, 'Rename or remove one of them.');
    }
    if (date.period !== snapshots[i].date.period) return;
    const message = `The files ${fileNames} are both the vintage ${formatPeriod(date.period, date.frequency)}.`;
    throw createImportError('duplicate-vintage', message, 'Remove one of them, or correct the date in its name.');
  });
}

/** A lone series that took its file's name, date and all, must have the same name in every file. */
function stripDateFromSeriesName(frame: Frame, { member, rest }: Snapshot): Frame {
  const [column, ...others] = frame.columns;
  if (others.length > 0 || !member.name.includes(column.name) || !parseFileNameDate(column.name)) return frame;
  return { ...frame, columns: [{ ...column, name: rest.replace(/^[-_ ]+|[-_ ]*\..*$/g, '') || 'value' }] };
}

type FileReader = (file: NamedBytes, context: ImportContext) => Promise<Frame>;

/** The member that is a specification, if exactly one undated member is named like one. */
async function findSpecification(
  members: readonly Member[],
  read: FileReader,
): Promise<{ member: Member; table: Frame } | undefined> {
  const candidates = members.filter(({ name }) => hasSpecificationName(name) && !parseFileNameDate(name));
  if (candidates.length !== 1) return undefined;
  const [member] = candidates;
  const table = await read({ name: member.name, bytes: await member.unpack() }, createImportContext());
  return isSpecification(table) ? { member, table } : undefined;
}

/** @param read Reads one file as ordinary series. */
export async function stackFiles(members: readonly Member[], read: FileReader, context: ImportContext): Promise<Frame> {
  const snapshots = listDatedFiles(members);
  checkDates(snapshots);
  const frames: { date: number; frame: Frame }[] = [];
  let fileContext = context;
  for (const snapshot of snapshots) {
    const { member, date } = snapshot;
    fileContext = createImportContext({
      ...context.given,
      vintages: 'none',
      member: undefined,
      vintageDate: undefined,
    });
    const frame = stripDateFromSeriesName(
      await read({ name: member.name, bytes: await member.unpack() }, fileContext),
      snapshot,
    );
    const frequencies = { data: frames.at(0)?.frame.frequency ?? frame.frequency, vintages: date.frequency };
    withContext({ place: { file: member.name } }, () => {
      if (frame.frequency !== frequencies.data) {
        const message = `These data are ${frame.frequency}, but those of ${quoteCell(snapshots[0].member.name)} are ${frequencies.data}.`;
        throw createImportError(
          'wrong-frequency',
          message,
          'Keep the snapshots of each dataset in a folder of their own.',
        );
      }
      for (const { name, values } of frame.frequency === 'undated' ? [] : frame.columns) {
        checkNoFutureValues(name, { date: date.period, periods: frame.periods, values }, frequencies);
      }
    });
    frames.push({ date: date.period, frame });
  }
  const stacked = stackSnapshots(snapshots[0].date.frequency, frames);
  const specification = await findSpecification(members, read);
  const ignored = members.filter(
    (member) => member !== specification?.member && !snapshots.some((snapshot) => snapshot.member === member),
  );
  context.found.vintages = 'files';
  context.source = fileContext.source;
  context.notes.push(`Each file was read as a vintage, dated by its name: ${formatVintageSpan(stacked)}.`);
  if (ignored.length > 0) {
    const names = formatList(
      ignored.map(({ name }) => quoteCell(name)),
      5,
    );
    context.notes.push(`Only data files with a date in their name count, which leaves out ${names}.`);
  }
  context.notes.push(...fileContext.notes.map((note) => `In the newest file: ${note}`));
  if (!specification) return stacked;
  const { name } = specification.member;
  const { frame, note } = withContext({ place: { file: name } }, () =>
    attachSpecification(stacked, specification.table, name),
  );
  context.notes.push(note);
  return frame;
}
