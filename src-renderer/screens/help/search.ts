import MiniSearch from 'minisearch';
import { extractPlainText, type Section } from './markdown.ts';

export interface Passage {
  readonly address: string;
  readonly page: string;
  readonly title: string;
  readonly text: string;
}

const maxHits = 30;
const excerptLength = 130;

/** A single letter stays joined to the word after its hyphen, so that "R-hat" is one term. */
const wordPattern = /(?<![\p{L}\p{N}])\p{L}-\p{L}+|[\p{L}\p{N}]+/gu;

/** So that "Liska" finds "Liška", and "Rhat" finds "R-hat". */
function normaliseWord(word: string): string {
  return word
    .normalize('NFD')
    .replace(/[\p{M}-]/gu, '')
    .toLowerCase();
}

const tokenize = (text: string): string[] => text.match(wordPattern) ?? [];

export function listPassages(path: string, sections: readonly Section[]): Passage[] {
  const page = sections[0]?.title ?? path;
  return sections.map(({ title, anchor, body }) => ({
    address: `${path}#${anchor}`,
    page,
    title,
    text: extractPlainText(body),
  }));
}

/** From a little before the first mention of `phrase`, or else of any of `terms`. */
function extractExcerpt(text: string, phrase: string, terms: readonly string[]): string {
  const phraseIndex = text.toLowerCase().indexOf(phrase);
  const termIndex = [...text.matchAll(wordPattern)].find(([word]) => terms.includes(normaliseWord(word)))?.index ?? 0;
  const mention = phraseIndex < 0 ? termIndex : phraseIndex;
  const start = mention < 40 ? 0 : text.lastIndexOf(' ', mention - 30) + 1;
  return `${start > 0 ? '… ' : ''}${text.slice(start, start + excerptLength)}`;
}

/** The search finds the passages that hold every word, each cut to an excerpt. Titles and the exact phrase count most. */
export function createSearch(passages: readonly Passage[]): (query: string) => Passage[] {
  const index = new MiniSearch({ fields: ['title', 'page', 'text'], tokenize, processTerm: normaliseWord });
  index.addAll(passages.map((passage, id) => ({ ...passage, id })));
  return (query) => {
    const phrase = query.trim().toLowerCase();
    const hasPhrase = ({ title, text }: Passage): boolean => `${title} ${text}`.toLowerCase().includes(phrase);
    const hits = index.search(query, {
      prefix: true,
      combineWith: 'AND',
      boost: { title: 3, page: 0.5 },
      boostDocument: (id: number) => (hasPhrase(passages[id]) ? 3 : 1),
    });
    return hits.slice(0, maxHits).map(({ id, terms }) => {
      const passage = passages[id as number];
      return { ...passage, text: extractExcerpt(passage.text, phrase, terms) };
    });
  };
}
