/** Resolves a report's items against the project's current runs, and lists their problems. */
import { AnalysisError, withContext } from '../../contract/errors.ts';
import { briefingAnalysis } from '../../contract/briefing.ts';
import type { Chart } from '../../contract/chart.ts';
import type {
  ChartSettings,
  Composition,
  TableOrChartItem,
  ItemReview,
  ReportChoice,
  ReportItem,
  ReportProblem,
  ReportReview,
  RunItem,
  TitleField,
} from '../../contract/report.ts';
import { formatCount } from '../../presentation/text.ts';
import type { Project } from '../../project/project.ts';
import { findChoiceById } from '../../report/choices.ts';
import type { ReportPart, ReportSource } from '../../report/content.ts';
import { applyChartSettings } from './chart-settings.ts';
import { ReportSources } from './sources.ts';
import { reviewItemText, reviewTitleFields } from './text-review.ts';

export interface ReviewedItem {
  readonly review: ItemReview;
  readonly part: ReportPart;
}

function createMissingItem(code: ReportProblem['code'], message: string, review: ItemReview): ReviewedItem {
  return { review: { ...review, problem: { code, message } }, part: { kind: 'missing', message } };
}

function formatItemLabel(item: RunItem): string {
  if (!('number' in item)) return `The ${item.kind}`;
  return item.chosen ? `The ${item.kind} "${item.chosen.title}"` : `The ${item.kind} numbered ${item.number}`;
}

function findChoiceByNumber(
  { kind, number }: TableOrChartItem,
  choices: readonly ReportChoice[],
): ReportChoice | undefined {
  return choices.find(({ item }) => item.kind === kind && item.number === number);
}

/** @param settings By the id of a chart. Those of a chart that the run lacks are kept for an update that has it. */
async function adjustCharts(
  { result }: ReportSource,
  settings: Readonly<Record<string, ChartSettings>>,
  sources: ReportSources,
): Promise<{ adjustedCharts: Record<number, Chart>; problem?: ReportProblem }> {
  const adjustedCharts: Record<number, Chart> = {};
  const messages: string[] = [];
  for (const [index, original] of result.charts.entries()) {
    if (!Object.hasOwn(settings, original.id)) continue;
    const { chart, errors } = await applyChartSettings(original, settings[original.id], sources);
    adjustedCharts[index] = chart;
    messages.push(...errors);
  }
  return {
    adjustedCharts,
    problem: messages.length > 0 ? { code: 'bad-chart-setting', message: messages.join(' ') } : undefined,
  };
}

async function reviewRunItem(item: RunItem, sources: ReportSources): Promise<ReviewedItem> {
  const run = sources.getShownRun(item);
  const found = await sources.read(run);
  const storedReview = { title: 'chosen' in item ? item.chosen?.title : undefined };
  if (!found) {
    const [code, cause] = sources.runs.has(run)
      ? (['run-unfinished', 'has not finished'] as const)
      : (['run-deleted', 'has been deleted'] as const);
    return createMissingItem(
      code,
      `${formatItemLabel(item)} cannot be shown, because run ${run} ${cause}.`,
      storedReview,
    );
  }
  const { source, choices } = found;
  const message = `Run ${run}, "${source.name}", is out of date: its data or model have changed. Update it.`;
  const isStale = source.outOfDate && item.pinnedTo === undefined;
  const review: ItemReview = { run, ...(isStale && { problem: { code: 'run-out-of-date', message } }) };
  if (item.kind === 'findings') return { review: { ...review, title: source.name }, part: { ...item, source } };
  if (item.kind === 'result' || item.kind === 'section') {
    const sections = source.result.sections.filter(({ id }) => item.kind === 'result' || id === item.section);
    const charts = sections
      .flatMap((section) => section.items)
      .flatMap(({ kind, index }) => (kind === 'chart' ? [source.result.charts[index]] : []))
      .map(({ id, title }) => ({ id, title }));
    const title = item.kind === 'result' ? source.name : (sections[0]?.title ?? 'Empty until a later round');
    const { adjustedCharts, problem } = await adjustCharts(source, item.charts ?? {}, sources);
    return {
      review: { ...review, title, charts, ...(problem && { problem }) },
      part: { ...item, source, adjustedCharts },
    };
  }

  // The id is preferred even in the item's own run, whose tables can change when it is resumed and a failed task
  // succeeds.
  const choice = item.chosen || run !== item.run ? findChoiceById(item, choices) : findChoiceByNumber(item, choices);
  if (!choice)
    return createMissingItem('item-gone', `${formatItemLabel(item)} is not in run ${run}, "${source.name}".`, {
      run,
      ...storedReview,
    });
  const { title, subtitle } = choice;
  const index = choice.item.number - 1;
  const settings = item.kind === 'chart' ? { [source.result.charts[index].id]: item } : {};
  const { adjustedCharts, problem } = await adjustCharts(source, settings, sources);
  return {
    review: { ...review, title, subtitle, ...(problem && { problem }) },
    part: { ...item, source, index, adjustedCharts },
  };
}

export async function reviewItems(project: Project, items: readonly ReportItem[]): Promise<ReviewedItem[]> {
  const sources = new ReportSources(project, items);
  const reviewed: ReviewedItem[] = [];
  for (const [index, item] of items.entries()) {
    const { review, part }: ReviewedItem =
      'run' in item ? await reviewRunItem(item, sources) : { review: {}, part: item };
    const problem = review.problem ?? reviewItemText(items, index, sources);
    reviewed.push({ review: { ...review, ...(problem && { problem }) }, part });
  }
  return reviewed;
}

export async function reviewComposition(
  project: Project,
  composition: Composition,
  reportName = '',
): Promise<ReportReview> {
  const items = (await reviewItems(project, composition.items)).map(({ review }) => review);
  return {
    items,
    titleProblems: reviewTitleFields(composition, reportName, new ReportSources(project, composition.items)),
  };
}

/** The composition's `writtenFor`, with those of `fields` that have text marked as written for the runs shown today. */
export function markTitleFields(
  project: Project,
  composition: Composition,
  fields: readonly TitleField[],
): Composition['writtenFor'] {
  const shown = new ReportSources(project, composition.items).listShownRuns();
  const entries = fields.filter((field) => composition[field] !== '').map((field) => [field, shown] as const);
  return entries.length > 0 ? { ...composition.writtenFor, ...Object.fromEntries(entries) } : composition.writtenFor;
}

/** @throws {AnalysisError} If there is no such run, or it has not finished. */
export async function listRunChoices(
  project: Project,
  id: number,
  sources = new ReportSources(project),
): Promise<ReportChoice[]> {
  const found = await sources.read(id);
  if (found) return found.choices;
  throw createNothingToReportError(
    `Run ${project.runs.getSummary(id).id} has not finished, so it has no result to report.`,
  );
}

/**
 * Fills in `writtenFor` and `chosen`, which a composition given as JSON may omit and which updates rely on.
 * @throws {AnalysisError} If an item's `number` is not a table or chart of its run.
 */
export async function completeItems(project: Project, items: readonly ReportItem[]): Promise<ReportItem[]> {
  const sources = new ReportSources(project, items);
  const shown = sources.listShownRuns();
  const completed: ReportItem[] = [];
  for (const [index, given] of items.entries()) {
    const hasText = 'text' in given || 'title' in given;
    const item = hasText ? { ...given, writtenFor: given.writtenFor ?? shown } : given;
    if (!('number' in item) || (item.chosen && !sources.runs.has(item.run))) completed.push(item);
    else {
      const choices = await listRunChoices(project, item.run, sources);
      const choice = findChoiceByNumber(item, choices);
      if (!choice) {
        const count = choices.filter((other) => other.item.kind === item.kind).length;
        throw new AnalysisError({
          code: 'no-such-item',
          message: `Run ${item.run} has ${formatCount(count, item.kind)}, so there is no ${item.kind} ${item.number}.`,
          remedy: `List them with: hindcast reports --choices ${item.run}`,
          place: { option: `items.${index}.number` },
        });
      }
      completed.push({ ...item, chosen: choice.item.chosen });
    }
  }
  return completed;
}

/** @throws {AnalysisError} If an item would show a run that the project lacks. */
export function requireRuns(project: Project, items: readonly ReportItem[]): void {
  const sources = new ReportSources(project);
  for (const [index, item] of items.entries()) {
    if ('run' in item)
      withContext({ place: { option: `items.${index}` } }, () => project.runs.getSummary(sources.getShownRun(item)));
  }
}

export function createNothingToReportError(message: string): AnalysisError {
  return new AnalysisError({
    code: 'nothing-to-report',
    message,
    remedy: 'Run an analysis, or resume an unfinished one.',
  });
}

/** @throws {AnalysisError} Unless the run is one from which a briefing can be made. */
export function requireBriefingRun(project: Project, id: number): void {
  const { analysis } = project.runs.getSummary(id);
  if (analysis === briefingAnalysis) return;
  throw new AnalysisError({
    code: 'not-a-scenario-run',
    message: `A briefing requires a run of ${briefingAnalysis}; run ${id} is a run of ${analysis}.`,
    remedy: 'Name a scenario run.',
  });
}
