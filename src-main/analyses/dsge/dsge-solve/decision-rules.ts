/** The decision rules as named terms. */
import type { Table } from '../../../contract/result.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { mapRuleTerms, type DecisionRules } from '../../../econometrics/dsge/perturbation/decision-rules.ts';
import { add, row, selectRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { listMonomials } from '../../../numerics/polynomials/monomials.ts';

export interface NamedRules {
  /** `constant`, and then monomials such as `k(-1)*e`. */
  readonly terms: readonly string[];
  /** By variable, the coefficient of each term. They include the corrections for risk. */
  readonly coefficients: Readonly<Record<string, Float64Array>>;
}

const tableLimits = { rows: 60, columns: 8 };
/** As Dynare's `dr_display_tol`. */
const displayTolerance = 1e-6;

/** `k` becomes `k(-1)`, and the auxiliary variable `k(-1)` becomes `k(-2)`. */
function formatLaggedName(name: string): string {
  const [, stem, shift = '0'] = /^(.*?)(?:\(([-+]?\d+)\))?$/.exec(name) ?? [];
  return `${stem}(${Number(shift) - 1})`;
}

export function nameDecisionRules({ shocks }: Model, rules: DecisionRules, variables: readonly number[]): NamedRules {
  const { linear, second, third } = mapRuleTerms(rules, (term) => selectRows(term, variables));
  const factors = [
    ...Array.from(rules.states, (state) => formatLaggedName(rules.names[state])),
    ...shocks.map(({ name }) => name),
  ];
  const byDegree = [third ? add(linear, third.linear) : linear, second?.quadratic, third?.cubic].filter(
    (term): term is Matrix => term !== undefined,
  );
  const monomials = byDegree.flatMap((_, i) => listMonomials(factors.length, i + 1));
  return {
    terms: ['constant', ...monomials.map((monomial) => monomial.map((factor) => factors[factor]).join('*'))],
    coefficients: Object.fromEntries(
      variables.map((variable, i) => {
        const constant = Float64Array.of(rules.steadyState[variable] + (second?.constant.data[i] ?? 0));
        return [rules.names[variable], concatenate([constant, ...byDegree.map((term) => row(term, i))])];
      }),
    ),
  };
}

export function buildDecisionRuleTable({ terms, coefficients }: NamedRules, order: number): Table {
  const columns = Object.entries(coefficients).slice(0, tableLimits.columns);
  const visible = [...terms.keys()].filter(
    (t) => t === 0 || columns.some(([, values]) => Math.abs(values[t]) >= displayTolerance),
  );
  const shown = visible.slice(0, tableLimits.rows);
  const isTruncated = shown.length < visible.length || columns.length < Object.keys(coefficients).length;
  return {
    id: 'decision-rules',
    title: `Decision rules at order ${order}`,
    columns: [{ label: 'Term' }, ...columns.map(([label]) => ({ label, decimals: 4 }))],
    rows: shown.map((t) => [terms[t], ...columns.map(([, values]) => values[t])]),
    note:
      `Each variable is the sum of these coefficients times their terms, in which the states are deviations from the steady state.${order > 1 ? ' The corrections for risk are included.' : ''}` +
      (isTruncated
        ? ` The table has the first ${shown.length} of ${visible.length} non-zero terms, for ${columns.length} variables; values.decisionRules has all.`
        : ''),
  };
}
