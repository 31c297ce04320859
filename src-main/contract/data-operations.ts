/** The page's operations on datasets. operations.ts merges them with the others. */
import { z } from 'zod';
import { transformSchema, type Frame } from './data.ts';
import type { ImportSettings } from './import-settings.ts';
import type { Frequency } from './periods.ts';
import type { DatasetSummary } from './project.ts';
import { nameSchema } from './request-fields.ts';

export const aggregationTitles = { mean: 'Mean', sum: 'Sum', first: 'First value', last: 'Last value' } as const;
export type Aggregation = keyof typeof aggregationTitles;
export const aggregations = Object.keys(aggregationTitles) as [Aggregation, ...Aggregation[]];
export const lowerFrequencies = ['annual', 'quarterly', 'monthly'] as const;

const name = nameSchema;
const columns = z.array(z.string());

/** Changes to a dataset, applied in the order of these fields. */
export const datasetEditSchema = z.strictObject({
  frequency: z.enum(lowerFrequencies).optional(),
  /** Default `mean`. */
  method: z.enum(aggregations).optional(),
  /** Gives a value to a period that is only partly observed. */
  partial: z.boolean().optional(),
  /** Other datasets, whose columns are added by date. */
  join: z.array(name).optional(),
  /** The columns to keep, in this order. */
  keep: columns.min(1).optional(),
  drop: columns.optional(),
  /** Replaces the values by their transformation, taken within each vintage. Default for a release or the diagonal: `own`. */
  transform: z.union([z.literal('own'), transformSchema]).optional(),
  /** These three turn each column that has vintages into one plain series. Give one at most. */
  asOf: z.string().optional(),
  release: z.int().min(1).optional(),
  diagonal: z.boolean().optional(),
  from: z.string().optional(),
  to: z.string().optional(),
  categorical: columns.optional(),
  numeric: columns.optional(),
  /** Adds a column of 0 and 1 for each category. */
  dummies: columns.optional(),
  rename: z.array(z.strictObject({ from: z.string(), to: name })).optional(),
});
export type DatasetEdit = z.infer<typeof datasetEditSchema>;

/** What one step of a dataset's derivation does. Projects store it. */
export const stepActionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('copy') }),
  z.object({ kind: z.literal('formulas'), formulas: z.string(), frequency: z.enum(lowerFrequencies).optional() }),
  z.object({ kind: z.literal('edit'), edit: datasetEditSchema }),
  z.object({ kind: z.literal('transform'), column: z.string(), transform: transformSchema }),
]);
export type StepAction = z.infer<typeof stepActionSchema>;

/** Confirms that the result may replace another dataset that has its name. */
const replace = z.boolean().optional();

const deriveRequestSchema = z.strictObject({
  data: z.array(name).min(1),
  /** If it is one of `data`, the series are added to it; otherwise they make a dataset of their own. */
  name,
  /** One on each line. */
  formulas: z.string().max(1_000_000),
  /** Default: that of the dataset added to, or else the lowest among `data`. */
  frequency: z.enum(lowerFrequencies).optional(),
  replace,
});
export type DeriveRequest = z.infer<typeof deriveRequestSchema>;

export const dataRequestSchemas = {
  'dataset.derive': deriveRequestSchema,
  /** The last rows of the series that the formulas would make. Saves nothing. */
  'dataset.tryFormulas': deriveRequestSchema,
  /** Saves a new version, or with `saveAs` another dataset. */
  'dataset.edit': z.strictObject({ name, edit: datasetEditSchema, saveAs: name.optional(), replace }),
  'dataset.steps': z.strictObject({ name }),
  /** Computes the dataset again, as a new version, with one action for each step of `version`; null removes the step. */
  'dataset.setSteps': z.strictObject({ name, version: z.int().min(1), actions: z.array(stepActionSchema.nullable()) }),
  /** The settings with which a newer copy of the dataset is read. */
  'dataset.importSettings': z.strictObject({ name }),
  /** Some rows of some columns, as stored. The first row is 0. */
  'dataset.rows': z.strictObject({ name, columns, start: z.int().min(0), count: z.int().min(0) }),
  'dataset.history': z.strictObject({ name }),
  /** Saves an earlier version again as the newest. With no `version`, undoes the latest change not yet undone. */
  'dataset.restore': z.strictObject({ name, version: z.int().min(1).optional() }),
  /** The origins that a competition with these data and options would have. Its models may be left out. */
  'dataset.schedule': z.strictObject({ data: z.array(name).min(1), options: z.record(z.string(), z.unknown()) }),
} as const;

export interface Schedule {
  readonly frequency: Frequency;
  /** From the first period in which all targets are observed to the last in which one is. */
  readonly periods: Int32Array;
  /** Indices into `periods`. In real time, only those at which a vintage of the targets ends. */
  readonly origins: readonly number[];
  /** The number of periods in the first window. */
  readonly length: number;
  readonly isRolling: boolean;
  readonly isRealTime: boolean;
  /** Whether publication lags decide what some series showed on a day. */
  readonly isPseudoRealTime: boolean;
  readonly longestHorizon: number;
  /** With horizon 0: `origins` are the quarters nowcast, and the first day's window ends `lag` quarters earlier. */
  readonly byDay?: { readonly dayCount: number; readonly lag: number };
}

export interface Rows {
  /** A categorical column has only the levels that occur in these rows. */
  readonly frame: Frame;
  /**
   * The decimals to display for each column. They are inferred from the whole column, so they are the same for all
   * rows.
   */
  readonly decimals: readonly number[];
}

export interface HistoryEntry {
  readonly version: number;
  /** ISO 8601. */
  readonly created: string;
  /** A description of the change that created this version. */
  readonly change: string;
}

/** The formulas and edits that make one version of a dataset, in order. */
export interface DatasetSteps {
  readonly version: number;
  /** `sources`: the other datasets and the runs' outputs that the step reads. */
  readonly steps: readonly { readonly action: StepAction; readonly sources: readonly string[] }[];
}

export type DataOperation = keyof typeof dataRequestSchemas;

export interface DataResponses {
  'dataset.derive': DatasetSummary;
  'dataset.tryFormulas': { readonly lastRows: Frame; readonly notes: readonly string[] };
  'dataset.edit': DatasetSummary;
  'dataset.steps': DatasetSteps;
  'dataset.setSteps': DatasetSummary;
  'dataset.importSettings': ImportSettings;
  'dataset.rows': Rows;
  /** The oldest first. */
  'dataset.history': readonly HistoryEntry[];
  'dataset.restore': DatasetSummary;
  'dataset.schedule': Schedule;
}
