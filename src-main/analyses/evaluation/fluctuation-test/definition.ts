import { z } from 'zod';
import { formatPeriod } from '../../../contract/periods.ts';
import {
  drawFluctuationLimits,
  computeFluctuationPath,
  simulateFluctuationStatistics,
} from '../../../econometrics/evaluation/fluctuation.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { getMinForecastCount } from '../../../econometrics/evaluation/inference.ts';
import { computeUpperTailPValue } from '../../../econometrics/regression/bootstrap.ts';
import { getDefaultHacLags } from '../../../econometrics/regression/hac.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { quantiles } from '../../../numerics/statistics.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import { defineAnalysis } from '../../definition.ts';
import { runDrawBlocks } from '../../tasks/block-driver.ts';
import { advanced, option } from '../../../contract/options.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { formatPValueClause } from '../../significance.ts';
import { readForecastSet, formatForecastSet } from '../forecast-set.ts';
import { inferenceOption, resolveInference } from '../../../models/inference-option.ts';
import { computePairLossDifference } from '../pairwise-result.ts';
import { buildForecastSetAccuracyTable, buildPairwiseTestsTable } from '../tables.ts';
import { lossOption, pairOptions } from '../pairwise-options.ts';
import { createPairPreset } from '../presets.ts';

const simulationTask = {
  name: 'null draws',
  execute: (
    design: Parameters<typeof simulateFluctuationStatistics>[0] & { isAsymptotic: boolean },
    { count }: { count: number },
    random: Random,
  ): Float64Array =>
    design.isAsymptotic
      ? drawFluctuationLimits(design.size, design.window, count, random)
      : simulateFluctuationStatistics(design, count, random),
};

export const fluctuationTest = defineAnalysis({
  id: 'fluctuation-test',
  title: 'Did the winner change over time?',
  group: 'evaluation',
  help: "Giacomini and Rossi's fluctuation test. Two forecasts can be equally accurate on average while each is better in different years. The test follows the loss difference through a moving window.",
  references: [
    'Giacomini, R. and B. Rossi (2010). Forecast comparisons in unstable environments. Journal of Applied Econometrics 25, 595–620.',
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    ...pairOptions,
    windowShare: option(
      z.number().min(0.1).max(0.9).default(0.3),
      'Window',
      'The length of the moving window, as a share of the forecasts.',
    ),
    loss: lossOption,
    lags: option(
      z.int().min(0).optional(),
      'Newey–West lags',
      'Default: 4 (n / 100)^(2/9), and at least 1.5 times the horizon less one.',
      advanced,
    ),
    inference: inferenceOption,
    draws: option(
      z.int().min(999).max(1_000_000).default(9999),
      'Draws',
      'The number of simulations of the statistic under the null hypothesis.',
      advanced,
    ),
  }),
  presets: [createPairPreset(['mean', 'ar'], 'pinfobs', "When did inflation's past help?")],
  prepare(options, inputs) {
    const set = readForecastSet(inputs.data(), options);
    const size = set.actual.length;
    const window = Math.round(options.windowShare * size);
    const lags = options.lags ?? Math.max(getDefaultHacLags(size), Math.floor(1.5 * set.horizon - 1));
    const isAsymptotic = resolveInference(options) === 'asymptotic';
    if (!isAsymptotic) requireForecasts(size, getMinForecastCount(set.horizon));
    return {
      options,
      set,
      size,
      window,
      lags,
      horizon: set.horizon,
      isAsymptotic,
      path: computeFluctuationPath(computePairLossDifference(set, options.loss), window, lags),
    };
  },
  estimateWorkload: ({ size }, { draws }) => ({ optionPaths: ['draws'], cpuSeconds: 2e-7 * draws * size }),
  tasks: [simulationTask],
  async run({ options, set, window, lags, path, isAsymptotic }, runner) {
    const blocks = await runDrawBlocks(runner, simulationTask, {
      draws: options.draws,
      blockSize: 2500,
      stage: 'Simulating the null',
    });
    const draws = blocks.flatMap((block) => Array.from(block));
    const statistic = maxAbsoluteValue(path);
    const test = { statistic, pValue: computeUpperTailPValue(statistic, draws) };
    const [criticalValue] = quantiles(draws, [0.95]);
    const ends = set.periods.subarray(window - 1);
    const peak = path.findIndex((value) => Math.abs(value) === statistic);
    const [from, to] = [set.periods[peak], ends[peak]].map((period) => formatPeriod(period, set.frequency));
    const [benchmark, rival] = set.forecasts;
    const note = `Null hypothesis: equal expected ${options.loss} error at every date; two-sided. Windows of ${window} forecasts, ${lags} Newey–West lags, ${options.draws.toLocaleString('en')} simulated draws ${isAsymptotic ? 'from the limit' : 'for this sample size and horizon'}.`;
    return {
      summary:
        `Over ${formatForecastSet(set)}, equal accuracy throughout is ${test.pValue < 0.05 ? '' : 'not '}rejected at 5% (${formatPValueClause(test.pValue)}). ` +
        `The widest gap favours ${path[peak] > 0 ? rival.label : benchmark.label}, from ${from} to ${to}.`,
      values: {
        ...test,
        criticalValue,
        window,
        lags,
        path: Array.from(path, (value, t) => ({ end: formatPeriod(ends[t], set.frequency), value })),
      },
      sections: [
        {
          title: 'Test',
          items: [
            buildPairwiseTestsTable('Fluctuation test', [['Largest absolute value', test]], note),
            {
              id: 'fluctuation-path',
              title: `${rival.label} against ${benchmark.label}, through time`,
              subtitle: formatSeriesTitle(set.target),
              note: `The standardised loss difference in the window that ends at each date; positive favours ${rival.label}. Dashed: the 5% critical values.`,
              x: { frequency: set.frequency },
              y: {},
              layers: [
                { kind: 'line', x: ends, y: path, colour: rival.model ?? 1 },
                ...[-criticalValue, 0, criticalValue].map((at) => ({
                  kind: 'rule' as const,
                  axis: 'y' as const,
                  at,
                  dashed: at !== 0,
                })),
              ],
            },
            buildForecastSetAccuracyTable(set),
          ],
        },
      ],
      warnings: set.warnings,
    };
  },
});
