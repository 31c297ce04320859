import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Table } from '../../../contract/result.ts';
import { testSeasonality, type SeasonalityTests } from '../../../econometrics/time-series/seasonality-tests.ts';
import {
  decomposeByStructuralModel,
  type StructuralDecomposition,
} from '../../../econometrics/time-series/structural-seasonal.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { decomposeByStl, defaultSeasonalWindow } from '../../../numerics/stl.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatFrameSpan, formatRowPeriod } from '../../../series/frame.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { buildOutputFrame, buildRecentTable, buildSeriesValues, buildTimeChart, listPeriodLabels } from '../output.ts';
import type { SeasonalInputs } from './inputs.ts';

type Decomposition = Omit<StructuralDecomposition, 'variances'> & Partial<StructuralDecomposition>;
type Tests = Readonly<Record<'original' | 'adjusted', SeasonalityTests | undefined>>;

const disclaimer = 'This is not X-13: it has no trading-day or holiday effects, and will differ from official figures.';
const shownOutlierCount = 12;

function decompose({ options, period }: SeasonalInputs, values: Float64Array): Decomposition {
  const { method, outliers, seasonalWindow = defaultSeasonalWindow } = options;
  if (method === 'structural-model') return decomposeByStructuralModel(values, { period, detectsOutliers: outliers });
  const { trend, seasonal, weights } = decomposeByStl(values, { period, seasonalWindow, isRobust: outliers });
  const rows = [...weights.keys()].filter((row) => weights[row] === 0);
  return {
    trend,
    seasonal,
    outliers: rows.map((row) => ({ row, kind: 'additive', size: values[row] - trend[row] - seasonal[row] })),
    isConverged: true,
  };
}

/** Either test at 2.5%, which together is a test at 5% or less. */
function isSeasonal(tests: SeasonalityTests | undefined): boolean | null {
  return tests ? Math.min(tests.stable?.pValue ?? 1, tests.autocorrelation.pValue) < 0.025 : null;
}

function buildTestTable(tests: Tests): Table {
  return {
    id: 'seasonality-tests',
    title: 'Tests of seasonality',
    columns: [
      { label: 'Series' },
      ...['F', 'QS'].flatMap((label) => [
        { label, decimals: 2 },
        { label: `p-value of ${label}`, format: 'p-value' as const },
      ]),
    ],
    rows: [tests.original, tests.adjusted].map((own, i) => [
      ['Original', 'Adjusted'][i],
      ...[own?.stable, own?.autocorrelation].flatMap((test) => [test?.statistic ?? null, test?.pValue ?? null]),
    ]),
    note: 'The null hypothesis is no seasonality in the changes. F tests seasonal dummies, and QS positive autocorrelation at one and two years. A series is called seasonal if either p-value is below 0.025. ',
  };
}

function buildOutlierTable({ frame, options, usesLogarithms }: SeasonalInputs, { outliers }: Decomposition): Table {
  const largest = outliers.toSorted((a, b) => Math.abs(b.size) - Math.abs(a.size)).slice(0, shownOutlierCount);
  const rule = options.method === 'stl' ? 'The periods that STL gave no weight' : 'Effects with a t statistic above 4';
  return {
    id: 'outliers',
    title: 'Outliers',
    columns: [{ label: 'Period' }, { label: 'Kind' }, { label: usesLogarithms ? 'Size, per cent' : 'Size' }],
    rows: largest
      .sort((a, b) => a.row - b.row)
      .map(({ row, kind, size }) => [
        formatRowPeriod(frame, row),
        kind === 'additive' ? 'One period' : 'Level shift',
        usesLogarithms ? 100 * Math.expm1(size) : size,
      ]),
    note: `${rule}${largest.length < outliers.length ? `: the ${largest.length} largest of ${outliers.length}` : ''}. They stay in the adjusted series.`,
  };
}

function describeTests({ original, adjusted }: Tests): string {
  if (!original || !adjusted) return 'The seasonality tests cannot be computed, because the changes are deterministic.';
  const before = isSeasonal(original)
    ? 'The original is seasonal'
    : 'The original shows no significant seasonality, so it may need no adjustment';
  return `${before}; the adjusted series ${isSeasonal(adjusted) ? 'has residual seasonality' : 'shows none'}.`;
}

export function buildSeasonalResult(inputs: SeasonalInputs): AnalysisOutput {
  const { frame, period, usesLogarithms, options } = inputs;
  const [column] = frame.columns;
  const values = usesLogarithms ? column.values.map(Math.log) : column.values;
  const parts = decompose(inputs, values);
  const rest = addScaledVector(values, parts.seasonal, -1);
  const [adjusted, trend, seasonal, irregular] = [
    rest,
    parts.trend,
    parts.seasonal,
    addScaledVector(rest, parts.trend, -1),
  ].map((each) => (usesLogarithms ? each.map(Math.exp) : each));
  const [original, afterwards] = [values, rest].map((each) => catchAnalysisError(() => testSeasonality(each, period)));
  const tests = { original, adjusted: afterwards };
  const series = { adjusted, trend, seasonal, irregular };
  const decomposition = usesLogarithms ? 'multiplicative' : 'additive';
  const method = `${options.method === 'stl' ? 'STL' : 'a structural time-series model'} (${decomposition})`;
  const [x, subtitle] = [frame.periods, formatSeriesSubtitle(column)];
  const componentUnit = usesLogarithms ? 'A factor' : column.unit;
  return {
    summary: `${column.name} was adjusted by ${method}, ${formatFrameSpan(frame)}${options.outliers ? `, with ${formatCount(parts.outliers.length, 'outlier')}` : ''}. ${describeTests(tests)} ${disclaimer}`,
    values: {
      periods: listPeriodLabels(frame),
      ...buildSeriesValues(series),
      decomposition,
      outliers: parts.outliers.map(({ row, kind, size }) => ({ period: formatRowPeriod(frame, row), kind, size })),
      variances: parts.variances,
      tests: { original: original ?? null, adjusted: afterwards ?? null },
      isSeasonal: isSeasonal(original),
      hasResidualSeasonality: isSeasonal(afterwards),
    },
    sections: [
      {
        title: 'The adjusted series',
        items: [
          buildTimeChart(
            frame,
            {
              id: 'adjusted',
              title: `${column.name}, seasonally adjusted`,
              subtitle,
              note: `By ${method}. ${disclaimer}`,
            },
            [
              { kind: 'line', name: 'Original', x, y: column.values, colour: 'muted', weight: 'thin' },
              { kind: 'line', name: 'Adjusted', x, y: adjusted, colour: 0 },
            ],
          ),
          ...Object.entries({ seasonal, irregular }).map(([id, y]) =>
            buildTimeChart(frame, { id, title: `The ${id} component`, subtitle: componentUnit, size: 'half' }, [
              { kind: 'line', x, y, colour: 0, weight: 'thin' },
            ]),
          ),
          buildRecentTable(
            frame,
            {
              id: 'latest-adjusted',
              title: 'The latest values',
              note: `${subtitle}. They will be revised as data arrive.`,
            },
            { Original: column.values, Seasonal: seasonal, Trend: trend, Adjusted: adjusted },
          ),
        ],
      },
      {
        title: 'Checks',
        items: [buildTestTable(tests), ...(parts.outliers.length > 0 ? [buildOutlierTable(inputs, parts)] : [])],
      },
    ],
    warnings: [
      ...warnIf(
        isSeasonal(afterwards) === true,
        'residual-seasonality',
        'The adjusted series is still seasonal. Try the other method or decomposition, or a shorter seasonalWindow or sample.',
      ),
      ...warnIf(
        !parts.isConverged,
        'not-converged',
        'The likelihood of the structural model was still rising at the iteration limit.',
      ),
      ...warnIf(
        options.method !== 'stl' && options.seasonalWindow !== undefined,
        'option-unused',
        `The option seasonalWindow has no effect with method="${options.method}".`,
      ),
    ],
    outputs: { components: buildOutputFrame(frame, series) },
  };
}
