/**
 * The gain K = R (G R)⁻¹ that moves a path onto linear constraints, for the instruments' effects R on the path and the
 * constraints' gradients G.
 */
import { at, dot, identity, multiply, row, transpose, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { applyLoadings, type PathModel } from './path-model.ts';

export interface Inversion {
  /** The constraints that those before them do not determine. */
  readonly independent: readonly number[];
  /** Row i times the gaps is the weight of instrument i. Its rows and columns of dependent constraints are zero. */
  readonly inverse: Matrix;
  /** By dependent constraint, the earlier ones that determine it. */
  readonly dependencies: ReadonlyMap<number, number[]>;
}

/** Matrices have a row for each constraint. */
export interface Gain extends Pick<Inversion, 'inverse'> {
  /** C: the constrained functions' loadings on ξ. */
  readonly loadings: Matrix;
  /** R′ */
  readonly effects: Matrix;
}

/** A constraint is dependent if those before it leave less than this share of its variance. */
const minPivot = 1e-10;

/**
 * Inverts G R by Gauss–Jordan elimination in the constraints' order, which skips a constraint whose pivot vanishes.
 * @param minResponses For each constraint, the response to its own instrument that counts as none.
 */
export function invertIndependentRows(responses: Matrix, minResponses: Float64Array): Inversion {
  const size = responses.rows;
  const [reduced, inverse] = [{ ...responses, data: responses.data.slice() }, identity(size)];
  const scales = minResponses.map((_, i) => Math.sqrt(Math.abs(at(responses, i, i))));
  const independent: number[] = [];
  const dependencies = new Map<number, number[]>();
  for (let i = 0; i < size; i++) {
    const pivot = at(reduced, i, i);
    const isResponsive = scales[i] ** 2 > minResponses[i];
    if (!isResponsive || !(Math.abs(pivot) > minPivot * scales[i] ** 2)) {
      const isInvolved = (j: number): boolean => Math.abs(at(inverse, i, j)) * scales[j] > 1e-5 * scales[i];
      dependencies.set(i, isResponsive ? independent.filter(isInvolved) : []);
      continue;
    }
    independent.push(i);
    const [a, b] = [reduced.data, inverse.data];
    for (let j = i * size; j < (i + 1) * size; j++) [a[j], b[j]] = [a[j] / pivot, b[j] / pivot];
    for (let k = 0; k < size; k++) {
      const factor = k === i ? 0 : a[k * size + i];
      if (factor === 0) continue;
      for (let j = 0; j < size; j++) {
        a[k * size + j] -= factor * a[i * size + j];
        b[k * size + j] -= factor * b[i * size + j];
      }
    }
  }
  for (const i of dependencies.keys()) row(inverse, i).fill(0);
  return { independent, inverse, dependencies };
}

/** The diagonal of (M − K C)(M − K C)′: the path's variances under the constraints. */
export function computeConstrainedVariances(model: PathModel, { loadings, effects, inverse }: Gain): Float64Array {
  const gain = multiply(transpose(effects), inverse);
  const covariances = applyLoadings(model, transpose(loadings));
  const weighted = multiply(gain, multiply(loadings, transpose(loadings)));
  return model.variances.map((variance, cell) => {
    const own = row(gain, cell);
    const remaining = variance - 2 * dot(own, row(covariances, cell)) + dot(own, row(weighted, cell));
    return remaining > 1e-11 * variance ? remaining : 0;
  });
}
