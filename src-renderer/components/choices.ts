/** Searches a list of series or other named things. */
import MiniSearch from 'minisearch';
import { listEconomicTerms } from './economic-terms.ts';

/** Something that can be picked from a list. */
export interface Choice {
  readonly value: string;
  readonly detail?: string;
}

const tokenize = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Codes run words together, as CPILFESL does, so a name is indexed by every suffix of its words. */
function listSuffixes(word: string): string[] {
  return Array.from(word, (_, start) => word.slice(start));
}

function buildIndex(choices: readonly Choice[]): MiniSearch {
  const index = new MiniSearch({
    fields: ['value', 'detail', 'terms'],
    tokenize: (text, field) => (field === 'value' ? tokenize(text).flatMap(listSuffixes) : tokenize(text)),
    searchOptions: { tokenize, prefix: true, combineWith: 'AND' },
  });
  index.addAll(
    choices.map(({ value, detail }, id) => ({ id, value, detail, terms: listEconomicTerms(value, detail) })),
  );
  return index;
}

/** By list, built at its first search. */
const indexes = new WeakMap<readonly unknown[], MiniSearch>();

/** The items that match every word of the query: the exact name first, then names that start with it, then the rest in order. */
export function searchItems<Item>(items: readonly Item[], query: string, toChoice: (item: Item) => Choice): Item[] {
  const normalisedQuery = query.trim().toLowerCase();
  if (normalisedQuery === '') return [...items];
  const choices = items.map(toChoice);
  const index = indexes.get(items) ?? buildIndex(choices);
  indexes.set(items, index);
  const hits = new Set(index.search(query).map(({ id }) => id as number));
  const ranked = choices.flatMap(({ value }, id) => {
    const name = value.toLowerCase();
    const rank = [value === query, name === normalisedQuery, name.startsWith(normalisedQuery), hits.has(id)].indexOf(
      true,
    );
    return rank < 0 ? [] : [{ item: items[id], rank }];
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}
