/** The releases of each series that revision statistics compare, and the statistics of each comparison. */
import type { Column, Frame, Transform } from '../../../contract/data.ts';
import { AnalysisError, withContext } from '../../../contract/errors.ts';
import { createCosineEstimator, type Inference } from '../../../econometrics/evaluation/inference.ts';
import {
  runLjungBoxTest,
  computeSeriesMoments,
  fitRevisionRegression,
  computeRevisions,
  runZeroMeanTest,
  type RevisionMoments,
  type RevisionRegression,
  type RevisionTestResult,
} from '../../../econometrics/revisions/statistics.ts';
import { getDefaultHacLags } from '../../../econometrics/regression/hac.ts';
import { mean, dropMissing, range } from '../../../numerics/statistics.ts';
import { getMiddleDay, parseDate } from '../../../series/calendar.ts';
import { findNumericColumn, selectColumns, sliceFrame, formatFrameSpan } from '../../../series/frame.ts';
import { resolveTransform, prepareSeries, type Preparation } from '../../../series/transform.ts';
import {
  findVintageInForce,
  createReleaseCalendar,
  listVintageColumns,
  formatVintageDate,
  type VintageColumn,
} from '../../../series/vintage-calendar.ts';
import { getFrameOnDay, getReleaseValues, requireVintages } from '../../../series/vintages.ts';
import { resolveInference } from '../../../models/inference-option.ts';

interface RevisionOptions extends Preparation {
  readonly series?: readonly string[];
  readonly transform?: Transform;
  readonly releases?: readonly number[];
  readonly lastVintage?: string | number;
  readonly lateValues?: 'missing' | 'next-release';
  readonly lags?: number;
  readonly inference?: Inference;
}

interface RevisionStatistics extends RevisionMoments {
  readonly meanAbsolute: number | null;
  readonly meanTest: RevisionTestResult | null;
  readonly ljungBox: RevisionTestResult | null;
  /** Regressions of the revision on the first release (`news`) and on the later one (`noise`). */
  readonly news: RevisionRegression | null;
  readonly noise: RevisionRegression | null;
  /** Null if the equal-weighted cosine variance estimator is used. */
  readonly bartlettLags: number | null;
}

/** A later release compared with the first. */
export interface ReleaseComparison {
  readonly release: number | 'latest';
  readonly values: Float64Array;
  readonly revisions: Float64Array;
  readonly statistics: RevisionStatistics;
}

export interface SeriesRevisions {
  readonly source: VintageColumn;
  readonly transform: Transform;
  /** The first release, transformed. */
  readonly first: Column;
  /** The date of the vintage that is used as the latest. */
  readonly lastVintage: string;
  /** The releases asked for, ascending, and then the latest vintage. */
  readonly comparisons: readonly ReleaseComparison[];
  /** Element v − 1 is the standard deviation of release v less the first. */
  readonly sdByRelease: readonly (number | null)[];
}

export interface RevisionInputs {
  /** The rows, from the earliest first release in the sample to the last. It has no columns. */
  readonly sample: Frame;
  readonly series: readonly SeriesRevisions[];
}

const defaultReleases = [2, 8];
const chartedReleaseCount = 12;

function compareReleases(
  first: Float64Array,
  release: ReleaseComparison['release'],
  values: Float64Array,
  options: RevisionOptions,
): ReleaseComparison {
  const revisions = computeRevisions(first, values);
  const moments = computeSeriesMoments(revisions);
  const isAsymptotic = resolveInference(options, 'lags') === 'asymptotic';
  const estimator = isAsymptotic
    ? { lags: options.lags ?? getDefaultHacLags(moments.count) }
    : createCosineEstimator(moments.count, 1);
  const statistics = {
    ...moments,
    meanAbsolute: moments.count > 0 ? mean(dropMissing(revisions).map(Math.abs)) : null,
    meanTest: runZeroMeanTest(revisions, estimator),
    ljungBox: runLjungBoxTest(revisions),
    news: fitRevisionRegression(revisions, first, estimator),
    noise: fitRevisionRegression(revisions, values, estimator),
    bartlettLags: isAsymptotic ? estimator.lags : null,
  };
  return { release, values, revisions, statistics };
}

function selectVintageColumns(data: Frame, names: readonly string[] | undefined): VintageColumn[] {
  requireVintages(data);
  const nameWithoutVintages = names?.find((name) => !findNumericColumn(data, name, 'series').vintages);
  if (nameWithoutVintages === undefined) return listVintageColumns(names ? selectColumns(data, names) : data);
  throw new AnalysisError({
    code: 'no-vintages',
    message: `The series "${nameWithoutVintages}" has no vintages, so its revisions are not known.`,
    remedy: 'Leave it out, or import its vintages.',
    place: { option: 'series' },
  });
}

/** The vintage that is used as the latest, without the periods that first appear in it and so cannot have been revised. */
function getLatestVintage(
  data: Frame,
  source: VintageColumn,
  preparation: Preparation,
  date: RevisionOptions['lastVintage'],
): Column & { label: string } {
  const { name, vintages } = source;
  const day = date === undefined ? Infinity : getMiddleDay(parseDate(date, 'lastVintage'));
  const last = findVintageInForce(vintages, day);
  if (!last) {
    throw new AnalysisError({
      code: 'before-first-vintage',
      message: `The first vintage of "${name}" is ${formatVintageDate(vintages, 0)}, which is after lastVintage=${date}.`,
      remedy: 'Choose a later date.',
      place: { option: 'lastVintage' },
    });
  }
  const transforms = { [name]: resolveTransform(source, preparation) };
  const {
    periods,
    columns: [column],
  } = prepareSeries(getFrameOnDay({ ...data, columns: [source] }, last.day), [name], { ...preparation, transforms });
  const calendar = createReleaseCalendar(vintages, data.frequency);
  const values = column.values.map((value, t) =>
    (calendar.findVintageIndex(periods[t], 1) ?? -1) < last.vintage ? value : NaN,
  );
  return { ...column, values, label: formatVintageDate(vintages, last.vintage) };
}

function createMissingReleaseError(name: string, release: number, sample: Frame): AnalysisError {
  return new AnalysisError({
    code: 'no-such-release',
    message: `No period of "${name}" from ${formatFrameSpan(sample)} has both a first release and release ${release} among its vintages.`,
    remedy: 'Choose earlier releases or another sample, or import more vintages.',
    place: { option: 'releases' },
  });
}

export function prepareRevisionInputs(data: Frame, options: RevisionOptions): RevisionInputs {
  const columns = selectVintageColumns(data, options.series);
  const common = options.transform ? columns.map(({ name }) => [name, options.transform as Transform] as const) : [];
  const transforms = { ...Object.fromEntries(common), ...options.transforms };
  const preparation = { from: options.from, to: options.to, transforms };
  const fullSample = prepareSeries(data, [], preparation);
  const getRelease = (name: string, release: number): Float64Array =>
    withContext({ subject: `Release ${release}` }, () => getReleaseValues(data, name, release, { preparation }));
  const firsts = columns.map(({ name, vintages }) => {
    const first = getRelease(name, 1);
    if (options.lateValues !== 'next-release') return first;
    const [second, calendar] = [getRelease(name, 2), createReleaseCalendar(vintages, data.frequency)];
    const isFirstReleaseDue = (t: number): boolean => calendar.findVintageIndex(fullSample.periods[t], 1) !== undefined;
    return first.map((value, t) => (Number.isNaN(value) && isFirstReleaseDue(t) ? second[t] : value));
  });
  const hasFirst = (_: number, t: number): boolean => firsts.some((values) => !Number.isNaN(values[t]));
  const [start, end] = [
    Math.max(0, fullSample.periods.findIndex(hasFirst)),
    fullSample.periods.findLastIndex(hasFirst) + 1,
  ];

  const series = columns.map((source, j): SeriesRevisions => {
    const first = firsts[j].slice(start, end);
    const getLaterRelease = (release: number): Float64Array => getRelease(source.name, release).slice(start, end);
    const numbered = (options.releases ?? defaultReleases)
      .toSorted((a, b) => a - b)
      .map((release) => compareReleases(first, release, getLaterRelease(release), options));
    const absent = numbered.find(({ statistics }) => statistics.count === 0);
    // A missing release is an error only if it was requested; a missing default release is omitted.
    if (absent && options.releases) throw createMissingReleaseError(source.name, absent.release as number, fullSample);
    const { label, ...latest } = getLatestVintage(data, source, preparation, options.lastVintage);
    const comparisons = [...numbered, compareReleases(first, 'latest', latest.values.slice(start, end), options)];
    return {
      source,
      transform: resolveTransform(source, preparation),
      first: { ...latest, values: first },
      lastVintage: label,
      comparisons: comparisons.filter(({ statistics }) => statistics.count > 0),
      sdByRelease: range(1, chartedReleaseCount).map(
        (release) => computeSeriesMoments(computeRevisions(first, getLaterRelease(release))).sd,
      ),
    };
  });
  if (series.every(({ comparisons }) => comparisons.length === 0))
    throw createMissingReleaseError(columns[0].name, 2, fullSample);
  return { sample: sliceFrame(fullSample, start, end), series };
}

export function isRevised({ comparisons }: SeriesRevisions): boolean {
  return comparisons.some(({ statistics }) => (statistics.meanAbsolute ?? 0) > 0);
}
