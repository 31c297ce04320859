import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { NamedBytes } from '../../src-main/contract/data.ts';
import { toFailure } from '../../src-main/contract/errors.ts';
import type { ImportSettings } from '../../src-main/contract/import-settings.ts';
import { readDataset } from '../../src-main/formats/read-dataset.ts';
import { generateCsvLines } from '../../src-main/formats/write-csv.ts';

export const getFormatFixturePath = (name: string) => resolve(import.meta.dirname, '../fixtures/formats', name);
export const readFormatFixture = (name: string) => ({ name, bytes: readFileSync(getFormatFixturePath(name)) });

type Content = string | Uint8Array | NamedBytes;

export function toNamedBytes(content: Content): NamedBytes {
  if (typeof content === 'string') return { name: 'data.csv', bytes: Buffer.from(content) };
  return content instanceof Uint8Array ? { name: 'data.csv', bytes: content } : content;
}

/** `csv` is the frame as clean CSV, with ` / ` between its lines. */
export async function importContent(content: Content, settings?: ImportSettings) {
  const { frame, notes } = await readDataset(toNamedBytes(content), settings);
  const csv = Array.from(generateCsvLines(frame), (line) => line.slice(0, -1)).join(' / ');
  return { frame, csv, notes: notes.join('\n') };
}

export const getImportFailure = (content: Content, settings?: ImportSettings) =>
  readDataset(toNamedBytes(content), settings).then(() => undefined, toFailure);

/** Replaces ` / `, which stands for a line break in the tests' tables. */
export const expandLines = (text: string) => text.replaceAll(' / ', '\n');
