/** The predictive distribution of a level, a growth rate or a calendar year, from joint paths of the transformed series. */
import type { Transform } from '../../contract/data.ts';
import { isRate, type Measure } from '../../contract/measures.ts';
import type { Frequency } from '../../contract/periods.ts';
import { fromRows, row, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { mean, dropMissing, quantiles } from '../../numerics/statistics.ts';
import { computeMeasure, countRowsPerYear } from '../../series/measures.ts';
import { createInverseTransform } from '../../series/transform.ts';
import { quantileGrid } from './skewed-predictive.ts';
import { predictiveQuantile, type Predictive } from './predictive.ts';

export interface MeasureForecast {
  readonly mean: number;
  /** At `quantileGrid`. Undefined if a forecast that it rests on has no distribution. */
  readonly quantiles?: readonly number[];
}

export interface TargetPaths {
  /** A row for each path and a column for each horizon from 1. */
  readonly paths: Matrix;
  /** The marginal distributions of those columns. */
  readonly predictions: readonly { readonly point: number; readonly distribution?: Predictive }[];
  readonly transform: Transform;
  /** The untransformed values up to the origin. */
  readonly levels: Float64Array;
  readonly origin: number;
  readonly frequency: Frequency;
}

/** A growth rate is not reported if the level is zero or negative on a larger share of the paths than this. */
const maxUndefinedShare = 0.002;

/** Each row is the history followed by one path, untransformed. */
function invertPaths({ transform, frequency, levels }: TargetPaths, paths: Matrix): Matrix {
  const invert = createInverseTransform(transform, frequency, levels);
  const inverted = zeros(paths.rows, levels.length + paths.columns);
  for (let i = 0; i < paths.rows; i++) invert(row(paths, i), row(inverted, i));
  return inverted;
}

/**
 * For each measure, its forecast at each horizon from 1; null where it is undefined. Where a measure depends on one
 * uncertain horizon alone, it is a monotone function of that marginal, and its quantiles have no simulation error.
 */
export function computeMeasureForecasts(
  target: TargetPaths,
  measures: readonly Measure[],
): Partial<Record<Measure, (MeasureForecast | null)[]>> {
  if (measures.length === 0) return {};
  const { paths, predictions, levels, origin, frequency } = target;
  const rowsPerYear = countRowsPerYear(frequency);
  const points = predictions.map(({ point }) => point);
  const atQuantiles = quantileGrid.map((level) =>
    predictions.map(({ point, distribution }) => (distribution ? predictiveQuantile(distribution, level) : point)),
  );
  // Row 0 is the point forecast. Row j + 1 perturbs horizon j + 1 alone, by its 5% to 95% range if it has a distribution.
  const moved = predictions.map(({ point, distribution }, j) =>
    points.with(
      j,
      distribution ? point + atQuantiles[quantileGrid.length - 1][j] - atQuantiles[0][j] : 1.01 * point + 1e-3,
    ),
  );
  const [simulated, comonotone, probes] = [paths, fromRows(atQuantiles), fromRows([points, ...moved])].map((each) =>
    invertPaths(target, each),
  );

  function forecastMeasure(measure: Measure, h: number): MeasureForecast | null {
    const evaluate = (matrix: Matrix): Float64Array => {
      const values = new Float64Array(matrix.rows);
      for (let i = 0; i < matrix.rows; i++)
        values[i] = computeMeasure(
          measure,
          matrix.data,
          i * matrix.columns + levels.length + h,
          origin + h + 1,
          rowsPerYear,
        );
      return values;
    };
    const [central, ...probed] = evaluate(probes);
    if (!Number.isFinite(central)) return null;
    const roundingError = 1e-10 * (Math.abs(central) + (isRate(measure) ? 100 : 0));
    const sources = predictions.filter((_, j) => !(Math.abs(probed[j] - central) <= roundingError));
    if (sources.some(({ distribution }) => !distribution)) return { mean: central };
    const values = dropMissing(evaluate(simulated));
    const centre = mean(values);
    if (values.length < (1 - maxUndefinedShare) * paths.rows || !Number.isFinite(centre)) return null;
    return {
      mean: sources.length === 0 ? central : centre,
      quantiles: sources.length > 1 ? quantiles(values, quantileGrid) : Array.from(evaluate(comonotone).sort()),
    };
  }

  return Object.fromEntries(measures.map((measure) => [measure, points.map((_, h) => forecastMeasure(measure, h))]));
}
