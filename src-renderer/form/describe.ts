import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
import { formatList } from '../../src-main/presentation/text.ts';
import { formatNumberList } from './notation.ts';
import { findAlternativeIndex, listAlternatives, listSchemaFields, getControlKind, getOptionTitle } from './schema.ts';
import { asEntries, asList, isJsonEqual, type Entries } from './values.ts';

/** An option's value in a few words. */
export function describeValue(schema: OptionSchema, value: unknown, maxItems = 4): string {
  const kind = getControlKind(schema);
  if (kind === 'union') {
    const alternatives = listAlternatives(schema);
    const { schema: branch, title = String(value) } = alternatives[findAlternativeIndex(alternatives, value)] ?? {};
    if (!branch) return title;
    const text = describeValue(branch, value, maxItems);
    return branch.properties ? `${asEntries(value).name ?? title}${text && ` (${text})`}` : text;
  }
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'object') return String(value);
  if (kind === 'numbers') return formatNumberList(asList(value));
  if (kind === 'object') return describeSettings(schema, asEntries(value)).join(', ');
  if (kind === 'json') return JSON.stringify(value);
  const text = Array.isArray(value)
    ? value.map((item) => describeValue(schema.items ?? {}, item, maxItems))
    : Object.entries(asEntries(value)).map(
        ([key, entry]) => `${key} → ${describeValue(schema.additionalProperties as OptionSchema, entry, maxItems)}`,
      );
  return formatList(text, maxItems);
}

/** `Lags: BIC`, for each ordinary option that has a value and each advanced one that is not at its default. */
export function describeSettings(schema: OptionSchema, entries: Entries): string[] {
  return listSchemaFields(schema).flatMap(([key, field]) => {
    const value = entries[key] ?? field.default;
    if (key === 'name' || value === undefined || (field.advanced && isJsonEqual(value, field.default))) return [];
    const text = describeValue(field, value);
    return text ? [`${getOptionTitle(field, key)}: ${text}`] : [];
  });
}
