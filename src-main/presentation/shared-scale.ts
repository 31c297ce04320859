/** Gives two charts of the same quantity identical axes, so that they can be compared visually. */
import type { Axis, Chart, Layer, Numbers } from '../contract/chart.ts';

const filterFinite = (numbers: Numbers): number[] =>
  Array.from(numbers).filter((value): value is number => Number.isFinite(value));

/** The totals of stacked bars at each x, positive and negative separately. */
function listStackHeights({ layers }: Chart): number[] {
  const heights = new Map<string, number>();
  for (const layer of layers) {
    if (layer.kind !== 'bars' || !layer.stacked) continue;
    Array.from(layer.y).forEach((value, i) => {
      const stackKey = `${layer.x[i]} ${Math.sign(value ?? 0)}`;
      if (value) heights.set(stackKey, (heights.get(stackKey) ?? 0) + value);
    });
  }
  return [...heights.values()];
}

function listCoordinates(layer: Layer, axisName: 'x' | 'y'): number[] {
  if (layer.kind === 'rule') return layer.axis === axisName ? [layer.at] : [];
  if (layer.kind === 'shade') return [];
  if (axisName === 'x') return filterFinite(layer.x);
  if (layer.kind === 'bars') return [0, ...filterFinite(layer.y)];
  return layer.kind === 'band' ? [layer.lower, layer.upper].flatMap(filterFinite) : filterFinite(layer.y);
}

/** Pads the range by 5% at each end, except an end at zero. */
function padRange(low: number, high: number): number[] {
  const padding = (high - low) / 20;
  return [low && low - padding, high && high + padding];
}

function buildSharedAxes(charts: readonly Chart[], axisName: 'x' | 'y'): Axis[] {
  const axes = charts.map((chart) => chart[axisName]);
  const kinds = axes.map(({ label, frequency, logarithmic }) => JSON.stringify([label, frequency, logarithmic]));
  if (kinds[0] !== kinds[1] || axes.some(({ categories }) => categories)) return axes;
  const all = charts
    .flatMap((chart) => [
      ...chart.layers.map((layer) => listCoordinates(layer, axisName)),
      axisName === 'y' ? listStackHeights(chart) : [],
    ])
    .flat()
    .filter((value) => value > 0 || !axes[0].logarithmic);
  if (all.length === 0) return axes;
  const [low, high] = [Math.min, Math.max].map((extreme) => all.reduce((a, b) => extreme(a, b)));
  if (low === high) return axes;
  const hasPoints = charts.some(({ layers }) => layers.some(({ kind }) => kind === 'points'));
  const isTight = axisName === 'x' && (axes[0].frequency !== undefined || !hasPoints);
  const [min, max] = isTight ? [low, high] : axes[0].logarithmic ? [low / 1.2, high * 1.2] : padRange(low, high);
  // A fixed end cuts outliers off on purpose, so it stays if both have one.
  const getFixedBound = (end: 'min' | 'max'): number | undefined => {
    const ends = axes.flatMap((axis) => axis[end] ?? []);
    return ends.length === 2 ? Math[end](...ends) : undefined;
  };
  return axes.map((axis) => ({ ...axis, min: getFixedBound('min') ?? min, max: getFixedBound('max') ?? max }));
}

export function applySharedScale(left: Chart, right: Chart): { left: Chart; right: Chart } {
  const [x, y] = (['x', 'y'] as const).map((axisName) => buildSharedAxes([left, right], axisName));
  return { left: { ...left, x: x[0], y: y[0] }, right: { ...right, x: x[1], y: y[1] } };
}
