/** Maps option schemas to form controls and initial values. */
import type { OptionSchema } from '../../src-main/contract/catalogue.ts';
import { asEntries } from './values.ts';

export type ControlKind =
  | 'text'
  | 'number'
  | 'numbers'
  | 'period'
  | 'json'
  | 'switch'
  | 'pick'
  | 'picks'
  | 'checks'
  | 'union'
  | 'list'
  | 'record'
  | 'object';

export function listSchemaBranches(schema: OptionSchema): readonly OptionSchema[] {
  const branches = schema.picker ? undefined : (schema.oneOf ?? schema.anyOf);
  return branches?.flatMap(listSchemaBranches) ?? [schema];
}

function listLiterals(schema: OptionSchema): readonly unknown[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

function getListKind(items: OptionSchema): ControlKind {
  if (listSchemaBranches(items).every(listLiterals)) return 'checks';
  const kind = getControlKind(items);
  return kind === 'number' ? 'numbers' : kind === 'pick' ? 'picks' : 'list';
}

/** `json` is the fallback, so that every option can be edited. */
export function getControlKind(schema: OptionSchema): ControlKind {
  if (schema.picker) return schema.picker === 'period' ? 'period' : 'pick';
  if (schema.oneOf || schema.anyOf || listLiterals(schema)) return 'union';
  if (schema.items) return getListKind(schema.items);
  if (schema.properties) return 'object';
  if (typeof schema.additionalProperties === 'object') return 'record';
  if (schema.type === 'number' || schema.type === 'integer') return 'number';
  if (schema.type === 'boolean') return 'switch';
  return schema.type === 'string' ? 'text' : 'json';
}

/** The properties that the user fills in: all but constants such as `type`. */
export function listSchemaFields(schema: OptionSchema): [string, OptionSchema][] {
  return Object.entries(schema.properties ?? {}).filter(([, field]) => field.const === undefined);
}

function listConstants(schema: OptionSchema): [string, unknown][] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, field]) =>
    field.const === undefined ? [] : [[key, field.const] as [string, unknown]],
  );
}

/** `firstOrigin` as `First origin`, for an option declared without a title. */
export function getOptionTitle(schema: OptionSchema, key: string): string {
  const label = key.replace(/(?<=[a-z])(?=[A-Z])|-/g, ' ').toLowerCase();
  return schema.title ?? label.charAt(0).toUpperCase() + label.slice(1);
}

/** The initial value of a new item. A field without a default is the empty string, which validation rejects. */
export function createBlankValue(schema: OptionSchema): unknown {
  if (schema.default !== undefined) return schema.default;
  const kind = getControlKind(schema);
  if (kind === 'union') return listAlternatives(schema)[0].blank;
  if (kind === 'object' || kind === 'record') return Object.fromEntries(listConstants(schema));
  if (kind === 'switch') return false;
  return schema.items ? [] : '';
}

/** One entry of a union's menu: a fixed value, or a kind of value that has its own `schema`. */
export interface Alternative {
  readonly title: string;
  readonly blank: unknown;
  readonly schema?: OptionSchema;
}

const kindTitles: Readonly<Record<ControlKind, string>> = {
  text: 'Text',
  number: 'A number',
  numbers: 'A list of numbers',
  period: 'A period',
  json: 'JSON',
  switch: 'Yes or no',
  pick: 'By name',
  picks: 'Those named',
  checks: 'Those ticked',
  union: 'One of several',
  list: 'A list',
  record: 'A value for each',
  object: 'Settings',
};

function getLiteralTitle(literal: unknown, branch: OptionSchema, union: OptionSchema): string {
  const text = String(literal);
  const branchTitle = branch !== union && branch.const !== undefined ? branch.title : undefined;
  return (
    branch.labels?.[text] ??
    union.labels?.[text] ??
    branchTitle ??
    (/^(a|b|hq)ic$/.test(text) ? text.toUpperCase() : text)
  );
}

export function listAlternatives(union: OptionSchema): Alternative[] {
  return listSchemaBranches(union).flatMap((branch): Alternative[] => {
    const literals = listLiterals(branch);
    if (literals) return literals.map((blank) => ({ title: getLiteralTitle(blank, branch, union), blank }));
    const title = branch.title ?? String(listConstants(branch)[0]?.[1] ?? kindTitles[getControlKind(branch)]);
    return [{ title, blank: createBlankValue(branch), schema: branch }];
  });
}

/** Whether a value has the shape that a schema describes, valid or not. */
function hasShape(schema: OptionSchema, value: unknown): boolean {
  if (schema.items) return Array.isArray(value);
  if (schema.type === 'object') {
    return asEntries(value) === value && listConstants(schema).every(([key, tag]) => asEntries(value)[key] === tag);
  }
  if (schema.picker === 'period') return typeof value === 'string' || typeof value === 'number';
  return typeof value === (schema.type === 'integer' ? 'number' : schema.type);
}

/** The index of the alternative that a value belongs to, or −1. Half-typed text belongs to the first that is typed. */
export function findAlternativeIndex(alternatives: readonly Alternative[], value: unknown): number {
  const tests: ((alternative: Alternative) => boolean | undefined)[] = [
    ({ schema, blank }) => !schema && blank === value,
    ({ schema }) => schema && hasShape(schema, value),
    ({ schema }) =>
      schema && typeof value === 'string' && ['number', 'numbers', 'json'].includes(getControlKind(schema)),
  ];
  return tests.map((test) => alternatives.findIndex(test)).find((index) => index >= 0) ?? -1;
}
