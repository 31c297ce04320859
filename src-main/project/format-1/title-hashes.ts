/** The five title hashes by which a format 1 report refers to a table or chart, from the strictest to the loosest. */
import { createHash } from 'node:crypto';
import type { ItemKind, StoredItem, StoredResult } from './derive-item-ids.ts';

const maskDates = (text: string): string => text.replace(/\b(1[89]|2[01])\d\d(Q\d|(-\d\d){1,2})?\b/g, '#');
const maskNumbers = (text: string): string => text.replace(/(?<![\p{L}_\d])[−-]?\d[\d.,]*/gu, '#');

function computeHashes(result: StoredResult, kind: ItemKind): string[][] {
  const occurrences = new Map<string, number>();
  return result[`${kind}s`].map(({ title, subtitle = '', columns, x, y }, index) => {
    const owner = result.sections.find(({ items }) => items.some((item) => item.kind === kind && item.index === index));
    const section = maskDates(owner?.title ?? '');
    const labels = (columns ?? [x, y]).map((labelled) => labelled?.label ?? '');
    const caption = `${title}\n${subtitle}`;
    const occurrence = (occurrences.get(section + caption) ?? 0) + 1;
    occurrences.set(section + caption, occurrence);
    return [
      ['exact', section, caption, occurrence],
      ['undated', section, maskDates(caption)],
      ['unnumbered', section, maskNumbers(maskDates(caption))],
      ['subject', section, maskDates([subtitle, ...labels].join('\n'))],
      ['title', section, maskDates(title), /\d\.\d/.test(subtitle) ? '' : subtitle],
    ].map((fields) => createHash('sha256').update(JSON.stringify(fields)).digest('hex').slice(0, 12));
  });
}

/** The item identified by the first of `hashes` that matches exactly one. */
export function findItemByHashes(
  result: StoredResult,
  kind: ItemKind,
  hashes: readonly string[],
): StoredItem | undefined {
  const hashesByItem = computeHashes(result, kind);
  return hashes
    .map((hash) => result[`${kind}s`].filter((_, index) => hashesByItem[index].includes(hash)))
    .find((matches) => matches.length === 1)?.[0];
}
