/**
 * The terms of orders 2 and 3, by substituting the lower-order rules into the Taylor expansion of E f(v) = 0 and collecting
 * each degree. The arguments v are the current, lagged and led variables and the shocks; z is as in `RuleTerms`.
 */
import {
  add,
  at,
  concatenateMatrixColumns,
  crossProduct,
  dot,
  multiply,
  multiplyVector,
  row,
  sandwich,
  selectRows,
  sliceColumns,
  sliceRows,
  zeros,
  columnMatrix,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { buildBlockDiagonal, stackMatrixRows } from '../../../numerics/linear-algebra/blocks.ts';
import {
  addPolynomialProducts,
  computeMeanGradients,
  differentiatePolynomial,
  getMonomialBasis,
  packCovariance,
} from '../../../numerics/polynomials/monomials.ts';
import { substituteVariables } from '../../../numerics/polynomials/substitution.ts';
import type { CompiledEquations } from '../model/equations.ts';
import type { TaylorTerm } from '../model/taylor-expansion.ts';
import type { Solution } from '../solution/solve.ts';
import type { RuleTerms } from './decision-rules.ts';
import { ImplicitSystem, type EvaluatedExpansion } from './implicit-system.ts';

type SecondOrder = NonNullable<RuleTerms['second']>;

const hasChildren = ({ children }: TaylorTerm): boolean => children.length > 0;
const listColumns = (terms: readonly TaylorTerm[]): number[] => terms.map(({ column }) => column);

/** sum += weight · (row `index` of `matrix`) */
function addScaledRow({ columns, data }: Matrix, index: number, weight: number, sum: Float64Array): void {
  for (let j = 0, from = index * columns; j < columns; j++) sum[j] += weight * data[from + j];
}

export class HigherOrderSolver {
  readonly #compiled: CompiledEquations;
  readonly #expansion: EvaluatedExpansion;
  readonly #system: ImplicitSystem;
  readonly #stateRules: Matrix;
  /** The led variables' first-order rules in the states, and in the shocks. */
  readonly #ledTransition: Matrix;
  readonly #ledImpact: Matrix;
  /** The linear part of each argument v, as a polynomial in z. */
  readonly #linearArguments: Matrix;
  /** The covariance of next period's z, given today's. */
  readonly #futureCovariance: Matrix;
  /** The covariance of the led variables' first-order surprises. */
  readonly #ledCovariance: Matrix;

  /** @param linear The first-order rules, of variables × z. */
  constructor(compiled: CompiledEquations, expansion: EvaluatedExpansion, solution: Solution, linear: Matrix) {
    const { size, lagged, led } = compiled;
    this.#compiled = compiled;
    this.#expansion = expansion;
    this.#stateRules = selectRows(linear, lagged);
    this.#system = new ImplicitSystem(compiled, expansion, solution, this.#stateRules);
    this.#ledTransition = selectRows(solution.transition, led);
    this.#ledImpact = selectRows(solution.impact, led);
    this.#linearArguments = this.#stackArguments(linear, multiply(this.#ledTransition, this.#stateRules));
    for (let a = 0; a < linear.columns; a++)
      row(this.#linearArguments, size + a + (a < lagged.length ? 0 : led.length))[a] = 1;
    this.#futureCovariance = buildBlockDiagonal([zeros(lagged.length, lagged.length), solution.shockCovariance]);
    this.#ledCovariance = sandwich(this.#ledImpact, solution.shockCovariance);
  }

  solveSecondOrder(): SecondOrder {
    const { size, led } = this.#compiled;
    const { terms, coefficients } = this.#expansion;
    const known = zeros(size, getMonomialBasis(this.#stateRules.columns, 2).size);
    terms.forEach((equationTerms, i) => this.#addQuadraticForm(equationTerms, row(known, i)));
    const quadratic = this.#system.solve(known, 2);

    const ledMeans = multiplyVector(selectRows(quadratic, led), packCovariance(this.#futureCovariance));
    const risk = zeros(size, 1);
    terms.forEach((equationTerms, i) => {
      for (const { column, children } of equationTerms)
        for (const child of children)
          risk.data[i] += coefficients[child.slot] * this.#getCovariance(column, child.column);
    });
    this.#system.forwardEquations.forEach((equation, i) => {
      risk.data[equation] += dot(row(this.#system.leadJacobian, i), ledMeans);
    });
    return { quadratic, constant: this.#system.solve(risk, 0) };
  }

  solveThirdOrder(second: SecondOrder): NonNullable<RuleTerms['third']> {
    const { lagged, led } = this.#compiled;
    const { forwardEquations, leadJacobian } = this.#system;
    const stateRules = this.#stateRules;
    const [stateQuadratic, ledQuadratic] = [lagged, led].map((rows) => selectRows(second.quadratic, rows));
    const quadraticArguments = this.#stackArguments(
      second.quadratic,
      add(substituteVariables(ledQuadratic, 2, stateRules), multiply(this.#ledTransition, stateQuadratic)),
    );
    const known = this.#collectCubicTerms(quadraticArguments);
    const risk = this.#collectRiskTerms(second, ledQuadratic);
    // Next period's quadratic rule, differentiated along the second-order part of today's states.
    const forwardQuadratic = multiply(leadJacobian, ledQuadratic);
    const stateConstant = selectRows(second.constant, lagged);
    forwardEquations.forEach((equation, i) => {
      const hessian = differentiatePolynomial(row(forwardQuadratic, i), getMonomialBasis(lagged.length, 2));
      const slopes = multiply(hessian, stateRules);
      addPolynomialProducts(slopes, stateQuadratic, getMonomialBasis(stateRules.columns, 3), row(known, equation));
      addScaledRow(crossProduct(stateConstant, slopes), 0, 1, row(risk, equation));
    });
    const cubic = this.#system.solve(known, 3);

    const meanGradients = computeMeanGradients(multiply(leadJacobian, selectRows(cubic, led)), this.#futureCovariance);
    const forwardRisk = multiply(sliceColumns(meanGradients, 0, lagged.length), stateRules);
    forwardEquations.forEach((equation, i) => addScaledRow(forwardRisk, i, 1, row(risk, equation)));
    return { cubic, linear: this.#system.solve(risk, 1) };
  }

  /** A row for each argument v. Those of the lagged variables and the shocks are zero. */
  #stackArguments(current: Matrix, led: Matrix): Matrix {
    const stacked = zeros(current.rows + led.rows + this.#stateRules.columns, current.columns);
    stacked.data.set(current.data);
    stacked.data.set(led.data, (current.rows + this.#stateRules.rows) * current.columns);
    return stacked;
  }

  /** The position of an argument among the led variables; −1 if it is not one of them. */
  #getLeadIndex(column: number): number {
    const { size, lagged, led } = this.#compiled;
    const index = column - size - lagged.length;
    return index >= 0 && index < led.length ? index : -1;
  }

  /** The covariance of two arguments, given today's z. */
  #getCovariance(first: number, second: number): number {
    const [i, j] = [this.#getLeadIndex(first), this.#getLeadIndex(second)];
    return i < 0 || j < 0 ? 0 : at(this.#ledCovariance, i, j);
  }

  /** Row i is Σⱼ cᵢⱼ vⱼ, over the children j of term i. */
  #combineChildren(terms: readonly TaylorTerm[], argumentRows: Matrix): Matrix {
    const sums = zeros(terms.length, argumentRows.columns);
    terms.forEach(({ children }, i) => {
      const sum = row(sums, i);
      for (const { column, slot } of children)
        addScaledRow(argumentRows, column, this.#expansion.coefficients[slot], sum);
    });
    return sums;
  }

  /** sum += Σᵢ vᵢ Σⱼ cᵢⱼ vⱼ, for the linear parts of v. */
  #addQuadraticForm(terms: readonly TaylorTerm[], sum: Float64Array): void {
    const [nonlinear, linear] = [terms.filter(hasChildren), this.#linearArguments];
    if (nonlinear.length === 0) return;
    const factors = selectRows(linear, listColumns(nonlinear));
    addPolynomialProducts(factors, this.#combineChildren(nonlinear, linear), getMonomialBasis(linear.columns, 2), sum);
  }

  /** The cubic part of Σᵢ vᵢ Σⱼ vⱼ (cᵢⱼ + Σₖ cᵢⱼₖ vₖ), for each equation. */
  #collectCubicTerms(quadratic: Matrix): Matrix {
    const linear = this.#linearArguments;
    const basis = getMonomialBasis(linear.columns, 3);
    const known = zeros(this.#compiled.size, basis.size);
    this.#expansion.terms.forEach((equationTerms, equation) => {
      const nonlinear = equationTerms.filter(hasChildren);
      if (nonlinear.length === 0) return;
      const columns = listColumns(nonlinear);
      const inner = this.#combineChildren(nonlinear, quadratic);
      nonlinear.forEach(({ children }, i) => this.#addQuadraticForm(children, row(inner, i)));
      addPolynomialProducts(
        stackMatrixRows(selectRows(linear, columns), this.#combineChildren(nonlinear, linear)),
        stackMatrixRows(inner, selectRows(quadratic, columns)),
        basis,
        row(known, equation),
      );
    });
    return known;
  }

  /** The part of the same sum that is linear in z and in the shocks' covariance, in expectation. */
  #collectRiskTerms({ constant }: SecondOrder, ledQuadratic: Matrix): Matrix {
    const { size, lagged, led } = this.#compiled;
    const { terms, coefficients } = this.#expansion;
    const [linear, stateRules] = [this.#linearArguments, this.#stateRules];
    const ledMeans = [
      selectRows(constant, led),
      multiply(this.#ledTransition, selectRows(constant, lagged)),
      multiply(ledQuadratic, columnMatrix(packCovariance(this.#futureCovariance))),
    ].reduce((total, part) => add(total, part));
    const means = this.#stackArguments(constant, ledMeans).data;
    // Row j of element i: the covariance of led variable j with the part of led variable i that is bilinear in z and the shocks.
    const surprises = multiply(concatenateMatrixColumns(this.#ledTransition, this.#ledImpact), this.#futureCovariance);
    const crossMoments = Array.from(led, (_, i) => {
      const hessian = differentiatePolynomial(row(ledQuadratic, i), getMonomialBasis(linear.columns, 2));
      return multiply(surprises, crossProduct(sliceRows(hessian, 0, lagged.length), stateRules));
    });
    const risk = zeros(size, linear.columns);
    terms.forEach((equationTerms, equation) => {
      const sum = row(risk, equation);
      const addProduct = (first: number, second: number, coefficient: number): void => {
        addScaledRow(linear, first, coefficient * means[second], sum);
        const [i, j] = [this.#getLeadIndex(first), this.#getLeadIndex(second)];
        if (i >= 0 && j >= 0) addScaledRow(crossMoments[i], j, coefficient, sum);
      };
      for (const { column: i, children } of equationTerms) {
        for (const { column: j, slot, children: grandchildren } of children) {
          addProduct(i, j, coefficients[slot]);
          addProduct(j, i, coefficients[slot]);
          for (const { column: k, slot: cubicSlot } of grandchildren) {
            addScaledRow(linear, i, coefficients[cubicSlot] * this.#getCovariance(j, k), sum);
            addScaledRow(linear, j, coefficients[cubicSlot] * this.#getCovariance(i, k), sum);
            addScaledRow(linear, k, coefficients[cubicSlot] * this.#getCovariance(i, j), sum);
          }
        }
      }
    });
    return risk;
  }
}
