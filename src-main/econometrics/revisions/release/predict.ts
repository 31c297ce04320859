/** Backcasts, forecasts and unobserved variables, from draws of θ and β (Galvão 2017, sections 2.2.2 and 2.2.3). */
import { at, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { Mixture } from '../../dsge/estimation/draws.ts';
import { ReleaseFilter } from './filter.ts';
import type { ReleasePosterior } from './posterior.ts';
import type { VariableCombination, TruthStateSpace, TruthSolver } from './truth.ts';

interface PredictionRequest {
  /** Periods after the sample. */
  readonly horizons: number;
  /** They follow the observed series in the results. */
  readonly tracked?: readonly VariableCombination[];
}

/** @param draw The values of θ, then β. */
export function solveDraw(
  { space, conventional }: ReleasePosterior,
  solver: TruthSolver,
  draw: Float64Array,
): [truth: TruthStateSpace, beta: Float64Array] {
  const count = space.parameters.length;
  const truth = solver.solve(conventional.getCalibration(draw.subarray(0, count)));
  if (!truth)
    throw new Error(
      `The model has no unique stable solution at the posterior draw θ = [${draw.subarray(0, count).join(', ')}].`,
    );
  return [truth, draw.subarray(count)];
}

/**
 * The posterior predictive distribution of the truths, by series and then by horizon from 0, which is the sample's
 * last period. Given the parameters it is exactly normal, so each draw contributes one normal.
 */
export function predictTruths(
  posterior: ReleasePosterior,
  draws: readonly Float64Array[],
  { horizons, tracked = [] }: PredictionRequest,
): Mixture[][] {
  const solver = posterior.createSolver(tracked);
  const filter = new ReleaseFilter(posterior.problem, solver, horizons);
  const moments = draws.map((draw) => filter.computeMoments(...solveDraw(posterior, solver, draw)));
  const origin = posterior.problem.truths.rows - 1;
  return Array.from({ length: solver.series }, (_, j) =>
    Array.from({ length: horizons + 1 }, (_, h) => ({
      kind: 'normal-mixture',
      means: Float64Array.from(moments, ({ means }) => at(means, origin + h, j)),
      sds: Float64Array.from(moments, ({ variances }) => Math.sqrt(at(variances, origin + h, j))),
    })),
  );
}

/**
 * Joint paths of the truths through the sample and beyond it, given all the releases: a matrix of periods × series for
 * each. They come in antithetic pairs, so their mean has no error but that of the parameters' draws.
 * @param pairs For each draw of the parameters.
 */
export function simulateTruths(
  posterior: ReleasePosterior,
  draws: readonly Float64Array[],
  { horizons, tracked = [], pairs }: PredictionRequest & { readonly pairs: number },
  random: Random,
): Matrix[] {
  const solver = posterior.createSolver(tracked);
  const filter = new ReleaseFilter(posterior.problem, solver, horizons);
  return draws.flatMap((draw) => {
    filter.logLikelihood(...solveDraw(posterior, solver, draw));
    return Array.from({ length: pairs }, () => random.normals(filter.normalCount))
      .flatMap((normals) => [normals, normals.map((value) => -value)])
      .map((normals) => filter.draw(normals).truths);
  });
}
