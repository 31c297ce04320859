import { z } from 'zod';
import { advanced, option } from '../../../contract/options.ts';
import { computeAdjustedLossDifference, computeClarkWest } from '../../../econometrics/evaluation/diebold-mariano.ts';
import { computeUpperPValue, createCosineEstimator, testZeroMean } from '../../../econometrics/evaluation/inference.ts';
import { getWestLags } from '../../../econometrics/evaluation/nested/west.ts';
import {
  describeEstimator,
  describeRequiredSample,
  inferenceOption,
  resolveInference,
} from '../../../models/inference-option.ts';
import { defineAnalysis } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { listFurtherTests } from '../follow-ups.ts';
import { readForecastSet, formatForecastSet } from '../forecast-set.ts';
import { pairOptions } from '../pairwise-options.ts';
import { createPairPreset } from '../presets.ts';
import { computePairLossDifference, hasEnoughForecasts } from '../pairwise-result.ts';
import { buildCumulativeLossChart } from '../charts.ts';
import { buildForecastSetAccuracyTable, buildPairwiseTestsTable } from '../tables.ts';
import { listPairwiseWarnings, isForecastNested } from '../pairwise-warnings.ts';

export const clarkWestAnalysis = defineAnalysis({
  id: 'clark-west',
  title: 'Clark–West test',
  group: 'evaluation',
  help:
    'Does a larger model have information that a smaller model nested in it lacks? The loss difference is ' +
    'corrected for the noise of estimating coefficients that are zero, so the larger model can win this test and ' +
    'still have the higher RMSE.',
  references: [
    'Clark, T. E. and K. D. West (2007). Approximately normal tests for equal predictive accuracy in nested models. Journal of Econometrics 138, 291–311.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    ...pairOptions,
    lags: option(
      z.int().min(0).optional(),
      'Newey–West lags',
      'Applies to the asymptotic test. Default: none one step ahead, else 1.5 times the horizon.',
      advanced,
    ),
    inference: inferenceOption,
  }),
  presets: [createPairPreset(['ar', 'var'], 'pinfobs', 'Do growth and the interest rate help to forecast inflation?')],
  prepare: (options, inputs) => ({ options, set: readForecastSet(inputs.data(), options) }),
  run({ options, set }) {
    const [small, large] = set.forecasts;
    const same = computePairLossDifference(set, 'squared').map((value, t) =>
      Number(value === 0 && small.errors[t] * large.errors[t] > 0),
    );
    const adjusted = computeAdjustedLossDifference(small.errors, large.errors).map((value, t) => (same[t] ? 0 : value));
    const isAsymptotic = resolveInference(options, 'lags') === 'asymptotic';
    const published = computeClarkWest(adjusted, options.lags ?? getWestLags(set.horizon));
    const estimator = isAsymptotic ? { lags: published.lags } : createCosineEstimator(adjusted.length, set.horizon);
    const statistic =
      isAsymptotic || hasEnoughForecasts(set) ? testZeroMean(adjusted, estimator)?.statistic : undefined;
    const test = statistic === undefined ? undefined : { statistic, pValue: computeUpperPValue(statistic, estimator) };
    const note = `Null hypothesis: the coefficients that ${large.label} adds to ${small.label} are zero. One-sided; ${describeEstimator(estimator)}.`;
    const claim = `${large.label} holds information that ${small.label} lacks`;
    const verdict = test
      ? `there is ${test.pValue < 0.05 ? '' : 'no '}evidence at 5% that ${claim} (${formatPValueClause(test.pValue)})`
      : `there is no verdict on whether ${claim}, since ${describeRequiredSample(set.horizon)}`;
    const notNested = {
      code: 'not-nested',
      message: `${large.label} does not nest ${small.label}, so this test does not apply. The smaller model must come first.`,
    };
    return {
      summary: `Over ${formatForecastSet(set)}, ${verdict}.`,
      values: {
        ...published,
        pValue: test?.pValue ?? null,
        asymptoticPValue: published.pValue,
        smallSample: isAsymptotic ? null : (test ?? null),
      },
      sections: [
        {
          title: 'Test',
          items: [
            buildPairwiseTestsTable('Clark–West test', [['Clark–West', test]], note),
            buildForecastSetAccuracyTable(set),
            buildCumulativeLossChart(set, adjusted, 'adjusted loss difference'),
          ],
        },
      ],
      followUps: listFurtherTests(set, options),
      warnings: [
        ...(isForecastNested(set, small.model, large.model) === false ? [notNested] : []),
        ...listPairwiseWarnings(
          set,
          'clark-west',
          'The test holds only if the second forecast comes from a model that nests the first, and the data are not revised.',
        ),
      ],
    };
  },
});
