import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import { bootstrapDrawCount, limitDrawCount } from '../../../econometrics/forecasting/selection/break-test.ts';
import { forecastByRule } from '../../../econometrics/forecasting/selection/window-rules.ts';
import { listDirectSampleWarnings } from '../../../models/selection/common.ts';
import {
  listWindowChoiceWarnings,
  listWindowSearchWarnings,
  windowRuleTitles,
  type WindowProblem,
} from '../../../models/selection/window-rules.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { buildChoiceChart } from './charts.ts';
import type { WindowSelectionInputs } from './inputs.ts';
import { buildRuleTable } from './tables.ts';

export function buildLastOriginOutput(
  inputs: WindowSelectionInputs,
  { sample, search }: WindowProblem,
): AnalysisOutput {
  const { options, frame } = inputs;
  const [choice, test] = [search.chooseWindow(), search.getBreakTest()];
  const [pValue, criticalValue] = [test.computePValue(), test.computeCriticalValue()];
  const source = search.settings.nullDraws
    ? `${bootstrapDrawCount} draws of a wild bootstrap`
    : `${limitDrawCount} draws of the limit`;
  const breakDate = formatRowPeriod(frame, sample.dates[test.breakRow] + options.horizon);
  const rules = options.rules.map((rule, r) => {
    const ruleForecast =
      r === 0 ? forecastByRule(search, rule) : catchAnalysisError(() => forecastByRule(search, rule));
    if (!ruleForecast) return { rule, forecast: null, window: null, firstPeriod: null };
    return {
      rule,
      forecast: ruleForecast.forecast,
      window: search.periods - ruleForecast.start,
      firstPeriod: formatRowPeriod(frame, sample.dates[ruleForecast.start]),
    };
  });
  const [lead] = rules;
  const origin = formatRowPeriod(frame, frame.periods.length - 1);
  const failedRules = rules
    .filter(({ forecast }) => forecast === null)
    .map(({ rule }) => `"${windowRuleTitles[rule]}"`);
  const text =
    `The ${search.settings.robustLags === undefined ? 'sup-F' : 'robust sup-LM'} statistic for one break in all coefficients is ${test.statistic.toFixed(2)}, against a critical value of ${criticalValue.toFixed(2)} at the level ${options.level} ` +
    `(${formatPValueClause(pValue)}, from ${source}). The break that fits best starts with the outturn of ${breakDate}.`;
  const testConclusion = test.rejects
    ? `The test finds a break (${formatPValueClause(pValue)}).`
    : `The test finds no break (${formatPValueClause(pValue)})${options.pretest && lead.window === search.periods ? ', so the whole sample is used' : ''}.`;
  const { windows, pilotWindow, pilotForecast } = choice;
  return {
    summary: `${testConclusion} The rule "${windowRuleTitles[lead.rule]}" forecasts ${Number(lead.forecast?.toPrecision(4))} for ${options.target} from the ${formatPeriodCount(lead.window ?? 0, frame.frequency)} up to ${origin}.`,
    values: {
      origin,
      ...lead,
      breakTest: {
        statistic: test.statistic,
        criticalValue,
        rejects: test.rejects,
        pValue,
        breakDate,
      },
      pilot: { window: pilotWindow, forecast: pilotForecast },
      windowRange: [windows[windows.length - 1], windows[0]],
      rules,
    },
    sections: [
      {
        title: 'The latest origin',
        text,
        items: [buildRuleTable(inputs, sample.names, rules), buildChoiceChart(inputs, choice)],
      },
    ],
    warnings: [
      ...listDirectSampleWarnings(
        frame.columns.filter(({ name }) => options.form !== 'average-change' || name !== options.target),
        sample,
      ),
      ...listWindowSearchWarnings(search),
      ...(search.shouldUseWholeSample() ? [] : listWindowChoiceWarnings(search, choice)),
      ...listActiveWarnings([
        failedRules.length > 0,
        'rule-refused',
        `The sample is too short or collinear for ${formatList(failedRules)}.`,
      ]),
    ],
  };
}
