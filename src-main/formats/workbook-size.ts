/** SheetJS unpacks without a limit and holds every cell as an object, so a workbook is measured before it is handed over. */
import { totalmem } from 'node:os';
import { checkLimit } from '../contract/limits.ts';
import { uncompressedSizeRemedy, type ZipMember } from './archives.ts';
import { createImportError } from './import-context.ts';

const maxBytes = 200_000_000;
const maxRepeatedCells = 5_000_000;
/** 7.5 million cells need about 2 GB. With 4 GB, `maxBytes` is reached first. */
const cellsPerByte = 7_500_000 / 2e9;

/** The maximum cell count for the memory available to this process. */
const getMaxWrittenCells = (): number =>
  Math.round(cellsPerByte * Math.min(process.constrainedMemory() || Infinity, totalmem()));

function createWorkbookSizeError(limit: string, amount: string): Error {
  return createImportError(
    'limit-exceeded',
    `The limit for a workbook is ${limit}; this one has ${amount}.`,
    'Save the sheet that you need as CSV.',
  );
}

/** An ods file writes a run of equal cells or rows once, with a count. Empty cells close their own tag and cost nothing. */
function countOpenDocumentCells(xml: string): number {
  let [cells, rows] = [0, 1];
  for (const [tag, kind] of xml.matchAll(/<(?:\w+:)?table-(row|cell)(?=[\s>])[^<>]*>/g)) {
    const repeats = Number(/-repeated\s*=\s*["']([^"']*)/.exec(tag)?.[1]) || 1;
    if (kind === 'row') rows = Math.abs(repeats);
    else if (!tag.endsWith('/>')) cells += rows * Math.abs(repeats);
  }
  return cells;
}

/** In xlsx a cell's value ends with `</v></c>`, perhaps with prefixes. */
function countValues(xml: Buffer): number {
  const end = Buffer.from('v></');
  let count = 0;
  for (let at = xml.indexOf(end); at >= 0; at = xml.indexOf(end, at + end.length)) count++;
  return count;
}

function checkCount(cells: number, maxCells: number, qualifier = ''): void {
  if (cells > maxCells)
    throw createWorkbookSizeError(
      `${maxCells.toLocaleString('en')} cells${qualifier}`,
      `at least ${cells.toLocaleString('en')}`,
    );
}

/** @throws {AnalysisError} If the workbook is too large, or a part of it is not the size that it claims. */
export async function checkWorkbook(members: readonly ZipMember[]): Promise<void> {
  const size = members.reduce((sum, member) => sum + member.size, 0);
  checkLimit('fileBytes', size, uncompressedSizeRemedy);
  if (size > maxBytes) throw createWorkbookSizeError(`${maxBytes / 1e6} MB unpacked`, `${Math.ceil(size / 1e6)} MB`);
  const maxCells = getMaxWrittenCells();
  const mayBeDense = size > maxCells * '<c><v>1</v></c>'.length;
  let written = 0;
  for (const member of members) {
    const bytes = await member.unpack();
    if (member.name === 'content.xml') checkCount(countOpenDocumentCells(bytes.toString('latin1')), maxRepeatedCells);
    else if (mayBeDense) checkCount((written += countValues(bytes)), maxCells, ' in the memory available');
  }
}
