/** A generated section of the manual runs from the marker `<!-- NAME -->` to the next marker or the end of its page. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const docsDirectory = resolve(import.meta.dirname, '../../docs');
const replicationSuffix = '.replication.ts';

const formatMarker = (name: string) => `<!-- ${name} -->`;

export function listReplicationNames(): string[] {
  return readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(replicationSuffix))
    .map((file) => file.slice(0, -replicationSuffix.length));
}

/** The path of the page that has the marker of section `name`. */
export function findSectionPage(name: string): string {
  const verificationPages = readdirSync(join(docsDirectory, 'verification')).map((file) => join('verification', file));
  const path = ['calibration.md', ...verificationPages]
    .map((page) => join(docsDirectory, page))
    .find((page) => readFileSync(page, 'utf8').includes(formatMarker(name)));
  if (!path)
    throw new Error(`Add the line ${formatMarker(name)} to docs/calibration.md or a page in docs/verification/.`);
  return path;
}

/** Keeps the page's introduction and its other sections. */
export function replaceSection(pageText: string, name: string, sectionText: string): string {
  return pageText
    .split(/(?=^<!-- \S+ -->$)/m)
    .map((part) => (part.startsWith(formatMarker(name)) ? `${formatMarker(name)}\n\n${sectionText}\n\n` : part))
    .join('');
}
