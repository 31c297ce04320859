import type { Table } from '../../../contract/result.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { tailModelTitles, type TailModelEvaluation } from './tail-models.ts';

export function buildShortfallComparisonTable(
  comparisons: readonly TailModelEvaluation[],
  origin: string,
  degreesOfFreedom: number,
): Table {
  return {
    id: 'shortfall-comparison',
    title: 'Direct and two-stage shortfall',
    columns: [
      { label: 'Tail' },
      { label: 'Model' },
      { label: `Forecast from ${origin}` },
      { label: 'Below the quantile', format: 'percent' },
      { label: 'Score', decimals: 4 },
    ],
    rows: comparisons.map(({ tau, model, forecast, hitRate, score }) => [
      formatLevelPercent(tau),
      tailModelTitles[model],
      forecast,
      hitRate,
      score,
    ]),
    note:
      `The HAR models scale a least-squares forecast of volatility by the tail of a distribution; Student's t has ${degreesOfFreedom.toFixed(1)} degrees of freedom. ` +
      "The score is Barendse's eq. 5, lower being better. It is in sample, which favours the direct model, and depends on the returns' units.",
  };
}
