import { z } from 'zod';
import { advanced, choice, option } from '../../../contract/options.ts';
import type { Warning } from '../../../contract/result.ts';
import { computeDieboldMariano } from '../../../econometrics/evaluation/diebold-mariano.ts';
import { testUnconditionalAbility } from '../../../econometrics/evaluation/giacomini-white.ts';
import { describeRequiredSample, inferenceOption, resolveInference } from '../../../models/inference-option.ts';
import { defineAnalysis } from '../../definition.ts';
import { listFurtherTests } from '../follow-ups.ts';
import { readForecastSet, restoreGaps } from '../forecast-set.ts';
import { lossOption, pairOptions } from '../pairwise-options.ts';
import { createPairPreset } from '../presets.ts';
import { computePairLossDifference, formatPairwiseVerdict, hasEnoughForecasts } from '../pairwise-result.ts';
import { buildCumulativeLossChart } from '../charts.ts';
import { buildForecastSetAccuracyTable, buildPairwiseTestsTable } from '../tables.ts';
import { listPairwiseWarnings, isForecastNested } from '../pairwise-warnings.ts';

export const dieboldMarianoAnalysis = defineAnalysis({
  id: 'diebold-mariano',
  title: 'Diebold–Mariano test',
  group: 'evaluation',
  help:
    'Are two forecasts equally accurate? Use it for forecasts that are taken as given, such as surveys, or for two ' +
    'models of which neither nests the other. The p-value is from the fixed-b distribution, which keeps its size ' +
    'when forecasts overlap.',
  references: [
    'Diebold, F. X. and R. S. Mariano (1995). Comparing predictive accuracy. Journal of Business and Economic Statistics 13, 253–263.',
    'Harvey, D., S. Leybourne and P. Newbold (1997). Testing the equality of prediction mean squared errors. International Journal of Forecasting 13, 281–291.',
    'Kiefer, N. M. and T. J. Vogelsang (2005). A new asymptotic theory for heteroskedasticity-autocorrelation robust tests. Econometric Theory 21, 1130–1164.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    ...pairOptions,
    variance: option(
      choice({ bartlett: 'Bartlett', truncated: 'Truncated' }).optional(),
      'Variance',
      'For the asymptotic test: the weights on the h − 1 autocovariances. Default: Bartlett. Equal weights can give a negative variance.',
      advanced,
    ),
    loss: lossOption,
    inference: inferenceOption,
  }),
  presets: [createPairPreset(['random-walk', 'mean'], 'dy', 'The mean against a random walk')],
  prepare: (options, inputs) => ({ options, set: readForecastSet(inputs.data(), options) }),
  run({ options, set }) {
    const differences = computePairLossDifference(set, options.loss);
    const isAsymptotic = resolveInference(options, 'variance') === 'asymptotic';
    const published = computeDieboldMariano(differences, set.horizon, options.variance ?? 'bartlett');
    const fixedB = hasEnoughForecasts(set)
      ? testUnconditionalAbility(restoreGaps(set, differences), set.horizon, 'small-sample')
      : undefined;
    const pValue = isAsymptotic ? published.pValue : (fixedB?.pValue ?? null);
    const [first, second] = set.forecasts.map(({ model }) => model);
    const nestingWarnings: Warning[] = [];
    if (isForecastNested(set, first, second) || isForecastNested(set, second, first)) {
      nestingWarnings.push({
        code: 'nested-models',
        message:
          'One model nests the other. This test then says nothing reliable about whether the extra coefficients are zero: use clark-west for that.',
      });
    }
    const method = isAsymptotic
      ? `${options.variance === 'truncated' ? 'Equal' : 'Bartlett'} weights on ${published.lags} lags, Harvey's correction and Student's t with ${published.sampleSize - 1} degrees of freedom.`
      : fixedB
        ? `Newey–West variance with ${fixedB.bartlettLags} lags, and the fixed-b distribution.`
        : `No test: ${describeRequiredSample(set.horizon)}.`;
    const note = `Null hypothesis: equal expected ${options.loss} error; two-sided. A positive statistic favours ${set.forecasts[1].label}. ${method}`;
    return {
      summary: formatPairwiseVerdict(set, published.meanDifference, pValue),
      values: { ...published, pValue, asymptoticPValue: published.pValue, fixedB: fixedB ?? null },
      sections: [
        {
          title: 'Test',
          items: [
            buildPairwiseTestsTable(
              'Diebold–Mariano test',
              [['Diebold–Mariano', isAsymptotic ? published : fixedB]],
              note,
            ),
            buildForecastSetAccuracyTable(set),
            buildCumulativeLossChart(set, differences),
          ],
        },
      ],
      followUps: listFurtherTests(set, options),
      warnings: [
        ...nestingWarnings,
        ...listPairwiseWarnings(
          set,
          'diebold-mariano',
          'The test is not valid if the forecasts come from estimated models of which one nests the other.',
        ),
      ],
    };
  },
});
