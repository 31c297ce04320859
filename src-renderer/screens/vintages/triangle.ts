/** What the vintage screen draws, from a column's vintages. No result depends on it. */
import type { Chart } from '../../../src-main/contract/chart.ts';
import type { Vintages } from '../../../src-main/contract/data.ts';
import { formatPeriod, periodsPerYear, type Frequency } from '../../../src-main/contract/periods.ts';

export interface Triangle extends Vintages {
  /** Of the periods measured. */
  readonly periodFrequency: Frequency;
  /** The series and its unit. */
  readonly subject: string;
}

export const comparisons = { first: 'Since first published', previous: 'From the vintage before' } as const;
export type Comparison = keyof typeof comparisons;

export const formatTriangleVintage = ({ dates, frequency }: Triangle, v: number): string =>
  formatPeriod(dates[v], frequency);
export const formatTriangleRow = ({ periods, periodFrequency }: Triangle, t: number): string =>
  formatPeriod(periods[t], periodFrequency);

function getTriangleVintage({ periods, values }: Triangle, v: number): Float64Array {
  return values.subarray(v * periods.length, (v + 1) * periods.length);
}

export function findLastPublishedRow(triangle: Triangle, v: number): number {
  return getTriangleVintage(triangle, v).findLastIndex((value) => !Number.isNaN(value));
}

/** Each value less the first, or the previous, that these vintages hold for its period; 0 where there is none. */
export function computeTriangleRevisions({ periods, values }: Triangle, comparison: Comparison): Float64Array {
  const earlier = new Float64Array(periods.length).fill(NaN);
  return values.map((value, cell) => {
    const t = cell % periods.length;
    if (Number.isNaN(value)) return NaN;
    const base = Number.isNaN(earlier[t]) ? value : earlier[t];
    earlier[t] = comparison === 'first' ? base : value;
    return value - base;
  });
}

/** The size of revision that gets the full colour: all but the largest twentieth are within it. */
export function computeColourLimit(revisions: Float64Array): number {
  const sizes = revisions
    .filter((revision) => Math.abs(revision) > 1e-12)
    .map(Math.abs)
    .sort();
  return Number((sizes[Math.floor(0.95 * sizes.length)] ?? 1).toPrecision(2));
}

/** A pixel for each cell, vintages across and the latest period on top. A missing value is transparent. */
export function buildHeatMapPixels(
  revisions: Float64Array,
  rows: number,
  limit: number,
  colours: { down: string; none: string; up: string },
): Uint8ClampedArray<ArrayBuffer> {
  const [down, none, up] = [colours.down, colours.none, colours.up].map((hex) =>
    [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)),
  );
  const width = revisions.length / rows;
  const pixels = new Uint8ClampedArray(4 * revisions.length);
  revisions.forEach((revision, cell) => {
    if (Number.isNaN(revision)) return;
    const at = 4 * ((rows - 1 - (cell % rows)) * width + Math.floor(cell / rows));
    const [full, share] = [revision < 0 ? down : up, Math.min(1, Math.abs(revision) / limit)];
    for (let channel = 0; channel < 3; channel++)
      pixels[at + channel] = none[channel] + share * (full[channel] - none[channel]);
    pixels[at + 3] = 255;
  });
  return pixels;
}

/** The series in vintage v against the latest: all of it, or the ten years before and the two after its end. */
export function buildAsOfChart(triangle: Triangle, v: number, span: 'recent' | 'all'): Chart {
  const { periods, dates, periodFrequency: frequency, subject } = triangle;
  const year = periodsPerYear[frequency as keyof typeof periodsPerYear] ?? 250;
  const last = findLastPublishedRow(triangle, v);
  const rows = span === 'all' || last < 0 ? [] : [Math.max(0, last - 10 * year), last + 2 * year + 1];
  const buildLine = (vintage: number): { kind: 'line'; x: Int32Array; y: Float64Array } => ({
    kind: 'line',
    x: periods.slice(...rows),
    y: getTriangleVintage(triangle, vintage).slice(...rows),
  });
  return {
    id: 'vintage',
    title: `As it stood in ${formatTriangleVintage(triangle, v)}`,
    subtitle: subject,
    x: { frequency },
    y: {},
    layers: [
      {
        ...buildLine(dates.length - 1),
        name: `Latest (${formatTriangleVintage(triangle, dates.length - 1)})`,
        colour: 'muted',
        weight: 'thin',
      },
      { ...buildLine(v), name: `Vintage ${formatTriangleVintage(triangle, v)}`, colour: 0 },
    ],
  };
}

/** Period t's value in every vintage from the first that has it. */
export function buildTrianglePathChart(triangle: Triangle, t: number): Chart {
  const { periods, dates, values, frequency, subject } = triangle;
  const path = Array.from(dates, (_, v) => values[v * periods.length + t]);
  const start = Math.max(0, path.findIndex(Number.isFinite));
  return {
    id: 'revision-path',
    title: `How ${formatTriangleRow(triangle, t)} was revised`,
    subtitle: subject,
    x: { frequency, label: 'Vintage' },
    y: {},
    layers: [
      { kind: 'line', x: dates.slice(start), y: path.slice(start), colour: 1, markers: dates.length - start < 40 },
    ],
  };
}
