/** Welfare W(t) = U(t) + β E W(t+1), to second order. */
import { buildBlockDiagonal, stackMatrixRows } from '../../../numerics/linear-algebra/blocks.ts';
import {
  add,
  at,
  buildMatrix,
  dot,
  multiply,
  row,
  sliceColumns,
  sliceRows,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import {
  addPolynomialProducts,
  evaluateMonomials,
  getMonomialBasis,
  packCovariance,
} from '../../../numerics/polynomials/monomials.ts';
import { solveSymmetricSylvester, substituteVariables } from '../../../numerics/polynomials/substitution.ts';
import { range } from '../../../numerics/statistics.ts';
import { disableLoglinear, type Calibration } from '../model/calibration.ts';
import type { Model } from '../model/model.ts';
import type { Point } from '../model/tape.ts';
import { selectSystem, type DecisionRules, type PrunedSystem } from '../perturbation/decision-rules.ts';
import { solvePerturbation } from '../perturbation/solve.ts';
import { computePrunedMeans, removeUnitRoots } from '../perturbation/stationary-system.ts';
import { compileObjective, type QuadraticObjective } from './objective.ts';
import type { CompiledPlanner } from './planner.ts';

/** NaN marks what does not exist: a discounted sum if β = 1, and a mean if the objective has a unit root. */
export interface Welfare {
  readonly discount: number;
  /** Whether the objective is a convex quadratic, so that lower values are better. */
  readonly isLoss: boolean;
  /** Of the period objective U. */
  readonly steadyObjective: number;
  readonly meanObjective: number;
  /** E U / (1 − β) */
  readonly unconditional: number;
  /** From the steady state or `histval`, with no shock in the first period and past multipliers at their steady state. */
  readonly conditional: number;
  /** The same with past multipliers at zero: the planner has made no promises. */
  readonly conditionalWithoutPromises: number;
}

type SecondOrderSystem = PrunedSystem & Required<Pick<PrunedSystem, 'second'>>;

/** The system whose only variable is the period objective. */
function appendObjective(rules: DecisionRules, { value, gradient, hessian }: QuadraticObjective): SecondOrderSystem {
  const used = range(0, gradient.length - 1).filter((i) => gradient[i] !== 0 || row(hessian, i).some((x) => x !== 0));
  const system = selectSystem(rules, used);
  const { stateCount, linear } = system;
  const basis = getMonomialBasis(linear.columns, 2);
  const { constant, quadratic } = system.second ?? {
    constant: zeros(linear.rows, 1),
    quadratic: zeros(linear.rows, basis.size),
  };
  const slopes = buildMatrix(1, used.length, (_, j) => gradient[used[j]]);
  const combineRows = (term: Matrix): Matrix =>
    stackMatrixRows(sliceRows(term, 0, stateCount), multiply(slopes, sliceRows(term, stateCount)));
  const second = { constant: combineRows(constant), quadratic: combineRows(quadratic) };
  const curvature = buildMatrix(used.length, used.length, (i, j) => at(hessian, used[i], used[j]) / 2);
  const loadings = sliceRows(linear, stateCount);
  addPolynomialProducts(loadings, multiply(curvature, loadings), basis, row(second.quadratic, stateCount));
  return { ...system, names: ['objective'], steadyState: Float64Array.of(value), linear: combineRows(linear), second };
}

/** W as a function of the states' deviations, when the shocks of the first period are zero. */
function solveValueFunction(system: SecondOrderSystem, discount: number): (states: Float64Array) => number {
  const { stateCount, linear, second, shockCovariance, steadyState } = system;
  const stateRules = sliceRows(linear, 0, stateCount);
  const transition = sliceColumns(stateRules, 0, stateCount);
  const discounting = buildMatrix(1, 1, () => discount);
  const slopes = solveSymmetricSylvester(discounting, transition, sliceRows(linear, stateCount), 1);
  if (!slopes || discount >= 1) return () => NaN;
  const addContinuation = (term: Matrix): Matrix =>
    add(sliceRows(term, stateCount), multiply(slopes, sliceRows(term, 0, stateCount)), discount);
  const flow = addContinuation(second.quadratic);
  const curvature = solveSymmetricSylvester(discounting, transition, flow, 2);
  if (!curvature) return () => NaN;
  const quadratic = add(flow, substituteVariables(curvature, 2, stateRules), discount);
  const surprises = packCovariance(buildBlockDiagonal([zeros(stateCount, stateCount), shockCovariance]));
  const risk = addContinuation(second.constant).data[0] + discount * dot(quadratic.data, surprises);
  return (states) =>
    (steadyState[0] + risk) / (1 - discount) +
    dot(slopes.data, states) +
    dot(curvature.data, evaluateMonomials(states, states, getMonomialBasis(stateCount, 2)));
}

/** The states' initial deviations. As in Dynare, a variable that `histval` omits is zero. */
function computeInitialStates(
  model: Model,
  planner: CompiledPlanner,
  point: Point,
  states: Int32Array,
  hasPromises: boolean,
): Float64Array {
  const history = model.paths.steps.findLast((step) => step.kind === 'histval')?.values;
  return Float64Array.from(states, (state) => {
    const isDeclared = state < model.variables.length;
    const source = isDeclared
      ? { of: { kind: 'variable', index: state }, shift: 0 }
      : model.compiled.auxiliaries.at(state - model.variables.length);
    if (source?.of.kind === 'variable' && planner.multipliers.includes(source.of.index))
      return hasPromises ? 0 : -point.variables[state];
    if (!history || !source) return 0;
    const entry = history.findLast(
      ({ target, period }) =>
        target.kind === source.of.kind && target.index === source.of.index && period === source.shift,
    );
    return (entry?.evaluate(point) ?? 0) - point.variables[state];
  });
}

/** Returns a function that solves the model and evaluates the planner's objective. */
export function compileWelfare(
  model: Model,
  planner: CompiledPlanner,
): (calibration: Calibration) => { welfare: Welfare; rules: ReturnType<typeof solvePerturbation> } {
  const expandObjective = compileObjective(model.compiled, planner);
  const order = model.compiled.firstNonlinear === undefined || planner.regime === 'discretion' ? 1 : 2;
  return (calibration) => {
    const rules = solvePerturbation(model, disableLoglinear(calibration), order);
    const shocks = Float64Array.from(model.shocks, (_, i) => calibration.approximation?.shocks.get(i) ?? 0);
    const point = { parameters: rules.parameters, variables: rules.steadyState, shocks };
    const objective = expandObjective(point);
    const { discount, hessian, isQuadratic } = objective;
    const system = appendObjective(rules, objective);
    const [meanObjective] = computePrunedMeans(removeUnitRoots(system));
    const computeValue = solveValueFunction(system, discount);
    const [conditional, conditionalWithoutPromises] = [true, false].map((hasPromises) =>
      computeValue(computeInitialStates(model, planner, point, rules.states, hasPromises)),
    );
    const diagonal = range(0, hessian.rows - 1).map((i) => at(hessian, i, i));
    const welfare = {
      discount,
      isLoss: isQuadratic && Math.min(...diagonal) >= 0 && Math.max(...diagonal) > 0,
      steadyObjective: objective.value,
      meanObjective,
      unconditional: discount < 1 ? meanObjective / (1 - discount) : NaN,
      conditional,
      conditionalWithoutPromises,
    };
    return { welfare, rules };
  };
}
