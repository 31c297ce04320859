/** Cox's partial likelihood with Breslow's rule for ties, as the loss of Honda and Yabe (2017, eqs 11, 12 and 25). */
import { AnalysisError } from '../../../contract/errors.ts';
import { combineRows, computeRowProducts } from '../../../numerics/linear-algebra/row-products.ts';
import { createIndexLoss, type SmoothLoss } from '../../../numerics/optimization/group-path.ts';
import { dot, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../../numerics/statistics.ts';
import { countUpTo, pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import {
  generateSegmentHazards,
  integrateHazardsInPlace,
  sumSegmentHazards,
  type LogHazards,
  type RiskIntervals,
  type TimeSegment,
} from './cox-time-segments.ts';

/** A row is at risk after `start` and up to `stop`, when it has the event (1) or is censored (0). */
export interface Spells {
  readonly start?: Float64Array;
  readonly stop: Float64Array;
  readonly event: Float64Array;
  /** Where a subject has several rows. Default: the number of rows. */
  readonly subjects?: number;
}

export interface RiskSets extends RiskIntervals {
  /** The distinct times of events, ascending. */
  readonly times: Float64Array;
  /** The number of events at each. */
  readonly counts: Float64Array;
  readonly event: Float64Array;
  readonly subjects: number;
}

/** Regressor c of row i at the e-th event time is `values[c, i]`, times `profiles[profileOf[c]][e]` if there are any. */
export interface CoxRegressors {
  readonly values: Matrix;
  readonly overTime?: TimeProfiles;
}

interface TimeProfiles {
  readonly profiles: readonly Float64Array[];
  readonly profileOf: Int32Array;
  /** On each of them every profile is one polynomial. */
  readonly segments: readonly TimeSegment[];
}

/** @throws {AnalysisError} `no-events`. */
export function buildRiskSets({ start, stop, event, subjects = stop.length }: Spells): RiskSets {
  const times = Float64Array.from(new Set(stop.filter((_, i) => event[i] === 1))).sort();
  if (times.length === 0) {
    throw new AnalysisError({
      code: 'no-events',
      message: `None of the ${stop.length.toLocaleString('en')} spells ends in an event, so there is no hazard to estimate.`,
      remedy: 'Check that the event column is 1 for an event and 0 for a censored spell, or use a longer sample.',
      place: { option: 'event' },
    });
  }
  const end = Int32Array.from(stop, (time) => countUpTo(times, time));
  const first = start ? Int32Array.from(start, (time) => countUpTo(times, time)) : new Int32Array(stop.length);
  const counts = new Float64Array(times.length);
  end.forEach((after, i) => event[i] === 1 && counts[after - 1]++);
  return { times, counts, first, end, event, subjects };
}

/** Sets totals[e + 1] to the sum of the weights of those at risk at the e-th event time. */
function sumOverRiskSets({ first, end }: RiskSets, weights: Float64Array, totals: Float64Array): void {
  totals.fill(0);
  for (let i = 0; i < weights.length; i++) {
    if (end[i] === first[i]) continue;
    totals[end[i]] += weights[i];
    totals[first[i]] -= weights[i];
  }
  for (let e = totals.length - 2; e > 0; e--) totals[e] += totals[e + 1];
}

/** O(n): the risk sets' totals and the cumulative hazard are running sums. */
function createFixedLoss(risk: RiskSets, values: Matrix): SmoothLoss {
  const { counts, first, end, event, subjects } = risk;
  const [totals, hazard] = [new Float64Array(counts.length + 1), new Float64Array(counts.length + 1)];
  return createIndexLoss(values, (index, slopes) => {
    const n = index.length;
    let largest = -Infinity;
    for (let i = 0; i < n; i++) if (index[i] > largest) largest = index[i];
    let loss = 0;
    for (let i = 0; i < n; i++) {
      slopes[i] = Math.exp(index[i] - largest);
      loss -= event[i] * (index[i] - largest);
    }
    sumOverRiskSets(risk, slopes, totals);
    for (let e = 0; e < counts.length; e++) {
      if (!(totals[e + 1] > 0)) return Infinity;
      loss += counts[e] * Math.log(totals[e + 1]);
      hazard[e + 1] = hazard[e] + counts[e] / totals[e + 1];
    }
    for (let i = 0; i < n; i++) slopes[i] = (slopes[i] * (hazard[end[i]] - hazard[first[i]]) - event[i]) / subjects;
    return loss / subjects;
  });
}

/** The design is never expanded: the index is Σ profile_l(t) u_l, for a few vectors u_l. Only `members` enter it. */
export function splitLogHazards(
  values: Matrix,
  { profiles, profileOf }: TimeProfiles,
  coefficients: Float64Array,
  members: Int32Array = Int32Array.from(coefficients.keys()),
): LogHazards {
  const parts = profiles.map((_, l) =>
    combineRows(
      values,
      members.filter((c) => profileOf[c] === l),
      coefficients,
    ),
  );
  return { profiles, parts };
}

/** O(n × nodes): see cox-time-segments.ts. */
function createTimeVaryingLoss(risk: RiskSets, values: Matrix, overTime: TimeProfiles): SmoothLoss {
  const { counts, end, event, subjects } = risk;
  const { profiles, profileOf, segments } = overTime;
  const eventSlopes = profiles.map((profile) => event.map((flag, i) => (flag ? -profile[end[i] - 1] : 0)));
  const slopes = eventSlopes.map((each) => each.slice());
  return {
    size: values.rows,
    evaluate(coefficients, members) {
      const logHazards = splitLogHazards(values, overTime, coefficients, members);
      let loss = sum(logHazards.parts.map((part, l) => dot(part, eventSlopes[l])));
      slopes.forEach((slope, l) => slope.set(eventSlopes[l]));
      for (const evaluated of generateSegmentHazards(segments, risk, logHazards)) {
        const { segment, rows, hazards, shift } = evaluated;
        const jumps = sumSegmentHazards(evaluated, risk);
        for (let t = 0; t < jumps.length; t++) {
          if (!(jumps[t] > 0)) return Infinity;
          loss += counts[segment.start + t] * (shift + Math.log(jumps[t]));
          jumps[t] = counts[segment.start + t] / jumps[t];
        }
        integrateHazardsInPlace(evaluated, risk, jumps);
        slopes.forEach((slope, l) => addNodeSums(slope, rows, hazards, pickElements(profiles[l], segment.nodes)));
      }
      return loss / subjects;
    },
    gradient(members, out) {
      slopes.forEach((slope, l) =>
        computeRowProducts(
          values,
          members.filter((c) => profileOf[c] === l),
          slope,
          1 / subjects,
          out,
        ),
      );
    },
  };
}

/** Adds to each of `rows` in `totals` the sum over nodes of its `hazards` times `factors`. */
function addNodeSums(totals: Float64Array, rows: Int32Array, hazards: Float64Array, factors: Float64Array): void {
  for (let r = 0, cell = 0; r < rows.length; r++) {
    let total = 0;
    for (let k = 0; k < factors.length; k++) total += factors[k] * hazards[cell++];
    totals[rows[r]] += total;
  }
}

/** Minus the log partial likelihood, divided by the number of subjects. */
export function createCoxLoss(risk: RiskSets, { values, overTime }: CoxRegressors): SmoothLoss {
  return overTime ? createTimeVaryingLoss(risk, values, overTime) : createFixedLoss(risk, values);
}

/** Each row's log relative hazard at the e-th event time. */
export function computeLogHazards(
  { values, overTime }: CoxRegressors,
  coefficients: Float64Array,
  e: number,
): Float64Array {
  const current = coefficients.map((value, c) => value * (overTime?.profiles[overTime.profileOf[c]][e] ?? 1));
  return combineRows(values, Int32Array.from(current.keys()), current);
}

/** Calls `visit` for each event time in order, with each row's relative hazard then. */
export function forEachTime(
  { times }: RiskSets,
  regressors: CoxRegressors,
  coefficients: Float64Array,
  visit: (e: number, relative: Float64Array) => void,
): void {
  let relative: Float64Array | undefined;
  for (let e = 0; e < times.length; e++) {
    if (!relative || regressors.overTime) relative = computeLogHazards(regressors, coefficients, e).map(Math.exp);
    visit(e, relative);
  }
}

/** Breslow's estimate of the baseline hazard's jump at each event time. */
export function estimateBaselineHazard(
  risk: RiskSets,
  regressors: CoxRegressors,
  coefficients: Float64Array,
): Float64Array {
  const { values, overTime } = regressors;
  const totals = new Float64Array(risk.counts.length + 1);
  if (overTime) {
    for (const each of generateSegmentHazards(overTime.segments, risk, splitLogHazards(values, overTime, coefficients)))
      totals.set(
        sumSegmentHazards(each, risk).map((total) => total * Math.exp(each.shift)),
        each.segment.start + 1,
      );
  } else {
    sumOverRiskSets(risk, computeLogHazards(regressors, coefficients, 0).map(Math.exp), totals);
  }
  return risk.counts.map((count, e) => count / totals[e + 1]);
}

/** Each row's cumulative hazard over the first event times, one for each of the baseline's `jumps`. */
export function computeCumulativeHazards(
  regressors: CoxRegressors,
  coefficients: Float64Array,
  jumps: Float64Array,
): Float64Array {
  const { values, overTime } = regressors;
  const baseline = sum(jumps);
  if (!overTime) return computeLogHazards(regressors, coefficients, 0).map((value) => baseline * Math.exp(value));
  const totals = new Float64Array(values.columns);
  const intervals = { first: new Int32Array(values.columns), end: new Int32Array(values.columns).fill(jumps.length) };
  for (const each of generateSegmentHazards(
    overTime.segments,
    intervals,
    splitLogHazards(values, overTime, coefficients),
  )) {
    const { segment, rows, hazards, shift } = each;
    const ownJumps = new Float64Array(segment.end - segment.start);
    ownJumps.set(jumps.subarray(segment.start, segment.end));
    integrateHazardsInPlace(each, intervals, ownJumps);
    addNodeSums(totals, rows, hazards, new Float64Array(segment.nodes.length).fill(Math.exp(shift)));
  }
  return totals;
}
