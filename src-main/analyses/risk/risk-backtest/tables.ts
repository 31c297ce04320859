import type { Table } from '../../../contract/result.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { describeLossConvention } from '../position.ts';
import type { BacktestOptions } from './options.ts';
import type { ScoredModel, RiskScores } from './scores.ts';

function formatSampleNote(options: BacktestOptions, { calendar, outcomes }: RiskScores): string {
  const refits = options.refitEvery === 1 ? 'every day' : `every ${options.refitEvery} days`;
  const fitted = options.models.every(({ type }) => type === 'columns')
    ? ''
    : ` Models are estimated ${options.scheme === 'fixed' ? 'once' : refits}.`;
  return `One-day forecasts of the ${formatLevelPercent(options.tail)} tail on ${outcomes.length} days, ${formatFrameSpan(calendar)}.${fitted} ${describeLossConvention(options)}`;
}

export function buildRiskCoverageTable(options: BacktestOptions, scores: RiskScores): Table {
  const days = scores.outcomes.length;
  return {
    id: 'exceedances',
    title: 'Exceedances of the value at risk',
    columns: [
      { label: 'Model' },
      { label: 'Exceedances', format: 'integer' },
      { label: 'Rate', format: 'percent' },
      { label: 'Kupiec', format: 'p-value' },
      { label: 'Independence', format: 'p-value' },
      { label: 'Both', format: 'p-value' },
    ],
    rows: scores.models.map(({ verdict: { name, exceedances, kupiec, independence, conditionalCoverage } }) => [
      name,
      exceedances,
      exceedances / days,
      kupiec.pValue,
      independence?.pValue ?? null,
      conditionalCoverage?.pValue ?? null,
    ]),
    note: `${formatSampleNote(options, scores)} An exceedance is a loss beyond the value at risk (VaR); ${(days * options.tail).toFixed(1)} are expected. ${options.inference === 'published' ? 'Chi-square' : 'Exact'} p-values of the null hypotheses that the rate is right (Kupiec), that an exceedance does not depend on the day before (Christoffersen), and both. A dash: no day follows an exceedance, or none a calm day.`,
  };
}

export function buildRiskScoreTable(options: BacktestOptions, scores: RiskScores, best?: ScoredModel): Table {
  return {
    id: 'scores',
    title: 'Scores and traffic light',
    columns: [
      { label: 'Model' },
      { label: 'FZ0 score', decimals: 4 },
      { label: 'Tick loss' },
      { label: 'Loss ratio', decimals: 3 },
      { label: 'Exceedances, last 250 days', format: 'integer' },
      { label: 'Zone' },
    ],
    rows: scores.models.map(({ verdict }) => [
      verdict.name,
      { value: verdict.score, bold: verdict === best?.verdict },
      verdict.tickLoss,
      verdict.lossRatio,
      verdict.trafficLight?.exceedances ?? null,
      verdict.trafficLight?.zone ?? null,
    ]),
    note: `${formatSampleNote(options, scores)} FZ0 scores value at risk (VaR) and expected shortfall (ES) together, and the tick loss VaR alone; lower is better, and the best FZ0 is in bold. The loss ratio is the ES over the loss on the days of exceedance: 1 is right. The zone needs 250 days. It is yellow once a right model would give no more exceedances with probability 95%, and red at 99.99%${options.tail === 0.01 ? '' : "; Basel's own zones are for the 1% tail"}.`,
  };
}
