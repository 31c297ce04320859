import type { Chart } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import type { Table } from '../../../contract/result.ts';
import { column, dot, toRows, transpose } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { buildExtremePeriodTables, buildExtremePeriodValues, describeExtremePeriods } from '../../extreme-periods.ts';
import { keyByNames } from '../../key-by-names.ts';
import { formatPValueClause } from '../../significance.ts';
import { formatLevelName } from '../levels.ts';
import { formatSample } from '../sample.ts';
import { estimateCointegration, type CointegrationEstimate, type CointegrationInputs } from './estimation.ts';

const caseDescriptions = {
  'restricted-constant': 'a constant in the relations and no drift',
  constant: 'an unrestricted constant',
  'restricted-trend': 'an unrestricted constant and a trend in the relations',
};
const restrictedTerms = { 'restricted-constant': ['Constant'], constant: [], 'restricted-trend': ['Trend'] };

function buildTestTables(
  { sample, rankTests, selectedRank, engleGranger }: CointegrationEstimate,
  frame: Frame,
): Table[] {
  const pValueColumn = { label: 'p-value', format: 'p-value' } as const;
  const johansen: Table = {
    id: 'johansen',
    title: "Johansen's rank tests",
    columns: [
      { label: 'Null hypothesis' },
      { label: 'Eigenvalue', decimals: 3 },
      { label: 'Trace', decimals: 2 },
      pValueColumn,
      { label: 'Maximum eigenvalue', decimals: 2 },
      pValueColumn,
    ],
    rows: rankTests.map(({ rank, eigenvalue, trace, maxEigenvalue }) => [
      `Rank ≤ ${rank}`,
      eigenvalue,
      trace.statistic,
      { value: trace.pValue, bold: rank === selectedRank },
      maxEigenvalue.statistic,
      maxEigenvalue.pValue,
    ]),
    note: `${formatSample(frame)}. A VAR in levels with ${formatCount(sample.lags, 'lag')} and ${caseDescriptions[sample.deterministic]}. The p-values have Reinsel and Ahn's small-sample correction. Bold: the first rank that the trace test does not reject at 5%.`,
  };
  if (!engleGranger) return [johansen];
  return [
    johansen,
    {
      id: 'engle-granger',
      title: "Engle and Granger's test",
      columns: [
        { label: 'Response' },
        { label: 'Statistic', decimals: 3 },
        { label: 'Lags', format: 'integer' },
        pValueColumn,
      ],
      rows: [[formatLevelName(frame.columns[0]), engleGranger.statistic, engleGranger.lags, engleGranger.pValue]],
      note: 'A Dickey–Fuller test on the residuals of the first series on the others. The null hypothesis is no cointegration.',
    },
  ];
}

function buildRelationTables(
  { sample, relations, loadings }: CointegrationEstimate,
  names: readonly string[],
): Table[] {
  const columns = [
    { label: 'Series' },
    ...range(1, relations.columns).map((number) => ({ label: `Relation ${number}`, decimals: 4 })),
  ];
  return [
    {
      id: 'relations',
      title: 'Cointegrating relations (β)',
      columns,
      rows: [...names, ...restrictedTerms[sample.deterministic]].map((name, i) => [name, ...toRows(relations)[i]]),
      note: 'Each column, applied to the series, is stationary.',
    },
    {
      id: 'loadings',
      title: 'Speeds of adjustment (α)',
      columns,
      rows: names.map((name, i) => [
        name,
        ...loadings[i].map(({ value, standardError }) => ({ value, standardError })),
      ]),
      note: "The response of each series' change to the previous period's value of each relation. Standard errors, in brackets, are classical and take β as known.",
    },
  ];
}

function buildRelationFrame({ sample, relations }: CointegrationEstimate, frame: Frame): Frame {
  const columns = range(0, relations.columns - 1).map((j) => {
    const weights = column(relations, j);
    const getTerms = (t: number): number[] => [
      ...frame.columns.map(({ values }) => values[t]),
      sample.deterministic === 'restricted-trend' ? t + 1 : 1,
    ];
    return { name: `relation${j + 1}`, values: Float64Array.from(frame.periods, (_, t) => dot(weights, getTerms(t))) };
  });
  return { ...frame, columns };
}

export function buildCointegrationResult(inputs: CointegrationInputs): AnalysisOutput {
  const { frame, options } = inputs;
  const estimate = estimateCointegration(inputs);
  const { sample, rankTests, selectedRank, relations, loadings, engleGranger, extremePeriods } = estimate;
  const names = frame.columns.map(formatLevelName);
  const relationFrame = buildRelationFrame(estimate, frame);
  const charts = relationFrame.columns.map(({ values }, j): Chart => ({
    id: `relation/${j + 1}`,
    title: `Relation ${j + 1}`,
    subtitle: `In the units of ${names[j]}`,
    size: relations.columns > 1 ? 'half' : 'full',
    x: { frequency: frame.frequency },
    y: {},
    layers: [{ kind: 'line', x: frame.periods, y: values, colour: j }],
  }));
  const finding =
    selectedRank === names.length
      ? `rejects every reduced rank for ${formatList(names)}, so the series appear stationary, and a VAR in levels suits them`
      : `finds ${selectedRank === 0 ? 'no cointegration' : formatCount(selectedRank, 'cointegrating relation')} among ${formatList(names)}`;
  return {
    summary: [
      `Johansen's trace test ${finding} (at 5%; against no cointegration ${formatPValueClause(rankTests[0].trace.pValue)}).`,
      ...(engleGranger ? [`Engle and Granger's test has ${formatPValueClause(engleGranger.pValue)}.`] : []),
      ...describeExtremePeriods(extremePeriods, frame.frequency),
    ].join(' '),
    values: {
      rank: selectedRank,
      lags: sample.lags,
      deterministic: sample.deterministic,
      count: estimate.count,
      johansen: rankTests,
      engleGranger: engleGranger ?? null,
      relations: toRows(transpose(relations)).map((weights) =>
        keyByNames([...options.series, ...restrictedTerms[sample.deterministic].map((term) => `(${term})`)], weights),
      ),
      loadings: range(0, relations.columns - 1).map((j) =>
        keyByNames(
          options.series,
          loadings.map((each) => each[j].value),
        ),
      ),
      extremePeriods: buildExtremePeriodValues(extremePeriods, frame.frequency),
    },
    sections: [
      {
        title: 'Tests',
        items: [...buildTestTables(estimate, frame), ...buildExtremePeriodTables(extremePeriods, frame.frequency)],
      },
      ...(relations.columns > 0
        ? [{ title: 'Error-correction model', items: [...buildRelationTables(estimate, names), ...charts] }]
        : []),
    ],
    outputs: relations.columns > 0 ? { relations: relationFrame } : {},
    followUps: [
      {
        title: 'Race the error-correction model',
        analysis: 'competition',
        options: {
          targets: options.series,
          models: [{ type: 'ar' }, { type: 'var' }, { type: 'vecm' }],
          transforms: options.transforms,
        },
      },
    ],
  };
}
