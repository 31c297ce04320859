/** The tables of revision statistics. */
import type { Cell, Table } from '../../../contract/result.ts';
import { ljungBoxLags, type RevisionRegression } from '../../../econometrics/revisions/statistics.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import {
  formatReleaseLabel,
  classifyRevisions,
  computeMomentsByRelease,
  listComparedReleases,
  computeRevisionCorrelation,
} from './comparisons.ts';
import type { ReleaseComparison, SeriesRevisions, RevisionInputs } from './inputs.ts';

/** The sample, and what each series is. */
function formatSampleNote({ sample, series }: RevisionInputs): string {
  const described = series.slice(0, 8).map(({ first }) => formatSeriesSubtitle(first).replace(/\. (?=[^.]*$)/, ': '));
  return `${formatFrameSpan(sample)}; transformed within each vintage. ${described.join('; ')}.`;
}

function chooseSeriesDecimals({ comparisons }: SeriesRevisions): number {
  return chooseDecimals(comparisons.map(({ statistics }) => statistics.sd ?? 0));
}

function buildComparisonRows(
  { series }: RevisionInputs,
  buildCells: (comparison: ReleaseComparison, seriesRevisions: SeriesRevisions) => Cell[],
): Cell[][] {
  return series.flatMap((seriesRevisions) =>
    seriesRevisions.comparisons.map((comparison, i) => [
      i === 0 ? seriesRevisions.first.name : '',
      formatReleaseLabel(seriesRevisions, comparison),
      ...buildCells(comparison, seriesRevisions),
    ]),
  );
}

export function buildRevisionsTable(inputs: RevisionInputs): Table {
  return {
    id: 'revision-statistics',
    title: 'Revisions: each later release less the first',
    columns: [
      { label: 'Series' },
      { label: 'Revised to' },
      { label: 'Count', format: 'integer' },
      ...['Mean', 'S.d.', 'Mean absolute', 'AC(1)'].map((label) => ({ label, decimals: 3 })),
      { label: `Q(${ljungBoxLags})`, decimals: 2 },
      { label: 'p-value', format: 'p-value' },
    ],
    rows: buildComparisonRows(inputs, ({ statistics }, seriesRevisions) => {
      const { count, mean, sd, meanAbsolute, autocorrelation, meanTest, ljungBox } = statistics;
      const decimals = chooseSeriesDecimals(seriesRevisions);
      return [
        count,
        { value: mean, decimals, mark: formatSignificanceStars(meanTest?.pValue) },
        ...[sd, meanAbsolute].map((value) => ({ value, decimals })),
        autocorrelation,
        ljungBox?.statistic ?? null,
        ljungBox?.pValue ?? null,
      ];
    }),
    note: `The mean is tested against zero with a standard error that allows for autocorrelation; ${starsNote} AC(1): first autocorrelation. Q(${ljungBoxLags}): Ljung–Box test of no autocorrelation. ${formatSampleNote(inputs)}`,
  };
}

export function buildNewsNoiseTable(inputs: RevisionInputs): Table {
  const buildCells = (fit: RevisionRegression | null): Cell[] =>
    fit
      ? [
          { value: fit.slope, standardError: fit.slopeStandardError, mark: formatSignificanceStars(fit.slopePValue) },
          fit.pValue,
        ]
      : [null, null];
  const labels = { news: 'News', noise: 'Noise', both: 'Both', undecided: 'Cannot tell' };
  return {
    id: 'news-noise-tests',
    title: 'News or noise?',
    columns: [
      { label: 'Series' },
      { label: 'Revised to' },
      { label: 'Slope on first', decimals: 3 },
      { label: 'p, pure news', format: 'p-value' },
      { label: 'Slope on later', decimals: 3 },
      { label: 'p, pure noise', format: 'p-value' },
      { label: 'Slopes suggest' },
    ],
    rows: buildComparisonRows(inputs, (comparison) => {
      const classification = classifyRevisions(comparison);
      return [
        ...buildCells(comparison.statistics.news),
        ...buildCells(comparison.statistics.noise),
        classification && labels[classification],
      ];
    }),
    note:
      'Mankiw–Shapiro regressions of the revision on a constant and one release. News cannot be predicted from the first release; noise is unrelated to the later one. ' +
      `Each p-value is of a Wald test that constant and slope are both zero, so a non-zero mean rejects both. Standard errors that allow for autocorrelation in brackets; ${starsNote} The last column uses the slopes alone, at 5%.`,
  };
}

export function buildMaturityTable(inputs: RevisionInputs): Table {
  return {
    id: 'maturity-statistics',
    title: 'The data at each maturity',
    columns: [
      { label: 'Series' },
      { label: 'Release' },
      { label: 'Count', format: 'integer' },
      { label: 'Mean' },
      { label: 'S.d.' },
      { label: 'AC(1)', decimals: 3 },
    ],
    rows: inputs.series.flatMap((seriesRevisions) =>
      computeMomentsByRelease(seriesRevisions).map(({ release, count, mean, sd, autocorrelation }, i) => [
        i === 0 ? seriesRevisions.first.name : '',
        release === 'latest' ? `Vintage ${seriesRevisions.lastVintage}` : `Release ${release}`,
        count,
        ...[mean, sd].map((value) => ({ value, decimals: chooseSeriesDecimals(seriesRevisions) })),
        autocorrelation,
      ]),
    ),
    note: `Over the periods that have a first release. ${formatSampleNote(inputs)}`,
  };
}

export function buildRevisionCorrelationTable(inputs: RevisionInputs): Table {
  const { series } = inputs;
  return {
    id: 'revision-correlations',
    title: 'Correlations between revisions',
    columns: [
      { label: 'Revised to' },
      { label: 'Series' },
      ...series.slice(0, -1).map(({ first }) => ({ label: first.name, decimals: 2 })),
    ],
    rows: listComparedReleases(inputs).flatMap((release) =>
      series
        .slice(1)
        .map((seriesRevisions, i) => [
          i > 0 ? '' : release === 'latest' ? 'Latest' : `Release ${release}`,
          seriesRevisions.first.name,
          ...series
            .slice(0, -1)
            .map((other, j) => (j > i ? '' : computeRevisionCorrelation(seriesRevisions, other, release))),
        ]),
    ),
    note: `Each pair over the periods that both have. ${formatSampleNote(inputs)}`,
  };
}
