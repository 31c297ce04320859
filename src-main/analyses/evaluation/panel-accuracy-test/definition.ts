import { mean } from '../../../numerics/statistics.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildPanelTimeCharts, buildPanelUnitsChart } from './charts.ts';
import { readBalancedPanel } from './inputs.ts';
import { panelAccuracyOptions } from './options.ts';
import { chooseHeadlineTest, buildPanelAccuracySummary, replaceUndefinedWithNull } from './result.ts';
import { buildPanelTestTables, buildPanelDiagnosticsTable, buildPanelGroupsTable } from './tables.ts';
import {
  runPanelTestSuite,
  runSmallSampleSuite,
  diagnosePanel,
  panelTestTitles,
  usesSmallSampleTests,
  type PanelTestSuite,
  computeGroupResult,
} from './test-suite.ts';
import { listPanelWarnings } from './warnings.ts';

export const panelAccuracyTest = defineAnalysis({
  id: 'panel-accuracy-test',
  title: 'Equal accuracy in a panel',
  group: 'evaluation',
  help:
    'Are two forecasters equally accurate over many countries, overall and in each cluster of them? Takes a long table ' +
    'with a row for each unit and date, and allows for shocks that the units share. Not for nested estimated models.',
  references: [
    'Akgun, O., A. Pirotte, G. Urga and Z. Yang (2023). Equal predictive ability tests based on panel data with applications to OECD and IMF forecasts. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: panelAccuracyOptions,
  presets: [
    {
      id: 'simulated',
      title: 'Two forecasters, each better in one region',
      description: 'Simulated forecasts of growth in 16 countries over 40 years, with common shocks.',
      data: ['example:simulated-panel'],
      options: {
        unit: 'country',
        date: 'target_year',
        actual: 'outturn',
        forecasts: ['survey', 'institute'],
        cluster: 'region',
      },
    },
  ],
  listReferences: ({ distances }) => ({ datasets: distances === undefined ? [] : [distances] }),
  prepare: (options, inputs) => readBalancedPanel(inputs, options),
  estimateWorkload: ({ units, dates }, { subsets }) => ({
    optionPaths: ['subsets'],
    cpuSeconds: 5e-8 * subsets * units.length * dates.length,
  }),
  run(panel, { random }) {
    const diagnosis = diagnosePanel(panel);
    const { bandwidth, factors, recommended } = diagnosis;
    const runPublishedTests = (width: number): PanelTestSuite =>
      runPanelTestSuite(panel, factors, width, random.split(width));
    const published = runPublishedTests(bandwidth);
    const testSuites = usesSmallSampleTests(panel)
      ? [runSmallSampleSuite(panel)]
      : [published, ...(bandwidth > 1 ? [runPublishedTests(1)] : [])];
    const [tests] = testSuites;
    const headline = chooseHeadlineTest(panel, tests);
    const units = panel.units.map((name, i) => computeGroupResult(panel, name, [i], bandwidth - 1));
    const clusters = panel.clusters.map((each) => computeGroupResult(panel, each.name, each.units, bandwidth - 1));
    return {
      summary: buildPanelAccuracySummary(panel, tests),
      values: {
        test: headline,
        statistic: tests.overall[headline]?.statistic ?? null,
        pValue: tests.overall[headline]?.pValue ?? null,
        meanLossDifference: mean(panel.unitMeans),
        dateCount: panel.dates.length,
        bandwidth,
        overall: replaceUndefinedWithNull({ ...published.overall, ...tests.overall }),
        clustered: replaceUndefinedWithNull({ ...published.clustered, ...tests.clustered }),
        dependence: diagnosis.dependence ?? null,
        autocorrelation: diagnosis.autocorrelation ?? null,
        factors: factors.count,
        recommended,
        clusters,
        units,
      },
      sections: [
        {
          title: 'Tests',
          text:
            headline === 'small-sample'
              ? undefined
              : `The finding above is from the test "${panelTestTitles[headline]}" with ${bandwidth - 1} lags. The paper's guideline, which rests on the diagnostics, points to "${panelTestTitles[recommended]}".`,
          items: [...buildPanelTestTables(panel, testSuites), buildPanelDiagnosticsTable(diagnosis)],
        },
        {
          title: 'Where the differences lie',
          items: [
            buildPanelUnitsChart(panel, units),
            ...buildPanelTimeCharts(panel, factors),
            ...(clusters.length > 0 ? [buildPanelGroupsTable(panel, 'Cluster', clusters)] : []),
            buildPanelGroupsTable(panel, 'Unit', units, factors),
          ],
        },
      ],
      warnings: [...panel.warnings, ...listPanelWarnings(panel, diagnosis, tests)],
    };
  },
});
