/** Solves a model by perturbation of order 1 to 3 around its deterministic steady state. */
import { AnalysisError } from '../../../contract/errors.ts';
import { concatenateMatrixColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { countMonomials } from '../../../numerics/polynomials/monomials.ts';
import { pluralize } from '../language/pluralize.ts';
import { createInvalidModelError } from '../language/syntax.ts';
import type { Calibration } from '../model/calibration.ts';
import { compileEquations, type CompiledEquations } from '../model/equations.ts';
import type { Model } from '../model/model.ts';
import { TaylorExpansion, type TaylorTerm } from '../model/taylor-expansion.ts';
import { computeImpulses, solveModel } from '../solution/solve.ts';
import { formatEquationLabel } from '../solution/steady-state-errors.ts';
import type { DecisionRules } from './decision-rules.ts';
import { HigherOrderSolver } from './higher-order.ts';
import type { EvaluatedExpansion } from './implicit-system.ts';

export const maxOrder = 3;

const maxCoefficientCount = 2.5e7;
/** About two minutes on one core. */
const maxOperationCount = 5e11;

/** By the equations as they were read, and then by order. */
const expansionCache = new WeakMap<CompiledEquations, Map<number, { model: Model; expansion: TaylorExpansion }>>();

/** Why the model can be solved at first order only, if that is so. */
export function findFirstOrderCause({ simulation, compiled }: Model): string | undefined {
  if (compiled.planner?.regime === 'discretion') return 'discretionary policy is linear-quadratic';
  return simulation.calibration.approximation?.loglinear ? 'the option loglinear is defined at first order' : undefined;
}

/**
 * The order to solve at: `requested`, or else the file's, but no more than 3. It is 1 for a linear model.
 * @throws {AnalysisError} If `requested` is above 1 and the model has a first-order solution only.
 */
export function chooseOrder(model: Model, requested?: number): number {
  if (model.compiled.firstNonlinear === undefined) return 1;
  const cause = findFirstOrderCause(model);
  if (!cause) return requested ?? Math.min(model.simulation.order, maxOrder);
  if ((requested ?? 1) === 1) return 1;
  const message = `order=${requested} is not available, since ${cause}.`;
  throw new AnalysisError({ code: 'first-order-only', message, remedy: 'Use order 1.', place: { option: 'order' } });
}

/** The number of coefficients of the highest degree, and an estimate of the multiplications that solving takes. */
export function estimateSolutionCost(
  { compiled: { size, lagged, led }, shocks }: Model,
  order: number,
): { coefficientCount: number; operationCount: number } {
  const coefficientCount = size * countMonomials(lagged.length + shocks.length, order);
  return { coefficientCount, operationCount: coefficientCount * size + 15 * led.length * lagged.length ** (order + 1) };
}

function requireFeasibleSize(model: Model, order: number): void {
  const { coefficientCount, operationCount } = estimateSolutionCost(model, order);
  if (coefficientCount <= maxCoefficientCount && operationCount <= maxOperationCount) return;
  const { size, lagged } = model.compiled;
  throw new AnalysisError({
    code: 'limit-exceeded',
    message:
      `order=${order} is too large for ${pluralize(size, 'variable')}, ${pluralize(lagged.length, 'state')} and ${pluralize(model.shocks.length, 'shock')}: ` +
      `it takes ${coefficientCount.toPrecision(2)} coefficients and ${operationCount.toPrecision(2)} operations, and the limits are ${maxCoefficientCount.toPrecision(2)} and ${maxOperationCount.toPrecision(2)}.`,
    remedy: `Set the option order to ${order - 1}.`,
    place: { option: 'order' },
  });
}

function compileExpansion(written: Model, order: number): { model: Model; expansion: TaylorExpansion } {
  const { block, symbols } = written.compiled.source;
  const hasLongLeads = written.compiled.auxiliaries.some(({ shift }) => shift > 0);
  const compiled = hasLongLeads ? compileEquations({ ...block, nestsExpectations: true }, symbols) : written.compiled;
  const model = { ...written, compiled };
  requireFeasibleSize(model, order);
  const { size, lagged, led, graph, residuals } = compiled;
  const expansion = new TaylorExpansion(graph, residuals, order, ({ kind, index }) => {
    if (kind === 'lagged') return size + lagged.indexOf(index);
    if (kind === 'led') return size + lagged.length + led.indexOf(index);
    if (kind === 'shock') return size + lagged.length + led.length + index;
    return kind === 'current' ? index : -1;
  });
  return { model, expansion };
}

/** The model with exact expectations, and its derivatives. They are compiled once for each order. */
function getExpansion(model: Model, order: number): { model: Model; expansion: TaylorExpansion } {
  const byOrder = expansionCache.get(model.compiled) ?? new Map<number, ReturnType<typeof compileExpansion>>();
  const entry = byOrder.get(order) ?? compileExpansion(model, order);
  expansionCache.set(model.compiled, byOrder.set(order, entry));
  return { ...entry, model: { ...model, compiled: entry.model.compiled } };
}

function requireFiniteDerivatives(model: Model, { terms, coefficients }: EvaluatedExpansion, order: number): void {
  if (coefficients.every(Number.isFinite)) return;
  const hasNonFinite = ({ slot, children }: TaylorTerm): boolean =>
    !Number.isFinite(coefficients[slot]) || children.some(hasNonFinite);
  const location = model.compiled.locations[terms.findIndex((equationTerms) => equationTerms.some(hasNonFinite))];
  throw createInvalidModelError(
    location,
    `The equation in ${formatEquationLabel(model, location)} has a derivative of order ${order} or lower that is not a finite number at the steady state.`,
    'Look for a fractional power of a term whose steady state is zero, or use a lower order.',
  );
}

/**
 * @param order From `chooseOrder`.
 * @throws {AnalysisError} If there is no steady state, not exactly one stable solution, or the order is too large.
 */
export function solvePerturbation(
  written: Model,
  calibration: Calibration,
  order: number,
): DecisionRules & ReturnType<typeof solveModel> {
  const { model, expansion } = order > 1 ? getExpansion(written, order) : { model: written, expansion: undefined };
  const solution = solveModel(model, calibration);
  const { compiled, variables, shocks } = model;
  const rules = {
    ...solution,
    order,
    names: [...variables, ...compiled.auxiliaries].map(({ name }) => name),
    declaredCount: variables.length,
    linear: concatenateMatrixColumns(solution.transition, solution.impact),
  };
  if (!expansion) return rules;
  // This throws if the shocks' covariance is invalid.
  computeImpulses(solution);
  const coefficients = expansion.evaluate({
    parameters: solution.parameters,
    variables: solution.steadyState,
    shocks: Float64Array.from(shocks, (_, i) => calibration.approximation?.shocks.get(i) ?? 0),
  });
  const evaluated = { terms: expansion.terms, coefficients };
  requireFiniteDerivatives(model, evaluated, order);
  const solver = new HigherOrderSolver(compiled, evaluated, solution, rules.linear);
  const second = solver.solveSecondOrder();
  return { ...rules, second, third: order > 2 ? solver.solveThirdOrder(second) : undefined };
}
