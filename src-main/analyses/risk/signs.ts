/** The sign with which a result shows a loss. It is applied after estimation, so it can change no estimate. */
import type { Axis, Chart, Layer, Numbers } from '../../contract/chart.ts';
import { choice, option } from '../../contract/options.ts';

export const showLossesOption = option(
  choice({ positive: 'Positive numbers', negative: 'Negative numbers' }).default('positive'),
  'Show losses as',
  'In the summary, tables, charts, values and outputs. It does not say how the data are read.',
);

export interface LossDisplay {
  readonly showLosses: 'positive' | 'negative';
}

export const formatLossSignNote = ({ showLosses }: LossDisplay): string => `Losses are shown as ${showLosses}.`;

/** The label of an axis along which outcomes and risks are shown. */
export const getLossAxisLabel = ({ showLosses }: LossDisplay): string =>
  showLosses === 'positive' ? 'Loss' : 'Return';

/** Subtracting from 0 never gives −0. */
export function toDisplayedLoss<Value extends number | null>({ showLosses }: LossDisplay, loss: Value): Value | number {
  return loss === null || showLosses === 'positive' ? loss : 0 - loss;
}

export const toDisplayedReturn = (display: LossDisplay, value: number): number => toDisplayedLoss(display, 0 - value);

export const toDisplayedLosses = (display: LossDisplay, losses: Float64Array): Float64Array =>
  losses.map((loss) => toDisplayedLoss(display, loss));

export const toDisplayedReturns = (display: LossDisplay, returns: Float64Array): Float64Array =>
  returns.map((value) => toDisplayedReturn(display, value));

/** An interval for a loss, still with its lower limit first. */
export function toDisplayedInterval<Value extends number | null>(
  display: LossDisplay,
  limits: readonly Value[],
): (Value | number)[] {
  const shown = limits.map((limit) => toDisplayedLoss(display, limit));
  return display.showLosses === 'positive' ? shown : shown.reverse();
}

const negateValues = (values: Numbers): Numbers => Array.from(values, (value) => (value === null ? null : 0 - value));

function mirrorAxis({ min, max, ...axis }: Axis): Axis {
  return { ...axis, ...(max !== undefined && { min: 0 - max }), ...(min !== undefined && { max: 0 - min }) };
}

function mirrorLayer(layer: Layer, axis: 'x' | 'y'): Layer {
  if (layer.kind === 'rule') return layer.axis === axis ? { ...layer, at: 0 - layer.at } : layer;
  if (layer.kind === 'shade') return axis === 'x' ? { ...layer, from: 0 - layer.to, to: 0 - layer.from } : layer;
  if (axis === 'x') return { ...layer, x: negateValues(layer.x) };
  if (layer.kind === 'band') return { ...layer, lower: negateValues(layer.upper), upper: negateValues(layer.lower) };
  return { ...layer, y: negateValues(layer.y) };
}

/** @param chart Has positive losses along `axis`. */
export function toDisplayedChart({ showLosses }: LossDisplay, axis: 'x' | 'y', chart: Chart): Chart {
  if (showLosses === 'positive') return chart;
  const layers = chart.layers.map((layer) => mirrorLayer(layer, axis));
  return { ...chart, [axis]: mirrorAxis(chart[axis]), layers };
}
