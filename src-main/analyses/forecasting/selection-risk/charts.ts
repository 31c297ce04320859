import type { Chart } from '../../../contract/chart.ts';
import { type RiskCurve, riskRuleTitles } from './curves.ts';

export function buildRiskChart(
  id: string,
  title: string,
  grid: readonly number[],
  curves: readonly RiskCurve[],
): Chart {
  return {
    id,
    title,
    subtitle: 'Square root of the risk',
    size: 'half',
    x: { label: 'b' },
    y: { min: 0 },
    layers: curves.map(({ rule, risks }, colour) => ({
      kind: 'line',
      name: riskRuleTitles[rule],
      x: grid,
      y: risks.map(Math.sqrt),
      colour: rule === 'all' ? 'muted' : colour,
    })),
  };
}
