/** Which indicators measure which model variables, in the data-rich DSGE model of Boivin and Giannoni (2006). */
import { row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing } from '../../../numerics/statistics.ts';
import type { Model } from '../model/model.ts';

interface Indicator {
  readonly name: string;
  /** The variable that a core indicator measures. A non-core one has none. */
  readonly concept?: number;
}

export interface DataRichSpecification {
  readonly model: Model;
  /** The variables that are measured: those in `varobs`, in its order, then any others. */
  readonly concepts: readonly number[];
  /** First the anchor of each concept, in their order, which has a loading of 1 and no intercept. */
  readonly indicators: readonly Indicator[];
  /** The variables that non-core indicators load on. */
  readonly factors: readonly number[];
  /** The state vector: the variables that have a lag, then the other concepts and factors. */
  readonly states: readonly number[];
}

/** The minimum number of observations of an indicator. */
export const minObservationCount = 8;

/** @param factors Default: the concepts, and the declared variables that have a lag. */
export function createDataRichSpecification(
  model: Model,
  core: readonly { readonly concept: number; readonly names: readonly string[] }[],
  nonCore: readonly string[],
  factors?: readonly number[],
): DataRichSpecification {
  const concepts = core.map(({ concept }) => concept);
  const lagged = [...model.compiled.lagged];
  const defaultFactors = [...new Set([...concepts, ...lagged.filter((index) => index < model.variables.length)])];
  const activeFactors = nonCore.length === 0 ? [] : (factors ?? defaultFactors);
  return {
    model,
    concepts,
    indicators: [
      ...core.map(({ concept, names }) => ({ name: names[0], concept })),
      ...core.flatMap(({ concept, names }) => names.slice(1).map((name) => ({ name, concept }))),
      ...nonCore.map((name) => ({ name })),
    ],
    factors: activeFactors,
    states: [...new Set([...lagged, ...concepts, ...activeFactors])],
  };
}

/** The sample mean of each concept's anchor. Indicators load on a concept's deviation from it. */
export function computeAnchorMeans({ concepts }: DataRichSpecification, series: Matrix): number[] {
  return concepts.map((_, i) => mean(dropMissing(row(series, i))));
}
