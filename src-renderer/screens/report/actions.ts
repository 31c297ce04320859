/** What the user can do to a report as a whole. Each action shows its own failure. */
import { briefingName, composeBriefing } from '../../../src-main/contract/briefing.ts';
import { compositionSchema, type Composition } from '../../../src-main/contract/report.ts';
import { call } from '../../bridge.ts';
import { app } from '../../state/app.svelte.ts';
import { saveFile } from '../../state/files.ts';
import { navigation } from '../../state/navigation.svelte.ts';
import { notices } from '../../state/notices.svelte.ts';
import { pendingExport, openReportDraft } from './draft.svelte.ts';

async function showNewReport(name: string, composition: Composition): Promise<void> {
  await notices.attempt(async () => {
    const { id } = await call('report.create', { name, composition });
    await app.refresh();
    navigation.show({ screen: 'report', id });
  });
}

export function createAndShowReport(): Promise<void> {
  return showNewReport('Report', compositionSchema.parse({}));
}

export function createAndShowBriefing(run: number): Promise<void> {
  return showNewReport(briefingName, composeBriefing(run));
}

/** Asks first if any of its items needs checking. */
export async function exportReport(id: number, { isAgreed = false } = {}): Promise<void> {
  await notices.attempt(async () => {
    const { composition } = await openReportDraft(id);
    const items = composition.items.filter((item) => !('text' in item) || item.text.trim() !== '');
    const review = await call('report.review', { id, composition: { ...composition, items } });
    const count = review.items.filter(({ problem }) => problem).length + Object.keys(review.titleProblems).length;
    if (count > 0 && !isAgreed) pendingExport.report = { id, count };
    else saveFile(await call('report.typeset', { id, composition }), 'application/pdf');
  }, 'Typesetting the PDF…');
}
