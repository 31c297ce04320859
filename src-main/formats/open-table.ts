/** Detects a file's format from its first bytes, regardless of its extension, and opens its table. */
import { basename } from 'node:path';
import type { NamedBytes } from '../contract/data.ts';
import { formatList } from '../presentation/text.ts';
import { decompressBytes, listZipMembers, type ZipMember } from './archives.ts';
import { readDelimited } from './grids/delimited.ts';
import { cropToRange, type Grid } from './grids/grid.ts';
import { buildMatGrids } from './grids/matlab.ts';
import { readParquet } from './grids/parquet.ts';
import { readWorkbook } from './grids/spreadsheet.ts';
import { readStata } from './grids/stata.ts';
import { readMatFile } from './mat-file.ts';
import {
  asBuffer,
  createImportError,
  resolveNameIndex,
  quoteCell,
  formatImportOptionName,
  type ImportContext,
} from './import-context.ts';
import { chooseTable } from './tables/choose-table.ts';
import { readTable } from './tables/read-table.ts';
import type { Table } from './tables/table.ts';
import { checkWorkbook } from './workbook-size.ts';

/* eslint-disable no-control-regex -- These are the signatures of binary formats. */
const signatures = {
  gzip: /^\x1f\x8b/,
  zip: /^PK(?:\x03\x04|\x05\x06)/,
  workbook: /^\xd0\xcf\x11\xe0|^\x09[\x00\x02\x04\x08].\x00|urn:schemas-microsoft-com:office:spreadsheet/s,
  stata: /^<stata_dta>|^[\x71-\x73][\x01\x02]\x01/,
  matlab: /^MATLAB 5\.0 MAT-file/,
  parquet: /^PAR1[\x00-\x1f]/,
};

const saveAsVersion7 = "Save it again with save('data.mat', '-v7').";
const unsupportedFormats = [
  [
    /^BZh\d1AY|^\xfd7zXZ/,
    'an R data file or a bzip2 or xz archive',
    'For R data, save the table with write.csv(). Unpack an archive first.',
  ],
  [/^RD[XAB]\d\n|^X\n\x00\x00/, 'an R data file', 'In R, load it and save the table with write.csv().'],
  [/^ARROW1/, 'an Arrow or Feather file', 'Save the table as Parquet or CSV.'],
  [/^MATLAB 7\.3|^\x89HDF/, 'an HDF5 or version 7.3 MAT-file', saveAsVersion7],
  [/^# Created by Octave|^Octave-1-/, "in Octave's own format", saveAsVersion7],
  [/^New MicroTSP Workfile|^EViews File/, 'an EViews workfile', 'In EViews, save the page as CSV or Excel.'],
  [/^SQLite format 3/, 'a database or a project', 'Open a project as a project; export a database table as CSV.'],
  [
    /^7z\xbc\xaf|^Rar!\x1a|^\x28\xb5\x2f\xfd|^.{257}ustar/s,
    'an archive other than zip or gzip',
    'Unpack it and open the file inside.',
  ],
] as const;
/* eslint-enable no-control-regex */

export interface OpenedFile extends NamedBytes {
  readonly format: 'workbook' | 'stata' | 'matlab' | 'parquet' | 'text';
}

function detectFormat({ name, bytes }: NamedBytes): keyof typeof signatures | 'text' {
  const start = asBuffer(bytes).toString('latin1', 0, 1000);
  const [, formatName, remedy] = unsupportedFormats.find(([signature]) => signature.test(start)) ?? [];
  if (remedy) throw createImportError('unsupported-format', `This is ${formatName}, which cannot be read.`, remedy);
  // Some portals serve an HTML table under the name of a workbook.
  if (/\.xls$/i.test(name) && /^\W*</.test(start) && asBuffer(bytes).includes('<table')) return 'workbook';
  const formats = Object.keys(signatures) as (keyof typeof signatures)[];
  return formats.find((format) => signatures[format].test(start)) ?? 'text';
}

function chooseMember(members: readonly ZipMember[], { given, found, alternatives, notes }: ImportContext): ZipMember {
  if (members.length === 0) throw createImportError('empty-file', 'The archive is empty.', 'Download it again.');
  const names = members.map(({ name }) => name);
  const isDocumentation = ({ name }: ZipMember): number =>
    Number(/readme|metadata|licen[cs]e|\.(?:pdf|html?|docx?|xml|json)$/i.test(name));
  const [likeliest] = members.toSorted((a, b) => isDocumentation(a) - isDocumentation(b) || b.size - a.size);
  if (members.length === 1) return likeliest;
  alternatives.member = names.map((name) => ({ value: name, label: name }));
  const member = given.member === undefined ? likeliest : members[resolveNameIndex('file', given.member, names)];
  found.member = member.name;
  if (given.member === undefined) {
    const others = formatList(names.filter((name) => name !== member.name).map(quoteCell), 5);
    notes.push(
      `From the archive, "${member.name}" was read, and not ${others}. Choose with ${formatImportOptionName('member')}.`,
    );
  }
  return member;
}

function isWorkbook(members: readonly ZipMember[]): boolean {
  return members.some(({ name }) => name === '[Content_Types].xml' || name === 'META-INF/manifest.xml');
}

/** What a zip archive holds; nothing for a workbook or any other file. */
export async function listArchiveMembers(file: NamedBytes): Promise<ZipMember[]> {
  const members = detectFormat(file) === 'zip' ? await listZipMembers(file.bytes) : [];
  return isWorkbook(members) ? [] : members;
}

const maxArchiveDepth = 3;

/** The file itself, or the one that it holds packed. */
export async function unpackFile(file: NamedBytes, context: ImportContext, depth = 0): Promise<OpenedFile> {
  const format = detectFormat(file);
  if (format !== 'gzip' && format !== 'zip') return { ...file, format };
  if (depth > maxArchiveDepth)
    throw createImportError(
      'unsupported-format',
      `Archives are nested more than ${maxArchiveDepth + 1} levels deep.`,
      'Extract the data file and open it.',
    );
  if (format === 'gzip') {
    return unpackFile(
      { name: file.name.replace(/\.gz$/i, ''), bytes: decompressBytes('gzip', file.bytes) },
      context,
      depth + 1,
    );
  }
  const members = await listZipMembers(file.bytes);
  if (isWorkbook(members)) {
    await checkWorkbook(members);
    return { ...file, format: 'workbook' };
  }
  const member = chooseMember(members, context);
  return unpackFile({ name: basename(member.name), bytes: await member.unpack() }, context, depth + 1);
}

export async function readGrids({ format, bytes }: OpenedFile, context: ImportContext): Promise<Grid[]> {
  if (format === 'workbook') return readWorkbook(bytes, context.given);
  if (format === 'parquet') return [await readParquet(bytes)];
  if (format === 'matlab') return buildMatGrids(readMatFile(bytes));
  return [format === 'stata' ? readStata(bytes, context.given.encoding) : readDelimited(bytes, context)];
}

export function openTable(grids: readonly Grid[], context: ImportContext): Table {
  const { range } = context.given;
  const cropped = grids.map((grid) => (range ? cropToRange(grid, range) : grid));
  return readTable(chooseTable(cropped, context), context);
}
