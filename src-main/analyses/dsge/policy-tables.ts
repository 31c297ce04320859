/** The tables, values and warnings of optimal policy that `dsge-solve` and `dsge-optimal-policy` share. */
import { listActiveWarnings } from '../../contract/conditional-warnings.ts';
import type { Table, Warning } from '../../contract/result.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import type { OptimalRule } from '../../econometrics/dsge/optimal-policy/simple-rule.ts';
import type { Welfare } from '../../econometrics/dsge/optimal-policy/welfare.ts';
import { formatList } from '../../presentation/text.ts';
import { convertNanToNull } from '../dynamics/bands.ts';

const welfareColumns = {
  meanObjective: 'Mean per period',
  unconditional: 'Unconditional',
  conditional: 'Conditional',
  conditionalWithoutPromises: 'Conditional, no promises',
} as const;
const welfareFields = Object.keys(welfareColumns) as (keyof typeof welfareColumns)[];

const statusLabels = { interior: '', 'at-bound': 'At its bound', unbounded: 'No finite optimum' };

export function getWelfareValues(welfare: Welfare): Record<string, number | null> {
  return Object.fromEntries(welfareFields.map((field) => [field, convertNanToNull(welfare[field])]));
}

/** Enough decimals for three digits of the smallest effect of risk on the period objective. */
export function chooseWelfareDecimals(welfares: readonly Welfare[]): number {
  const effects = welfares.map(({ meanObjective, steadyObjective }) => Math.abs(meanObjective - steadyObjective));
  const smallest = Math.min(1, ...effects.filter((effect) => effect > 1e-12));
  return Math.min(9, Math.max(4, 2 - Math.floor(Math.log10(smallest))));
}

export function buildWelfareTable(policies: readonly { label: string; welfare: Welfare }[], isLoss: boolean): Table {
  const decimals = chooseWelfareDecimals(policies.map(({ welfare }) => welfare));
  const { discount } = policies[0].welfare;
  return {
    id: 'welfare',
    title: isLoss ? 'Loss: lower is better' : 'Welfare: higher is better',
    columns: [{ label: 'Policy' }, ...Object.values(welfareColumns).map((label) => ({ label, decimals }))],
    rows: policies.map(({ label, welfare }) => [label, ...Object.values(getWelfareValues(welfare))]),
    note:
      `The objective to second order, in its own units, and its sums with a discount factor of ${discount}. ` +
      "The conditional sums start from the policy's own steady state, or from histval, with no shock in the first period. " +
      'Under commitment, past Lagrange multipliers are at their steady state, or zero for "no promises". ' +
      'A dash marks a sum without discounting, or a mean with a unit root.',
  };
}

export function getRuleValues({ parameters }: Model, rule: OptimalRule): Record<string, number> {
  return Object.fromEntries(rule.parameters.map(({ index, value }) => [parameters[index].name, value]));
}

export function buildRuleTable({ parameters }: Model, rule: OptimalRule, criterion: string): Table {
  const formatBound = (bound: number): number | null => (Number.isFinite(bound) ? bound : null);
  return {
    id: 'optimal-rule',
    title: 'Optimal simple rule',
    columns: [
      { label: 'Coefficient' },
      ...['In the file', 'Optimal', 'Lower bound', 'Upper bound'].map((label) => ({ label, decimals: 4 })),
      { label: 'Remark' },
    ],
    rows: rule.parameters.map(({ index, start, value, lower, upper, status }) => [
      parameters[index].name,
      start,
      value,
      formatBound(lower),
      formatBound(upper),
      statusLabels[status],
    ]),
    note: `A local optimum of ${criterion}, searched for from the file's values among rules with exactly one stable solution.`,
  };
}

export function listRuleWarnings({ parameters }: Model, rule: OptimalRule | undefined): Warning[] {
  const unbounded = rule?.parameters.filter(({ status }) => status === 'unbounded') ?? [];
  return listActiveWarnings(
    [
      unbounded.length > 0,
      'rule-unbounded',
      `The loss keeps falling as ${formatList(unbounded.map(({ index }) => parameters[index].name))} grows, so the value shown is only where the search ended. Give bounds, or a weight on the instrument.`,
    ],
    [
      rule?.converged === false,
      'rule-not-converged',
      'The search for the optimal rule reached its iteration limit. Start it from the values shown.',
    ],
  );
}

export function listKinkWarnings({ compiled }: Model): Warning[] {
  const lines = [...new Set(compiled.switching?.kinks.map(({ location }) => location.line))];
  return listActiveWarnings([
    lines.length > 0,
    'kink-ignored',
    `Moments and welfare keep the steady state's branch of the kink or constraint in line ${lines.join(', ')}, as if it never switched.`,
  ]);
}
