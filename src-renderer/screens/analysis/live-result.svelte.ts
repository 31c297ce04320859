import { liveGroups } from '../../../src-main/contract/catalogue.ts';
import type { Request } from '../../../src-main/contract/operations.ts';
import type { Result } from '../../../src-main/contract/result.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import type { Draft } from '../../state/drafts.svelte.ts';
import { createLatestQuery, type QueryResult } from '../../state/latest-query.svelte.ts';

/** Larger data would be copied to the preview's thread at every keystroke. */
const maxCellCount = 1e6;

/**
 * The result of a quick analysis for the options on its form. It is undefined while a required option is missing, and
 * while the form is as it was when its run started. Call it during component initialisation.
 */
export function createLiveResult(getDraft: () => Draft): {
  readonly current: QueryResult<unknown, Result> | undefined;
} {
  const request = $derived.by((): Request<'run.preview'> | undefined => {
    const { analysis, data, options, seed, runId, isChanged } = getDraft();
    if (!liveGroups.includes(analysis.group) || (app.findRun(runId) && !isChanged)) return undefined;
    const cellCounts = data
      .map((name) => app.findDataset(name))
      .map((each) => (each ? each.rows * each.columns.length : 0));
    const isComplete =
      data.length > 0 && (analysis.options.required ?? []).every((name) => options[name] !== undefined);
    if (!isComplete || cellCounts.some((count) => count > maxCellCount)) return undefined;
    return { analysis: analysis.id, data: [...data], options, seed: seed as number | undefined };
  });
  const query = createLatestQuery(
    () => request,
    (latest) => call('run.preview', latest),
  );
  return {
    get current() {
      return request && query.last?.request.analysis === request.analysis ? query.last : undefined;
    },
  };
}
