/** Broyden's correction of each path's steps, for a model whose responses differ from those of its linearisation. */
import { dot, identity, multiplyVector, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';

/** A step is taken to achieve at least this share of its aim, so that steps grow gradually where a bound holds a path. */
const minAchievedShare = 0.3;

interface SecantState {
  /** From a change in the gaps to the change that the linear model must be asked for. */
  readonly inverse: Matrix;
  readonly gaps: Float64Array;
  readonly step: Float64Array;
}

export class SecantCorrector {
  readonly #states: (SecantState | undefined)[] = [];

  /**
   * The gaps that the linear model should close next on one path.
   * @param gaps Those that remain after the path's last step.
   * @param scales The unit of each gap. A gap whose unit is zero is ignored.
   */
  correctGaps(path: number, gaps: Float64Array, scales: Float64Array): Float64Array {
    const scaled = gaps.map((gap, j) => (scales[j] > 0 ? gap / scales[j] : 0));
    const previous = this.#states[path];
    const inverse = previous?.inverse ?? identity(gaps.length);
    if (previous) updateInverse(previous, addScaledVector(previous.gaps, scaled, -1));
    const step = multiplyVector(inverse, scaled);
    this.#states[path] = { inverse, gaps: scaled, step };
    return step.map((value, j) => value * scales[j]);
  }
}

/** The rank-one update of the inverse, with Powell's damping. */
function updateInverse({ inverse, step }: SecantState, achieved: Float64Array): void {
  const squaredLength = dot(step, step);
  if (squaredLength < 1e-22) return;
  const response = multiplyVector(inverse, achieved);
  const share = dot(step, response) / squaredLength;
  const damping = share < minAchievedShare ? (1 - minAchievedShare) / (1 - share) : 1;
  const weights = step.reduce<Float64Array>(
    (total, value, i) => addScaledVector(total, row(inverse, i), value),
    new Float64Array(step.length),
  );
  const denominator = Math.max(share, minAchievedShare) * squaredLength;
  step.forEach((value, i) =>
    row(inverse, i).set(addScaledVector(row(inverse, i), weights, (damping * (value - response[i])) / denominator)),
  );
}
