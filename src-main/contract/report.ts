/** A composed report: what the project stores, the window edits and the command line reads as JSON. */
import { z } from 'zod';

export const reportLimits = { line: 300, commentary: 100_000, items: 1000, logoBytes: 5_000_000 } as const;

const line = z.string().max(reportLimits.line);
const runId = z.int().positive();
/** 1 is a chapter, 2 a section of the chapter before it. */
const level = z.literal([1, 2]).default(1);

/** The runs that the report showed when an item's text was typed or last checked. Filled in if absent. */
const writtenFor = z.array(runId).optional();
/** `title` overrides the title in the result. */
const titled = { title: line.optional(), writtenFor };

/** An item shows the newest finished update of `run`, unless it is pinned to that run or to one of its updates. */
const source = {
  run: runId,
  pinnedTo: runId.optional(),
};

const tableOrChartFields = {
  ...source,
  /** Its position among the tables, or the charts, of `run`, from 1. */
  number: z.int().positive(),
  ...titled,
  /** Its title when it was chosen, and the id by which an update finds it. Filled in from `run` and `number`. */
  chosen: z.object({ title: z.string(), id: z.string().optional() }).optional(),
};

const overlaySchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('line'), at: z.number(), label: line.optional() }),
  /** The line named `series`, from the chart whose id is `chart` in the newest update of `run`. */
  z.strictObject({
    kind: z.literal('series'),
    run: runId,
    chart: z.string(),
    series: z.string(),
    label: line.optional(),
  }),
]);

/** A period, a category or a number, as the axis requires. */
const xBound = z.union([line, z.number()]).optional();
const chartFields = {
  range: z
    .strictObject({ xMin: xBound, xMax: xBound, yMin: z.number().optional(), yMax: z.number().optional() })
    .optional(),
  overlays: z.array(overlaySchema).optional(),
};
const chartSettingsSchema = z.strictObject({ title: line.optional(), ...chartFields });
/** By the id of a chart that the item shows. */
const charts = z.record(z.string(), chartSettingsSchema).optional();

/** The ids of the result sections that a report can show whole. */
const sectionIds = [
  'summary',
  'fans',
  'scenarios',
  'changes',
  'track-record',
  'change-details',
  'track-record-details',
  'conditions',
  'model',
] as const;

const itemSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('heading'), text: line, level, writtenFor }),
  z.strictObject({
    kind: z.literal('commentary'),
    /** Paragraphs, lists, tables, bold and italic, as in Markdown. */
    text: z.string().max(reportLimits.commentary),
    writtenFor,
  }),
  z.strictObject({ kind: z.literal('page-break') }),
  z.strictObject({ kind: z.literal('result'), ...source, ...titled, level, charts }),
  z.strictObject({
    kind: z.literal('section'),
    ...source,
    section: z.enum(sectionIds),
    ...titled,
    /** Whether its heading marks it as part of the annex. */
    annex: z.boolean().optional(),
    charts,
  }),
  z.strictObject({ kind: z.literal('findings'), ...source }),
  z.strictObject({ kind: z.literal('table'), ...tableOrChartFields }),
  z.strictObject({
    kind: z.literal('chart'),
    ...tableOrChartFields,
    size: z.enum(['full', 'half', 'third']).optional(),
    ...chartFields,
  }),
]);

export const paperSizes = ['a4', 'letter'] as const;

/** The lines of the title block that can refer to one round, and so can go out of date. */
export const titleFields = ['title', 'subtitle', 'date'] as const;
export type TitleField = (typeof titleFields)[number];

export const compositionSchema = z.strictObject({
  title: line.default(''),
  subtitle: line.default(''),
  author: line.default(''),
  /** Free text. If empty, the date on which the PDF is made. */
  date: line.default(''),
  /** As an item's `writtenFor`, for each of `titleFields`. */
  writtenFor: z.strictObject({ title: writtenFor, subtitle: writtenFor, date: writtenFor }).optional(),
  paper: z.enum(paperSizes).default('a4'),
  /** Whether the title has a page to itself. */
  titlePage: z.boolean().default(false),
  contents: z.boolean().default(true),
  appendix: z.boolean().default(true),
  items: z.array(itemSchema).max(reportLimits.items).default([]),
});

export type Composition = z.output<typeof compositionSchema>;
export type ReportItem = Composition['items'][number];
export type ChartSettings = z.output<typeof chartSettingsSchema>;
export type Overlay = z.output<typeof overlaySchema>;
/** An item that shows something of a run. */
export type RunItem = Extract<ReportItem, { run: number }>;
export type TableOrChartItem = Extract<ReportItem, { number: number }>;

export interface ReportSummary {
  readonly id: number;
  readonly name: string;
  /** ISO 8601. */
  readonly created: string;
  readonly hasLogo: boolean;
  /** The run of its first section that follows updates. A briefing has one. */
  readonly sectionRun?: number;
  /** Counts the saves of its composition, from 1. */
  readonly version: number;
}

export interface ReportProblem {
  readonly code:
    'run-deleted' | 'run-unfinished' | 'run-out-of-date' | 'item-gone' | 'words-out-of-date' | 'bad-chart-setting';
  readonly message: string;
}

/** The current state of a report item. */
export interface ItemReview {
  /** The run that it shows. */
  readonly run?: number;
  /** The title that its result, table or chart has in that run. */
  readonly title?: string;
  readonly subtitle?: string;
  /** The charts of a whole result or section. */
  readonly charts?: readonly { readonly id: string; readonly title: string }[];
  readonly problem?: ReportProblem;
}

export interface ReportReview {
  /** One for each item. */
  readonly items: readonly ItemReview[];
  readonly titleProblems: Readonly<Partial<Record<TitleField, ReportProblem>>>;
}

/** A table or chart of a result that can be added to a report. */
export interface ReportChoice {
  readonly section: string;
  readonly title: string;
  readonly subtitle: string;
  /** The names of a chart's lines, which another chart can take as overlays. */
  readonly lines?: readonly string[];
  readonly item: TableOrChartItem;
}

export interface TypesetReport {
  readonly bytes: Uint8Array;
  /** Where each item starts: the page, from 1, and the points from its top. */
  readonly itemPositions: readonly { readonly item: number; readonly page: number; readonly top: number }[];
}
