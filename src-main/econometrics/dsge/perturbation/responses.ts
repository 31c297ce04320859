/** Generalised impulse responses of the pruned system from its ergodic distribution, without simulation error. */
import {
  add,
  multiply,
  multiplyVector,
  row,
  sandwich,
  selectRows,
  sliceColumns,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import {
  addMonomialProducts,
  computeMeanGradients,
  countMonomials,
  differentiatePolynomial,
  getMonomialBasis,
} from '../../../numerics/polynomials/monomials.ts';
import { computeGeneralisedResponses, type NonlinearModel } from '../../dynamics/nonlinear.ts';
import { computeDsgeImpulseResponses, computeImpulses, type Solution } from '../solution/solve.ts';
import { selectSystem, type DecisionRules, type PrunedSystem } from './decision-rules.ts';
import { createPrunedTransition, describePrunedInstability } from './pruned-model.ts';
import { computeMeanSlopes, removeUnitRoots } from './stationary-system.ts';

/**
 * The change in the expected path when given shocks are added to the random ones. At second order the random shocks
 * cancel. At third order they add their covariance times the cubic term's curvature, the mean of s times the quadratic
 * term's, and a further state: the covariance of the random part of x with the response of s.
 */
function createExpectedResponseModel(system: PrunedSystem): NonlinearModel {
  const { linear, second, third, stateCount, names } = system;
  const centred = {
    ...system,
    steadyState: new Float64Array(names.length),
    second: second && { ...second, constant: zeros(linear.rows, 1) },
  };
  const common = { variableNames: names, describeInstability: () => describePrunedInstability(system) };
  if (!second || !third)
    return { ...common, initialState: new Float64Array(2 * stateCount), advanceState: createPrunedTransition(centred) };

  const stationary = removeUnitRoots(system);
  const meanSlopes = computeMeanSlopes({ ...stationary, second });
  const risk = add(add(third.linear, meanSlopes), computeMeanGradients(third.cubic, stationary.covariance));
  const advanceParts = createPrunedTransition({ ...centred, third: { ...third, linear: risk } });
  const stateRules = sliceRows(linear, 0, stateCount);
  const transition = sliceColumns(stateRules, 0, stateCount);
  const crossCovariance = transpose(multiply(stateRules, stationary.covariance));
  // Element (b · stateCount + a, c): the effect of z[c] on the covariance of next period's x[a] and s[b].
  const impact = zeros(stateCount * stateCount, linear.columns);
  for (let b = 0; b < stateCount; b++) {
    const hessian = differentiatePolynomial(row(second.quadratic, b), getMonomialBasis(linear.columns, 2));
    impact.data.set(transpose(multiply(hessian, crossCovariance)).data, b * stateCount * linear.columns);
  }
  const stateBasis = getMonomialBasis(stateCount, 2);
  return {
    ...common,
    initialState: new Float64Array((3 + stateCount) * stateCount),
    advanceState(state, shocks) {
      const covariance = { rows: stateCount, columns: stateCount, data: state.subarray(3 * stateCount) };
      const monomials = new Float64Array(countMonomials(linear.columns, 2));
      const weighted = covariance.data.map((value, cell) => value * stateBasis.exponents[cell]);
      addMonomialProducts({ ...covariance, data: weighted }, stateBasis, monomials);
      const next = advanceParts(state, shocks, monomials);
      const forcing = multiplyVector(impact, concatenate([state.subarray(0, stateCount), shocks]));
      const nextCovariance = add(sandwich(transition, covariance), { ...covariance, data: forcing });
      return { state: concatenate([next.state, nextCovariance.data]), variables: next.variables };
    },
  };
}

/**
 * For each period, a matrix with a row for each declared variable and a column for each of `shocks`: the expected effect
 * of an impulse of one standard deviation. It is the limit of Dynare's pruned responses as `replic` and `drop` grow.
 * @param shocks Default: all.
 */
export function computePerturbationResponses(
  rules: DecisionRules & Solution,
  periods: number,
  shocks: readonly number[] = [...Array(rules.shockCovariance.rows).keys()],
): Matrix[] {
  const impulses = transpose(selectRows(transpose(computeImpulses(rules)), shocks));
  if (rules.second)
    return computeGeneralisedResponses(createExpectedResponseModel(selectSystem(rules)), impulses, periods);
  const responses = computeDsgeImpulseResponses(rules, periods, impulses);
  return responses.map((response) => sliceRows(response, 0, rules.declaredCount));
}
