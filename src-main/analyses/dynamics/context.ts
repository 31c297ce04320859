/** The model-independent description of a fitted model that the result builders in this directory take. */
import type { Frequency } from '../../contract/periods.ts';
import type { Warning } from '../../contract/result.ts';
import type { ExtremePeriod } from '../../models/volatility.ts';
import type { AnalysisOutput } from '../definition.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues, describeExtremePeriods } from '../extreme-periods.ts';

/** A variable, a shock or a group of shocks. */
export interface NamedItem {
  /** Its key in `values`. */
  readonly name: string;
  readonly label: string;
  readonly unit?: string;
}

export interface ModelContext {
  /** The number of posterior draws; 0 if the parameters are fixed. */
  readonly drawCount: number;
  /** Completes "Results are computed …". */
  readonly parameterText: string;
  /** Completes "The figures are in …", for the variables that have no unit of their own. */
  readonly unitText: string;
  readonly warnings: readonly Warning[];
}

export interface SampleContext extends ModelContext {
  readonly frequency: Frequency;
  readonly periods: Int32Array;
  readonly extremePeriods: readonly ExtremePeriod[];
}

/** A record with an entry for each item, under its name. */
export function keyByItemName<Item extends { readonly name: string }, Value>(
  items: readonly Item[],
  value: (index: number, item: Item) => Value,
): Record<string, Value> {
  return Object.fromEntries(items.map((item, index) => [item.name, value(index, item)]));
}

/** For example `Output growth (per cent a quarter)`. */
export function formatWithUnit(text: string, unit: string | undefined): string {
  return unit ? `${text} (${unit})` : text;
}

/** Lists the extreme periods in the summary, in `values.extremePeriods` and in a last section. */
export function appendExtremePeriods(
  result: AnalysisOutput,
  extremePeriods: readonly ExtremePeriod[],
  frequency: Frequency,
): AnalysisOutput {
  return {
    ...result,
    summary: [result.summary, ...describeExtremePeriods(extremePeriods, frequency)].join(' '),
    values: { ...result.values, extremePeriods: buildExtremePeriodValues(extremePeriods, frequency) },
    sections: [
      ...result.sections,
      { title: 'Extreme periods', items: buildExtremePeriodTables(extremePeriods, frequency) },
    ],
  };
}
