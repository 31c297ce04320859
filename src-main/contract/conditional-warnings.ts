import type { Warning } from './result.ts';

/** The warnings whose condition holds. */
export function listActiveWarnings(
  ...candidates: (readonly [holds: boolean, code: string, message: string])[]
): Warning[] {
  return candidates.filter(([condition]) => condition).map(([, code, message]) => ({ code, message }));
}

/** The warning, if its condition holds. */
export function warnIf(condition: boolean, code: string, message: string): Warning[] {
  return condition ? [{ code, message }] : [];
}
