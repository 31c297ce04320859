import { selectRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';

/**
 * Polynomials in z = [the states' deviations last period; the shocks], with a row for each variable:
 *
 *     y − ȳ = linear z + second.constant + second.quadratic(z) + third.linear z + third.cubic(z).
 *
 * `second.constant` and `third.linear` are the corrections for risk. The monomials are those of numerics/polynomials.
 */
export interface RuleTerms {
  readonly linear: Matrix;
  readonly second?: { readonly constant: Matrix; readonly quadratic: Matrix };
  readonly third?: { readonly linear: Matrix; readonly cubic: Matrix };
}

/** The rows are the declared variables, and then the auxiliary ones. */
export interface DecisionRules extends RuleTerms {
  readonly order: number;
  readonly names: readonly string[];
  readonly declaredCount: number;
  readonly steadyState: Float64Array;
  /** The rows of the states. */
  readonly states: Int32Array;
  readonly shockCovariance: Matrix;
  /** As `steady_state_model` leaves them. */
  readonly parameters: Float64Array;
}

/** Rules whose rows are the states, and then some variables. `names` and `steadyState` are those variables'. */
export interface PrunedSystem extends RuleTerms {
  readonly stateCount: number;
  readonly names: readonly string[];
  readonly steadyState: Float64Array;
  readonly shockCovariance: Matrix;
}

/** Applies the same operation on rows to every term. */
export function mapRuleTerms({ linear, second, third }: RuleTerms, mapRows: (term: Matrix) => Matrix): RuleTerms {
  return {
    linear: mapRows(linear),
    second: second && { constant: mapRows(second.constant), quadratic: mapRows(second.quadratic) },
    third: third && { linear: mapRows(third.linear), cubic: mapRows(third.cubic) },
  };
}

/** @param variables Default: the declared ones. */
export function selectSystem(
  rules: DecisionRules,
  variables: readonly number[] = [...Array(rules.declaredCount).keys()],
): PrunedSystem {
  const rows = [...rules.states, ...variables];
  return {
    ...mapRuleTerms(rules, (term) => selectRows(term, rows)),
    stateCount: rules.states.length,
    names: variables.map((variable) => rules.names[variable]),
    steadyState: pickElements(rules.steadyState, variables),
    shockCovariance: rules.shockCovariance,
  };
}
