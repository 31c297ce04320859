/** Posterior summaries of the indicators' equations, and of the concepts (the model variables that they measure). */
import { listTrackedParameters, type TrackedParameter } from '../../../econometrics/dsge/data-rich/layout.ts';
import { computeMeanCommonShares, type Snapshot } from '../../../econometrics/dsge/data-rich/snapshot.ts';
import type { DataRichSpecification } from '../../../econometrics/dsge/data-rich/specification.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, standardDeviation } from '../../../numerics/statistics.ts';

export interface IndicatorEstimate {
  readonly role: 'anchor' | 'core' | 'non-core';
  readonly concept: string | null;
  /** The loading on its concept. */
  readonly loading: number | null;
  readonly loadingSd: number | null;
  /** By name of the model variable. */
  readonly loadings: Readonly<Record<string, number>>;
  readonly persistence: number;
  readonly errorSd: number;
  readonly commonShare: number;
}

/** A concept's posterior mean in each period, with the 5% and 95% quantiles. */
export interface ConceptPath {
  readonly mean: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** @param trackedDraws The draws of each number that `listTrackedParameters` lists. */
export function summariseIndicators(
  design: DataRichSpecification,
  trackedDraws: readonly Float64Array[],
  snapshots: readonly Snapshot[],
): IndicatorEstimate[] {
  const { model, indicators, concepts, factors, states } = design;
  const [tracked, shares] = [listTrackedParameters(design), computeMeanCommonShares(snapshots)];
  return indicators.map(({ concept }, i) => {
    const getTrackedDraws = (kind: TrackedParameter['kind']): Float64Array =>
      trackedDraws[tracked.findIndex((each) => each.indicator === i && each.kind === kind)];
    const shared = {
      persistence: mean(getTrackedDraws('persistence')),
      errorSd: mean(getTrackedDraws('error s.d.')),
      commonShare: shares[i],
    };
    if (concept === undefined) {
      const computeMeanLoading = (variable: number): number =>
        mean(snapshots.map(({ loadings }) => at(loadings, i, states.indexOf(variable))));
      const loadings = Object.fromEntries(
        factors.map((variable) => [model.variables[variable].name, computeMeanLoading(variable)]),
      );
      return { role: 'non-core', concept: null, loading: null, loadingSd: null, loadings, ...shared };
    }
    const { name } = model.variables[concept];
    const role = i < concepts.length ? 'anchor' : 'core';
    const [loading, loadingSd] =
      role === 'anchor' ? [1, null] : [mean(getTrackedDraws('loading')), standardDeviation(getTrackedDraws('loading'))];
    return { role, concept: name, loading, loadingSd, loadings: { [name]: loading }, ...shared };
  });
}

export function summariseConceptPaths(
  { concepts }: DataRichSpecification,
  snapshots: readonly Snapshot[],
): ConceptPath[] {
  return concepts.map((_, i) => {
    const byPeriod = Array.from({ length: snapshots[0].concepts.columns }, (_, t) =>
      snapshots.map((each) => at(each.concepts, i, t)),
    );
    const bounds = byPeriod.map((draws) => quantiles(draws, [0.05, 0.95]));
    return { mean: byPeriod.map(mean), lower: bounds.map(([low]) => low), upper: bounds.map(([, high]) => high) };
  });
}
