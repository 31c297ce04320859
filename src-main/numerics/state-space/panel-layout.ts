import { row, type Matrix } from '../linear-algebra/matrix.ts';

/**
 * Where a panel has data, as runs of periods with the same missing-value pattern and scale; the first period is a run
 * of its own. Both tables have a row for each run.
 */
export interface PanelLayout {
  readonly lengths: Int32Array;
  /** For each indicator, the periods since it was last observed, or one of `distanceCodes`. */
  readonly distances: Int32Array;
  /** For each indicator, the extra state that stores its last common part during a gap and just after it. */
  readonly memories: Int32Array;
  /** The maximum number of simultaneous gaps. */
  readonly memoryCount: number;
}

/** As in native/support/indicator_panel.h. A gap lies between two observations; a late start or early end is `absent`. */
const distanceCodes = { first: 0, absent: -1, gapOpens: -2, gapLasts: -3 };

function computeObservationDistances(values: Float64Array): number[] {
  const end = values.findLastIndex((value) => !Number.isNaN(value));
  let last = -1;
  return Array.from(values, (value, t) => {
    if (Number.isNaN(value))
      return last < 0 || t > end
        ? distanceCodes.absent
        : t === last + 1
          ? distanceCodes.gapOpens
          : distanceCodes.gapLasts;
    const distance = last < 0 ? distanceCodes.first : t - last;
    last = t;
    return distance;
  });
}

/**
 * @param series A row for each indicator; NaN is missing.
 * @param scales Of the noise in each period. A run has one scale.
 */
export function layOutPanel(series: Matrix, scales: Float64Array): PanelLayout {
  const byIndicator = Array.from({ length: series.rows }, (_, i) => computeObservationDistances(row(series, i)));
  const runs: { length: number; distances: number[]; memories: number[] }[] = [];
  /** The indicator that each memory serves, or −1. */
  let holders: number[] = [];
  for (let t = 0; t < series.columns; t++) {
    const distances = byIndicator.map((all) => all[t]);
    distances.forEach((distance, i) => {
      if (distance === distanceCodes.gapOpens) holders[holders.includes(-1) ? holders.indexOf(-1) : holders.length] = i;
    });
    const memories = distances.map((_, i) => Math.max(0, holders.indexOf(i)));
    holders = holders.map((i) => (i >= 0 && distances[i] < 0 ? i : -1));
    const latest = runs.at(-1);
    const hasSameScale = t > 1 && scales[t] === scales[t - 1];
    if (hasSameScale && latest?.distances.every((distance, i) => distance === distances[i])) latest.length++;
    else runs.push({ length: 1, distances, memories });
  }
  return {
    lengths: Int32Array.from(runs, ({ length }) => length),
    distances: Int32Array.from(runs.flatMap(({ distances }) => distances)),
    memories: Int32Array.from(runs.flatMap(({ memories }) => memories)),
    memoryCount: holders.length,
  };
}
