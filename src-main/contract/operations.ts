import { z } from 'zod';
import { appRequestSchemas, type AppResponses, type Settings, type WorkerCounts } from './app-operations.ts';
import type { AnalysisDescription } from './catalogue.ts';
import type { CommandId } from './commands.ts';
import { transformSchema, type Frame } from './data.ts';
import { dataRequestSchemas, type DataResponses } from './data-operations.ts';
import type { Failure } from './errors.ts';
import { exportRequestSchemas, type ExportResponses } from './export-operations.ts';
import { modelRequestSchemas, type ModelResponses } from './model-operations.ts';
import type { DatasetSummary, Progress, ProjectAccess, ProjectSummary } from './project.ts';
import { reportRequestSchemas, type ReportResponses } from './report-operations.ts';
import { emptyRequest, fileSchema, nameSchema } from './request-fields.ts';
import type { Result } from './result.ts';
import { roundRequestSchemas, type RoundResponses } from './round-operations.ts';
import { scenarioRequestSchemas, type ScenarioResponses } from './scenario-operations.ts';
import { uploadRequestSchemas, type UploadResponses } from './upload-operations.ts';

const name = nameSchema;
const runId = z.int().positive();

const seedSchema = z.int().min(0).max(Number.MAX_SAFE_INTEGER);

/**
 * The request schema of every operation. Files are passed as bytes, so the page cannot read or write arbitrary paths.
 */
export const requestSchemas = {
  ...appRequestSchemas,
  ...dataRequestSchemas,
  ...exportRequestSchemas,
  ...modelRequestSchemas,
  ...reportRequestSchemas,
  ...roundRequestSchemas,
  ...scenarioRequestSchemas,
  ...uploadRequestSchemas,
  'app.state': emptyRequest,
  'analyses.list': emptyRequest,
  'project.create': z.strictObject({ name, example: z.boolean() }),
  /** Opens one of the known projects, or with no path asks the host's own dialog. */
  'project.open': z.strictObject({ path: z.string().optional() }),
  /** Saves a copy of a dropped project file in the projects directory and opens it. */
  'project.openCopy': z.strictObject({ file: fileSchema }),
  /** Makes a read-only project writable, once the computer that had it is no longer working on it. */
  'project.takeOver': emptyRequest,
  'project.close': emptyRequest,
  /** Accepts any dataset reference. Returns the named columns, or all, transformed if requested. */
  'dataset.read': z.strictObject({
    name,
    columns: z.array(z.string()).optional(),
    transformed: z.boolean().optional(),
    /**
     * Overrides each column's transformation. For previews: a value is missing where the transformation is undefined.
     */
    transform: transformSchema.optional(),
    /** Whether to send the columns' vintages too, which can be large. */
    vintages: z.boolean().optional(),
    /** Only these rows, after any transformation, and without vintages. The first is 0. */
    rows: z.strictObject({ start: z.int().min(0), count: z.int().min(0) }).optional(),
    /** Only the first and the last row, with the frame's record. */
    endsOnly: z.boolean().optional(),
    /** A categorical column with more levels than this comes with an empty list of them. */
    maxLevels: z.int().min(0).optional(),
  }),
  /** Saves a version of the dataset in which the column has another transformation. */
  'dataset.setTransform': z.strictObject({ name, column: z.string(), transform: transformSchema }),
  /** Adds bundled examples, named `example:NAME`, to the project. Replies with their names there. */
  'examples.add': z.strictObject({ references: z.array(name) }),
  /** Replies once the input has passed its checks and the run is in the project. */
  'run.start': z.strictObject({
    analysis: z.string(),
    name: name.optional(),
    data: z.array(name).optional(),
    model: name.optional(),
    options: z.record(z.string(), z.unknown()),
    seed: seedSchema.optional(),
  }),
  /** The result that `run.start` would give, without saving anything. */
  'run.preview': z.strictObject({
    analysis: z.string(),
    data: z.array(name),
    options: z.record(z.string(), z.unknown()),
    seed: seedSchema.optional(),
  }),
  'run.cancel': z.strictObject({ id: runId }),
  'run.resume': z.strictObject({ id: runId }),
  /** The final result, or while the run lasts its latest preview. */
  'run.result': z.strictObject({ id: runId }),
} as const;

export type Operation = keyof typeof requestSchemas;
export type Request<O extends Operation> = z.infer<(typeof requestSchemas)[O]>;

export interface KnownProject {
  readonly name: string;
  readonly path: string;
  /** ISO 8601. Absent while the project's drive has not answered. */
  readonly modified?: string;
}

export interface AppState {
  readonly version: string;
  /** Whether `project.open` and `project.create` can show the system's file dialogs. */
  readonly hasDialogs: boolean;
  /** Where new projects go when there are no dialogs. */
  readonly projectsDirectory: string;
  /** The one opened last comes first. */
  readonly knownProjects: readonly KnownProject[];
  readonly settings: Settings;
  readonly workers: WorkerCounts;
  readonly project: ProjectSummary | null;
  readonly access: ProjectAccess | null;
  /** By run id, for the runs under way. */
  readonly progress: Readonly<Record<number, Progress>>;
}

export interface Responses
  extends
    AppResponses,
    DataResponses,
    ExportResponses,
    ModelResponses,
    ReportResponses,
    RoundResponses,
    ScenarioResponses,
    UploadResponses {
  'app.state': AppState;
  'analyses.list': readonly AnalysisDescription[];
  'project.create': AppState;
  'project.open': AppState;
  'project.openCopy': AppState;
  'project.takeOver': null;
  'project.close': AppState;
  'dataset.read': Frame;
  'dataset.setTransform': DatasetSummary;
  'examples.add': readonly string[];
  'run.start': { readonly id: number };
  'run.preview': Result;
  'run.cancel': null;
  'run.resume': null;
  'run.result': Result | null;
}

export type Reply<T = unknown> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly failure: Failure };

/** Events pushed to the page. They are JSON-serialisable. */
export type AppEvent =
  | { readonly type: 'state-changed' }
  | { readonly type: 'progress'; readonly run: number; readonly progress: Progress }
  | { readonly type: 'preview'; readonly run: number }
  /** The share of an upload's rows that have been read. */
  | { readonly type: 'upload-progress'; readonly upload: number; readonly fraction: number }
  /** `run`: the id of the run that failed, if any. */
  | { readonly type: 'failure'; readonly failure: Failure; readonly run?: number };

/** What a host gives the page. Electron's preload puts it at `window.hindcast`. */
export interface Bridge {
  call(operation: Operation, request: unknown): Promise<Reply>;
  subscribe(listener: (event: AppEvent) => void): void;
  readonly desktop?: Desktop;
}

/** Available only under Electron, whose menu handles the keyboard shortcuts instead of the page. */
interface Desktop {
  onCommand(listener: (command: CommandId) => void): void;
  /** Opens a dropped project at its own path. Resolves to undefined for a `File` that is not on a disk. */
  openDropped(file: unknown): Promise<Reply<AppState> | undefined>;
}

/** Both window hosts send this with every file. Inline style attributes are set through the DOM, which it allows. */
export const contentSecurityPolicy =
  "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
