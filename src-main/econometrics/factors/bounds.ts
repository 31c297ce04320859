/** Upper bounds on the number of factors of a panel. */
import { AnalysisError } from '../../contract/errors.ts';
import type { Matrix } from '../../numerics/linear-algebra/matrix.ts';

/** A standardised panel, periods × series, with the positive eigenvalues of its correlation matrix. */
export interface StandardisedPanel {
  readonly x: Matrix;
  readonly variances: Float64Array;
}

/**
 * The largest count that a criterion tries: `ceiling`, or half the panel's rank if that is less. Nearer the rank the
 * residual variance collapses, and every criterion runs to its bound.
 */
export function getDefaultMaxFactors({ variances }: StandardisedPanel, ceiling: number): number {
  return Math.max(1, Math.min(ceiling, Math.floor(variances.length / 2)));
}

/** @throws {AnalysisError} If `count` is not less than the panel's rank. */
export function requireCountBelowRank(count: number, { x, variances }: StandardisedPanel, option: string): void {
  if (count < variances.length) return;
  throw new AnalysisError({
    code: 'too-many-factors',
    message:
      `${option}=${count} must be less than the rank of the panel, which is ${variances.length} ` +
      `(${x.columns} usable series over ${x.rows} periods).`,
    remedy: `Ask for at most ${variances.length - 1}, or add series.`,
    place: { option },
  });
}
