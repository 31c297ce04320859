import type { Chart } from '../../../contract/chart.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { requireVariation } from '../../../series/frame.ts';
import { prepareSeries } from '../../../series/transform.ts';
import { defineAnalysis, type AnalysisOutput } from '../../definition.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues, describeExtremePeriods } from '../../extreme-periods.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { findCompleteRows, formatSample, requireRowCount } from '../sample.ts';
import { formatTestDistribution } from '../tables.ts';
import { grangerOptions, testGrangerCausality, type GrangerInputs } from './estimation.ts';

function buildGrangerResult(inputs: GrangerInputs): AnalysisOutput {
  const { frame, options } = inputs;
  const { frequency } = frame;
  const { lags, hasExtraLag, periods, tests, extremePeriods } = testGrangerCausality(inputs);
  const links = tests
    .filter(({ cause, test }) => cause && test && test.pValue < 0.05)
    .map(({ cause, effect }) => `${cause} helps to predict ${effect}`);
  const charts = frame.columns.slice(0, 6).map((column): Chart => ({
    id: `series/${column.name}`,
    title: column.name,
    subtitle: formatSeriesSubtitle(column),
    size: 'half',
    x: { frequency },
    y: {},
    layers: [{ kind: 'line', x: frame.periods, y: column.values, colour: 0 }],
  }));
  return {
    summary: [
      links.length > 0
        ? `At 5%, with ${formatCount(lags, 'lag')}, ${formatList(links, 5)}.`
        : `At 5%, with ${formatCount(lags, 'lag')}, no series helps to predict another.`,
      ...describeExtremePeriods(extremePeriods, frequency),
    ].join(' '),
    values: {
      lags,
      hasExtraLag,
      count: periods.length,
      tests: tests.map(({ cause, effect, test }) => ({
        cause,
        effect,
        statistic: test?.statistic ?? null,
        pValue: test?.pValue ?? null,
      })),
      extremePeriods: buildExtremePeriodValues(extremePeriods, frequency),
    },
    sections: [
      {
        title: 'Tests',
        items: [
          {
            id: 'granger-causality',
            title: 'Granger causality',
            columns: [
              { label: 'Effect' },
              { label: 'Cause' },
              { label: 'Statistic', decimals: 2 },
              { label: 'Distribution' },
              { label: 'p-value', format: 'p-value' },
            ],
            rows: tests.map(({ cause, effect, test }) => [
              effect,
              cause ?? 'All others',
              test?.statistic ?? null,
              test ? formatTestDistribution(test.degreesOfFreedom) : null,
              test ? { value: test.pValue, bold: test.pValue < 0.05 } : null,
            ]),
            note: `${formatSample({ periods, frequency })}. The null hypothesis is that ${formatCount(lags, 'lag')} of the cause add nothing to a VAR in all the series${hasExtraLag ? ', which has one more lag to allow for unit roots' : ''}. Standard errors are ${options.covariance === 'auto' ? 'robust to heteroskedasticity (HC3)' : 'classical'}. Bold: significant at 5%, each test on its own.`,
          },
          ...buildExtremePeriodTables(extremePeriods, frequency),
        ],
      },
      { title: 'The series', items: charts },
    ],
    warnings: findCompleteRows(frame).warnings,
  };
}

export const grangerCausality = defineAnalysis({
  id: 'granger-causality',
  title: 'Granger causality',
  group: 'regression',
  help: 'Does the past of one series help to predict another, given the past of both and of any others? Tests every direction in one VAR.',
  references: [
    'Toda, H. Y. and T. Yamamoto (1995). Statistical inference in vector autoregressions with possibly integrated processes. Journal of Econometrics 66, 225–250.',
  ],
  needs: { data: 'required', model: 'none' },
  options: grangerOptions,
  presets: [
    {
      id: 'output-and-spread',
      title: 'US growth, inflation and the term spread',
      description: 'Which of the three predicts the others, since 1959.',
      data: ['example:us-quarterly'],
      options: { series: ['GDPC1', 'GDPDEF', 'GS10TB3M'], transforms: { GDPC1: 'annualised', GDPDEF: 'annualised' } },
    },
  ],
  prepare(options, resources) {
    const frame = prepareSeries(resources.data(), options.series, options);
    for (const name of options.series) requireVariation(frame, name, 'series');
    requireRowCount({ ...frame, periods: findCompleteRows(frame).periods }, 20, 'A test of Granger causality');
    return { frame, options };
  },
  run: buildGrangerResult,
});
