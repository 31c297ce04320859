/**
 * Interpolation over event times, which makes sums over risk sets linear in the rows when effects vary with time.
 *
 * Between two knots a row's relative hazard is the exponential of a quadratic in mapped time. On a short enough segment it
 * equals, to about 10⁻¹², its interpolating polynomial through a few of the segment's event times, so the rows are
 * evaluated only at those nodes.
 */
import { buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { countUpTo, findMinIndex, pickElements } from '../../../numerics/linear-algebra/vectors.ts';

/** The event times with indices from `start` up to, and not including, `end`. */
export interface TimeSegment {
  readonly start: number;
  readonly end: number;
  /** Indices of event times. */
  readonly nodes: readonly number[];
  /** A row for each event time: the weights of the nodes in its value. */
  readonly weights: Matrix;
  /** Undefined if every event time is a node, so that the interpolation is exact. */
  readonly refinement?: {
    /** The weights of the other nodes in the last one's value, by which the interpolation is checked. */
    readonly checkWeights: Float64Array;
    getHalves(): readonly TimeSegment[];
  };
}

/** Row i is at risk at the event times with indices from `first[i]` up to, and not including, `end[i]`. */
export interface RiskIntervals {
  readonly first: Int32Array;
  readonly end: Int32Array;
}

/** Row i's log relative hazard at event time e is Σ_l `profiles[l][e]` × `parts[l][i]`. */
export interface LogHazards {
  readonly profiles: readonly Float64Array[];
  readonly parts: readonly Float64Array[];
}

interface SegmentHazards {
  readonly segment: TimeSegment;
  /** The rows that are at risk at some time in the segment. */
  readonly rows: Int32Array;
  /** By entry of `rows` and then by node: the relative hazard, divided by exp(`shift`) against overflow. */
  readonly hazards: Float64Array;
  readonly shift: number;
}

const maxNodeCount = 16;
/** The relative error allowed without the last node. With it the error is smaller still. */
const tolerance = 1e-10;

/** Leja points: each is the event time with the largest product of distances to those before it. */
function selectNodes(positions: Float64Array, start: number, end: number): number[] {
  const logProducts = new Float64Array(end - start);
  const nodes: number[] = [];
  while (nodes.length < maxNodeCount) {
    const best = findMinIndex(logProducts.map((value) => -value));
    if (best < 0) break;
    nodes.push(start + best);
    for (let e = start; e < end; e++)
      logProducts[e - start] += Math.log(Math.abs(positions[e] - positions[start + best]));
  }
  return nodes;
}

function buildSegment(positions: Float64Array, start: number, end: number): TimeSegment {
  const nodes = selectNodes(positions, start, end);
  const computeLagrangeWeight = (e: number, node: number, count = nodes.length): number => {
    let weight = 1;
    for (let k = 0; k < count; k++)
      if (nodes[k] !== node) weight *= (positions[e] - positions[nodes[k]]) / (positions[node] - positions[nodes[k]]);
    return weight;
  };
  const weights = buildMatrix(end - start, nodes.length, (i, k) => computeLagrangeWeight(start + i, nodes[k]));
  if (end - start <= maxNodeCount || nodes.length < maxNodeCount) return { start, end, nodes, weights };
  const [middle, last] = [(start + end) >> 1, maxNodeCount - 1];
  let halves: TimeSegment[] | undefined;
  const refinement = {
    checkWeights: Float64Array.from(nodes.slice(0, last), (node) => computeLagrangeWeight(nodes[last], node, last)),
    getHalves: () => (halves ??= [buildSegment(positions, start, middle), buildSegment(positions, middle, end)]),
  };
  return { start, end, nodes, weights, refinement };
}

/**
 * One segment for each interval between knots that holds an event time.
 * @param positions The event times, ascending and mapped to [0, 1].
 */
export function buildTimeSegments(positions: Float64Array, knots: readonly number[]): TimeSegment[] {
  const bounds = [...new Set([0, ...knots.map((knot) => countUpTo(positions, knot)), positions.length])];
  return bounds.slice(1).map((end, i) => buildSegment(positions, bounds[i], end));
}

/** For hazards that are constant in time: one node stands for all `timeCount` event times. */
export function buildConstantSegment(timeCount: number): TimeSegment {
  return { start: 0, end: timeCount, nodes: [0], weights: buildMatrix(timeCount, 1, () => 1) };
}

/** Undefined if the segment is too long for some row's hazard to be interpolated. Rows with NaN are ignored. */
function evaluateSegment(
  segment: TimeSegment,
  { first, end }: RiskIntervals,
  { profiles, parts }: LogHazards,
): SegmentHazards | undefined {
  const { nodes, refinement } = segment;
  const nodeCount = nodes.length;
  const overlapping = new Int32Array(end.length);
  let rowCount = 0;
  for (let i = 0; i < end.length; i++)
    if (Math.max(first[i], segment.start) < Math.min(end[i], segment.end)) overlapping[rowCount++] = i;
  const hazards = new Float64Array(rowCount * nodeCount);
  for (let l = 0; l < parts.length; l++) {
    const [part, heights] = [parts[l], pickElements(profiles[l], nodes)];
    for (let r = 0, cell = 0; r < rowCount; r++) {
      const value = part[overlapping[r]];
      for (let k = 0; k < nodeCount; k++) hazards[cell++] += heights[k] * value;
    }
  }
  let shift = -Infinity;
  for (let cell = 0; cell < hazards.length; cell++) if (hazards[cell] > shift) shift = hazards[cell];
  for (let offset = 0; offset < hazards.length; offset += nodeCount) {
    for (let k = 0; k < nodeCount; k++) hazards[offset + k] = Math.exp(hazards[offset + k] - shift);
    if (!refinement) continue;
    const actual = hazards[offset + nodeCount - 1];
    let interpolated = 0;
    for (let k = 0; k < nodeCount - 1; k++) interpolated += refinement.checkWeights[k] * hazards[offset + k];
    if (Math.abs(interpolated - actual) > tolerance * actual) return undefined;
  }
  return { segment, rows: overlapping.subarray(0, rowCount), hazards, shift };
}

/** The hazards on each of `segments` in order, which are halved until their interpolation meets the tolerance. */
export function* generateSegmentHazards(
  segments: readonly TimeSegment[],
  intervals: RiskIntervals,
  logHazards: LogHazards,
): Generator<SegmentHazards> {
  for (const segment of segments) {
    const evaluated = evaluateSegment(segment, intervals, logHazards);
    if (evaluated) yield evaluated;
    else yield* generateSegmentHazards(segment.refinement?.getHalves() ?? [], intervals, logHazards);
  }
}

/** By event time of the segment: the sum of the hazards of the rows at risk. */
export function sumSegmentHazards(
  { segment, rows, hazards }: SegmentHazards,
  { first, end }: RiskIntervals,
): Float64Array {
  const { start, weights } = segment;
  const { rows: timeCount, columns: nodeCount } = weights;
  // Row t holds what the nodes' totals gain from event time t + 1 back to t.
  const changes = new Float64Array(timeCount * nodeCount);
  for (let r = 0; r < rows.length; r++) {
    const last = (Math.min(end[rows[r]] - start, timeCount) - 1) * nodeCount;
    const before = (first[rows[r]] - start - 1) * nodeCount;
    for (let k = 0; k < nodeCount; k++) changes[last + k] += hazards[r * nodeCount + k];
    if (before >= 0) for (let k = 0; k < nodeCount; k++) changes[before + k] -= hazards[r * nodeCount + k];
  }
  for (let cell = changes.length - nodeCount - 1; cell >= 0; cell--) changes[cell] += changes[cell + nodeCount];
  const totals = new Float64Array(timeCount);
  for (let t = 0, cell = 0; t < timeCount; t++)
    for (let k = 0; k < nodeCount; k++, cell++) totals[t] += weights.data[cell] * changes[cell];
  return totals;
}

/**
 * Multiplies `hazards` by the nodes' shares of `jumps` over each row's time at risk. A row's entries then sum to its
 * cumulative hazard over the segment.
 * @param jumps By event time of the segment.
 */
export function integrateHazardsInPlace(
  { segment, rows, hazards }: SegmentHazards,
  { first, end }: RiskIntervals,
  jumps: Float64Array,
): void {
  const { start, weights } = segment;
  const { rows: timeCount, columns: nodeCount } = weights;
  const cumulative = new Float64Array((timeCount + 1) * nodeCount);
  for (let t = 0, cell = 0; t < timeCount; t++)
    for (let k = 0; k < nodeCount; k++, cell++)
      cumulative[cell + nodeCount] = cumulative[cell] + jumps[t] * weights.data[cell];
  for (let r = 0; r < rows.length; r++) {
    const from = Math.max(first[rows[r]] - start, 0) * nodeCount;
    const to = Math.min(end[rows[r]] - start, timeCount) * nodeCount;
    for (let k = 0; k < nodeCount; k++) hazards[r * nodeCount + k] *= cumulative[to + k] - cumulative[from + k];
  }
}
