import type { Call } from './catalogue.ts';
import type { Chart } from './chart.ts';

export interface NumberCell {
  readonly value: number | null;
  readonly bold?: boolean;
  /** Set after the number without moving it: stars, a dagger. The table's note explains them. */
  readonly mark?: string;
  /** Shown in brackets beneath. */
  readonly standardError?: number | null;
  /** For a heat map: the cell's background, from −1 (orange) through 0 (none) to 1 (blue). */
  readonly shade?: number;
  /** Override the column's. */
  readonly format?: NumberFormat;
  readonly decimals?: number;
}

/** null shows as a dash. */
export type Cell = string | number | null | NumberCell;

/** `percent` shows 0.25 as 25.0%. `fixed` without `decimals` suits the precision to the column's magnitudes. */
export type NumberFormat = 'fixed' | 'integer' | 'p-value' | 'percent';

export interface TableColumn {
  readonly label: string;
  /** Default `fixed`. A column that holds only text is aligned left. */
  readonly format?: NumberFormat;
  readonly decimals?: number;
}

export interface Table {
  /**
   * Unique among the tables and charts of a result, and independent of wording, numbers and position: saved reports
   * refer to it. A kebab-case stem, then the name of each variable, model or shock, verbatim: `forecast-fan/GDPC1/AR`.
   */
  readonly id: string;
  readonly title: string;
  /** Of its numbers, where they have one in common. Exports state it, and tables are subtracted only if it is the same. */
  readonly unit?: string;
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly Cell[])[];
  /** Makes the table stand alone: sample, loss, null hypothesis, what the marks mean. */
  readonly note?: string;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** The order in which a reader meets the tables and charts. `index` points into the result's list of that kind. */
export interface Section {
  /** Lets a report show the section whole, whatever an update puts in it. It never changes. */
  readonly id?: string;
  readonly title: string;
  readonly text?: string;
  readonly items: readonly { readonly kind: 'table' | 'chart'; readonly index: number }[];
}

/** A headline number, formatted. */
export interface KeyFigure {
  readonly label: string;
  readonly value: string;
  readonly detail: string;
}

/** A result on one screen or one page. It repeats excerpts of the sections, and reports do not refer to its items. */
export interface Dashboard {
  readonly title: string;
  readonly subtitle: string;
  /** At most four, the main one first. */
  readonly figures: readonly KeyFigure[];
  /** One sentence, or empty. */
  readonly text: string;
  readonly chart: Chart;
  /** At most three short ones. The first column holds labels, which are cut to one line. */
  readonly tables: readonly Table[];
  readonly note: string;
}

interface InputRecord {
  readonly name: string;
  /** SHA-256 of the numbers or the text that the run saw. */
  readonly hash: string;
}

export interface Provenance {
  /** With every default filled in. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly seed: number;
  readonly data: readonly InputRecord[];
  readonly models: readonly InputRecord[];
  /** By series that the options name, its unit after any transformation; empty if unknown. Results of 0.1.1 lack it. */
  readonly units?: Readonly<Record<string, string>>;
  readonly version: string;
  /** The JavaScript engine, system and kernels, which decide rounding. Results of 0.3.0 and earlier lack it. */
  readonly engine?: string;
  /** Whether the run was in real time or on revised data, for an analysis that can be either. */
  readonly dataVintage?: string;
}

/**
 * A suggested next analysis. `run:this/NAME` refers to this run's output, in `data` or in an option. If `data` or
 * `model` is omitted and the analysis takes it, this run's is used.
 */
export interface FollowUp extends Call {
  readonly title: string;
  readonly analysis: string;
}

/** What screen, PDF and `--json` all show. It survives JSON unchanged. */
export interface Result {
  readonly analysis: string;
  readonly title: string;
  /** What was found, in a sentence or two. */
  readonly summary: string;
  /** For programs. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly tables: readonly Table[];
  readonly charts: readonly Chart[];
  readonly sections: readonly Section[];
  readonly dashboard?: Dashboard;
  readonly warnings: readonly Warning[];
  readonly references: readonly string[];
  readonly followUps: readonly FollowUp[];
  readonly provenance: Provenance;
}
