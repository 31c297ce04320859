import { AnalysisError, type SourceLocation } from '../contract/errors.ts';
import type { ImportAlternatives, ImportPreview, ImportSettings } from '../contract/import-settings.ts';
import { suggestName } from '../contract/suggestions.ts';

/** The state of one import: the user's settings (`given`), and those detected so far (`found`). */
export interface ImportContext {
  readonly given: ImportSettings;
  readonly found: ImportSettings;
  readonly alternatives: { -readonly [Key in keyof ImportAlternatives]: ImportAlternatives[Key] };
  readonly notes: string[];
  source: ImportPreview['source'];
  /** Called periodically with the fraction of the rows that has been read. */
  progress?(fraction: number): void;
}

export function createImportContext(given: ImportSettings = {}): ImportContext {
  return { given, found: {}, alternatives: {}, notes: [], source: [] };
}

/** A setting as messages name it, for the window and the command line alike: `the date order (--date-order)`. */
export function formatImportOptionName(key: keyof ImportSettings): string {
  const label = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return `the ${label} setting (--${label.replaceAll(' ', '-')})`;
}

/** A cell's text in quotes, truncated for use in a message. */
export function quoteCell(cell: string | number): string {
  const text = String(cell).replace(/[\s\p{Cc}]+/gu, ' ');
  return `"${text.length > 60 ? `${text.slice(0, 59)}…` : text}"`;
}

export function createImportError(
  code: string,
  message: string,
  remedy: string,
  location?: SourceLocation,
): AnalysisError {
  return new AnalysisError({ code, message, remedy, place: location });
}

export function createDamagedFileError(kind: string): AnalysisError {
  return createImportError('damaged-file', `This ${kind} is damaged or truncated.`, 'Download it or save it again.');
}

/** An `out-of-memory` error if `error` is an allocation failure; otherwise undefined. */
export function toOutOfMemoryError(error: unknown): AnalysisError | undefined {
  if (!(error instanceof Error) || !/allocation failed|failed to allocate|out of memory/i.test(error.message))
    return undefined;
  const remedy = 'Close other programs, or export only the series and the sample that you need, as CSV.';
  return createImportError('out-of-memory', 'There is not enough memory to read this file.', remedy);
}

/** Runs a parser of a binary format, and reports any unexpected exception as a damaged file. */
export function runParser<T>(kind: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof AnalysisError ? error : (toOutOfMemoryError(error) ?? createDamagedFileError(kind));
  }
}

/** As `runParser`, for an asynchronous parser. */
export function runAsyncParser<T>(kind: string, work: () => Promise<T>): Promise<T> {
  return work().catch((error: unknown) =>
    runParser(kind, () => {
      throw error;
    }),
  );
}

/** The same bytes as a `Buffer`, without a copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The position of what a setting names, by its name or its number from 1. */
export function resolveNameIndex(kind: string, requested: string, names: readonly string[]): number {
  const index = names.includes(requested) ? names.indexOf(requested) : Number(requested) - 1;
  if (names[index] !== undefined) return index;
  throw createImportError(
    `no-such-${kind}`,
    `There is no ${kind} "${requested}".`,
    suggestName(requested, names.filter(Boolean)),
  );
}
