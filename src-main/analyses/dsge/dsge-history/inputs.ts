import { AnalysisError } from '../../../contract/errors.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { requireSymbolIndex } from '../../../models/dsge/symbols.ts';
import { parsePeriod } from '../../../series/calendar.ts';
import { findRowAtOrAfter, formatFrameSpan } from '../../../series/frame.ts';
import type { HistoryQuantity } from '../../dynamics/history/inputs.ts';
import type { DsgeFit } from '../fitted-model.ts';
import type { ReportedQuantity, ShockGroup } from '../variables-and-shocks.ts';

export const defaultChartedPeriodCount = 60;

export interface HistorySetup extends DsgeFit {
  /** The output gap, if there is one, comes first. */
  readonly quantities: readonly (ReportedQuantity & HistoryQuantity)[];
  /** The shocks that have a variance in any period. */
  readonly shocks: readonly number[];
  readonly groups: readonly ShockGroup[];
  readonly pathsPerDraw: number;
  readonly firstCharted: number;
}

export function defineOutputGap(
  model: Model,
  { variable, less }: { variable: string; less?: string },
): ReportedQuantity & HistoryQuantity {
  const find = (name: string): number => requireSymbolIndex(model, 'variable', name, 'outputGap');
  const other = less === undefined ? undefined : find(less);
  const gapFormula = less === undefined ? variable : `${variable} less ${less}`;
  return { name: 'output gap', label: 'Output gap', variable: find(variable), less: other, centred: true, gapFormula };
}

/** The row index counts from the first period that has shocks. */
export function findFirstChartedRow(
  { firstSmoother: trial, sample: { frame } }: DsgeFit,
  from: string | number | undefined,
): number {
  const { length } = frame.periods;
  const row =
    from === undefined
      ? length - defaultChartedPeriodCount
      : findRowAtOrAfter(frame, parsePeriod(from, frame.frequency, 'chartFrom'));
  if (row < length) return Math.max(0, row - trial.model.initial.openingPeriods);
  throw new AnalysisError({
    code: 'empty-sample',
    message: `chartFrom=${from} is after the sample, which runs from ${formatFrameSpan(frame)}.`,
    remedy: 'Choose an earlier period.',
    place: { option: 'chartFrom' },
  });
}
