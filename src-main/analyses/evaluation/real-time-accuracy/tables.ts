import type { Cell, Table, TableColumn } from '../../../contract/result.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import { formatRegressionTerms } from '../direct-regressions.ts';
import type { RealTimeDesign } from './inputs.ts';
import type { RealTimeCase } from './replay.ts';
import { type TestedCase, type RealTimeAccuracyResult, getDecidingPValue } from './statistics.ts';

function describeDecidingTest({ design, cases, isRevised }: RealTimeAccuracyResult): string {
  if (design.nested && !isRevised) return 'MSE-F';
  return design.nested && cases[0].cosineCount
    ? 'the larger p-value of MSE-F and the corrected test'
    : 'the corrected test';
}

function formatCaseDates({ frame }: RealTimeDesign, { periods }: RealTimeCase): string {
  return formatFrameSpan({ periods, frequency: frame.frequency });
}

function buildCaseTable(
  { design, cases }: RealTimeAccuracyResult,
  id: string,
  title: string,
  columns: readonly TableColumn[],
  cells: (testCase: TestedCase) => Cell[],
  note: string,
): Table {
  const hasSpans = cases.some(({ isWhole }) => !isWhole);
  return {
    id,
    title,
    columns: [
      { label: 'Horizon', format: 'integer' },
      { label: 'Release' },
      ...(hasSpans ? [{ label: 'Dates' }] : []),
      ...columns,
    ],
    rows: cases.map((testCase) => [
      testCase.horizon,
      String(testCase.release),
      ...(hasSpans ? [formatCaseDates(design, testCase)] : []),
      ...cells(testCase),
    ]),
    note,
  };
}

export function buildRealTimeAccuracyTable(result: RealTimeAccuracyResult): Table {
  const { design, cases, isRevised } = result;
  const { labels, models, names, options } = design;
  const outcome = {
    value: '',
    average: 'the mean up to the horizon of ',
    'average-change': 'the change from the origin in the mean up to the horizon of ',
  }[options.outcome];
  return buildCaseTable(
    result,
    'accuracy',
    'Accuracy in real time',
    [
      { label: 'Forecasts', format: 'integer' },
      ...labels.map((label) => ({ label: `MSE, ${label}` })),
      { label: 'Difference' },
      { label: 'Usual s.e.' },
      { label: 'Corrected s.e.' },
    ],
    (testCase) => [
      testCase.count,
      ...testCase.mse,
      { value: testCase.meanDifference, mark: formatSignificanceStars(getDecidingPValue(testCase, isRevised)) },
      testCase.conventional.standardError,
      testCase.corrected?.standardError ?? null,
    ],
    `Direct forecasts of ${outcome}${names[0]}, in the first row for ${formatCaseDates(design, cases[0])}, estimated on an expanding window of each origin's vintage. ` +
      `${labels.map((label, m) => `${label}: ${formatRegressionTerms(models[m], names)}.`).join(' ')} ${starsNote} They are from ${describeDecidingTest(result)}.`,
  );
}

export function buildRealTimeTestsTable(result: RealTimeAccuracyResult): Table {
  const { nested, labels, options } = result.design;
  const createStatisticColumn = (label: string): TableColumn => ({ label, decimals: 2 });
  const createPValueColumn = (label: string): TableColumn => ({ label, format: 'p-value' });
  const lags =
    options.bartlettLags === undefined ? 'twice as many lags as the horizon' : formatCount(options.bartlettLags, 'lag');
  return buildCaseTable(
    result,
    'tests',
    'Tests of equal accuracy',
    [
      createStatisticColumn('Corrected t'),
      createPValueColumn('p'),
      createStatisticColumn('Usual t'),
      createPValueColumn('p'),
      ...(nested
        ? [createPValueColumn('p, limit'), createStatisticColumn('MSE-F'), createPValueColumn('p, limit')]
        : []),
    ],
    ({ corrected, conventional, mseF, noRevision }) => [
      corrected?.statistic ?? null,
      corrected?.pValue ?? null,
      conventional.statistic,
      conventional.pValue,
      ...(noRevision ? [noRevision.mseT, mseF, noRevision.mseF] : []),
    ],
    (nested
      ? `Null hypothesis: the coefficients that ${labels[1]} adds are zero in final data; one-sided. The limits are those without revisions, from ${formatCount(options.draws, 'path')}; noisy revisions make them reject too often.`
      : 'Null hypothesis: equal mean squared error with the true coefficients; two-sided.') +
      ` Positive in favour of ${labels[1]}. Only the corrected t allows for revisions. ${result.cases[0].cosineCount ? "Cosine variances and Student's t" : `Newey–West variances with ${lags}, and the standard normal`}.`,
  );
}

export function buildVarianceTable(result: RealTimeAccuracyResult): Table {
  const { nested } = result.design;
  const specificColumns = nested
    ? [{ label: 't if P/R is small', decimals: 2 }, { label: 'Eigenvalues' }]
    : [{ label: 'Loss' }, { label: 'Cross term' }];
  return buildCaseTable(
    result,
    'corrected-variance',
    'The corrected variance',
    [{ label: 'P/R', decimals: 2 }, { label: 'Π', decimals: 3 }, { label: 'Estimation' }, ...specificColumns],
    ({ ratio, weight, varianceParts: { loss, cross, estimation }, shortEvaluation, eigenvalues }) => [
      ratio,
      weight,
      estimation,
      ...(nested
        ? [
            shortEvaluation?.statistic ?? null,
            formatList(
              eigenvalues.map((value) => value.toFixed(2)),
              4,
            ),
          ]
        : [loss, cross]),
    ],
    `P periods are forecast after a first window of R, and Π = 1 − ln(1 + P/R) / (P/R). ${nested ? 'For nested models estimation error is the whole variance. The eigenvalues shape the limits without revisions, and are near 1 for homoskedastic one-step errors.' : 'The variance is the sum of the three terms, and the usual test has that of the loss alone.'}`,
  );
}

export function buildRevisionsTable({ revisions }: RealTimeAccuracyResult): Table {
  return {
    id: 'revision-statistics',
    title: 'Revisions',
    columns: [
      { label: 'Series' },
      { label: 'Share of variance', format: 'percent' },
      { label: 'Correlation with first release', decimals: 2 },
    ],
    rows: revisions.map(({ series, varianceShare, correlation }) => [series, varianceShare, correlation]),
    note: "A revision is the latest vintage less the first release, and its variance is set against the latest vintage's. A correlation near zero suggests news; a negative one noise, which is what makes the correction matter.",
  };
}
