/** Derives the ids of a format 1 result's tables and charts from their titles. */
import { itemIdRules, type ItemIdRule } from './item-id-rules.ts';

export type ItemKind = 'table' | 'chart';

export interface StoredItem {
  id?: string;
  readonly title: string;
  readonly subtitle?: string;
  readonly size?: string;
  readonly columns?: readonly { readonly label?: string }[];
  readonly x?: { readonly label?: string };
  readonly y?: { readonly label?: string };
}

/** The fields of a format 1 result that the migration reads. */
export interface StoredResult {
  readonly analysis: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly tables: readonly StoredItem[];
  readonly charts: readonly StoredItem[];
  readonly sections: readonly {
    readonly title: string;
    readonly items: readonly { readonly kind: ItemKind; readonly index: number }[];
  }[];
  readonly provenance: { readonly options: Readonly<Record<string, unknown>> };
}

type Captures = Record<string, string>;

function compilePattern(pattern: string): RegExp {
  const source = pattern.replace(/\{(\w+)\}|[^\p{L}\d ]/gu, (token, name?: string) => {
    if (name === 'horizon') return '(?<horizon>\\d+) [a-z]+';
    if (name) return `(?<${name}>.+?)`;
    return token === '*' ? '.*?' : `\\${token}`;
  });
  return new RegExp(`^${source}$`, 's');
}

/** Undefined unless the title and every condition match. */
function matchRule([title, , conditions]: ItemIdRule, texts: Captures): Captures | undefined {
  const captures: Captures = {};
  for (const [field, pattern] of Object.entries({ title, ...conditions })) {
    const match = compilePattern(pattern).exec(texts[field]);
    if (!match) return undefined;
    Object.assign(captures, match.groups);
  }
  return captures;
}

/** The distinct values of `field` in a list of records. */
function listFieldValues(records: unknown, field: string): string[] {
  const values = Array.isArray(records) ? records.map((record: Captures | null) => record?.[field]) : [];
  return [...new Set(values.filter((value) => typeof value === 'string'))];
}

/** A series' title is `NAME`, `Description (NAME)` or `Description (remark; NAME)`, and NAME may hold brackets too. */
function findSeriesName(title: string, { values, provenance }: StoredResult): string {
  const names = [
    ...[provenance.options.targets].flat().filter((name) => typeof name === 'string'),
    ...Object.values(values).flatMap((records) => listFieldValues(records, 'target')),
  ];
  if (names.includes(title)) return title;
  return names.find((name) => title.endsWith(` (${name})`) || title.endsWith(`; ${name})`)) ?? title;
}

/** In the order of `release-dsge`'s fan charts: the revised variables, then the others. */
function listObservables({ values }: StoredResult): string[] {
  return [...new Set([values.revisions, values.forecasts].flatMap((records) => listFieldValues(records, 'variable')))];
}

/** Sets the `id` of every table and chart. A title that no rule matches gets an id that no later run has. */
export function assignItemIds(result: StoredResult): void {
  const namesByStem = new Map<string, string[]>();
  const getNames = (stem: string): string[] => namesByStem.get(stem) ?? [];
  for (const section of result.sections) {
    for (const { kind, index } of section.items) {
      const item = result[`${kind}s`][index];
      const { title, subtitle = '', size = '' } = item;
      const texts = { analysis: result.analysis, section: section.title, title, subtitle, size };
      const rule = itemIdRules.find((candidate) => matchRule(candidate, texts));
      if (!rule) {
        item.id = `unidentified-${kind}/${section.title}/${title}/${subtitle}`;
        continue;
      }
      const captures = matchRule(rule, texts) ?? {};
      const position = getNames(rule[1].split('/')[0]).length;
      item.id = rule[1].replace(/\{(\w+)\}|@([a-z-]+)|#/g, (_, name?: string, stem?: string) => {
        if (stem) return getNames(stem)[position] ?? title;
        if (!name) return String(position + 1);
        if (name === 'observable') return listObservables(result)[position] ?? title;
        if (name === 'series') return findSeriesName(captures.series, result);
        return name === 'horizon' ? `horizon-${captures.horizon}` : captures[name];
      });
      const [stem, ...names] = item.id.split('/');
      namesByStem.set(stem, [...getNames(stem), names.join('/')]);
    }
  }
}
