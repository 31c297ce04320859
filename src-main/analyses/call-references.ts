/** The options of a call that name datasets, models or dates, found by their annotations. */
import type { Call, OptionSchema } from '../contract/catalogue.ts';
import { describeAnalysis, findAnalysis } from './catalogue.ts';

export type ReferenceRenamer = (kind: 'dataset' | 'model', reference: string) => string;

const schemas = new Map<string, OptionSchema>();

function getOptionSchema(analysis: string): OptionSchema {
  const schema = schemas.get(analysis) ?? describeAnalysis(findAnalysis(analysis)).options;
  schemas.set(analysis, schema);
  return schema;
}

function renameOptionReferences(schema: OptionSchema | undefined, value: unknown, rename: ReferenceRenamer): unknown {
  if (!schema || value === null) return value;
  if (typeof value === 'string')
    return schema.picker === 'dataset' || schema.picker === 'model' ? rename(schema.picker, value) : value;
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => renameOptionReferences(schema.items, item, rename));
  const fields = value as Record<string, unknown>;
  const branch = (schema.oneOf ?? schema.anyOf)?.find(({ properties }) => properties?.type?.const === fields.type);
  const { properties } = branch ?? schema;
  return Object.fromEntries(
    Object.entries(fields).map(([key, field]) => [key, renameOptionReferences(properties?.[key], field, rename)]),
  );
}

/** The call with other names for its datasets and models, in its options too. */
export function renameCallReferences(analysis: string, { data, model, options }: Call, rename: ReferenceRenamer): Call {
  return {
    data: data?.map((reference) => rename('dataset', reference)),
    model: model && rename('model', model),
    options: renameOptionReferences(getOptionSchema(analysis), options, rename) as Call['options'],
  };
}

/** The dates that a call gives, other than those at which something starts. Newer data do not move them. */
export function listPinnedDates(analysis: string, { options }: Call): { title: string; date: string }[] {
  return Object.entries(getOptionSchema(analysis).properties ?? {}).flatMap(([key, { picker, title = key }]) =>
    picker === 'period' && options[key] !== undefined && !/^(from|first)/.test(key)
      ? [{ title, date: String(options[key]) }]
      : [],
  );
}
