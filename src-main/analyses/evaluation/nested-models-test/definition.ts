import { AnalysisError } from '../../../contract/errors.ts';
import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { estimateGains } from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { defineAnalysis } from '../../definition.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { buildNullDistributionChart } from '../charts.ts';
import { buildNestedGainCharts } from './charts.ts';
import { readNestedComparison } from './inputs.ts';
import { nestedModelsTestOptions } from './options.ts';
import { buildNestedModelsSummary } from './result.ts';
import { buildNestedModelRows, choosePValueSource, jointTestTitles, type NestedModelsDesign } from './statistics.ts';
import { resolveNestingChains, requireAlternatives } from './structure.ts';
import { buildJointTestsTable, buildNestedModelsTable } from './tables.ts';
import { getGainSettings, jointBootstrapTask, jointLimitTask, normalTask, testJointly } from './tasks.ts';
import { listNestedModelsWarnings } from './warnings.ts';

const usInflation = { CPILFESL: 'annualised', CPIUFDSL: 'annualised', CPIENGSL: 'annualised', UNRATE: 'diff' };

export const nestedModelsTest = defineAnalysis({
  id: 'nested-models-test',
  title: 'One benchmark against several nesting models',
  group: 'evaluation',
  help:
    'Does any of a few larger models have information that the benchmark nested in them lacks? One joint test ' +
    'replaces separate Clark–West tests, which would too often find a winner by chance. Describe the regressions, ' +
    "or name a competition's models, or columns of forecasts.",
  references: [
    'Granziera, E., K. Hubrich and H. R. Moon (2011). A predictability test for a small number of nested models. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: nestedModelsTestOptions,
  presets: [
    {
      id: 'us',
      title: 'Do unemployment, food and energy prices help to forecast core inflation?',
      description: 'US core CPI inflation one quarter ahead, 1972 to 1983, against an AR(1).',
      data: ['example:us-quarterly'],
      options: {
        actual: 'CPILFESL',
        alternatives: [
          { name: 'Unemployment', predictors: ['UNRATE'] },
          { name: 'With food', predictors: ['UNRATE', 'CPIUFDSL'] },
          { name: 'With energy too', predictors: ['UNRATE', 'CPIUFDSL', 'CPIENGSL'] },
        ],
        transforms: usInflation,
        window: { scheme: 'expanding', length: 51 },
        from: '1959Q2',
        to: '1983Q4',
      },
    },
  ],
  prepare(options, inputs): NestedModelsDesign {
    const comparison = readNestedComparison(inputs.data(), options);
    const { errors, horizon, directComparison } = comparison;
    requireForecasts(errors[0].length, Math.max(8, errors.length, 2 * horizon));
    requireAlternatives(comparison, options.forecasts ? 'forecasts' : 'alternatives');
    if (options.inference === 'limit' && !(directComparison?.scheme === 'expanding' && options.adjusted))
      throw createInvalidOptionError(
        'inference',
        'Option "inference" is "limit", which requires known regressions, an expanding window and "adjusted" set to true.',
        'Remove "inference".',
      );
    const gains = estimateGains(errors, getGainSettings(horizon, options));
    const degenerateIndex = gains.scaledMeans.findIndex((_, m) => !(at(gains.variance, m, m) > 0));
    if (degenerateIndex < 0)
      return { ...comparison, options, gains, chains: resolveNestingChains(comparison, options.structure) };
    throw new AnalysisError({
      code: 'negative-variance',
      message: `The estimated long-run variance of the loss difference of ${comparison.labels[degenerateIndex + 1]} is not positive ("variance" is "${options.variance}").`,
      remedy: 'Use the "bartlett" variance, and forecasts whose errors vary.',
      place: { option: 'variance' },
    });
  },
  estimateWorkload: ({ errors }, { draws, normalDraws }) => ({
    optionPaths: ['draws', 'normalDraws'],
    cpuSeconds: 2e-7 * draws * errors[0].length * errors.length + 3e-7 * normalDraws * errors.length ** 2,
  }),
  tasks: [normalTask, jointBootstrapTask, jointLimitTask],
  async run(design, runner) {
    const results = await testJointly(design, runner);
    const tests = results.map(({ test }) => test);
    const { test: recommendedTest, draws } = results[results.length - 1];
    const headline = tests.filter((test) => test === recommendedTest || test.name === 'maxT').toReversed();
    const histogram = draws
      ? [
          buildNullDistributionChart(
            jointTestTitles[recommendedTest.name],
            design.target.name,
            recommendedTest.statistic,
            draws,
          ),
        ]
      : [];
    return {
      summary: buildNestedModelsSummary(design, headline),
      values: {
        count: design.periods.length,
        horizon: design.horizon,
        chains: design.chains.map((chain) => chain.map((m) => design.labels[m + 1])),
        recommended: { test: recommendedTest.name, source: choosePValueSource(design) },
        tests: Object.fromEntries(tests.map(({ name, ...test }) => [name, test])),
        models: buildNestedModelRows(design),
      },
      sections: [
        { title: 'Tests', items: [buildJointTestsTable(design, tests, headline), ...histogram] },
        { title: 'Models', items: [buildNestedModelsTable(design), ...buildNestedGainCharts(design)] },
      ],
      warnings: listNestedModelsWarnings(design),
    };
  },
});
