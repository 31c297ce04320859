/** Finds the text that a user typed into a report before its numbers changed. */
import {
  titleFields,
  type Composition,
  type ReportItem,
  type ReportProblem,
  type ReportReview,
} from '../../contract/report.ts';
import { formatList } from '../../presentation/text.ts';
import type { ReportSources } from './sources.ts';

/**
 * The items that an item's text may describe: all for commentary, its section for a heading, the item itself for a
 * title.
 */
function listSubjectItems(items: readonly ReportItem[], index: number): readonly ReportItem[] {
  const item = items[index];
  if (item.kind === 'commentary') return items;
  if (item.kind !== 'heading') return 'title' in item && item.title ? [item] : [];
  const end = items.findIndex(
    (other, otherIndex) => otherIndex > index && 'level' in other && other.level <= item.level,
  );
  // A whole result that comes straight after a heading is what that heading introduces, whatever its level.
  return items.slice(index + 1, end < 0 ? undefined : Math.max(end, index + 2));
}

/** The runs that `subjects` show in place of those in `writtenFor`, or in place of those that they were added with. */
function listChangedRuns(
  subjects: readonly ReportItem[],
  writtenFor: readonly number[],
  sources: ReportSources,
): number[] {
  return subjects.flatMap((item) => {
    if (!('run' in item)) return [];
    const shown = sources.getShownRun(item);
    const sameLineageRuns = writtenFor.filter((id) => sources.getLineage(id) === sources.getLineage(shown));
    return (sameLineageRuns.length > 0 ? sameLineageRuns.includes(shown) : shown === (item.pinnedTo ?? item.run))
      ? []
      : [shown];
  });
}

/** The updates of runs in `writtenFor` that no item shows any more. Removing an item does not check the text about it. */
function listRemovedUpdates(writtenFor: readonly number[], sources: ReportSources): number[] {
  const shownLineages = new Set(sources.listShownRuns().map((id) => sources.getLineage(id)));
  return writtenFor
    .filter((id) => !shownLineages.has(sources.getLineage(id)))
    .map((id) => sources.findLatest(id))
    .filter((latest) => !writtenFor.includes(latest));
}

function describeProblem(
  noun: string,
  changedRuns: readonly number[],
  sources: ReportSources,
): ReportProblem | undefined {
  const names = new Set(changedRuns.flatMap((id) => sources.runs.get(id) ?? []).map(({ name }) => `"${name}"`));
  if (names.size === 0) return undefined;
  const message = `This ${noun} was written before the numbers of ${formatList([...names], 3)} changed.`;
  return { code: 'words-out-of-date', message };
}

export function reviewItemText(
  items: readonly ReportItem[],
  index: number,
  sources: ReportSources,
): ReportProblem | undefined {
  const item = items[index];
  const writtenFor = ('writtenFor' in item && item.writtenFor) || [];
  const changed = listChangedRuns(listSubjectItems(items, index), writtenFor, sources);
  if ('run' in item) return describeProblem('title', changed, sources);
  return describeProblem(item.kind, [...changed, ...listRemovedUpdates(writtenFor, sources)], sources);
}

/** A digit, a month or a season, by which a report's name refers to one round. */
const datedNamePattern =
  /\d|\b(?:january|february|march|april|may|june|july|august|september|october|november|december|spring|summer|autumn|winter)\b/i;

/** @param reportName Printed if the title is empty. */
export function reviewTitleFields(
  composition: Composition,
  reportName: string,
  sources: ReportSources,
): ReportReview['titleProblems'] {
  const texts = { ...composition, title: composition.title || (datedNamePattern.test(reportName) ? reportName : '') };
  const entries = titleFields.flatMap((field) => {
    const writtenFor = composition.writtenFor?.[field] ?? [];
    const changed = [
      ...listChangedRuns(composition.items, writtenFor, sources),
      ...listRemovedUpdates(writtenFor, sources),
    ];
    const problem = texts[field].trim() !== '' && describeProblem(field, changed, sources);
    return problem ? [[field, problem] as const] : [];
  });
  return Object.fromEntries(entries);
}
