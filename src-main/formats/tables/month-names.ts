/** The names of months in many languages, from `Intl`. */

/** Where a name means different months in two languages, the earlier one wins unless the other names decide. */
const locales = 'en de fr es it pt nl nb sv da fi is et lv lt pl cs sk sl hr hu ro tr id el ru uk bg ja ko'.split(' ');

const namesByLocale = new Map<string, string[][]>();

function normalizeName(name: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}|\.$/gu, '')
    .toLowerCase();
}

/** For each month its long and short name, standing alone and within a date, where some languages inflect it. */
function getMonthNames(locale: string): string[][] {
  const cached = namesByLocale.get(locale);
  if (cached) return cached;
  const formats = (['long', 'short'] as const).flatMap((month) =>
    [undefined, 'numeric' as const].map((day) => new Intl.DateTimeFormat(locale, { month, day, timeZone: 'UTC' })),
  );
  const names = Array.from({ length: 12 }, (_, month) => {
    const date = Date.UTC(2001, month, 15);
    const inDates = formats.flatMap((format) => format.formatToParts(date).filter(({ type }) => type === 'month'));
    return [formats[0].format(date), ...inDates.map(({ value }) => value)].map(normalizeName);
  });
  // Windows abbreviates März in a way that Intl does not.
  if (locale === 'de') names[2].push('mrz');
  namesByLocale.set(locale, names);
  return names;
}

function findMonth(name: string, locale: string): number {
  const prefix = normalizeName(name);
  const matches = getMonthNames(locale).map((names) => names.some((full) => full.startsWith(prefix)));
  return matches.indexOf(true) === matches.lastIndexOf(true) ? matches.indexOf(true) + 1 : 0;
}

const monthCache = new Map<string, number>();
const maxCachedNames = 1000;

/** From 1, for a month's name or three or more letters of it; otherwise 0. */
export function parseMonthName(name: string): number {
  if (!/^(?:[\p{L}\p{M}]{3,14}\.?|\d\d?[月월])$/u.test(name)) return 0;
  let month = monthCache.get(name);
  if (month === undefined) {
    const locale = locales.find((candidate) => findMonth(name, candidate) > 0);
    month = locale ? findMonth(name, locale) : 0;
    if (monthCache.size >= maxCachedNames) monthCache.clear();
    monthCache.set(name, month);
  }
  return month;
}

/** The months of names that belong together, in the first language that has them all: listopad is 11 in Czech and 10 in Croatian. */
export function parseMonthNames(names: readonly string[]): number[] {
  const months = names.map(parseMonthName);
  const known = [...new Set(names.filter((_, index) => months[index] > 0))];
  const locale = locales.find((candidate) => known.every((name) => findMonth(name, candidate) > 0));
  const byName = new Map(locale ? known.map((name) => [name, findMonth(name, locale)]) : []);
  return names.map((name, index) => byName.get(name) ?? months[index]);
}
