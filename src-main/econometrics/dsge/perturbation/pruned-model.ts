/**
 * The pruned state transition (Andreasen, Fernández-Villaverde and Rubio-Ramírez 2018). The states are kept as parts of
 * first, second and third order, x, s and r, and each part is driven only by products of that order:
 *
 *     x′ = G z,   s′ = Gₓ s + quadratic(z) + constant,   r′ = Gₓ r + ∇quadratic(z)·s + cubic(z) + risk · z,   z = [x; e].
 */
import { computeRowProducts } from '../../../numerics/linear-algebra/row-products.ts';
import { sliceColumns, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { evaluateMonomials, getMonomialBasis } from '../../../numerics/polynomials/monomials.ts';
import type { NonlinearModel } from '../../dynamics/nonlinear.ts';
import { isExplosive } from '../../state-space/unit-roots.ts';
import { selectSystem, type DecisionRules, type PrunedSystem } from './decision-rules.ts';

export const hasExplosiveRoot = ({ linear, stateCount }: PrunedSystem): boolean =>
  isExplosive({ system: sliceColumns(linear, 0, stateCount) });

export function describePrunedInstability(system: PrunedSystem): string {
  return hasExplosiveRoot(system)
    ? "The first-order solution has a root outside the unit circle, which the file's qz_criterium accepts as stable."
    : 'The pruned solution has no explosive root, so the shocks are too large for floating-point arithmetic.';
}

/**
 * Returns the transition of the state [x; s; r], whose length is the order times the number of states.
 * Its `extraMonomials` are added to the quadratic monomials that drive the third-order part.
 */
export function createPrunedTransition(
  system: PrunedSystem,
): (
  state: Float64Array,
  shocks: Float64Array,
  extraMonomials?: Float64Array,
) => ReturnType<NonlinearModel['advanceState']> {
  const { linear, second, third, stateCount, steadyState } = system;
  const loadings = sliceColumns(linear, 0, stateCount);
  const allRows = Int32Array.from({ length: linear.rows }, (_, i) => i);
  const product = new Float64Array(linear.rows);
  const addProduct = (matrix: Matrix, vector: Float64Array, sum: Float64Array): Float64Array => {
    if (vector.every((value) => value === 0)) return sum;
    computeRowProducts(matrix, allRows, vector, 1, product);
    for (let i = 0; i < sum.length; i++) sum[i] += product[i];
    return sum;
  };
  return (state, shocks, extraMonomials) => {
    const [x, s, r] = [0, 1, 2].map((part) => state.subarray(part * stateCount, (part + 1) * stateCount));
    const z = concatenate([x, shocks]);
    const parts = [addProduct(linear, z, new Float64Array(linear.rows))];
    if (second) {
      const squares = evaluateMonomials(z, z, getMonomialBasis(z.length, 2));
      parts.push(addProduct(second.quadratic, squares, addProduct(loadings, s, second.constant.data.slice())));
      if (third) {
        const crossTerms = extraMonomials?.slice() ?? new Float64Array(squares.length);
        const { productIndices, exponents } = getMonomialBasis(z.length, 2);
        for (let a = 0, cell = 0; a < stateCount; a++)
          for (let b = 0; b < z.length; b++, cell++) crossTerms[productIndices[cell]] += exponents[cell] * s[a] * z[b];
        const sum = addProduct(third.linear, z, addProduct(loadings, r, new Float64Array(linear.rows)));
        addProduct(second.quadratic, crossTerms, sum);
        if (z.some((value) => value !== 0))
          addProduct(third.cubic, evaluateMonomials(z, squares, getMonomialBasis(z.length, 3)), sum);
        parts.push(sum);
      }
    }
    const variables = steadyState.slice();
    for (const part of parts) for (let i = 0; i < variables.length; i++) variables[i] += part[stateCount + i];
    return { state: concatenate(parts.map((part) => part.subarray(0, stateCount))), variables };
  };
}

/**
 * Starts at the deterministic steady state.
 * @param variables Default: the declared ones.
 */
export function createPrunedModel(rules: DecisionRules, variables?: readonly number[]): NonlinearModel {
  const system = selectSystem(rules, variables);
  return {
    variableNames: system.names,
    initialState: new Float64Array(rules.order * system.stateCount),
    advanceState: createPrunedTransition(system),
    describeInstability: () => describePrunedInstability(system),
  };
}
