/** The means and percentiles of paths, in the units that a result shows. */
import { listMeasures } from '../../../contract/measures.ts';
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import { computeColumnMeans, computePathSds, type Ensemble } from '../../../econometrics/dynamics/scenario/ensemble.ts';
import { quantileGrid } from '../../../econometrics/forecasting/skewed-predictive.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import { resampleSystematically } from '../../../numerics/random/resampling.ts';
import { dropMissing, mean, quantiles, sum } from '../../../numerics/statistics.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { chooseDecimals, getCalendarYearMeasure, type MeasurePoint } from '../../forecasting/forecast/outlook.ts';
import type { ScenarioData } from './data.ts';
import type { ScenarioInputs } from './inputs.ts';
import { computeViewValues, formatCellPeriod, getCellPeriod, isSameView, type View } from './measures.ts';

/** `period` is the year for a calendar-year measure. */
export interface ViewPoint extends MeasurePoint {
  readonly step: number;
  readonly sd: number;
}

export interface StageSummary {
  /** Of the transformed series, laid out as a path. */
  readonly means: Float64Array;
  readonly sds: Float64Array;
  /** By view. A period in which the measure is undefined has no point. */
  readonly views: readonly (readonly ViewPoint[])[];
}

/** A growth rate is not reported if it is undefined on a larger share of the paths than this. */
const maxUndefinedShare = 0.002;

export function getHeadlineView({ series }: ScenarioData, variable: number): View {
  return { variable, measure: series[variable].headlineMeasure };
}

/** The calendar-year view that goes with the headline; the headline itself if the data have no years. */
export function getYearView(data: ScenarioData, variable: number): View {
  const headline = data.series[variable].headlineMeasure;
  const measure = getCalendarYearMeasure(headline);
  return { variable, measure: listMeasures(data.frequency).includes(measure) ? measure : headline };
}

/** Each series' headline and calendar years, and every view in which a condition or a judgement is given. */
export function listViews({ data, scenarios }: ScenarioInputs): View[] {
  const views: View[] = [];
  for (const { variable, measure } of [
    ...data.series.flatMap((_, i) => [getHeadlineView(data, i), getYearView(data, i)]),
    ...scenarios.flatMap(({ conditions, judgements }) => [...conditions, ...judgements]),
  ])
    if (!views.some((view) => isSameView(view, { variable, measure }))) views.push({ variable, measure });
  return views;
}

export function summariseView(
  data: ScenarioData,
  { paths, weights }: Ensemble,
  view: View,
  withQuantiles = true,
): ViewPoint[] {
  const rowsPerYear = countRowsPerYear(data.frequency);
  const steps = [...data.periods.keys()].filter(
    (step) => !isAnnualMeasure(view.measure) || (data.periods[step] + 1) % rowsPerYear === 0,
  );
  const resampled = weights && withQuantiles ? resampleSystematically(weights, 0.5) : undefined;
  return computeViewValues(data, view, steps, paths).flatMap((all, k) => {
    const values = dropMissing(all);
    const ownWeights = values.length < all.length ? weights?.filter((_, i) => !Number.isNaN(all[i])) : weights;
    const computeMean = (terms: Float64Array): number =>
      ownWeights ? dot(terms, ownWeights) / sum(ownWeights) : mean(terms);
    const centre = computeMean(values);
    if (values.length < (1 - maxUndefinedShare) * all.length || !Number.isFinite(centre)) return [];
    const squares = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) squares[i] = (values[i] - centre) ** 2;
    const cell = { ...view, step: steps[k] };
    return {
      step: cell.step,
      period: getCellPeriod(data, cell),
      label: formatCellPeriod(data, cell),
      mean: centre,
      sd: Math.sqrt(computeMean(squares)),
      quantiles: withQuantiles
        ? quantiles(resampled ? dropMissing(pickElements(all, resampled)) : values, quantileGrid)
        : undefined,
    };
  });
}

export function summariseStage(data: ScenarioData, ensemble: Ensemble, views: readonly View[]): StageSummary {
  return {
    means: computeColumnMeans(ensemble.paths, ensemble.weights),
    sds: computePathSds(ensemble),
    views: views.map((view) => summariseView(data, ensemble, view)),
  };
}

/** @param points The baseline's. */
export function chooseViewDecimals({ measure }: View, points: readonly ViewPoint[]): number {
  return points.length === 0
    ? 1
    : chooseDecimals(measure === 'transformed' ? 'level' : measure, [{ model: 0, points }]);
}
