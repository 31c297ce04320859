import { z } from 'zod';
import { testConditionalAbility, testUnconditionalAbility } from '../../../econometrics/evaluation/giacomini-white.ts';
import { inferenceOption, resolveInference } from '../../../models/inference-option.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { defineAnalysis } from '../../definition.ts';
import { formatPValueClause } from '../../significance.ts';
import { listFurtherTests } from '../follow-ups.ts';
import { readForecastSet, restoreGaps } from '../forecast-set.ts';
import { lossOption, pairOptions } from '../pairwise-options.ts';
import { createPairPreset } from '../presets.ts';
import { computePairLossDifference, formatPairwiseVerdict, hasEnoughForecasts } from '../pairwise-result.ts';
import { buildCumulativeLossChart } from '../charts.ts';
import { buildForecastSetAccuracyTable, buildPairwiseTestsTable } from '../tables.ts';
import { listPairwiseWarnings } from '../pairwise-warnings.ts';

export const giacominiWhiteAnalysis = defineAnalysis({
  id: 'giacomini-white',
  title: 'Giacomini–White tests',
  group: 'evaluation',
  help:
    'Are two forecasting methods equally accurate, on average and given what was known at the origin? The tests ' +
    'are valid for any models, including nested and Bayesian ones, that are estimated on a rolling window.',
  references: [
    'Giacomini, R. and H. White (2006). Tests of conditional predictive ability. Econometrica 74, 1545–1578.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({ ...pairOptions, loss: lossOption, inference: inferenceOption }),
  presets: [createPairPreset(['mean', 'ar'], 'dy', 'An autoregression against the mean')],
  prepare: (options, inputs) => ({ options, set: readForecastSet(inputs.data(), options) }),
  run({ options, set }) {
    const differences = computePairLossDifference(set, options.loss);
    const inference = resolveInference(options);
    const hasVerdict = inference === 'asymptotic' || hasEnoughForecasts(set);
    const datedDifferences = restoreGaps(set, differences);
    const test = testUnconditionalAbility(datedDifferences, set.horizon, inference);
    const unconditional = { ...test, pValue: hasVerdict ? test.pValue : null };
    const conditional = hasVerdict
      ? catchAnalysisError(() => testConditionalAbility(datedDifferences, set.horizon, inference))
      : undefined;
    const [distribution, instrument] =
      inference === 'asymptotic'
        ? ['normal', 'the last known loss difference do not predict the next; χ² with 2 degrees of freedom']
        : [
            'fixed-b',
            'the sign of the last known loss difference do not predict the next; cosine variance and F distribution',
          ];
    const note =
      `Loss: ${options.loss} error. Unconditional: equal expected loss, two-sided, positive in favour of ${set.forecasts[1].label}; ${unconditional.bartlettLags} Newey–West lags and ` +
      `${distribution} p-values. Conditional: a constant and ${instrument}.`;
    const predictable = conditional
      ? ` The conditional test ${conditional.pValue < 0.05 ? 'rejects' : 'does not reject'} equal ability (${formatPValueClause(conditional.pValue)}).`
      : '';
    return {
      summary: formatPairwiseVerdict(set, unconditional.statistic, unconditional.pValue) + predictable,
      values: { unconditional, conditional: conditional ?? null },
      sections: [
        {
          title: 'Tests',
          items: [
            buildPairwiseTestsTable(
              'Giacomini–White tests',
              [
                ['Unconditional', unconditional],
                ['Conditional', conditional],
              ],
              note,
            ),
            buildForecastSetAccuracyTable(set),
            buildCumulativeLossChart(set, differences),
          ],
        },
      ],
      followUps: listFurtherTests(set, options),
      warnings: listPairwiseWarnings(
        set,
        'giacomini-white',
        'The tests hold only if any model behind the forecasts was estimated on a window that does not grow.',
      ),
    };
  },
});
