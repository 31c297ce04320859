import type { Table } from '../../../contract/result.ts';
import type { RiskId } from '../../../econometrics/forecasting/selection/local-risk.ts';
import { type RiskCurve, riskRuleTitles } from './curves.ts';
import type { SelectionRiskOptions } from './options.ts';

export function buildDominanceTable(
  rules: readonly (RiskCurve & { readonly dominatedBy: readonly RiskId[] })[],
  options: SelectionRiskOptions,
  allowance: number,
): Table {
  return {
    id: 'risk-dominance',
    title: 'Risk, and which rules have no more at any b',
    columns: [
      { label: 'Rule' },
      { label: 'At b = 0', decimals: 2 },
      { label: 'Highest', decimals: 2 },
      { label: 'Dominated by' },
    ],
    rows: rules.map(({ rule, risks, dominatedBy }) => [
      riskRuleTitles[rule],
      risks[0],
      Math.max(...risks),
      dominatedBy.map((other) => riskRuleTitles[other]).join('; ') || 'none',
    ]),
    note: `Risk is T (MSPE − σ²) / σ² in the limit, for b from 0 to ${options.largest}${options.combine ? ', with the models combined' : ''}. ${options.draws} draws and ${options.resamples} resamples; gaps under ${allowance.toFixed(2)} count as noise.`,
  };
}
