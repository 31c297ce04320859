import type { Call } from './catalogue.ts';
import type { Column } from './data.ts';
import type { Failure } from './errors.ts';
import type { Frequency } from './periods.ts';
import type { ReportSummary } from './report.ts';

export interface DatasetSummary {
  readonly name: string;
  /** Counts from 1; importing under the same name again adds one. */
  readonly version: number;
  readonly frequency: Frequency;
  readonly first: number;
  readonly last: number;
  readonly rows: number;
  readonly columns: readonly Omit<Column, 'values' | 'levels' | 'vintages'>[];
  /** The names of the categorical columns. */
  readonly categorical: readonly string[];
  /** The columns that have vintages, with the dates of those. */
  readonly vintages: readonly {
    readonly column: string;
    readonly frequency: Frequency;
    readonly dates: readonly number[];
  }[];
  /** What the reader decided or left out. */
  readonly notes: readonly string[];
  readonly canUndo: boolean;
}

export interface ModelSummary {
  readonly name: string;
  readonly version: number;
  readonly canUndo: boolean;
  /** Whether the project holds text that was typed into it and not saved as a version. */
  readonly hasDraft: boolean;
}

/** Text that was typed into a model and not saved as a version. */
export interface ModelDraft {
  readonly id: number;
  /** The version that it was edited from. */
  readonly baseVersion: number;
  readonly text: string;
}

/** `cancelled` and `interrupted` runs keep their finished tasks and can be resumed, as can `failed` ones. */
export type RunStatus = 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface RunSummary {
  readonly id: number;
  readonly analysis: string;
  readonly status: RunStatus;
  readonly name: string;
  readonly call: Call;
  readonly seed: number;
  /** ISO 8601. */
  readonly created: string;
  /** A dataset or model that it used has a newer version, or one of its dependencies is out of date or updated. */
  readonly outOfDate: boolean;
  /** Tables of data that it made; another analysis takes one as `run:ID/NAME`. */
  readonly outputs: readonly string[];
  readonly failure?: Failure;
  /** The finished run that this one brings up to date. */
  readonly replaces?: number;
  /** Its newest finished update. */
  readonly replacedBy?: number;
  /** How many tasks it had once finished, and how many of those it took from the runs that it updates. */
  readonly tasks: number;
  readonly reusedTasks: number;
}

export interface ProjectSummary {
  readonly name: string;
  readonly path: string;
  readonly datasets: readonly DatasetSummary[];
  readonly models: readonly ModelSummary[];
  readonly runs: readonly RunSummary[];
  readonly reports: readonly ReportSummary[];
  /** The derived datasets whose inputs have changed. */
  readonly outOfDateDatasets: readonly string[];
  /** The derived datasets that are computed from a dataset that has been deleted, each with the name of that source. */
  readonly deletedSources: readonly { readonly dataset: string; readonly source: string }[];
}

/** The user on another computer because of whom a project is read-only. */
export interface OtherWriter {
  /** For example `ada on FORECAST-7`. */
  readonly name: string;
  /** False once that computer has closed the project, or its heartbeat has expired. */
  readonly isActive: boolean;
}

export type ProjectAccess =
  | { readonly status: 'writable' }
  | { readonly status: 'read-only'; readonly writer: OtherWriter }
  /** The project's drive is disconnected, or the file was moved. */
  | { readonly status: 'unavailable' };

export interface Progress {
  /** A description of the current stage. */
  readonly stage: string;
  /** From 0 to 1, by the tasks' declared costs. */
  readonly fraction: number;
  readonly tasksDone: number;
  readonly tasksFailed: number;
  /** null until enough tasks have finished for an estimate. */
  readonly secondsLeft: number | null;
}
