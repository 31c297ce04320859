import { maxNameLength } from '../../contract/request-fields.ts';

/** Returns `name`, or else the first of `name (2)`, `name (3)`, … that is not taken. */
export function findFreeName(name: string, isTaken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let copy = 2; isTaken(candidate); copy++) candidate = `${name.slice(0, maxNameLength - 6)} (${copy})`;
  return candidate;
}

/** How a run's call names a deleted input, so that it is not mistaken for a later item of the same name. */
export function formatDeletedName(name: string): string {
  return `${name.slice(0, maxNameLength - 10)} (deleted)`;
}
