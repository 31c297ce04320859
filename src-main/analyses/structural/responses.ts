/** Responses with 68% and 90% bands as `values`, charts, tables and a sentence. */
import type { Chart, Layer } from '../../contract/chart.ts';
import { formatPeriodCount, getPeriodNoun, type Frequency } from '../../contract/periods.ts';
import type { Table, Warning } from '../../contract/result.ts';
import type { FirstStage } from '../../econometrics/regression/partial-effect.ts';
import type { BandedResponses } from '../../econometrics/var/structural/bands.ts';
import { at, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { findMinIndex } from '../../numerics/linear-algebra/vectors.ts';
import { dropMissing, range } from '../../numerics/statistics.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import type { OutputSection } from '../definition.ts';
import { chooseChartSize, chooseDecimalsByMagnitude, convertNanToNull, zeroLine } from '../dynamics/bands.ts';
import { formatWithUnit, keyByItemName, type NamedItem } from '../dynamics/context.ts';
import { limits } from '../dynamics/response/inputs.ts';

/** The layout of stacked responses: row h · series + i, and a column for each shock. */
interface ResponseLayout {
  readonly frequency: Frequency;
  readonly series: readonly NamedItem[];
  readonly shocks: readonly NamedItem[];
}

/** Below this robust F an instrument counts as weak. */
const minStrongF = 10;

function extractPath(stacked: Matrix, seriesCount: number, series: number, shock: number): Float64Array {
  return new Float64Array(stacked.rows / seriesCount).map((_, h) => at(stacked, h * seriesCount + series, shock));
}

/** `{shock: {series: [a number for each period]}}` */
export function keyByShockAndSeries({ series, shocks }: Omit<ResponseLayout, 'frequency'>, stacked: Matrix): object {
  return keyByItemName(shocks, (j) =>
    keyByItemName(series, (i) => Array.from(extractPath(stacked, series.length, i, j), convertNanToNull)),
  );
}

export function buildResponseValues(layout: ResponseLayout, responses: BandedResponses): Record<string, object> {
  return {
    ...Object.fromEntries(Object.entries(responses).map(([key, each]) => [key, keyByShockAndSeries(layout, each)])),
    units: keyByItemName(layout.series, (_, { unit }) => unit),
  };
}

/** The impact, the next period, and up to four later horizons that end with the last. */
export function listTabulatedHorizons(periodCount: number, frequency: Frequency): number[] {
  const candidates = frequency === 'monthly' ? [0, 1, 6, 12, 24] : [0, 1, 4, 8, 12];
  return [...candidates.filter((horizon) => horizon < periodCount - 1), periodCount - 1];
}

function buildResponseChart(layout: ResponseLayout, responses: BandedResponses, i: number, j: number): Chart {
  const { frequency, series, shocks } = layout;
  const { name, label, unit } = series[i];
  const readPath = (key: keyof BandedResponses): Float64Array => extractPath(responses[key], series.length, i, j);
  const y = readPath('irf');
  const x = range(0, y.length - 1);
  const bands: Layer[] = [
    {
      kind: 'band',
      exportName: '90%',
      x,
      lower: readPath('lower90'),
      upper: readPath('upper90'),
      colour: 0,
      opacity: 0.16,
    },
    {
      kind: 'band',
      exportName: '68%',
      x,
      lower: readPath('lower'),
      upper: readPath('upper'),
      colour: 0,
      opacity: 0.28,
    },
  ];
  const noun = getPeriodNoun(frequency);
  return {
    id: `impulse-response/${shocks[j].name}/${name}`,
    title: label,
    subtitle: formatWithUnit(`${name} after ${shocks[j].label}`, unit),
    size: chooseChartSize(Math.min(series.length, limits.chartedVariables)),
    x: {
      label: `${noun[0].toUpperCase()}${noun.slice(1)} after the shock`,
      integer: true,
      min: 0,
      max: Math.max(1, y.length - 1),
    },
    y: {},
    layers: [zeroLine, ...bands, { kind: 'line', exportName: 'Response', x, y, colour: 0, markers: y.length === 1 }],
  };
}

function buildResponseTable(layout: ResponseLayout, responses: BandedResponses, j: number): Table {
  const { frequency, series, shocks } = layout;
  const horizons = listTabulatedHorizons(responses.irf.rows / series.length, frequency);
  return {
    id: `responses/${shocks[j].name}`,
    title: `Responses to ${shocks[j].label}`,
    columns: [
      { label: 'Series' },
      ...horizons.map((horizon) => ({ label: horizon === 0 ? 'Impact' : String(horizon) })),
    ],
    rows: series.map(({ name, unit }, i) => {
      const [estimates, lower, upper] = [responses.irf, responses.lower90, responses.upper90].map((each) =>
        extractPath(each, series.length, i, j),
      );
      const decimals = chooseDecimalsByMagnitude(estimates);
      const cells = horizons.map((h) => ({
        value: estimates[h],
        decimals,
        ...(lower[h] < upper[h] && lower[h] * upper[h] > 1e-24 && { mark: '*' }),
      }));
      return [formatWithUnit(name, unit), ...cells];
    }),
    note: `Columns are ${getPeriodNoun(frequency)} after the shock. * The 90% band excludes zero.`,
  };
}

/** @param text Says how the shocks are scaled and what the bands are. */
export function buildResponseSections(
  layout: ResponseLayout,
  responses: BandedResponses,
  text: string,
): OutputSection[] {
  const { series, shocks } = layout;
  const isTruncated = shocks.length > limits.chartedShocks || series.length > limits.chartedVariables;
  const truncation = isTruncated
    ? ` At most ${limits.chartedShocks} shocks and ${limits.chartedVariables} series are charted.`
    : '';
  return shocks.slice(0, limits.chartedShocks).map(({ label }, j) => ({
    title: `Responses to ${label}`,
    text:
      j === 0
        ? `${text} The dark band is 68% and the light one 90%, for each period separately.${truncation}`
        : undefined,
    items: [
      ...series.slice(0, limits.chartedVariables).map((_, i) => buildResponseChart(layout, responses, i, j)),
      buildResponseTable(layout, responses, j),
    ],
  }));
}

/** The largest response to shock `j` of the first series other than the shock's own, to follow the size of the shock. */
export function describePeakResponse(layout: ResponseLayout, responses: BandedResponses, j: number): string {
  const { frequency, series, shocks } = layout;
  const i = Math.max(
    0,
    series.findIndex(({ name }) => name !== shocks[j].name),
  );
  const paths = [responses.irf, responses.lower, responses.upper].map((each) => extractPath(each, series.length, i, j));
  const horizon = findMinIndex(paths[0].map((value) => -Math.abs(value)));
  const decimals = chooseDecimalsByMagnitude(dropMissing(paths[0]));
  const [estimate, lower, upper] = paths.map((path) => formatNumber(path[horizon], 'fixed', decimals));
  const band = Number.isNaN(paths[1][horizon]) ? 'an unbounded 68% band' : `a 68% band from ${lower} to ${upper}`;
  const time = horizon === 0 ? 'on impact' : `after ${formatPeriodCount(horizon, frequency)}`;
  return `the largest response of ${formatWithUnit(series[i].name, series[i].unit)} is ${estimate}, ${time}, with ${band}.`;
}

export function buildFirstStageTable(instrument: string, instrumented: string, firstStage: FirstStage): Table {
  return {
    id: 'first-stage',
    title: 'Strength of the instrument',
    columns: [
      { label: 'Instrument' },
      { label: 'Instrumented' },
      { label: 'F', decimals: 2 },
      { label: 'Robust F', decimals: 2 },
      { label: 'Observations', format: 'integer' },
    ],
    rows: [[instrument, instrumented, firstStage.f, firstStage.robustF, firstStage.count]],
    note: `The F statistic of the instrument in the first stage. The robust F allows for heteroskedasticity (HC0); below ${minStrongF} the instrument is weak.`,
  };
}

export function listInstrumentWarnings(
  instrument: string,
  { robustF }: FirstStage,
  responses: BandedResponses,
): Warning[] {
  const isUnbounded = responses.lower90.data.some(Number.isNaN);
  if (robustF >= minStrongF && !isUnbounded) return [];
  const consequence = isUnbounded
    ? 'Some Anderson–Rubin bands are unbounded, and are left empty: there the data rule out no size of response.'
    : 'The estimates may be biased, but the Anderson–Rubin bands remain valid.';
  const message = `The instrument "${instrument}" is weak: its robust F is ${formatNumber(robustF, 'fixed', 1)}. ${consequence}`;
  return [{ code: 'weak-instrument', message }];
}
