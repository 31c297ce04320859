/** The unpenalised Cox model, by Newton's method. */
import { at, dot, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { maximiseConcave, type Curvature, type NewtonOutcome } from '../../../numerics/optimization/newton.ts';
import { splitLogHazards, type CoxRegressors, type RiskSets } from './cox-likelihood.ts';
import { buildConstantSegment, generateSegmentHazards, type TimeSegment } from './cox-time-segments.ts';

export type Ties = 'efron' | 'breslow';

/** Σ w, Σ w x and the lower triangle of Σ w x x′ over a set of rows. */
class Moments {
  total = 0;
  readonly first: Float64Array;
  readonly second: Float64Array;

  constructor(size: number) {
    this.first = new Float64Array(size);
    this.second = new Float64Array(size * size);
  }

  add(x: Float64Array, weight: number): void {
    this.total += weight;
    for (let j = 0; j < x.length; j++) {
      const weighted = weight * x[j];
      this.first[j] += weighted;
      for (let k = 0; k <= j; k++) this.second[j * x.length + k] += weighted * x[k];
    }
  }

  addMoments({ total, first, second }: Moments, weight: number): void {
    this.total += weight * total;
    for (let j = 0; j < first.length; j++) this.first[j] += weight * first[j];
    for (let j = 0; j < second.length; j++) this.second[j] += weight * second[j];
  }

  clear(): void {
    this.total = 0;
    this.first.fill(0);
    this.second.fill(0);
  }
}

/** Takes one event's term from the score and adds it to the information, with `share` of the tied rows gone. */
function addEvent({ score, information }: Curvature, atRisk: Moments, tied: Moments, share: number): number {
  const total = atRisk.total - share * tied.total;
  const means = atRisk.first.map((value, j) => (value - share * tied.first[j]) / total);
  for (let j = 0; j < means.length; j++) {
    score[j] -= means[j];
    for (let k = 0, cell = j * means.length; k <= j; k++, cell++) {
      information.data[cell] += (atRisk.second[cell] - share * tied.second[cell]) / total - means[j] * means[k];
    }
  }
  return Math.log(total);
}

/** Segments on which the hazards at `coefficients`, one for each of `members`, can be interpolated. */
function listSegments(
  risk: RiskSets,
  { values, overTime }: CoxRegressors,
  members: Int32Array,
  coefficients: Float64Array,
): TimeSegment[] {
  if (!overTime) return [buildConstantSegment(risk.counts.length)];
  const byRegressor = new Float64Array(values.rows);
  members.forEach((c, j) => (byRegressor[c] = coefficients[j]));
  const logHazards = splitLogHazards(values, overTime, byRegressor, members);
  return Array.from(generateSegmentHazards(overTime.segments, risk, logHazards), ({ segment }) => segment);
}

/** Maximises the partial likelihood over the regressors in `members`, whose order the outcome keeps. */
export function refitCox(risk: RiskSets, regressors: CoxRegressors, members: Int32Array, ties: Ties): NewtonOutcome {
  const { counts, first, end, event } = risk;
  const { values, overTime } = regressors;
  const size = members.length;
  const [lastAt, firstAt] = [0, 1].map(() => Array.from(counts, (): number[] => []));
  end.forEach((after, i) => {
    if (after === first[i]) return;
    lastAt[after - 1].push(i);
    firstAt[first[i]].push(i);
  });
  const x = new Float64Array(size);

  return maximiseConcave(size, (coefficients) => {
    const sums = { logLikelihood: 0, score: new Float64Array(size), information: zeros(size, size) };
    const [atRisk, tied] = [new Moments(size), new Moments(size)];
    /** Leaves the row's regressors in x, and returns its index. */
    const include = (moments: Moments, i: number, e: number, sign = 1): number => {
      for (let j = 0; j < size; j++) {
        x[j] = values.data[members[j] * values.columns + i];
        if (overTime) x[j] *= overTime.profiles[overTime.profileOf[members[j]]][e];
      }
      const index = dot(x, coefficients);
      moments.add(x, sign * Math.exp(index));
      return index;
    };
    const addEventTime = (e: number): void => {
      tied.clear();
      for (const i of lastAt[e]) {
        if (event[i] === 0) continue;
        sums.logLikelihood += include(tied, i, e);
        for (let j = 0; j < size; j++) sums.score[j] += x[j];
      }
      for (let k = 0; k < counts[e]; k++) {
        sums.logLikelihood -= addEvent(sums, atRisk, tied, ties === 'efron' ? k / counts[e] : 0);
      }
    };
    for (const segment of listSegments(risk, regressors, members, coefficients)) {
      const atNodes = segment.nodes.map(() => new Moments(size));
      const includeAtNodes = (i: number, sign = 1): void =>
        segment.nodes.forEach((node, k) => include(atNodes[k], i, node, sign));
      for (let i = 0; i < end.length; i++) if (first[i] < segment.end && end[i] > segment.end) includeAtNodes(i);
      for (let e = segment.end - 1; e >= segment.start; e--) {
        for (const i of lastAt[e]) includeAtNodes(i);
        atRisk.clear();
        atNodes.forEach((moments, k) => atRisk.addMoments(moments, at(segment.weights, e - segment.start, k)));
        addEventTime(e);
        if (e > segment.start) for (const i of firstAt[e]) includeAtNodes(i, -1);
      }
    }
    return sums;
  });
}
