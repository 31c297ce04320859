import { AnalysisError } from '../../../contract/errors.ts';
import { solveLinearSystem } from '../../../numerics/linear-algebra/linear-system.ts';
import {
  multiply,
  row,
  selectRows,
  sliceColumns,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { solveSymmetricSylvester, substituteVariables } from '../../../numerics/polynomials/substitution.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { TaylorTerm } from '../model/taylor-expansion.ts';
import type { Solution } from '../solution/solve.ts';

/** The equations' Taylor coefficients. The columns are those of the Jacobian: current, lagged, led, and the shocks. */
export interface EvaluatedExpansion {
  readonly terms: readonly (readonly TaylorTerm[])[];
  readonly coefficients: Float64Array;
}

/** −A⁻¹. A matrix that is singular as it stands is tried in units of each variable's steady state. */
function invertNegated(matrix: Matrix, steadyState: Float64Array): Matrix | undefined {
  const size = matrix.rows;
  const negatedIdentity = zeros(size, size);
  for (let i = 0; i < size; i++) negatedIdentity.data[i * (size + 1)] = -1;
  const inverse = solveLinearSystem(matrix, negatedIdentity);
  if (inverse) return inverse;
  const units = steadyState.map((level) => Math.abs(level) || 1);
  const scaled = { ...matrix, data: matrix.data.map((value, cell) => value * units[cell % size]) };
  const scaledInverse = solveLinearSystem(scaled, negatedIdentity);
  return (
    scaledInverse && {
      ...matrix,
      data: scaledInverse.data.map((value, cell) => value * units[Math.floor(cell / size)]),
    }
  );
}

function createHigherOrderError(cause: string): AnalysisError {
  return new AnalysisError({
    code: 'no-higher-order-solution',
    message: `The higher-order terms are not determined: ${cause}.`,
    remedy: 'Use order 1, or remove the cause.',
  });
}

/**
 * The linear equation that each higher-order term g of the decision rules solves, given its lower-order terms:
 *
 *     (A₀ + A₊ G) g(z) + A₊ g(H z, 0) + known(z) = 0,
 *
 * where G and H are the first-order rules of the led variables and of the states. Only Y = A₊ g(x, 0), for the equations
 * with a lead, is recursive, so the Sylvester equation has a row for each of those and a column for each monomial in x.
 */
export class ImplicitSystem {
  /** The equations that have a lead. */
  readonly forwardEquations: readonly number[];
  /** Those equations' rows of A₊. */
  readonly leadJacobian: Matrix;
  readonly #stateRules: Matrix;
  readonly #stateTransition: Matrix;
  readonly #inverse: Matrix;
  readonly #leadResponse: Matrix;
  readonly #feedback: Matrix;

  /** @param stateRules H, of states × [states, shocks]. */
  constructor(
    { size, lagged, led }: CompiledEquations,
    { terms, coefficients }: EvaluatedExpansion,
    { transition, steadyState }: Solution,
    stateRules: Matrix,
  ) {
    const [current, leads] = [zeros(size, size), zeros(size, led.length)];
    terms.forEach((equationTerms, i) => {
      for (const { column, slot } of equationTerms) {
        const lead = column - size - lagged.length;
        if (column < size) current.data[i * size + column] += coefficients[slot];
        if (lead < 0 || lead >= led.length) continue;
        leads.data[i * led.length + lead] = coefficients[slot];
        const rule = row(transition, led[lead]);
        for (let j = 0; j < lagged.length; j++) current.data[i * size + lagged[j]] += coefficients[slot] * rule[j];
      }
    });
    const inverse = invertNegated(current, steadyState);
    if (!inverse) throw createHigherOrderError('the Jacobian with respect to the current variables is singular');
    this.forwardEquations = [...terms.keys()].filter((i) => row(leads, i).some((value) => value !== 0));
    this.leadJacobian = selectRows(leads, this.forwardEquations);
    this.#stateRules = stateRules;
    this.#stateTransition = sliceColumns(stateRules, 0, lagged.length);
    this.#inverse = inverse;
    this.#leadResponse = multiply(this.leadJacobian, selectRows(inverse, led));
    this.#feedback = transpose(selectRows(transpose(this.#leadResponse), this.forwardEquations));
  }

  /** @param known A polynomial of this degree for each equation. It is overwritten. */
  solve(known: Matrix, degree: number): Matrix {
    const constant = multiply(this.#leadResponse, known);
    const recursive = solveSymmetricSylvester(this.#feedback, this.#stateTransition, constant, degree);
    if (!recursive)
      throw createHigherOrderError(
        `the largest stable root to the power ${degree} is not below the smallest unstable root; check qz_criterium`,
      );
    const expected = substituteVariables(recursive, degree, this.#stateRules);
    this.forwardEquations.forEach((equation, i) => {
      const [target, source] = [row(known, equation), row(expected, i)];
      for (let t = 0; t < target.length; t++) target[t] += source[t];
    });
    return multiply(this.#inverse, known);
  }
}
