import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { MatrixSummary } from '../bands.ts';
import type { NamedItem, SampleContext } from '../context.ts';
import type { DrawBatch } from '../draw-batches.ts';

export interface HistoryQuantity extends NamedItem {
  /** For a gap, which is measured from the steady state: the variables that define it. */
  readonly gapFormula?: string;
}

export interface HistoryInputs {
  /** Its periods are the rows of the paths. */
  readonly context: SampleContext;
  /** The first is the subject of the summary. */
  readonly quantities: readonly HistoryQuantity[];
  readonly shocks: readonly NamedItem[];
  /** The indices of the shocks that have a variance. */
  readonly activeShocks: readonly number[];
  readonly groups: readonly NamedItem[];
  /** The first row of the decomposition charts. */
  readonly firstCharted: number;
  /** Says how the filter starts. */
  readonly filterText: string;
}

/** A row for each period. */
export type HistoryPath = Readonly<Record<'quantities' | 'shocks', Matrix>>;

export type SimulatedHistories = Readonly<Record<keyof HistoryPath, DrawBatch>>;

export interface HistoryEstimates {
  readonly expected: HistoryPath;
  readonly parts: readonly Matrix[];
  /** The bands are the quantiles of these simulated histories, unless `variances` is given. */
  readonly paths: readonly SimulatedHistories[];
  /** Given at fixed parameters, where the history is exactly normal. */
  readonly variances?: HistoryPath;
}

export const initialConditionsName = 'initial conditions';

export interface History extends Record<keyof HistoryPath, MatrixSummary> {
  readonly periods: Int32Array;
  readonly dates: readonly string[];
  /** The groups of shocks, and last the initial conditions. */
  readonly parts: readonly { readonly name: string; readonly label: string; readonly values: Matrix }[];
  readonly total: Matrix;
}

/** What the chart and the table of a decomposition need, from any model. */
export interface DecompositionInputs extends Pick<HistoryInputs, 'quantities' | 'groups' | 'firstCharted'> {
  readonly context: Pick<SampleContext, 'frequency' | 'extremePeriods'>;
  /** What the contributions are measured from. Default: "steady state". */
  readonly baselineName?: string;
}

export type Decomposition = Pick<History, 'periods' | 'dates' | 'parts' | 'total'>;

export const limits = { charts: 12, tabulatedPeriods: 6 };
