import { dot, multiplyVector, fromRows } from '../../../src-main/numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../src-main/numerics/random/random.ts';

export interface StructuralDesign {
  /** y(t) = transition · y(t − 1) + impact · ε(t) */
  readonly transition: number[][];
  readonly impact: number[][];
}

/** The series and the shocks, by variable, after 100 periods from zero. */
export function simulateStructuralVar(
  { transition, impact }: StructuralDesign,
  periodCount: number,
  random: Random,
  adjustShocks: (shocks: Float64Array, t: number) => void = () => {},
) {
  const [series, shocks] = [0, 1].map(() => impact.map(() => new Float64Array(periodCount)));
  let state = impact.map(() => 0);
  for (let t = -100; t < periodCount; t++) {
    const drawn = random.normals(impact.length);
    adjustShocks(drawn, t);
    state = transition.map((weights, i) => dot(weights, state) + dot(impact[i], drawn));
    if (t >= 0) state.forEach((value, i) => ([series[i][t], shocks[i][t]] = [value, drawn[i]]));
  }
  return { series, shocks };
}

export function computeTrueResponse(
  { transition, impact }: StructuralDesign,
  shock: number,
  series: number,
  horizon: number,
) {
  let response: Float64Array = Float64Array.from(impact, (weights) => weights[shock]);
  for (let h = 0; h < horizon; h++) response = multiplyVector(fromRows(transition), response);
  return response[series];
}
