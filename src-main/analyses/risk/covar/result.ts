import { fromFailure } from '../../../contract/errors.ts';
import type { FollowUp } from '../../../contract/result.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { seriesOptions } from '../covar-options.ts';
import { minCovarDays } from '../covar-panel.ts';
import { formatThreeDigits } from '../formatting.ts';
import { toDisplayedInterval, toDisplayedLoss, toDisplayedLosses } from '../signs.ts';
import { buildCovarDiagnosticCharts, buildCovarPathChart, buildCovarRankingChart } from './charts.ts';
import type { CovarPanel } from './options.ts';
import {
  buildCovarDiagnosticTable,
  buildCovarComponentTable,
  buildCovarMethodTable,
  buildCovarRankingTable,
} from './tables.ts';
import type { RankedInstitution, InstitutionResult } from './tasks.ts';
import { listCovarWarnings } from './warnings.ts';

function buildSummary(
  { options }: CovarPanel,
  ranked: readonly RankedInstitution[],
  failed: readonly InstitutionResult[],
): string {
  const [{ name, estimate }, last] = [ranked[0], ranked[ranked.length - 1]];
  const [distress, tail] = [options.distress, options.tail].map(formatLevelPercent);
  const isContribution = options.direction === 'contribution';
  const lead =
    ranked.length > 1 ? `${name} ${isContribution ? 'ranks first' : 'is the most exposed'} of ${ranked.length}. ` : '';
  const [cause, target] = isContribution ? [name, 'the system'] : ['the system', name];
  const applySign = (loss: number): string => formatThreeDigits(toDisplayedLoss(options, loss));
  const outcome = options.showLosses === 'positive' ? 'loses more than' : 'has a return below';
  return [
    `${lead}If ${options.filter === 'none' ? 'a' : 'the next'} day is among the worst ${distress} for ${cause}, ${target} ${outcome} ${applySign(estimate.covar)} with probability ${tail}, against a value at risk of ${applySign(estimate.valueAtRisk)} without that condition.`,
    ranked.length > 1 && `The mildest CoVaR is ${applySign(last.estimate.covar)}, for ${last.name}.`,
    failed.length > 0 && `The method does not apply to ${failed.map((result) => result.name).join(', ')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function buildFollowUps({ options, calendar }: CovarPanel): FollowUp[] {
  const window = Math.min(3000, 250 * Math.floor(calendar.periods.length / 375));
  if (window < 2 * minCovarDays) return [];
  const shared = Object.entries(options).filter(([name]) => name in seriesOptions || name === 'from' || name === 'to');
  return [
    {
      title: 'Backtest these forecasts',
      analysis: 'covar-backtest',
      options: { ...Object.fromEntries(shared), window, refit: 'with-tails' },
    },
  ];
}

export function buildCovarResult(panel: CovarPanel, results: readonly InstitutionResult[]): AnalysisOutput {
  const ranked = results
    .filter((result): result is RankedInstitution => result.estimate !== undefined)
    .sort((a, b) => b.estimate.covar - a.estimate.covar);
  const failed = results.filter(({ estimate }) => !estimate);
  const [{ name: first, refusal }] = results;
  if (ranked.length === 0 && refusal) {
    throw fromFailure({
      ...refusal,
      message: `${results.length > 1 ? 'No institution has a CoVaR. ' : ''}${first}: ${refusal.message}`,
    });
  }
  const all = [...ranked, ...failed];
  const applySign = (loss: number | null = null): number | null => toDisplayedLoss(panel.options, loss);
  return {
    summary: buildSummary(panel, ranked, failed),
    values: {
      days: panel.calendar.periods.length,
      institutions: all.map(({ name, dependence, regularVariation, estimate }, i) => ({
        name,
        rank: estimate ? i + 1 : null,
        tailDependence: dependence.coefficient,
        tailDependenceInterval: dependence.interval,
        covar: applySign(estimate?.covar),
        interval: estimate ? toDisplayedInterval(panel.options, estimate.interval) : null,
        valueAtRisk: applySign(estimate?.valueAtRisk),
        adjustment: estimate?.adjustment ?? null,
        tailIndex: estimate?.index ?? null,
        parameters: estimate?.parameters ?? null,
        jointCount: estimate?.jointCount ?? null,
        indexCount: estimate?.indexCount ?? null,
        quantileCount: estimate?.quantileCount ?? null,
        byMethod: estimate
          ? Object.fromEntries(Object.entries(estimate.byMethod).map(([method, loss]) => [method, applySign(loss)]))
          : null,
        regularVariation,
      })),
    },
    sections: [
      {
        title: 'Ranking',
        items: [
          buildCovarRankingTable(panel, all),
          buildCovarRankingChart(panel, ranked),
          buildCovarPathChart(panel, ranked[0]),
        ],
      },
      {
        title: 'How much the method matters',
        items: [buildCovarMethodTable(panel, ranked), buildCovarComponentTable(panel, ranked)],
      },
      {
        title: 'Checks',
        items: [buildCovarDiagnosticTable(panel, all), ...buildCovarDiagnosticCharts(panel, ranked[0])],
      },
    ],
    warnings: [...listCovarWarnings(panel, ranked, failed), ...panel.warnings],
    outputs: {
      covar: {
        ...panel.calendar,
        columns: ranked.map(({ name, estimate }) => ({
          name,
          values: toDisplayedLosses(panel.options, estimate.paths.covar),
        })),
      },
    },
    followUps: buildFollowUps(panel),
  };
}
