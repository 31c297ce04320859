import type { Axis, Layer } from '../contract/chart.ts';
import { formatPeriod, isRegular, millisecondsPerDay, periodsPerYear, type Frequency } from '../contract/periods.ts';
import { formatNumber } from './numbers.ts';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

const roundSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

function listMultiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.max(0, Math.floor(max / step) - first + 1) }, (_, i) => (first + i) * step);
}

function selectStep(steps: readonly number[], span: number, maxTicks: number): number {
  return steps.find((step) => span / step <= maxTicks) ?? span;
}

function computePeriodTicks(frequency: Frequency, min: number, max: number, maxTicks: number): Tick[] {
  if (isRegular(frequency)) {
    const perYear = periodsPerYear[frequency];
    const withinYear = { annual: [], quarterly: [1, 2], monthly: [1, 3, 6] }[frequency];
    const step = selectStep([...withinYear, ...roundSteps.map((years) => years * perYear)], max - min, maxTicks);
    return listMultiples(step, min, max).map((value) => ({
      value,
      label: step < perYear ? formatPeriod(value, frequency) : String(value / perYear),
    }));
  }
  if (max - min < 90) {
    const days = listMultiples(selectStep([1, 2, 7, 14, 28], max - min, maxTicks * 0.7), min, max);
    return days.map((value) => ({ value, label: formatPeriod(value, 'daily') }));
  }
  const toMonth = (day: number): number => 12 * 1970 + day / (365.2425 / 12);
  return computePeriodTicks('monthly', toMonth(min), toMonth(max), maxTicks)
    .map(({ value, label }) => ({ value: Date.UTC(Math.floor(value / 12), value % 12) / millisecondsPerDay, label }))
    .filter(({ value }) => value >= min && value <= max);
}

/** At most about `maxTicks` ticks for an axis of dates or categories; undefined for a numeric axis. */
export function computeLabelledTicks(axis: Axis, min: number, max: number, maxTicks: number): Tick[] | undefined {
  if (axis.categories) return axis.categories.map((label, value) => ({ value, label }));
  return axis.frequency && axis.frequency !== 'undated'
    ? computePeriodTicks(axis.frequency, min, max, maxTicks)
    : undefined;
}

/** Round numbers between the ends of an axis that starts and stops with its data. */
export function computeRoundTicks(axis: Axis, min: number, max: number, maxTicks: number): number[] {
  const power = 10 ** Math.floor(Math.log10((max - min) / maxTicks));
  const steps = [1, 2, 5, 10].map((factor) => Math.max(axis.integer ? 1 : 0, factor * power));
  return listMultiples(selectStep(steps, max - min, maxTicks), min, max).map((value) => Number(value.toPrecision(14)));
}

/** At most about `maxTicks` ticks: 1, 2 and 5 times the powers of ten, or the powers alone, or every nth power. */
export function computeLogarithmicTicks(min: number, max: number, maxTicks: number): number[] {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 1) return computeRoundTicks({}, min, max, maxTicks - 1);
  const fine = listMultiples(1, Math.floor(low), high)
    .flatMap((power) => [1, 2, 5].map((factor) => Number(`${factor}e${power}`)))
    .filter((value) => value >= min && value <= max);
  if (fine.length <= Math.max(4, maxTicks)) return fine;
  return listMultiples(Math.ceil((high - low) / maxTicks), low, high).map((power) => Number(`1e${power}`));
}

/** The x range needed to show the first and last bars in full. Empty for other kinds of layer. */
export function computeBarExtent(layer: Layer): number[] {
  if (layer.kind !== 'bars' || layer.x.length === 0) return [];
  const x = Float64Array.from(layer.x, (at) => at ?? NaN).sort();
  const half = x.length > 1 ? (x[x.length - 1] - x[0]) / (x.length - 1) / 2 : 0.5;
  return [x[0] - half, x[x.length - 1] + half];
}

/** Formats a coordinate for a tooltip. */
export function describeCoordinate(axis: Axis, value: number): string {
  if (axis.categories) return axis.categories[Math.round(value)] ?? '';
  if (axis.frequency) return formatPeriod(Math.round(value), axis.frequency);
  return formatNumber(value, axis.integer ? 'integer' : 'fixed');
}
