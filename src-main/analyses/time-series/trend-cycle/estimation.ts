/** The cycle of the whole sample, and the last point of the cycle in each vintage. */
import type { Frame } from '../../../contract/data.ts';
import type { ComponentSolution } from '../../../econometrics/time-series/components.ts';
import {
  createGapModel,
  estimateOutputGap,
  type OutputGapEstimate,
} from '../../../econometrics/time-series/output-gap.ts';
import { estimateFrameVolatility, listExtremePeriods, type ExtremePeriod } from '../../../models/volatility.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { applyFilter, estimateRowsPerYear, listFilterRows, scatterRows } from '../../../series/filters.ts';
import { alignToAxis } from '../../../series/vintage-assembly.ts';
import { getVintageValues, listVintagePublications } from '../../../series/vintage-calendar.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { TrendCycleInputs } from './inputs.ts';

/** Its series are on the rows of the sample. */
export interface CycleEstimate {
  readonly cycle: Float64Array;
  readonly model?: Omit<OutputGapEstimate, 'gap'>;
  readonly extremePeriods: readonly ExtremePeriod[];
}

function readObservations(
  { options }: TrendCycleInputs,
  frame: Frame,
  rows: readonly number[],
): { values: Float64Array; scales: Float64Array; extremePeriods: ExtremePeriod[]; rowsPerYear: number } {
  const [{ name, values: all }] = frame.columns;
  const values = pickElements(all, rows);
  const changes: Frame = {
    frequency: frame.frequency,
    periods: Int32Array.from(rows, (row) => frame.periods[row]),
    columns: [{ name, values: values.map((value, t) => value - values[t - 1]) }],
  };
  const volatilities = estimateFrameVolatility(changes, [name], options);
  const extremePeriods = listExtremePeriods(changes, [name], volatilities);
  return { values, scales: volatilities[0].scales, extremePeriods, rowsPerYear: estimateRowsPerYear(changes) };
}

export function estimateCycle(inputs: TrendCycleInputs): CycleEstimate {
  const { frame, rows, filter } = inputs;
  const { compute } = filter;
  if (compute) return { cycle: applyFilter({ ...filter, compute }, frame, frame.columns[0]), extremePeriods: [] };
  const { values, scales, extremePeriods, rowsPerYear } = readObservations(inputs, frame, rows);
  const { gap, standardErrors, ...model } = estimateOutputGap(values, scales, rowsPerYear);
  return {
    cycle: scatterRows(gap, rows, frame.periods.length),
    model: { ...model, standardErrors: scatterRows(standardErrors, rows, frame.periods.length) },
    extremePeriods,
  };
}

/**
 * By row, the cycle as it was estimated from the first vintage that ends there; NaN if none does or it is too short.
 * The unobserved-components model keeps the parameters of the whole sample.
 */
export function computeRealTimeCycle(inputs: TrendCycleInputs, { model }: CycleEstimate): Float64Array | undefined {
  const { source, frame, filter } = inputs;
  const [{ vintages }] = source.columns;
  if (!vintages) return undefined;
  const computeLastPoint = (vintage: Frame): number | undefined => {
    const rows = listFilterRows(filter, vintage, vintage.columns[0]);
    if (!model) return filter.compute?.(pickElements(vintage.columns[0].values, rows)).at(-1);
    const { values, scales } = readObservations(inputs, vintage, rows);
    const { solve, getGap } = createGapModel(values, scales);
    return getGap(solve(model.parameters) as ComponentSolution).at(-1);
  };
  const publications = listVintagePublications(vintages);
  return Float64Array.from(frame.periods, (period) => {
    const first = publications.find(({ end }) => end === period);
    if (!first) return NaN;
    const values = alignToAxis(getVintageValues(vintages, first.vintage), vintages.periods, source.periods);
    return catchAnalysisError(() => computeLastPoint(inputs.prepareVintage(values))) ?? NaN;
  });
}
