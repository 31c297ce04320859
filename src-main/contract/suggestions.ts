import { closest, distance } from 'fastest-levenshtein';

/** A remedy for a name that was not found: the nearest known name if there is one, else the first few. */
export function suggestName(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none to choose from.';
  const lowerCase = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowerCase);
  if (distance(name.toLowerCase(), nearest) <= Math.ceil(name.length / 3)) {
    return `Did you mean "${known[lowerCase.indexOf(nearest)]}"?`;
  }
  const rest = known.length > 12 ? ` and ${known.length - 12} more` : '';
  return `Choose from: ${known.slice(0, 12).join(', ')}${rest}.`;
}
