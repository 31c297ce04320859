import type { Chart } from '../../../contract/chart.ts';
import type { Frame } from '../../../contract/data.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import {
  computeAutocorrelations,
  computeCrossCorrelations,
  computePartialAutocorrelations,
  listLjungBoxTests,
} from '../../../econometrics/time-series/autocorrelation.ts';
import { estimateFrameVolatility, type VolatilityOptions } from '../../../models/volatility.ts';
import { normalCriticalValue } from '../../../numerics/distributions/distributions.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { findMinIndex } from '../../../numerics/linear-algebra/vectors.ts';
import { dropMissing, median, range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { formatPValueClause } from '../../significance.ts';
import { formatSample, type RegressionRows } from '../sample.ts';

interface CorrelogramInputs extends Pick<VolatilityOptions, 'volatility'> {
  readonly frame: Frame;
  readonly sample: RegressionRows;
  readonly lags: number;
}

const formatCorrelation = (value: number): string => formatNumber(value, 'fixed', 2);

/** A persistent series can jump without leaving its usual range, and its correlogram is then hardly affected. */
function findOutlierRows({ frame, volatility }: CorrelogramInputs): number[] {
  const names = frame.columns.map(({ name }) => name);
  const volatilities = estimateFrameVolatility(frame, names, {
    volatility,
    addExtremePeriods: [],
    excludeExtremePeriods: [],
  });
  const rows = frame.columns.flatMap(({ values }, i) => {
    const centre = median(dropMissing(values));
    const limit = 5 * 1.4826 * median(dropMissing(values).map((value) => Math.abs(value - centre)));
    return range(0, values.length - 1).filter(
      (t) => volatilities[i].scales[t] > 1.5 && Math.abs(values[t] - centre) > limit,
    );
  });
  return [...new Set(rows)];
}

function buildCorrelationChart(
  lags: readonly number[],
  correlations: readonly number[],
  variance: number,
  labels: Pick<Chart, 'id' | 'title' | 'subtitle' | 'note' | 'size'>,
): Chart {
  const limit = normalCriticalValue(0.95) * Math.sqrt(variance);
  return {
    ...labels,
    x: { label: 'Lag', integer: true },
    y: {},
    layers: [
      ...[limit, -limit].map((at) => ({ kind: 'rule', axis: 'y', at, dashed: true }) as const),
      { kind: 'bars', x: lags, y: correlations, colour: 0 },
    ],
  };
}

export function buildCorrelogramResult(inputs: CorrelogramInputs): AnalysisOutput {
  const { frame, sample, lags } = inputs;
  const outlierRows = findOutlierRows(inputs);
  const usedRows = new Set(sample.rows).difference(new Set(outlierRows));
  const [values, otherValues] = frame.columns.map((column) =>
    column.values.map((value, t) => (usedRows.has(t) ? value : NaN)),
  );
  const [column, other] = frame.columns;
  const autocorrelations = computeAutocorrelations(values, lags);
  const partialAutocorrelations = computePartialAutocorrelations(autocorrelations);
  const ljungBox = listLjungBoxTests(values, lags);
  const excluded =
    outlierRows.length > 0
      ? ` Extreme periods were left out: ${formatPeriodRanges(
          outlierRows.map((t) => frame.periods[t]),
          frame.frequency,
        )}.`
      : '';
  const labels = {
    subtitle: formatSeriesSubtitle(column),
    size: 'half',
    note: 'Dashed: the 95% limits for white noise.',
  } as const;
  const table: Table = {
    id: 'correlogram',
    title: `Correlogram of ${column.name}`,
    columns: [
      { label: 'Lag', format: 'integer' },
      { label: 'Autocorrelation', decimals: 3 },
      { label: 'Partial', decimals: 3 },
      { label: 'Ljung–Box Q', decimals: 1 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: ljungBox.map(({ statistic, pValue }, k) => [
      k + 1,
      autocorrelations[k],
      partialAutocorrelations[k],
      statistic,
      pValue,
    ]),
    note: `${formatSample(sample)}.${excluded} Q tests that the autocorrelations up to that lag are all zero.`,
  };
  const sections: OutputSection[] = [
    {
      title: 'Autocorrelations',
      items: [
        buildCorrelationChart(range(1, lags), autocorrelations, 1 / usedRows.size, {
          id: 'autocorrelations',
          title: 'Autocorrelations',
          ...labels,
        }),
        buildCorrelationChart(range(1, lags), partialAutocorrelations, 1 / usedRows.size, {
          id: 'partial-autocorrelations',
          title: 'Partial autocorrelations',
          ...labels,
        }),
        table,
      ],
    },
  ];
  const testedLags = Math.min(lags, 4);
  const summary = `${column.name} has a first autocorrelation of ${formatCorrelation(autocorrelations[0])}; the Ljung–Box test up to lag ${testedLags} has ${formatPValueClause(ljungBox[testedLags - 1].pValue)}.`;
  const ownValues = { count: usedRows.size, autocorrelations, partialAutocorrelations, ljungBox };
  if (!other) return { summary: summary + excluded, values: ownValues, sections, warnings: sample.warnings };

  const offsets = range(-lags, lags);
  const correlations = computeCrossCorrelations(values, otherValues, offsets);
  const strongest = findMinIndex(correlations.map((value) => -Math.abs(value)));
  const timing =
    offsets[strongest] === 0
      ? 'in the same period'
      : `${formatPeriodCount(Math.abs(offsets[strongest]), frame.frequency)} ${offsets[strongest] > 0 ? 'earlier' : 'later'}`;
  const bartlettFactor = Math.max(1, 1 + 2 * dot(autocorrelations, computeAutocorrelations(otherValues, lags)));
  const chart = buildCorrelationChart(offsets, correlations, bartlettFactor / usedRows.size, {
    id: 'cross-correlations',
    title: `${column.name} with ${other.name} at each lag`,
    subtitle: `At a positive lag ${other.name} leads`,
    note: "Dashed: the 95% limits for independent series with these autocorrelations, by Bartlett's formula.",
  });
  return {
    summary: `${summary} Its correlation with ${other.name} is strongest ${timing}, at ${formatCorrelation(correlations[strongest])}.${excluded}`,
    values: { ...ownValues, crossCorrelations: offsets.map((lag, i) => ({ lag, value: correlations[i] })) },
    sections: [...sections, { title: 'Cross-correlations', items: [chart] }],
    warnings: sample.warnings,
  };
}
