import { toFailure, type Failure } from '../../../src-main/contract/errors.ts';
import type { Request } from '../../../src-main/contract/operations.ts';
import type { ScenarioLayout, ScenarioProjection } from '../../../src-main/contract/scenario-operations.ts';
import { call } from '../../bridge.ts';
import { asList } from '../../form/values.ts';
import { app } from '../../state/app.svelte.ts';
import type { Draft } from '../../state/drafts.svelte.ts';
import { createLatestQuery } from '../../state/latest-query.svelte.ts';
import { getFitOptions } from './scenario-list.ts';

const fitDebounceMilliseconds = 300;

export interface LiveFit {
  /** Of the last fit that succeeded. */
  readonly layout: ScenarioLayout | undefined;
  readonly failure: Failure | undefined;
  readonly isBusy: boolean;
  /** Fits the model again, after the application has replaced it with another. */
  refit(): void;
}

/** Fits the draft's model whenever its options or its inputs change. Call it during component initialisation. */
export function createLiveFit(getDraft: () => Draft): LiveFit {
  let layout = $state.raw<ScenarioLayout>();
  let failure = $state.raw<Failure>();
  let settledKey = $state<string>();
  let refitCount = $state(0);
  // Serialised, so that editing a scenario does not count as a change.
  const key = $derived.by(() => {
    const { data, model, options, seed } = getDraft();
    if (data.length === 0 || asList(options.targets).length === 0) return undefined;
    const { datasets = [], models = [] } = app.project ?? {};
    const versions = [...datasets, ...models].map(({ version }) => version);
    return JSON.stringify({ request: { data, model, options: getFitOptions(options), seed }, versions, refitCount });
  });

  $effect(() => {
    const requestedKey = key;
    if (requestedKey === undefined) return;
    let isCurrent = true;
    const fit = async (): Promise<void> => {
      const { request } = JSON.parse(requestedKey) as { request: Request<'scenario.fit'> };
      const outcome = await call('scenario.fit', request).catch(toFailure);
      if (!isCurrent) return;
      [layout, failure] = 'fitId' in outcome ? [outcome, undefined] : [layout, outcome];
      settledKey = requestedKey;
    };
    const timer = setTimeout(() => void fit(), fitDebounceMilliseconds);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  });

  return {
    get layout() {
      return key === undefined ? undefined : layout;
    },
    get failure() {
      return key === settledKey ? failure : undefined;
    },
    get isBusy() {
      return key !== undefined && key !== settledKey;
    },
    refit: () => void refitCount++,
  };
}

/**
 * The fans of the latest scenario that could be computed. Call it during component initialisation.
 * @param getRequest Returns undefined while the scenario cannot be sent.
 */
export function createLiveProjection(
  fit: LiveFit,
  getRequest: () => Omit<Request<'scenario.project'>, 'fitId'> | undefined,
): {
  readonly projection: ScenarioProjection | undefined;
  readonly failure: Failure | undefined;
  readonly isBusy: boolean;
} {
  let projection = $state.raw<ScenarioProjection>();
  /** Each reply to a fit is a new object, so a request is sent again after a refit. */
  let lastRequest: { layout: ScenarioLayout; text: string } | undefined;
  const request = $derived.by(() => {
    const [{ layout }, own] = [fit, getRequest()];
    if (!layout || !own || fit.isBusy || fit.failure) return undefined;
    const text = JSON.stringify({ ...own, fitId: layout.fitId });
    if (lastRequest?.layout !== layout || lastRequest.text !== text) lastRequest = { layout, text };
    return lastRequest;
  });
  const query = createLatestQuery(
    () => request,
    async ({ text }) => {
      try {
        projection = await call('scenario.project', JSON.parse(text) as Request<'scenario.project'>);
      } catch (error) {
        if (toFailure(error).code !== 'stale-fit') throw error;
        fit.refit();
      }
    },
  );
  return {
    get projection() {
      return projection;
    },
    get failure() {
      return request && query.last?.failure;
    },
    get isBusy() {
      return fit.isBusy || (request !== undefined && request !== query.last?.request);
    },
  };
}
