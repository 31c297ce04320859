import { z } from 'zod';
import { withContext } from '../../../contract/errors.ts';
import { advanced, option } from '../../../contract/options.ts';
import { getWestLags } from '../../../econometrics/evaluation/nested/west.ts';
import {
  buildSampleSizeWarnings,
  describeRequiredSample,
  inferenceOption,
  resolveInference,
} from '../../../models/inference-option.ts';
import { formatList } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { forecastSetOptions, createForecastsOption, readForecastSet, formatForecastSet } from '../forecast-set.ts';
import { createPairPreset } from '../presets.ts';
import { buildScatterChart } from './charts.ts';
import { type EfficiencyTests, testForecastEfficiency } from './statistics.ts';
import { buildEfficiencyTestsTable } from './tables.ts';

const { actual, ...otherSetOptions } = forecastSetOptions;

export const forecastEfficiency = defineAnalysis({
  id: 'forecast-efficiency',
  title: 'Bias and Mincer–Zarnowitz tests',
  group: 'evaluation',
  help: 'Is a forecast too high or too low on average, and does it move too much or too little? Each forecast is judged by itself, as given.',
  references: [
    'Mincer, J. and V. Zarnowitz (1969). The evaluation of economic forecasts. In Economic Forecasts and Expectations, NBER, 3–46.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    actual,
    forecasts: createForecastsOption(1, 24, 'Each is tested on the dates that all have.'),
    ...otherSetOptions,
    lags: option(
      z.int().min(0).optional(),
      'Newey–West lags',
      'Applies to the asymptotic tests. Default: none one step ahead, else 1.5 times the horizon.',
      advanced,
    ),
    inference: inferenceOption,
  }),
  presets: [createPairPreset(['random-walk', 'ar'], 'pinfobs', 'Two forecasts of inflation')],
  prepare: (options, inputs) => ({ options, set: readForecastSet(inputs.data(), options) }),
  run({ options, set }) {
    const isAsymptotic = resolveInference(options, 'lags') === 'asymptotic';
    const lags = options.lags ?? getWestLags(set.horizon);
    const tests = set.forecasts.map((forecast) =>
      withContext({ subject: forecast.label }, () => testForecastEfficiency(set, forecast, lags, isAsymptotic)),
    );
    const listRejected = (name: keyof EfficiencyTests): string =>
      formatList(set.forecasts.filter((_, i) => (tests[i][name]?.pValue ?? 1) < 0.05).map(({ label }) => label)) ||
      'none';
    const verdict =
      tests[0].bias.pValue === null
        ? `there is no verdict, since ${describeRequiredSample(set.horizon)}`
        : `at 5% bias is found in ${listRejected('bias')}, and inefficiency in ${listRejected('mincerZarnowitz')}`;
    return {
      summary: `Over ${formatForecastSet(set)}, ${verdict}.`,
      values: { lags, tests: tests.map((test, index) => ({ forecast: set.forecasts[index].name, ...test })) },
      sections: [
        {
          title: 'Tests',
          items: [
            buildEfficiencyTestsTable(set, tests, lags, isAsymptotic),
            ...tests.map((test, index) => buildScatterChart(set, index, test.mincerZarnowitz)),
          ],
        },
      ],
      warnings: [...set.warnings, ...buildSampleSizeWarnings(set.actual.length, set.horizon)],
    };
  },
});
