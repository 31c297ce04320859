/** Downsamples a long series for drawing, without visible change. */
import type { Chart, DataLayer, Layer, Numbers } from '../contract/chart.ts';

/** About one bucket per pixel of the widest plot. */
const maxBuckets = 1000;
/** Points mark events, such as exceedances, so each is drawn until there are too many to tell apart. */
const maxPoints = 10_000;

/** About two centuries of trading days. A result that held much longer series in full would take seconds to open. */
const maxStoredPoints = 50_000;

/** The layer's values: two sets for a band, else one. */
export function listLayerValues(layer: DataLayer): Numbers[] {
  return layer.kind === 'band' ? [layer.lower, layer.upper] : [layer.y];
}

function isAscending(x: Numbers): boolean {
  for (let row = 1; row < x.length; row++) if (!((x[row] ?? NaN) >= (x[row - 1] ?? NaN))) return false;
  return true;
}

function countBelow(x: Numbers, value: number): number {
  let [low, high] = [0, x.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((x[middle] ?? NaN) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The rows of a bucket's minimum and maximum. For an all-missing bucket, its first row, so that the line still breaks.
 */
function findExtremeRows(y: Numbers, start: number, end: number): number[] {
  let [low, high, minValue, maximum] = [start, start, Infinity, -Infinity];
  for (let row = start; row < end; row++) {
    const value = y[row] ?? NaN;
    if (value < minValue) [low, minValue] = [row, value];
    if (value > maximum) [high, maximum] = [row, value];
  }
  return [low, high];
}

/**
 * Returns a function from an x range to the rows to draw. For a long layer these are each visible bucket's minimum and
 * maximum, and one row beyond either end. For a short layer they are all rows, as the same array on every call.
 */
export function createDownsampler(layer: DataLayer): (min: number, max: number) => readonly number[] {
  const { x, kind } = layer;
  const maximum = kind === 'points' ? maxPoints : 2 * maxBuckets;
  if (x.length <= maximum || kind === 'bars' || !isAscending(x)) {
    const all = Array.from({ length: x.length }, (_, row) => row);
    return () => all;
  }
  return (min, max) => {
    const [first, last] = [Math.max(0, countBelow(x, min) - 1), Math.min(x.length - 1, countBelow(x, max))];
    const size = last - first < maximum ? 1 : Math.ceil((last - first) / maxBuckets);
    const rows = new Set([first, last]);
    // Buckets are aligned to the first row, not to the edge of the view, so that panning does not flicker.
    for (let start = first - (first % size); start <= last; start += size) {
      const [from, to] = [Math.max(first, start), Math.min(last + 1, start + size)];
      for (const y of listLayerValues(layer)) for (const row of findExtremeRows(y, from, to)) rows.add(row);
    }
    return [...rows].sort((a, b) => a - b);
  };
}

function downsampleLayer(layer: Layer): Layer {
  if (!('x' in layer) || layer.x.length <= maxStoredPoints) return layer;
  const rows = createDownsampler(layer)(-Infinity, Infinity);
  if (rows.length === layer.x.length) return layer;
  const selectRows = (values: Numbers): Numbers => rows.map((row) => values[row]);
  return layer.kind === 'band'
    ? { ...layer, x: selectRows(layer.x), lower: selectRows(layer.lower), upper: selectRows(layer.upper) }
    : { ...layer, x: selectRows(layer.x), y: selectRows(layer.y) };
}

/** The chart as a result stores it: a very long layer keeps only the points that are drawn, and the note says so. */
export function downsampleChart(chart: Chart): Chart {
  const layers = chart.layers.map(downsampleLayer);
  if (layers.every((layer, index) => layer === chart.layers[index])) return chart;
  const note = `A series of more than ${maxStoredPoints.toLocaleString('en')} points is reduced to the lowest and the highest in each of ${maxBuckets.toLocaleString('en')} intervals.`;
  return { ...chart, layers, note: chart.note ? `${chart.note} ${note}` : note };
}
