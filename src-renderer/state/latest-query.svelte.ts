import { toFailure, type Failure } from '../../src-main/contract/errors.ts';

export interface QueryResult<TRequest, TResponse> {
  readonly request: TRequest;
  readonly response?: TResponse;
  readonly failure?: Failure;
}

/**
 * Fetches the response to the latest request, with one request in flight at a time. Requests superseded in the meantime
 * are never sent. Call it during component initialisation.
 * @param getRequest Returns undefined while there is nothing to fetch.
 * @param getDebounceMilliseconds The debounce delay, given the duration of the last request in milliseconds.
 */
export function createLatestQuery<TRequest, TResponse>(
  getRequest: () => TRequest | undefined,
  fetchResponse: (request: TRequest) => Promise<TResponse>,
  getDebounceMilliseconds: (lastDuration: number) => number = () => 0,
): { readonly last: QueryResult<TRequest, TResponse> | undefined } {
  const current = $derived.by(getRequest);
  let last = $state.raw<QueryResult<TRequest, TResponse>>();
  let isBusy = $state(false);
  let duration = 0;

  async function sendRequest(request: TRequest): Promise<void> {
    const start = performance.now();
    isBusy = true;
    last = await fetchResponse(request).then(
      (response) => ({ request, response }),
      (error: unknown) => ({ request, failure: toFailure(error) }),
    );
    duration = performance.now() - start;
    isBusy = false;
  }

  $effect(() => {
    const request = current;
    if (isBusy || request === undefined || request === last?.request) return;
    const timer = setTimeout(() => void sendRequest(request), last ? getDebounceMilliseconds(duration) : 0);
    return () => clearTimeout(timer);
  });

  return {
    get last() {
      return last;
    },
  };
}
