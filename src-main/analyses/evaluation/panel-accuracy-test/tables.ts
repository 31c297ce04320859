import { formatPeriod } from '../../../contract/periods.ts';
import type { Table, TableColumn } from '../../../contract/result.ts';
import type { CommonFactors } from '../../../econometrics/evaluation/panel/panel-diagnostics.ts';
import type { PanelTest } from '../../../econometrics/evaluation/panel/panel-tests.ts';
import { at } from '../../../numerics/linear-algebra/matrix.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { BalancedPanel } from './inputs.ts';
import {
  panelTestTitles,
  usesSmallSampleTests,
  type PanelTestSuite,
  type PanelDiagnostics,
  type PanelTestId,
  type GroupResult,
} from './test-suite.ts';
import { randomWalk } from './wide-panel.ts';

const testColumns: TableColumn[] = [
  { label: 'Statistic', decimals: 2 },
  { label: 'p-value', format: 'p-value' },
];

/** The benchmark and the rival. */
export function getForecasterLabels({ options: { forecasts, forecaster } }: BalancedPanel): string[] {
  return (
    forecasts?.map((name) =>
      name === randomWalk ? 'the random walk' : forecaster ? `${forecaster} ${name}` : name,
    ) ?? ['the benchmark', 'the rival']
  );
}

export function formatPanelSample({ units, dates, frequency }: BalancedPanel): string {
  const [first, last] = [dates[0], dates[dates.length - 1]].map((date) => formatPeriod(date, frequency));
  return `${formatCount(units.length, 'unit')} ${dates.length > 1 ? `from ${first} to ${last}` : `in ${first}`}`;
}

function formatNote(panel: BalancedPanel): string {
  const { lossDifference, loss, alternative } = panel.options;
  const sides = alternative === 'two-sided' ? 'two-sided' : `one-sided, in favour of the ${alternative}`;
  return `${formatPanelSample(panel)}; ${lossDifference ? 'ready-made losses' : `${loss} error`}. Positive favours ${getForecasterLabels(panel)[1]}. Tests of one mean are ${sides}.`;
}

function formatDistribution({ law, degreesOfFreedom }: PanelTest): string {
  return law === 'normal'
    ? 'Normal'
    : `${{ 'student-t': 't', 'chi-square': 'χ²', hotelling: 'T²' }[law]}(${degreesOfFreedom})`;
}

const kinds = {
  overall: [
    'Is the mean loss difference zero?',
    'The partial-sample test depends on the order of the units. The test for few dates needs no autocorrelation.',
  ],
  clustered: [
    'Is it zero in every cluster?',
    'The partial-sample test rejects far too often in small panels, as does the test with factors up to about 50 units.',
  ],
} as const;

export function buildPanelTestTables(panel: BalancedPanel, testSuites: readonly PanelTestSuite[]): Table[] {
  const tables = (['overall', 'clustered'] as const).map((kind): Table => ({
    id: `${kind}-tests`,
    title: kind === 'clustered' && panel.clusters.length === 0 ? 'Is it zero in every unit?' : kinds[kind][0],
    columns: [{ label: 'Test' }, { label: 'Lags', format: 'integer' }, { label: 'Law' }, ...testColumns],
    rows: testSuites.flatMap((each) =>
      (Object.keys(each[kind]) as PanelTestId[]).map((id) => {
        const test = each[kind][id];
        return [
          panelTestTitles[id],
          each.bandwidth === undefined ? null : each.bandwidth - 1,
          test ? formatDistribution(test) : null,
          test?.statistic ?? null,
          test?.pValue ?? null,
        ];
      }),
    ),
    note: `${formatNote(panel)} ${usesSmallSampleTests(panel) ? 'Cosine variance of the averages over the units, which allows for common shocks and autocorrelation.' : `Bartlett weights on the lags; the paper's type is in brackets. ${kinds[kind][1]}`} Not valid for nested estimated models.`,
  }));
  return tables.filter(({ rows }) => rows.length > 0);
}

export function buildPanelDiagnosticsTable({
  dependence,
  autocorrelation,
  dependent,
  factors,
}: PanelDiagnostics): Table {
  const tests = [
    ['No dependence: Breusch–Pagan', dependence?.breuschPagan],
    ['No dependence: adjusted for bias', dependence?.adjusted],
    [`No autocorrelation${autocorrelation ? `, ${formatCount(autocorrelation.lags, 'lag')}` : ''}`, autocorrelation],
  ] as const;
  return {
    id: 'panel-diagnostics',
    title: 'Diagnostics',
    columns: [{ label: 'Null hypothesis' }, ...testColumns],
    rows: tests.map(([label, test]) => [label, test?.statistic ?? null, test?.pValue ?? null]),
    note: `The adjusted test decides. Autocorrelation is tested with fixed effects and a variance ${dependent ? 'clustered by date' : 'for each unit'}. ${formatCount(factors.count, 'common factor')}.`,
  };
}

/** @param factors For units: adds their loadings on the first. */
export function buildPanelGroupsTable(
  panel: BalancedPanel,
  noun: string,
  results: readonly GroupResult[],
  factors?: CommonFactors,
): Table {
  const loadings = factors?.count ? factors.loadings : undefined;
  return {
    id: `${noun.toLowerCase()}-tests`,
    title: `${noun} by ${noun.toLowerCase()}`,
    columns: [
      { label: noun },
      { label: 'Mean difference' },
      { label: 'Standard error' },
      ...testColumns,
      ...(loadings ? [{ label: 'First loading' }] : []),
    ],
    rows: results.map(({ name, mean, standardError, statistic, pValue }, i) => [
      name,
      mean,
      standardError,
      statistic,
      pValue,
      ...(loadings ? [at(loadings, 0, i)] : []),
    ]),
    note: `${formatNote(panel)} Each row is a Diebold–Mariano test on its own, against ${usesSmallSampleTests(panel) ? "Student's t" : 'the normal'}, with no allowance for the number of rows.`,
  };
}
