import { AnalysisError } from '../contract/errors.ts';

/** The result of `work`, or undefined if it throws an `AnalysisError`, as for an empty table cell. Other errors propagate. */
export function catchAnalysisError<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
}
