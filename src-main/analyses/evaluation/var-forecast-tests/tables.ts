import { formatPeriodCount } from '../../../contract/periods.ts';
import type { Cell as TableCell, Table, TableColumn } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import { getAccuracyPValue, type CellTests, type VarTestsResult } from './cells.ts';
import type { VarDesign } from './inputs.ts';

const describeReference = ({ options }: VarDesign): string =>
  options.inference === 'asymptotic' ? 'against the standard normal' : "against Student's t, with a cosine variance";

/** A column for a statistic and one for its p-value. */
const buildTestColumns = (...labels: string[]): TableColumn[] =>
  labels.flatMap((label) => [
    { label, decimals: 2 },
    { label: 'p', format: 'p-value' },
  ]);
const buildTestCells = (...tests: ({ statistic: number; pValue: number | null } | null | undefined)[]): TableCell[] =>
  tests.flatMap((test) => [test?.statistic ?? null, test?.pValue ?? null]);

function buildCellTable(
  { tests }: VarTestsResult,
  id: string,
  title: string,
  columns: readonly TableColumn[],
  cells: (test: CellTests) => TableCell[],
  note: string,
): Table {
  return {
    id,
    title,
    columns: [{ label: 'Series' }, { label: 'Horizon', format: 'integer' }, ...columns],
    rows: tests.map((test) => [test.target, test.horizon, ...cells(test)]),
    note,
  };
}

export function buildVarAccuracyTable(result: VarTestsResult): Table {
  const { frame, comparison, labels, nested } = result.design;
  const window =
    frame.frequency === 'undated'
      ? formatCount(comparison.firstWindow, 'observation')
      : formatPeriodCount(comparison.firstWindow, frame.frequency);
  const series = formatList(
    comparison.rival.series.map((j) => frame.columns[j].name),
    12,
  );
  return buildCellTable(
    result,
    'accuracy',
    'Accuracy',
    [
      { label: 'Forecasts', format: 'integer' },
      ...labels.map((label) => ({ label: `RMSE, ${label}` })),
      { label: 'Ratio', decimals: 3 },
    ],
    (test) => [
      test.count,
      test.benchmarkRmse,
      test.rivalRmse,
      { value: test.rmseRatio, mark: formatSignificanceStars(getAccuracyPValue(test)) },
    ],
    `${labels[1]} in ${series}${Math.max(...comparison.horizons) > 1 ? `, ${comparison.rival.method}` : ''}. Origins from ${formatRowPeriod(frame, comparison.firstWindow - 1)}, outturns to ${formatRowPeriod(frame, comparison.data.rows - 1)}; ` +
      `${comparison.scheme} window, at first of ${window}. ${starsNote} They are from ${nested ? 'MSE-F, which can reject though the ratio is above 1, as estimating more coefficients adds noise' : "West's test"}.`,
  );
}

export function buildPopulationTable(result: VarTestsResult): Table {
  const { labels, nested, options } = result.design;
  const isAsymptotic = options.inference === 'asymptotic';
  if (!nested) {
    return buildCellTable(
      result,
      'population-tests',
      "Population: West's tests",
      buildTestColumns('Equal accuracy', 'Encompassing'),
      ({ west }) => buildTestCells(west?.accuracy, west?.encompassing),
      `Null hypotheses, with the true coefficients: equal mean squared error, and that ${labels[0]} encompasses ${labels[1]}. Positive in favour of ${labels[1]}. Two-sided ${describeReference(result.design)}, allowing for estimation error.`,
    );
  }
  return buildCellTable(
    result,
    'population-tests',
    'Population: do the extra regressors matter?',
    [
      ...buildTestColumns('MSE-F', 'MSE-t', 'ENC-F', 'ENC-t'),
      ...(isAsymptotic ? [{ label: 'Normal p', format: 'p-value' as const }] : []),
    ],
    ({ mseF, mseT, encF, encT }) => [
      ...buildTestCells(mseF, mseT, encF, encT),
      ...(isAsymptotic ? [encT.normalPValue] : []),
    ],
    `Null hypothesis: the coefficients that ${labels[1]} adds to ${labels[0]} are zero. One-sided p-values from ${formatCount(options.draws, 'draw')} of the ${options.bootstrap === 'restricted-var' ? 'restricted VAR' : 'fixed-regressor'} bootstrap. ` +
      `${isAsymptotic ? 'The last column is the normal approximation for ENC-t, which is the Clark–West test. ' : ''}The t-statistics have equal weights on h − 1 lags and Harvey's correction.`,
  );
}

export function buildFiniteSampleTable(result: VarTestsResult): Table {
  const { labels, options, selectedModels } = result.design;
  const source = selectedModels
    ? "the competition's own predictive distributions"
    : `a kernel density of ${formatCount(options.densityDraws, 'simulated path')}, for iterated forecasts`;
  return buildCellTable(
    result,
    'finite-sample-tests',
    'Finite sample: which forecasts better as estimated?',
    [...buildTestColumns('MSE-t'), { label: 'Log score gain', decimals: 3 }, ...buildTestColumns('Score-t')],
    ({ finiteSample: { mse, score }, scoreT }) => [
      ...buildTestCells(mse),
      scoreT?.meanDifference ?? null,
      ...buildTestCells(score),
    ],
    `Null hypothesis: equal expected squared error, or log score, with the estimated coefficients. One-sided in favour of ${labels[1]}, ${describeReference(result.design)}.${selectedModels || options.densityDraws > 0 ? ` Scores are from ${source}.` : ''}`,
  );
}

export function buildErrorsTable(result: VarTestsResult): Table {
  return buildCellTable(
    result,
    'error-tests',
    `The errors of ${result.design.labels[1]}`,
    buildTestColumns('Bias', 'Efficiency', 'Serial correlation'),
    ({ errorTests }) => buildTestCells(errorTests?.bias, errorTests?.efficiency, errorTests?.serialCorrelation),
    `West's t-tests that the error has mean zero, and that so do its products with the forecast and with the last error known at the origin. Two-sided ${describeReference(result.design)}, allowing for estimation error.`,
  );
}
