/** Newton's method on the stacked system. */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { searchByStepHalving } from '../../../numerics/optimization/step-halving.ts';
import type { StackedSystem } from './stacked-system.ts';

export interface StackedProblem {
  /** The variables in the periods from 0 to the one after the last: the boundary values, and a guess between them. */
  readonly path: Float64Array;
  readonly exogenous: Matrix;
  readonly offsets?: Float64Array;
}

/** The largest accepted residual, relative to the size of its equation's terms. */
const tolerance = 1e-12;
/** Accepted instead where rounding error stops a Newton step from halving the residuals. */
const roundingTolerance = 1e-10;
/** A factorisation is reused while each step multiplies the residuals by less than this. */
const maxContraction = 0.1;
/** A damped step must improve on the worst of this many iterates, so that it can pass a kink. */
const comparedIterateCount = 4;
const minStepLength = 1e-4;

/** The Euclidean and maximum norms of the scaled residuals. */
function measureResiduals({ residuals, scales }: StackedSystem): { norm: number; max: number } {
  let sumOfSquares = 0;
  let max = 0;
  for (let i = 0; i < residuals.length; i++) {
    const scaled = Math.abs(residuals[i] * scales[i]);
    sumOfSquares += scaled * scaled;
    if (scaled > max) max = scaled;
  }
  return { norm: Math.sqrt(sumOfSquares), max };
}

/**
 * @param isDamped Whether steps must reduce the residuals. An undamped step is shortened only to keep them finite.
 * @returns The solution; undefined if it does not converge, and `system.residuals` are then those of the last trial.
 */
export function solveStackedSystem(
  system: StackedSystem,
  { path: guess, exogenous, offsets }: StackedProblem,
  isDamped: boolean,
  maxFactorisations: number,
): Float64Array | undefined {
  let path = guess;
  const norms: number[] = [];
  for (let count = 0; count < maxFactorisations; count++) {
    if (!system.linearise(path, exogenous, offsets)) return undefined;
    let current = measureResiduals(system);
    if (current.max <= tolerance) return path;
    norms.push(current.norm);
    for (let isFresh = true; ; isFresh = false) {
      const limit = !isFresh ? current.norm : isDamped ? Math.max(...norms.slice(-comparedIterateCount)) : Infinity;
      const next = searchByStepHalving(path, system.computeStep(), isFresh ? minStepLength : 0.5, (trial) => {
        const size = system.evaluate(trial, exogenous, offsets) ? measureResiduals(system) : undefined;
        return size && size.norm < limit ? { trial, size } : undefined;
      });
      const contraction = next ? next.size.norm / current.norm : 1;
      if (isFresh && contraction > 0.5 && current.max <= roundingTolerance) return path;
      if (!next && isFresh) return undefined;
      if (next) [path, current] = [next.trial, next.size];
      if (current.max <= tolerance) return path;
      if (contraction > maxContraction) break;
    }
  }
  return undefined;
}
