import type { Table } from '../../../contract/result.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits } from '../formatting.ts';
import { buildEstimateCells, intervalColumns } from '../interval-estimates.ts';
import { toDisplayedLoss } from '../signs.ts';
import type { TailFitEstimates, RiskAtTail } from './estimates.ts';
import { tailMethodTitles, type TailFitInputs } from './inputs.ts';

export function buildRiskTable(
  { options, sample }: TailFitInputs,
  risks: readonly RiskAtTail[],
  intervals: string,
): Table {
  const rows = Object.entries({ ...tailMethodTitles, empirical: 'As observed' }) as [
    Exclude<keyof RiskAtTail, 'tail'>,
    string,
  ][];
  return {
    id: 'tail-risk',
    title: 'Value at risk and expected shortfall',
    columns: [
      { label: 'Tail' },
      { label: 'Method' },
      { label: 'VaR' },
      ...intervalColumns,
      { label: 'ES' },
      ...intervalColumns,
    ],
    rows: risks
      .toSorted((a, b) => b.tail - a.tail)
      .flatMap((risk) =>
        rows.map(([method, title]) => [
          formatLevelPercent(risk.tail),
          title,
          ...buildEstimateCells(risk[method].valueAtRisk),
          ...buildEstimateCells(risk[method].shortfall),
        ]),
      ),
    note: `${sample.description} Value at risk (VaR) is the loss exceeded with the tail probability, and expected shortfall (ES) the mean loss beyond it. Weissman's figures assume a power law with Hill's index. ${intervals}${options.inference === 'published' ? ' For ES, and for the rarest losses, such intervals cover less than they claim.' : ''}`,
  };
}

export function buildShapeTable(
  { options, fit }: TailFitInputs,
  { shape, scale, index }: TailFitEstimates,
  intervals: string,
): Table {
  return {
    id: 'tail-parameters',
    title: 'The fitted tail',
    columns: [
      { label: 'Parameter' },
      { label: 'Losses used', format: 'integer' },
      { label: 'Estimate' },
      ...intervalColumns,
    ],
    rows: [
      ['Generalised Pareto shape', fit.excesses.length, ...buildEstimateCells(shape)],
      ['Generalised Pareto scale', fit.excesses.length, ...buildEstimateCells(scale)],
      ["Hill's index", fit.count, ...buildEstimateCells(index)],
    ],
    note: `Maximum likelihood on the sizes of the excesses beyond ${formatThreeDigits(toDisplayedLoss(options, fit.threshold))}. A shape or index of 0 is an exponential tail; from 0.5 the variance is infinite, and from 1 the mean. ${intervals}`,
  };
}
