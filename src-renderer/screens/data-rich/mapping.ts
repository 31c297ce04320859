/** The mapping that a draft's options imply, worked out as the user edits it. The run checks it again. */
import type { Chart } from '../../../src-main/contract/chart.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import type { ModelNames } from '../../../src-main/contract/model-operations.ts';
import { readPeriod } from '../../../src-main/contract/periods.ts';
import { asEntries, asList, type Entries } from '../../form/values.ts';

export interface Concept {
  readonly name: string;
  readonly longName?: string;
  readonly isObserved: boolean;
  /** An observed variable's own column, which is not among those that the option `core` lists. */
  readonly ownColumn?: string;
  /** The anchor first. */
  readonly indicators: readonly string[];
}

const maxChartedSeries = 5;

/** The observed variables, then the others that the option `core` names. */
export function listMappedConcepts(
  { variables, observed }: ModelNames,
  options: Entries,
  columns: readonly string[],
): Concept[] {
  const [core, observables] = [asEntries(options.core), asEntries(options.observables)];
  return [...new Set([...observed, ...Object.keys(core)])].map((name) => {
    const isObserved = observed.includes(name);
    const usual = columns.includes(name) ? name : undefined;
    const ownColumn = isObserved ? ((observables[name] as string | undefined) ?? usual) : undefined;
    const indicators = [...new Set([...(ownColumn === undefined ? [] : [ownColumn]), ...asList<string>(core[name])])];
    const longName = variables.find((variable) => variable.name === name)?.longName;
    return { name, longName, isObserved, ownColumn, indicators };
  });
}

/** A frame's first column by period, without gaps, within whichever ends of the sample are periods of its frequency. */
export function selectSampleValues({ frequency, periods, columns }: Frame, { from, to }: Entries): Map<number, number> {
  const [first = -Infinity, last = Infinity] = [from, to].map((end) => {
    const read = readPeriod(String(end));
    return read?.frequency === frequency ? read.period : undefined;
  });
  const pairs = Array.from(periods, (period, row) => [period, columns[0].values[row]] as const);
  return new Map(pairs.filter(([period, value]) => !Number.isNaN(value) && period >= first && period <= last));
}

function standardiseValues(values: readonly number[]): number[] {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  const sd = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length);
  return values.map((value) => (value - mean) / sd);
}

/** Over the periods that both cover; undefined if they are too few, or one series is constant. */
export function computeOverlapCorrelation(
  a: ReadonlyMap<number, number>,
  b: ReadonlyMap<number, number>,
): number | undefined {
  const shared = [...a.keys()].filter((period) => b.has(period));
  const [x, y] = [a, b].map((series) => standardiseValues(shared.map((period) => series.get(period) ?? NaN)));
  const correlation = x.reduce((total, value, i) => total + value * y[i], 0) / shared.length;
  return shared.length > 2 && Number.isFinite(correlation) ? correlation : undefined;
}

/** The first few series, standardised and signed to correlate positively with the first, which is drawn on top. */
export function buildIndicatorOverlayChart(title: string, frames: readonly Frame[], sample: Entries): Chart {
  const all = frames.slice(0, maxChartedSeries).map((frame) => selectSampleValues(frame, sample));
  const layers = all.map((series, i) => {
    const sign = (computeOverlapCorrelation(all[0], series) ?? 1) < 0 ? -1 : 1;
    const y = standardiseValues([...series.values()]).map((value) => sign * value);
    const { name } = frames[i].columns[0];
    return { kind: 'line', name, x: [...series.keys()], y, colour: i === 0 ? 'ink' : i - 1, weight: 'thin' } as const;
  });
  return {
    id: `indicator-overlay/${title}`,
    title,
    x: { frequency: frames[0].frequency },
    y: {},
    layers: layers.reverse(),
  };
}
