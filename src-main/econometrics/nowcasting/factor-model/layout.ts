/**
 * The latent variables of the factor model for one pattern of missing values, ordered by month. They are the factors and
 * the idiosyncratic terms of the quarterly series. Monthly idiosyncratic terms are differenced away, and a quarterly
 * observation in month t is solved for e(t − 2), so the posterior precision is banded.
 */
import { zeros, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { createEnvelope, type Envelope } from '../../../numerics/linear-algebra/skyline.ts';
import { range } from '../../../numerics/statistics.ts';
import { changeWeights, listObservedRows, type Panel } from '../panel.ts';

/** How many months before a quarterly observation its eliminated idiosyncratic term lies. */
export const eliminatedLag = 2;
const maxLag = changeWeights.length - 1;

/** An observation of a monthly series that does not directly follow another. */
interface Gap {
  readonly row: number;
  /** Months since the previous observation; Infinity for the first. */
  readonly length: number;
}

interface SeriesLayout {
  readonly isQuarterly: boolean;
  readonly observedRows: readonly number[];
  readonly gaps: readonly Gap[];
  /** For a quarterly series: by month, the index of its idiosyncratic term, or −1 where that is eliminated. */
  readonly idiosyncraticIndices: Int32Array;
  /** For a quarterly series: by observation, the variables of its five months, in the order of `getWindowOffset`. */
  readonly windows: readonly Int32Array[];
}

export interface FactorLayout {
  readonly factorCount: number;
  readonly lags: number;
  /** The number of latent months before row 0: row t of the panel is month t + `padding`. */
  readonly padding: number;
  /** By month, the index of its first factor. */
  readonly monthStarts: Int32Array;
  readonly series: readonly SeriesLayout[];
  /** Rows × series: 1 where a monthly series is observed in that row and the one before. */
  readonly consecutive: Matrix;
  readonly envelope: Envelope;
}

/** A window holds the factors of lags 0 to 4, and then the idiosyncratic terms of lags 0, 1, 3 and 4. */
export function getWindowOffset(factorCount: number, idiosyncraticLag: number): number {
  return changeWeights.length * factorCount + idiosyncraticLag - Number(idiosyncraticLag > eliminatedLag);
}

/** The c in e(t − 2) = y / 3 + c′x, where y is the quarterly observation and x its window. */
export function buildEliminationWeights(loadings: Float64Array): Float64Array {
  const factorCount = loadings.length;
  const weights = new Float64Array(getWindowOffset(factorCount, maxLag) + 1);
  changeWeights.forEach((weight, lag) => {
    const share = -weight / changeWeights[eliminatedLag];
    for (let k = 0; k < factorCount; k++) weights[lag * factorCount + k] = share * loadings[k];
    if (lag !== eliminatedLag) weights[getWindowOffset(factorCount, lag)] = share;
  });
  return weights;
}

/** The indices of f(month), f(month − 1), …, for `count` months. */
export function listFactorIndices(
  { factorCount, monthStarts }: Pick<FactorLayout, 'factorCount' | 'monthStarts'>,
  month: number,
  count: number,
): Int32Array {
  const indices = new Int32Array(count * factorCount);
  for (let lag = 0; lag < count; lag++)
    for (let k = 0; k < factorCount; k++) indices[lag * factorCount + k] = monthStarts[month - lag] + k;
  return indices;
}

export function createFactorLayout({ series, values }: Panel, factorCount: number, lags: number): FactorLayout {
  const padding = Math.max(maxLag, lags);
  const monthCount = values.rows + padding;
  const consecutive = zeros(values.rows, values.columns);
  // By month, the earliest month with which it shares an equation.
  const reach = Int32Array.from({ length: monthCount }, (_, month) => Math.max(0, month - lags));
  const extendReach = (row: number, earlierRow: number): void => {
    reach[row + padding] = Math.min(reach[row + padding], earlierRow + padding);
  };
  const patterns = series.map(({ isQuarterly }, j) => {
    const observedRows = listObservedRows(values, j);
    const idiosyncraticIndices = new Int32Array(isQuarterly ? monthCount : 0);
    const gaps: Gap[] = [];
    observedRows.forEach((row, k) => {
      if (isQuarterly) {
        idiosyncraticIndices[row + padding - eliminatedLag] = -1;
        for (let lag = 0; lag < maxLag; lag++) extendReach(row - lag, row - maxLag);
        return;
      }
      const length = k === 0 ? Infinity : row - observedRows[k - 1];
      if (length === 1) consecutive.data[row * values.columns + j] = 1;
      else gaps.push({ row, length });
      if (k > 0) extendReach(row, row - length);
    });
    return { isQuarterly, observedRows, gaps, idiosyncraticIndices };
  });

  const quarterly = patterns.filter(({ isQuarterly }) => isQuarterly);
  const monthStarts = new Int32Array(monthCount + 1);
  for (let month = 0; month < monthCount; month++) {
    let next = monthStarts[month] + factorCount;
    for (const { idiosyncraticIndices } of quarterly)
      if (idiosyncraticIndices[month] === 0) idiosyncraticIndices[month] = next++;
    monthStarts[month + 1] = next;
  }
  const firstColumns = new Int32Array(monthStarts[monthCount]);
  reach.forEach((earliest, month) =>
    firstColumns.fill(monthStarts[earliest], monthStarts[month], monthStarts[month + 1]),
  );

  const latentLags = range(0, maxLag).filter((lag) => lag !== eliminatedLag);
  const buildWindow = (indices: Int32Array, month: number): Int32Array => {
    const window = new Int32Array(getWindowOffset(factorCount, maxLag) + 1);
    window.set(listFactorIndices({ factorCount, monthStarts }, month, changeWeights.length));
    for (const lag of latentLags) window[getWindowOffset(factorCount, lag)] = indices[month - lag];
    return window;
  };
  return {
    factorCount,
    lags,
    padding,
    monthStarts: monthStarts.subarray(0, monthCount),
    series: patterns.map((pattern) => ({
      ...pattern,
      windows: pattern.isQuarterly
        ? pattern.observedRows.map((row) => buildWindow(pattern.idiosyncraticIndices, row + padding))
        : [],
    })),
    consecutive,
    envelope: createEnvelope(firstColumns),
  };
}

/** The variance of e(t) given e(t − gap), in units of the innovation variance. */
export function computeGapVariance(ar: number, gap: number): number {
  return gap === 1 ? 1 : (1 - ar ** (2 * gap)) / (1 - ar * ar);
}
