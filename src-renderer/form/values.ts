/** Option values are plain data and never changed in place. */
export type Entries = Readonly<Record<string, unknown>>;

export function asEntries(value: unknown): Entries {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Entries) : {};
}

export function asList<Item = unknown>(value: unknown): readonly Item[] {
  return Array.isArray(value) ? (value as Item[]) : [];
}

/** A copy with `key` set, or without it if `value` is undefined. */
export function withEntry(entries: Entries, key: string, value: unknown): Entries {
  return Object.fromEntries(Object.entries({ ...entries, [key]: value }).filter(([, each]) => each !== undefined));
}

export function isJsonEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
