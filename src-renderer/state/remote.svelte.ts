import { toFailure, type Failure } from '../../src-main/contract/errors.ts';

export interface Remote<T> {
  /** The latest answer. It stays while a newer one is fetched, so that nothing flickers. */
  readonly value: T | undefined;
  readonly failure: Failure | undefined;
}

/**
 * Fetches again whenever state that `fetchValue` reads before its first `await` changes. Call it during component
 * initialisation.
 */
export function createRemoteValue<T>(fetchValue: () => Promise<T>): Remote<T> {
  let value = $state.raw<T>();
  let failure = $state.raw<Failure>();
  let lastRequestId = 0;
  let lastResponseId = 0;
  $effect(() => {
    const requestId = ++lastRequestId;
    const settle = (answer?: T, newFailure?: Failure): void => {
      if (requestId > lastResponseId) [lastResponseId, value, failure] = [requestId, answer, newFailure];
    };
    fetchValue().then(settle, (error: unknown) => settle(undefined, toFailure(error)));
  });
  return {
    get value() {
      return value;
    },
    get failure() {
      return failure;
    },
  };
}
