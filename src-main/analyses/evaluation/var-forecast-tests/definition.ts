import { defineAnalysis } from '../../definition.ts';
import { listFurtherTests } from '../follow-ups.ts';
import { buildVarTestCells, testCell } from './cells.ts';
import { buildVarTestFanCharts } from './charts.ts';
import { fanTask } from './tasks.ts';
import { buildVarTestsDesign } from './inputs.ts';
import { varTestOptions } from './options.ts';
import { buildVarTestsSections, buildVarTestsSummary } from './result.ts';
import { type VarTestInputs, varBootstrapTask, scoresTask, runBootstrap, computeScoreGains } from './tasks.ts';
import { listVarTestWarnings } from './warnings.ts';
import { estimateVarTestWorkload } from './workload.ts';

export const varForecastTests = defineAnalysis({
  id: 'var-forecast-tests',
  title: 'Tests of VAR forecasts',
  group: 'evaluation',
  help:
    'Does a VAR or a Bayesian VAR forecast better than an autoregression? Nested models get the bootstrapped MSE-F, MSE-t, ' +
    "ENC-F and ENC-t tests, and others West's test; densities are compared by their log scores. Name the series, or two " +
    "of a competition's models that have fixed lags.",
  references: [
    'Clark, T. E. and M. W. McCracken (2013). Evaluating the accuracy of forecasts from vector autoregressions. Federal Reserve Bank of St. Louis Working Paper 2013-010.',
    'West, K. D. (1996). Asymptotic inference about predictive ability. Econometrica 64, 1067–1084.',
  ],
  needs: { data: 'required', model: 'none' },
  options: varTestOptions,
  presets: [
    {
      id: 'us',
      title: 'A small US VAR against autoregressions',
      description: 'GDP growth, PCE inflation and the bill rate, 1961 to 2007, up to a year ahead.',
      data: ['example:us-quarterly'],
      options: {
        series: ['GDPC1', 'PCECTPI', 'TB3MS'],
        transforms: { GDPC1: 'annualised', PCECTPI: 'annualised', TB3MS: 'level' },
        horizons: [1, 2, 4],
        window: { scheme: 'expanding', length: 96 },
        from: '1961Q1',
        to: '2007Q4',
        densityDraws: 500,
      },
    },
  ],
  prepare(options, inputs): VarTestInputs {
    const design = buildVarTestsDesign(inputs.data(), options);
    return { ...design, cells: buildVarTestCells(design) };
  },
  estimateWorkload: estimateVarTestWorkload,
  tasks: [varBootstrapTask, scoresTask, fanTask],
  async run(design, runner) {
    const [draws, { gains, outside }, fans] = await Promise.all([
      runBootstrap(design, runner),
      computeScoreGains(design, runner),
      buildVarTestFanCharts(design, runner),
    ]);
    const { cells, nested, labels } = design;
    const simulated = cells.map((_, i) => ({ draws: draws[i], scoreGains: gains[i] }));
    const tests = cells.map((cell, i) => testCell(design, cell, simulated[i]));
    const result = { design, cells, simulated, tests };
    return {
      summary: buildVarTestsSummary(result),
      values: { benchmark: labels[0], rival: labels[1], nested, tests },
      sections: [...buildVarTestsSections(result), { title: 'Fan charts', items: fans }],
      followUps: design.selectedModels ? listFurtherTests(design.selectedModels.set, design.options) : [],
      warnings: listVarTestWarnings(result, outside),
    };
  },
});
