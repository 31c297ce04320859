import type { Frame } from '../../contract/data.ts';
import type { ReleasePosterior } from '../../econometrics/revisions/release/posterior.ts';
import { simulateTruths } from '../../econometrics/revisions/release/predict.ts';
import { at, buildMatrix, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../numerics/random/random.ts';
import { range } from '../../numerics/statistics.ts';
import { forecastAddedSeries, type TargetMapping } from '../dsge/target-mapping.ts';

interface ReleaseFit {
  readonly posterior: ReleasePosterior;
  /** Each holds θ and then β. */
  readonly draws: readonly Float64Array[];
  readonly mappings: readonly TargetMapping[];
  readonly window: Frame;
}

/**
 * By target: a row for each path of the final release, and a column for each horizon from 1. An added series' error is
 * independent of the model's shocks and across horizons.
 */
export function simulateTargetPaths(
  { posterior, draws, mappings, window }: ReleaseFit,
  { horizon, pathCount }: { readonly horizon: number; readonly pathCount: number },
  random: Random,
): Matrix[] {
  const pairs = Math.ceil(pathCount / (2 * draws.length));
  const paths = simulateTruths(posterior, draws, { horizons: horizon, pairs }, random);
  const firstRow = posterior.problem.truths.rows;
  return mappings.map(({ index, scale, plus }) => {
    const added = range(1, horizon).map((h) => (plus ? forecastAddedSeries(window, plus, h) : { shift: 0, noise: 0 }));
    return buildMatrix(pathCount, horizon, (i, h) => {
      const path = paths[Math.floor((i * paths.length) / pathCount)];
      return scale * at(path, firstRow + h, index) + added[h].shift + added[h].noise * random.normal();
    });
  });
}
