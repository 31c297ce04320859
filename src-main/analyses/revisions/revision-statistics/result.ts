import { formatNumber } from '../../../presentation/numbers.ts';
import type { AnalysisOutput, OutputSection } from '../../definition.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { buildRevisionCharts } from './charts.ts';
import {
  computeMomentsByRelease,
  formatReleaseLabel,
  listComparedReleases,
  computeRevisionCorrelation,
  classifyRevisions,
  maxShownSeries,
} from './comparisons.ts';
import { isRevised, type ReleaseComparison, type SeriesRevisions, type RevisionInputs } from './inputs.ts';
import {
  buildRevisionCorrelationTable,
  buildMaturityTable,
  buildNewsNoiseTable,
  buildRevisionsTable,
} from './tables.ts';

const classificationSentences = {
  news: ' They look like news.',
  noise: ' They look like noise.',
  both: ' They are part news and part noise.',
  undecided: ' The tests cannot tell news from noise.',
};

export function describeSeriesRevisions(seriesRevisions: SeriesRevisions): string {
  const comparison =
    seriesRevisions.comparisons.findLast(({ release }) => release !== 'latest') ?? seriesRevisions.comparisons[0];
  const { mean, sd } = comparison.statistics;
  const classification = classifyRevisions(comparison);
  const to = formatReleaseLabel(seriesRevisions, comparison).replace(/^./, (letter) => letter.toLowerCase());
  const sdText = sd === null ? '' : `, with a standard deviation of ${formatNumber(sd)}`;
  return `${formatSeriesTitle(seriesRevisions.first)}: revisions from the first release to ${to} average ${formatNumber(mean)}${sdText}.${classification ? classificationSentences[classification] : ''}`;
}

export function buildRevisionValues(inputs: RevisionInputs): AnalysisOutput['values'] {
  const buildRows = (isIncluded: (comparison: ReleaseComparison) => boolean): object[] =>
    inputs.series.flatMap((seriesRevisions) =>
      seriesRevisions.comparisons.filter(isIncluded).map((comparison) => ({
        series: seriesRevisions.first.name,
        ...(comparison.release === 'latest'
          ? { vintage: seriesRevisions.lastVintage }
          : { release: comparison.release }),
        ...comparison.statistics,
        verdict: classifyRevisions(comparison),
      })),
    );
  const revised = inputs.series.filter(isRevised);
  return {
    revisions: buildRows(({ release }) => release !== 'latest'),
    toLatest: buildRows(({ release }) => release === 'latest'),
    maturities: inputs.series.flatMap((seriesRevisions) =>
      computeMomentsByRelease(seriesRevisions).map((row) => ({ series: seriesRevisions.first.name, ...row })),
    ),
    correlations: listComparedReleases(inputs).flatMap((release) =>
      revised.flatMap((seriesRevisions, i) =>
        revised.slice(0, i).map((other) => ({
          release,
          series: seriesRevisions.first.name,
          against: other.first.name,
          correlation: computeRevisionCorrelation(seriesRevisions, other, release),
        })),
      ),
    ),
  };
}

export function buildRevisionSections(inputs: RevisionInputs): OutputSection[] {
  const shown = { ...inputs, series: inputs.series.slice(0, maxShownSeries) };
  const text =
    inputs.series.length > maxShownSeries
      ? `The first ${maxShownSeries} series. Choose others with "series".`
      : undefined;
  return [
    { title: 'How large are the revisions?', items: [buildRevisionsTable(inputs), buildMaturityTable(inputs)] },
    { title: 'News or noise?', items: [buildNewsNoiseTable(inputs)] },
    ...(shown.series.length > 1
      ? [{ title: 'Do they move together?', text, items: [buildRevisionCorrelationTable(shown)] }]
      : []),
    {
      title: 'Charts',
      text,
      items: shown.series.filter(isRevised).flatMap((seriesRevisions) => buildRevisionCharts(inputs, seriesRevisions)),
    },
  ].filter(({ items }) => items.length > 0);
}
