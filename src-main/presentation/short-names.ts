/** A shared prefix of this length fills a list's column, and hides what follows. */
const minElidedLength = 20;

/** The length of the prefix that two names share, up to its last whole word. */
function measureSharedPrefix(name: string, other = ''): number {
  let length = 0;
  while (length < name.length && name[length] === other[length]) length++;
  return name.slice(0, length).replace(/[\p{L}\p{N}]+$/u, '').length;
}

/** By name, a label that starts where it differs from the most similar other name. Names with no long shared prefix are left out. */
export function shortenSimilarNames(names: readonly string[]): Map<string, string> {
  const sorted = [...new Set(names)].filter((name) => name.length > minElidedLength).sort();
  const entries = sorted.flatMap((name, index) => {
    const start = Math.max(measureSharedPrefix(name, sorted[index - 1]), measureSharedPrefix(name, sorted[index + 1]));
    if (start < minElidedLength || start === name.length) return [];
    // The first word tells apart the groups of a download that holds several indicators.
    return [[name, `${name.slice(0, 10).replace(/(?<=\S)[^\p{L}\p{N}].*$/u, '')}… ${name.slice(start)}`] as const];
  });
  return new Map(entries);
}
