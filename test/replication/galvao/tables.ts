/** Our figures beside the paper's, which are in brackets. */
import type { Frame } from '../../../src-main/contract/data.ts';
import { runBerkowitzTest, computePitCoverage } from '../../../src-main/econometrics/evaluation/density.ts';
import { computeDieboldMariano } from '../../../src-main/econometrics/evaluation/diebold-mariano.ts';
import {
  predictiveCdf,
  predictiveLogDensity,
  predictiveQuantile,
} from '../../../src-main/econometrics/forecasting/predictive.ts';
import { mean, median, dropMissing, standardDeviation } from '../../../src-main/numerics/statistics.ts';
import { formatNumber } from '../../../src-main/presentation/numbers.ts';
import { prepareSeries } from '../../../src-main/series/transform.ts';
import { getFrameAtOrigin, listKnownReleases, getReleaseValues } from '../../../src-main/series/vintages.ts';
import { formatMarkdownRows } from '../harness.ts';
import { parseQuarterIndex } from './data.ts';
import { columns, origins, revised, type estimateFullSample, type runRealTimeExercise } from './exercise.ts';
import { table2, table4, table5, table6, table7 } from './published.ts';

type Run = ReturnType<typeof runRealTimeExercise>;
export interface Runs {
  conventional: Run;
  2: Run;
  8: Run;
}

const finals = [2, 8] as const;
const formatFixed = (value: number, decimals: number) => formatNumber(value, 'fixed', decimals);
const formatPair = (actual: number, expected: number, decimals: number) =>
  `${formatFixed(actual, decimals)} (${formatFixed(expected, decimals)})`;

export function formatRevisionsTable(data: Frame) {
  const preparation = { from: '1984Q1', to: '2008Q3' };
  const rows = Object.entries(table2).map(([name, expected]) => {
    const releases = listKnownReleases(data, name, 8, { preparation });
    const last = prepareSeries(getFrameAtOrigin(data, parseQuarterIndex('2008Q3')), [name], preparation).columns[0]
      .values;
    const actual = [releases[1], releases[7], last]
      .map((later) => dropMissing(later.map((value, t) => value - releases[0][t])))
      .flatMap((revisions) => [mean(revisions), standardDeviation(revisions)]);
    return [name, ...actual.map((value, i) => formatPair(value, expected[i], 3))];
  });
  const header = ['release 2', 'release 8', '2008Q4'].flatMap((final) => [`Mean, to ${final}`, 'S.d.']);
  return formatMarkdownRows(['Series', ...header], rows);
}

export function formatEstimatesTable(results: Awaited<ReturnType<typeof estimateFullSample>>) {
  const formatInterval = ([lower, centre, upper]: number[]) =>
    `${formatFixed(centre, 2)} [${formatFixed(lower, 2)}, ${formatFixed(upper, 2)}]`;
  const rows = Object.entries(table4).map(([label, expected]) => {
    const cells = results.flatMap(({ revisions }, i) => {
      const found = revisions.find(
        ({ variable, release, term, shock }) =>
          release === 1 && label === `${variable}, ${term}${shock ? ` of ${shock}` : ''}`,
      );
      const published = expected.slice(3 * i, 3 * i + 3);
      const actual = found ? formatInterval([found.lower, found.mean, found.upper]) : '';
      return published.length > 0 ? `${actual} (${formatInterval(published)})` : actual;
    });
    return [label, ...cells];
  });
  const buildMixingRow = (label: string, key: string, decimals: number, part: string) => [
    label,
    ...results.map((values) =>
      formatFixed(median(Object.values<any>(values[part]).map((each) => each[key])), decimals),
    ),
  ];
  return formatMarkdownRows(
    ['First release', 'Metropolis, q = 2', 'Gibbs, q = 2', 'Gibbs, q = 8', "The same, paper's step"],
    [
      ...rows,
      buildMixingRow('Median inefficiency, model', 'inefficiency', 0, 'posterior'),
      buildMixingRow('Median inefficiency, revisions', 'inefficiency', 0, 'revisions'),
      buildMixingRow('Median R-hat, model', 'rHat', 2, 'posterior'),
    ],
  );
}

/** Release q of the period `horizon` after each origin. */
function getOutturns(data: Frame, name: string, q: number, horizon: number) {
  const values = getReleaseValues(data, name, q, { preparation: {} });
  return origins.map((origin) => values[origin + horizon - data.periods[0]]);
}

export function scoreGalvaoRun(data: Frame, run: Run, name: string, q: number, horizon: number) {
  const actual = getOutturns(data, name, q, horizon);
  const forecasts = run.map(({ predictive }) => predictive[columns.indexOf(name)][horizon]);
  const pits = Float64Array.from(forecasts, (each, i) => predictiveCdf(each, actual[i]));
  return {
    calibration: [
      100 * computePitCoverage(pits, 0.7),
      100 * computePitCoverage(pits, 0.9),
      runBerkowitzTest(pits, { independence: false }).pValue,
    ],
    squares: Float64Array.from(forecasts, ({ means }, i) => (actual[i] - mean(means)) ** 2),
    logScores: Float64Array.from(forecasts, (each, i) => predictiveLogDensity(each, actual[i])),
  };
}

const calibrationHeader = ['70%', '90%', 'Berkowitz p'];
const formatCalibrationCells = (actual: number[], expected: (i: number) => number) =>
  actual.map((value, i) => formatPair(value, expected(i), i < 2 ? 0 : 2));

export function formatBackcastTable(data: Frame, runs: Runs) {
  const rows = revised.map((name) => {
    const last = finals.flatMap((q, k) =>
      formatCalibrationCells(scoreGalvaoRun(data, runs[q], name, q, 0).calibration, (i) => table5[name][3 * k + i]),
    );
    const older = [0, 1].map((kind) => {
      const pits = [1, 2, 3, 4, 5, 6].flatMap((age) =>
        getOutturns(data, name, 8, -age).map((actual, i) =>
          mean(runs[8][i].backcasts[kind][columns.indexOf(name)][age - 1].map((value) => Number(value < actual))),
        ),
      );
      return formatFixed(100 * computePitCoverage(Float64Array.from(pits), 0.9), 0);
    });
    return [name, ...last, ...older];
  });
  const header = finals.flatMap((q) => [`q = ${q}: 70%`, ...calibrationHeader.slice(1)]);
  return formatMarkdownRows(['Series', ...header, 'Older, all releases', 'Older, newest release'], rows);
}

export function formatCalibrationTable(data: Frame, runs: Runs) {
  const rows = finals.flatMap((q, k) =>
    [1, 4].flatMap((horizon) =>
      Object.entries(table6).map(([name, expected]) => [
        ...[q, horizon, name],
        ...[runs.conventional, runs[q]].flatMap((run, m) =>
          formatCalibrationCells(
            scoreGalvaoRun(data, run, name, q, horizon).calibration,
            (i) => expected[horizon][4 * i + 2 * k + m],
          ),
        ),
      ]),
    ),
  );
  const header = ['Conventional', 'Release-based'].flatMap((name) => [`${name}: 70%`, ...calibrationHeader.slice(1)]);
  return formatMarkdownRows(['q', 'h', 'Series', ...header], rows);
}

export function formatAccuracyTable(data: Frame, runs: Runs) {
  const rows = Object.entries(table7).flatMap(([name, expected]) =>
    [1, 2, 4].map((horizon) => {
      const actual = finals.flatMap((q) => {
        const [conventional, releaseBased] = [runs.conventional, runs[q]].map((run) =>
          scoreGalvaoRun(data, run, name, q, horizon),
        );
        const losses = [
          releaseBased.squares.map((x, i) => x - conventional.squares[i]),
          conventional.logScores.map((x, i) => x - releaseBased.logScores[i]),
        ];
        const ratio = Math.sqrt(mean(releaseBased.squares) / mean(conventional.squares));
        return [ratio, ...losses.map((each) => computeDieboldMariano(each, horizon, 'bartlett').statistic)];
      });
      return [name, horizon, ...actual.map((value, i) => formatPair(value, expected[horizon][i], 2))];
    }),
  );
  return formatMarkdownRows(
    ['Series', 'h', ...finals.flatMap((q) => [`q = ${q}: RMSE ratio`, 't, squares', 't, log score'])],
    rows,
  );
}

/** The mean width of the real-time gap's 90% band. */
export function computeGapWidth(run: Run) {
  const gaps = run.map(({ predictive }) => predictive[columns.length][0]);
  return formatFixed(mean(gaps.map((gap) => predictiveQuantile(gap, 0.95) - predictiveQuantile(gap, 0.05))), 1);
}
