import type { Chart } from '../../../contract/chart.ts';
import { transformTitles, type Frame } from '../../../contract/data.ts';
import type { Table } from '../../../contract/result.ts';
import { computeDifferences } from '../../../econometrics/time-series/unit-root.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { formatLevelName } from '../levels.ts';
import { formatSample } from '../sample.ts';
import type { UnitRootOptions } from './options.ts';
import { judgeUnitRoot, type UnitRootTests, type UnitRootVerdict } from './verdict.ts';

const testTitles = {
  adf: 'Augmented Dickey–Fuller',
  dfGls: 'DF-GLS',
  phillipsPerron: 'Phillips–Perron',
  kpss: 'KPSS',
} as const;

function buildTestTable(tests: UnitRootTests, labels: Pick<Table, 'id' | 'title' | 'note'>): Table {
  return {
    ...labels,
    columns: [
      { label: 'Test' },
      { label: 'Null hypothesis' },
      { label: 'Statistic', decimals: 3 },
      { label: 'Lags', format: 'integer' },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: Object.entries(testTitles).map(([key, title]) => {
      const { statistic, lags, pValue } = tests[key as keyof UnitRootTests];
      return [title, key === 'kpss' ? 'Stationary' : 'Unit root', statistic, lags, pValue];
    }),
  };
}

function buildSummary(
  name: string,
  { conclusion, deterministic, subsample, suggestedTransform }: UnitRootVerdict,
): string {
  const centre = deterministic === 'trend' ? 'a trend' : 'its mean';
  const finding = {
    stationary: `${name} is stationary around ${centre}: a unit root is rejected, and stationarity is not.`,
    'unit-root': `${name} has a unit root: stationarity around ${centre} is rejected, and a unit root is not.`,
    'two-unit-roots': `${name} has two unit roots: stationarity is rejected for its first difference too.`,
    conflicting: `The tests disagree on ${name}: both a unit root and stationarity around ${centre} are rejected, as happens after a break or with long memory.`,
    inconclusive: `The sample cannot tell whether ${name} has a unit root: neither that nor stationarity around ${centre} is rejected.`,
  }[conclusion];
  const trend = conclusion === 'stationary' && deterministic === 'trend' ? ', with a trend in the model' : '';
  const suggestion = suggestedTransform
    ? `Suggested transformation: "${suggestedTransform}" (${transformTitles[suggestedTransform].toLowerCase()})${trend}.`
    : 'Suggested transformation: one more difference, by a formula.';
  const basis = subsample
    ? ` This rests on ${formatFrameSpan(subsample.frame)}, since an extreme episode would dominate the whole sample.`
    : '';
  return `${finding}${basis} ${suggestion}`;
}

function buildCharts({ frequency, periods, columns: [column] }: Frame): Chart[] {
  const frame = { subtitle: formatSeriesSubtitle(column), size: 'half', x: { frequency }, y: {} } as const;
  return [
    {
      id: 'level',
      title: formatLevelName(column),
      ...frame,
      layers: [{ kind: 'line', x: periods, y: column.values, colour: 0 }],
    },
    {
      id: 'difference',
      title: 'First difference',
      ...frame,
      layers: [
        { kind: 'line', x: periods.subarray(1), y: computeDifferences(column.values), colour: 0, weight: 'thin' },
      ],
    },
  ];
}

export function buildUnitRootResult({
  frame,
  options,
}: {
  readonly frame: Frame;
  readonly options: UnitRootOptions;
}): AnalysisOutput {
  const verdict = judgeUnitRoot(frame, options);
  const { deterministic, tests, subsample, differenceTests, conclusion, suggestedTransform } = verdict;
  const name = formatLevelName(frame.columns[0]);
  const terms = deterministic === 'trend' ? 'a constant and a trend' : 'a constant';
  const lags =
    typeof options.lags === 'number'
      ? 'The lags are fixed.'
      : `The lagged differences are chosen by ${options.lags === 'maic' ? 'the modified AIC' : options.lags.toUpperCase()}; Phillips–Perron and KPSS use a prewhitened Bartlett variance.`;
  const rule =
    'The verdict rejects a unit root if ADF or DF-GLS has p < 0.03, which makes a 5% test, and stationarity if KPSS has p < 0.05.';
  const tables = [
    buildTestTable(tests, {
      id: 'tests',
      title: `Tests on ${name}`,
      note: `${formatSample(frame)}, with ${terms}. ${lags} ${rule}`,
    }),
    subsample &&
      buildTestTable(subsample.tests, {
        id: 'subsample-tests',
        title: `Tests on ${name} without the extreme episode`,
        note: `${formatSample(subsample.frame)}, with ${terms}.`,
      }),
    differenceTests &&
      buildTestTable(differenceTests, {
        id: 'difference-tests',
        title: 'Tests on the first difference',
        note: `${formatFrameSpan(subsample?.frame ?? frame)}, with a constant.`,
      }),
  ];
  return {
    summary: buildSummary(name, verdict),
    values: {
      ...tests,
      deterministic,
      count: frame.periods.length,
      verdict: conclusion,
      suggestedTransform,
      subsample: subsample ? { span: formatFrameSpan(subsample.frame), ...subsample.tests } : null,
      difference: differenceTests ?? null,
    },
    sections: [
      { title: 'Tests', items: tables.filter((table) => table !== undefined) },
      { title: 'The series', items: buildCharts(frame) },
    ],
  };
}
