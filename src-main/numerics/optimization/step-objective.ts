/** Exact line searches on an objective that changes only where a regression residual changes sign. */
import type { Matrix } from '../linear-algebra/matrix.ts';
import { bindKernel } from '../native.ts';

/** The squared length of a vector of moments, to which row t of `jumps` is added while y(t) − x(t)′θ is negative. */
export interface StepObjective {
  readonly x: Matrix;
  /** At the start. */
  readonly residuals: Float64Array;
  /** At the start. */
  readonly moments: Float64Array;
  readonly jumps: Matrix;
}

type Doubles = Float64Array;
type Sizes = [rows: number, columns: number, momentCount: number, lineCount: number];
const searchKernel =
  bindKernel<
    [
      ...Sizes,
      radius: number,
      x: Doubles,
      jumps: Doubles,
      directions: Doubles,
      moments: Doubles,
      residuals: Doubles,
      steps: Doubles,
    ]
  >('searchStepObjective');

/**
 * Moves θ along each row of `directions` in turn, to the middle of the best interval of steps between ± `radius`.
 * @returns The steps, with 0 where no interval lowers the objective.
 */
export function minimiseStepObjective(objective: StepObjective, directions: Matrix, radius: number): Float64Array {
  const { x, jumps } = objective;
  const [steps, residuals] = [new Float64Array(directions.rows), objective.residuals.slice()];
  const sizes: Sizes = [x.rows, x.columns, jumps.columns, directions.rows];
  searchKernel(...sizes, radius, x.data, jumps.data, directions.data, objective.moments, residuals, steps);
  return steps;
}
