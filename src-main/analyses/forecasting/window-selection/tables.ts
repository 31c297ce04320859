import { formatPeriodCount } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import { describeEstimator, describeRequiredSample } from '../../../models/inference-option.ts';
import { windowRuleTitles } from '../../../models/selection/window-rules.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { type ReplayAccuracy, chooseReplayEstimator } from './accuracy.ts';
import type { WindowSelectionInputs } from './inputs.ts';
import type { WindowOptions } from './options.ts';

export function buildRuleTable(
  { options, frame }: WindowSelectionInputs,
  regressorNames: readonly string[],
  rules: readonly {
    rule: WindowOptions['rules'][number];
    forecast: number | null;
    window: number | null;
    firstPeriod: string | null;
  }[],
): Table {
  return {
    id: 'rule-forecasts',
    title: 'The forecast of each rule',
    columns: [{ label: 'Rule' }, { label: 'Forecast' }, { label: 'Window', format: 'integer' }, { label: 'From' }],
    rows: rules.map(({ rule, forecast, window, firstPeriod }) => [
      windowRuleTitles[rule],
      forecast,
      window,
      firstPeriod,
    ]),
    note: `${options.target}${options.form === 'value' ? '' : ` (${options.form})`}, ${formatPeriodCount(options.horizon, frame.frequency)} ahead, on ${formatList(regressorNames)}; ${formatFrameSpan(frame)}. For a rule that averages or weighs, the window is a plain one with about as much data.`,
  };
}

export function buildAccuracyTable(
  { originCount, benchmarkRmse, rules }: ReplayAccuracy,
  options: WindowOptions,
  heading: { id: string; title: string; note: string },
): Table {
  const estimator = chooseReplayEstimator(originCount, options);
  const testNote = estimator
    ? `One-sided Diebold–Mariano test that the rule is better: ${describeEstimator(estimator)}.`
    : `No test is given: ${describeRequiredSample(options.horizon)}.`;
  return {
    ...heading,
    columns: [
      { label: 'Rule' },
      { label: 'RMSE' },
      { label: 'Ratio', decimals: 3 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: [
      ['Benchmark', benchmarkRmse, 1, null],
      ...rules.map(({ rule, rmse, ratio, pValue }) => [windowRuleTitles[rule], rmse, ratio, pValue]),
    ],
    note: `${heading.note} ${testNote}`,
  };
}
