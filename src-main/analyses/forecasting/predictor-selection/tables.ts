import { formatPeriodCount } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import { formatStrategyTitle } from '../../../models/selection/predictor-rules.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { SelectionInputs } from './inputs.ts';
import type { StrategyResult } from './tasks.ts';

export function buildStrategyTables(
  { options, frame, sample, search }: SelectionInputs,
  results: readonly StrategyResult[],
): Table[] {
  const { fixed, models } = search.candidates;
  const [lead] = results;
  const formatKeptPredictors = ({ inclusion }: StrategyResult): string =>
    formatList(
      options.predictors.filter((_, j) => inclusion[fixed + j] > 0.5),
      6,
    ) || 'none';
  const sampleNote = `${options.target}, ${formatPeriodCount(options.horizon, frame.frequency)} ahead; ${formatFrameSpan(frame)}; ${models.length} models`;
  return [
    {
      id: 'rule-forecasts',
      title: 'The forecast of each rule',
      columns: [{ label: 'Rule' }, { label: 'Forecast' }, { label: 'Candidates kept' }],
      rows: results.map((each) => [formatStrategyTitle(each), each.forecast, formatKeptPredictors(each)]),
      note: `${sampleNote}; split at ${options.split}; ${options.resamples} resamples. A rule that averages keeps a candidate if the models with it have over half of the weight. No rule is best for all coefficients, and these data cannot say which is best here.`,
    },
    {
      id: 'coefficients',
      title: `Coefficients: ${formatStrategyTitle(lead)}`,
      columns: [
        { label: 'Regressor' },
        { label: 'Coefficient' },
        { label: 'Inclusion', format: 'percent' },
        { label: 't in the big model', decimals: 2 },
      ],
      rows: sample.names.map((name, j) => [
        name,
        lead.coefficients[j],
        lead.inclusion[j],
        j < fixed ? null : search.tStatistics[j - fixed],
      ]),
      note: `${sampleNote}. Inclusion is the weight of the models that hold the regressor, averaged over any resamples. It is not a probability that the coefficient differs from zero.`,
    },
  ];
}
