/** A report with its runs looked up: all that typesetting needs, as data that can cross to another thread. */
import type { Chart } from '../contract/chart.ts';
import type { Composition } from '../contract/report.ts';
import type { Result } from '../contract/result.ts';

export interface ReportSource {
  readonly run: number;
  readonly name: string;
  /** ISO 8601. */
  readonly created: string;
  /** A dataset or model that the run used has since changed. */
  readonly outOfDate: boolean;
  /** Every item that shows the run is pinned to it, so its age is deliberate. */
  readonly isPinned?: boolean;
  /**
   * Distinguishes the run from those of other rounds. Set for every source of a report that is pinned to an earlier
   * round.
   */
  readonly roundLabel?: string;
  readonly result: Omit<Result, 'values'>;
}

/** What a part takes from a run. */
interface RunPart {
  readonly source: ReportSource;
  readonly title?: string;
  /** By index, the charts that the report's settings have changed. */
  readonly adjustedCharts?: Readonly<Record<number, Chart>>;
}

export interface Excerpt extends RunPart {
  readonly kind: 'table' | 'chart';
  /** The index in the result's list of that kind. */
  readonly index: number;
  readonly size?: Chart['size'];
}

export type ReportPart =
  | { readonly kind: 'heading'; readonly text: string; readonly level: number }
  | { readonly kind: 'commentary'; readonly text: string }
  | { readonly kind: 'page-break' }
  | (RunPart & { readonly kind: 'result'; readonly level: number })
  | (RunPart & { readonly kind: 'section'; readonly section: string; readonly annex?: boolean })
  | { readonly kind: 'findings'; readonly source: ReportSource }
  | { readonly kind: 'missing'; readonly message: string }
  | Excerpt;

export interface Report extends Omit<Composition, 'items'> {
  readonly logo?: Uint8Array;
  /** Typesets the dashboard of the report's only result, in place of its sections. */
  readonly isOnePage?: boolean;
  /** One for each item. Those of one run share their source. */
  readonly parts: readonly ReportPart[];
}

export function formatLongDate(date: Date): string {
  return date.toLocaleDateString('en-GB', { dateStyle: 'long' });
}
