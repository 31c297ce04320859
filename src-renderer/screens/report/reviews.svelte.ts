import {
  titleFields,
  type Composition,
  type ItemReview,
  type ReportReview,
} from '../../../src-main/contract/report.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { createLatestQuery } from '../../state/latest-query.svelte.ts';
import type { ReportDraft, Entry } from './draft.svelte.ts';

export interface Reviews {
  getReview(entry: Entry): ItemReview;
  readonly titleProblems: ReportReview['titleProblems'];
  /** The runs whose numbers the report shows. */
  readonly shownRuns: number[];
}

/**
 * The review of a draft's items, fetched again when they or the runs change. Call it during component initialisation.
 */
export function createReviews(draft: () => ReportDraft): Reviews {
  // Serialised without the user's text, so that typing sends no request.
  const buildRequestJson = (): string =>
    JSON.stringify({
      entries: draft().entries.map(({ key, item }) => ({
        key,
        item: { ...item, ...('text' in item ? { text: '' } : { title: 'title' in item ? '…' : undefined }) },
      })),
      settings: {
        ...draft().settings,
        author: '',
        ...Object.fromEntries(titleFields.map((field) => [field, draft().settings[field].trim() && '…'])),
      },
      name: app.project?.reports.find(({ id }) => id === draft().id)?.name,
      runs: app.project?.runs,
    });
  const review = createLatestQuery(buildRequestJson, async (json) => {
    const { entries, settings } = JSON.parse(json) as { entries: Entry[]; settings: Omit<Composition, 'items'> };
    const composition = { ...settings, items: entries.map(({ item }) => item) };
    const { items, titleProblems } = await call('report.review', { id: draft().id, composition });
    return { titleProblems, byKey: Object.fromEntries(entries.map(({ key }, index) => [key, items[index]])) };
  });
  const getReview = ({ key, item }: Entry): ItemReview =>
    'text' in item && item.text.trim() === '' ? {} : (review.last?.response?.byKey[key] ?? {});
  return {
    getReview,
    get titleProblems() {
      return review.last?.response?.titleProblems ?? {};
    },
    get shownRuns() {
      const runs = draft().entries.flatMap((entry) =>
        'run' in entry.item ? [getReview(entry).run ?? entry.item.run] : [],
      );
      return runs.filter((run, index) => runs.indexOf(run) === index);
    },
  };
}
