import { evaluateComponent, type AdditiveFit } from '../../../econometrics/quantile/structured/additive-basis.ts';
import { computeComponentErrors } from '../../../econometrics/quantile/structured/additive-shortfall.ts';
import { normalCriticalValue, studentTQuantile } from '../../../numerics/distributions/distributions.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { buildLinearGrid, extent } from '../../../numerics/linear-algebra/vectors.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { findColumn } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import type { AdditiveInput } from './inputs.ts';
import type { AdditiveModel } from './tasks.ts';

/**
 * One predictor's additive component in the quantile and shortfall fits, in the response's original sign. A field is
 * null if that fit did not select the predictor.
 */
export interface AdditiveComponent {
  readonly name: string;
  /** Root mean squares over the sample. */
  readonly quantileSize: number | null;
  readonly shortfallSize: number | null;
  /** The share of the draws of the folds that select it for the shortfall. */
  readonly frequency: number;
  /** Values of the predictor, or the numbers of its `categories`. */
  readonly x: Float64Array;
  readonly categories?: readonly string[];
  readonly quantile: Float64Array | null;
  readonly shortfall: Float64Array | null;
  /** Null also if the sample supports no band. */
  readonly standardErrors: Float64Array | null;
  /** Half the width of the band. */
  readonly margins: Float64Array | null;
}

export function getMeasureName({ options }: AdditiveInput): string {
  return options.bandFrom === undefined ? 'Expected shortfall' : 'Band mean';
}

export function describeAdditiveTail({ options: { tau, tail, bandFrom, response } }: AdditiveInput): string {
  const [end, without] = [tail === 'lower' ? 'lowest' : 'highest', bandFrom && formatLevelPercent(bandFrom)];
  return `the mean of the ${end} ${formatLevelPercent(tau)} of ${response}${without ? `, without the ${end} ${without}` : ''}`;
}

/** A predictor with few values is evaluated only at those values, because the fit is not identified between them. */
function buildComponentGrid(
  { table, predictors }: AdditiveInput,
  j: number,
): Pick<AdditiveComponent, 'x' | 'categories'> & { columns: Float64Array[] } {
  const { name, categories } = table.terms[j];
  if (categories) {
    const { levels = [] } = findColumn(table.sample, name);
    const x = Float64Array.from(categories.keys());
    const columns = range(1, x.length - 1).map((k) => x.map((position) => Number(position === k)));
    return { x, columns, categories: categories.map((code) => levels[code]) };
  }
  const [values] = predictors[j].columns;
  const distinct = new Set(values);
  const x = distinct.size <= 10 ? Float64Array.from(distinct).sort() : buildLinearGrid(...extent(values), 41);
  return { x, columns: [x] };
}

/** The components that either stage or any draw of the folds selects, in descending order of `shortfallSize`. */
export function computeAdditiveComponents(
  input: AdditiveInput,
  { quantile, shortfall, selections }: AdditiveModel,
): AdditiveComponent[] {
  const { basis, predictors, sign } = input;
  const { confidence } = input.options;
  const { degreesOfFreedom } = shortfall;
  const critical = degreesOfFreedom
    ? studentTQuantile((1 + confidence) / 2, degreesOfFreedom)
    : normalCriticalValue(confidence);
  const selectedPredictors = new Set([...quantile.selected, ...selections.flatMap(({ selected }) => selected)]);
  const components = [...selectedPredictors].map((j): AdditiveComponent => {
    const { columns, ...grid } = buildComponentGrid(input, j);
    const computeCurve = (fit: AdditiveFit, at: readonly Float64Array[]): Float64Array | null =>
      fit.selected.includes(j) ? evaluateComponent(basis, fit, j, at).map((value) => sign * value) : null;
    const computeSize = (fit: AdditiveFit): number | null => {
      const values = computeCurve(fit, predictors[j].columns);
      return values && Math.sqrt(dot(values, values) / values.length);
    };
    const hasBand = shortfall.selected.includes(j) && degreesOfFreedom !== 0;
    const standardErrors = hasBand ? computeComponentErrors(basis, shortfall, j, columns) : null;
    return {
      name: basis.names[j],
      quantileSize: computeSize(quantile),
      shortfallSize: computeSize(shortfall),
      frequency: mean(selections.map(({ selected }) => Number(selected.includes(j)))),
      ...grid,
      quantile: computeCurve(quantile, columns),
      shortfall: computeCurve(shortfall, columns),
      standardErrors,
      margins: standardErrors && standardErrors.map((error) => critical * error),
    };
  });
  return components.sort((a, b) => (b.shortfallSize ?? 0) - (a.shortfallSize ?? 0) || b.frequency - a.frequency);
}
