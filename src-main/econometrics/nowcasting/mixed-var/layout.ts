/**
 * The missing monthly values of a mixed-frequency VAR as linear functions of free latent variables. A quarterly
 * observation in month t is solved for its series' value in month t − 2, so it holds exactly in every draw.
 */
import { createEnvelope, type Envelope } from '../../../numerics/linear-algebra/skyline.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { changeWeights, getAggregationWeights, listObservedRows, type Panel } from '../panel.ts';

/** A sum of weighted latent variables. */
interface LatentTerms {
  readonly indices: Int32Array;
  readonly weights: Float64Array;
}

export interface VarLayout {
  readonly lags: number;
  readonly rowCount: number;
  readonly seriesCount: number;
  /** By quarterly series: the weights of its latent months in a standardised observation. */
  readonly aggregations: readonly (readonly number[] | undefined)[];
  /** By cell: the cell of the data that gives its constant part, or −1; and that cell's weight. */
  readonly sources: Int32Array;
  readonly sourceWeights: Float64Array;
  /** By cell, unless it is observed. */
  readonly cellTerms: readonly (LatentTerms | undefined)[];
  /** By month: the terms of its cells and, from month `lags`, of their lags. A position is lag × series count + series. */
  readonly windows: readonly (LatentTerms & { readonly positions: Int32Array })[];
  readonly envelope: Envelope;
}

const eliminatedLag = 2;

/** Independent months with unit variance give a change with unit variance. */
const unitChangeWeights = changeWeights.map((weight) => weight / Math.hypot(...changeWeights));

/** A quarterly observation whose first month precedes the panel is not used. */
export function createVarLayout({ series, values }: Panel, lags: number): VarLayout {
  const { rows: rowCount, columns: seriesCount, data } = values;
  const aggregations = series.map((each) =>
    each.isQuarterly ? (each.isLevel ? getAggregationWeights(each) : unitChangeWeights) : undefined,
  );
  const sources = Int32Array.from(data, (value, i) => (aggregations[i % seriesCount] || Number.isNaN(value) ? -1 : i));
  const sourceWeights = new Float64Array(data.length).fill(1);
  const constraints = aggregations.flatMap((weights, j) =>
    weights
      ? listObservedRows(values, j).flatMap((t) =>
          t < weights.length - 1 ? [] : [{ weights, cell: t * seriesCount + j }],
        )
      : [],
  );
  for (const { weights, cell } of constraints) {
    sources[cell - eliminatedLag * seriesCount] = cell;
    sourceWeights[cell - eliminatedLag * seriesCount] = 1 / weights[eliminatedLag];
  }
  let latentCount = 0;
  const indices = sources.map((source) => (source < 0 ? latentCount++ : -1));
  const cellTerms = Array.from(indices, (index): LatentTerms | undefined =>
    index < 0 ? undefined : { indices: Int32Array.of(index), weights: Float64Array.of(1) },
  );
  for (const { weights, cell } of constraints) {
    const freeLags = [...weights.keys()].filter((lag) => lag !== eliminatedLag);
    cellTerms[cell - eliminatedLag * seriesCount] = {
      indices: Int32Array.from(freeLags, (lag) => indices[cell - lag * seriesCount]),
      weights: Float64Array.from(freeLags, (lag) => -weights[lag] / weights[eliminatedLag]),
    };
  }

  const firstColumns = Int32Array.from({ length: latentCount }, (_, i) => i);
  const windows = range(0, rowCount - 1).map((t) => {
    const [positions, windowIndices, weights]: number[][] = [[], [], []];
    for (let position = 0; position < (t < lags ? 1 : lags + 1) * seriesCount; position++) {
      const terms = cellTerms[(t - Math.floor(position / seriesCount)) * seriesCount + (position % seriesCount)];
      terms?.indices.forEach((index, a) => {
        positions.push(position);
        windowIndices.push(index);
        weights.push(terms.weights[a]);
      });
    }
    const first = Math.min(...windowIndices);
    for (const index of windowIndices) firstColumns[index] = Math.min(firstColumns[index], first);
    return {
      positions: Int32Array.from(positions),
      indices: Int32Array.from(windowIndices),
      weights: Float64Array.from(weights),
    };
  });
  const envelope = createEnvelope(firstColumns);
  return { lags, rowCount, seriesCount, aggregations, sources, sourceWeights, cellTerms, windows, envelope };
}

/** The monthly values of every series, given the data and the latent variables, which default to zero. */
export function assembleMonthlyValues(layout: VarLayout, values: Matrix, latent?: Float64Array): Matrix {
  const { sources, sourceWeights, cellTerms } = layout;
  const data = new Float64Array(sources.length);
  for (let i = 0; i < data.length; i++) {
    if (sources[i] >= 0) data[i] = sourceWeights[i] * values.data[sources[i]];
    const terms = cellTerms[i];
    if (!latent || !terms) continue;
    for (let a = 0; a < terms.indices.length; a++) data[i] += terms.weights[a] * latent[terms.indices[a]];
  }
  return { rows: layout.rowCount, columns: layout.seriesCount, data };
}

/** A series in row t from its monthly values: for a quarterly one, the quarter that ends there. */
export function aggregateMonthlyValues(
  { aggregations }: VarLayout,
  monthly: Matrix,
  t: number,
  series: number,
): number {
  return (aggregations[series] ?? [1]).reduce(
    (total, weight, lag) => (t < lag ? total : total + weight * monthly.data[(t - lag) * monthly.columns + series]),
    0,
  );
}
