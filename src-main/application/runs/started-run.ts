import type { Failure } from '../../contract/errors.ts';
import type { Result } from '../../contract/result.ts';

export type RunEnd =
  | { readonly status: 'done'; readonly result: Result }
  | { readonly status: 'failed'; readonly failure: Failure }
  | { readonly status: 'cancelled' | 'interrupted' };

export interface StartedRun {
  readonly id: number;
  /** Never rejects. */
  readonly end: Promise<RunEnd>;
}
