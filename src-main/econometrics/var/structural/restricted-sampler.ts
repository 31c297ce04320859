/**
 * Importance sampling of a VAR under sign, zero and narrative restrictions. A candidate is a draw of the reduced form
 * and a rotation Q that is uniform given the zeros; its impact is F Q. A shock is negated if that meets its signs, and
 * otherwise the whole candidate is rejected. Of several rotations tried on one reduced form, the first accepted one is
 * kept, with their number as a factor of its weight.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { choleskySolve } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  dot,
  multiply,
  row,
  sliceRows,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { countLags, type VarParameters } from '../parameters.ts';
import { factoriseCovariance } from './identification.ts';
import { estimateEpisodeWeight, groupIntoEpisodes, meetsContribution, type Episode } from './narrative.ts';
import type { Proposal, ProposalSource } from './proposals.ts';
import { computeLongRunResponses, computeVarResponses } from './responses.ts';
import { orderShocksByZeros, type ResponseRestriction, type RestrictionSet } from './restrictions.ts';
import { computeLogZeroVolume } from './zero-weights.ts';

export interface RestrictedDraw {
  readonly parameters: VarParameters;
  /** Series × identified shocks. */
  readonly impact: Matrix;
  /** Up to a constant. */
  readonly logWeight: number;
}

export interface ResidualSource {
  computeResiduals(parameters: VarParameters): Matrix;
  /** The relative standard deviation of each row of the residuals. */
  readonly scales: Float64Array;
}

/** `drawNext` gives up beyond this many candidates, or draws of coefficients, for each accepted draw. */
const searchLimits = { candidates: 200_000, coefficientDraws: 20_000 };

/** One reduced form before its rotation. Each part is computed when a restriction first needs it. */
class ReducedForm {
  readonly factor: Matrix;
  readonly #proposal: Proposal;
  readonly #maxHorizon: number;
  #parameters?: VarParameters;
  #responses?: Matrix;
  #longRun?: Matrix;
  #residuals?: Matrix;

  constructor(proposal: Proposal, maxHorizon: number) {
    this.factor = proposal.factor;
    this.#proposal = proposal;
    this.#maxHorizon = maxHorizon;
  }

  get hasParameters(): boolean {
    return this.#parameters !== undefined;
  }

  get parameters(): VarParameters {
    return (this.#parameters ??= this.#proposal.drawParameters());
  }

  get responses(): Matrix {
    return (this.#responses ??= computeVarResponses(this.parameters.coefficients, this.factor, this.#maxHorizon + 1));
  }

  getResponses(horizon: number): Matrix {
    const m = this.factor.rows;
    if (horizon === 0) return this.factor;
    if (horizon < Infinity) return sliceRows(this.responses, horizon * m, (horizon + 1) * m);
    return (this.#longRun ??= computeLongRunResponses(this.parameters.coefficients, this.factor) ?? zeros(m, m));
  }

  /** The restricted response to the shock whose column of the rotation is `direction`. */
  evaluateResponse({ series, horizon }: ResponseRestriction, direction: Float64Array): number {
    const m = direction.length;
    const isStacked = horizon > 0 && horizon < Infinity;
    const { data } = isStacked ? this.responses : this.getResponses(horizon);
    const offset = (isStacked ? horizon * m + series : series) * m;
    let total = 0;
    for (let j = 0; j < m; j++) total += data[offset + j] * direction[j];
    return total;
  }

  /** Row t is F⁻¹u(t), where F⁻¹ = F′Σ⁻¹. */
  getOrthogonalResiduals(source: ResidualSource): Matrix {
    return (this.#residuals ??= multiply(
      source.computeResiduals(this.parameters),
      choleskySolve(factoriseCovariance(this.parameters), this.factor),
    ));
  }
}

/** Removes from `vector` its projection on the first `count` of the orthonormal `basis`, and normalises it. Returns its norm. */
function orthonormaliseInPlace(vector: Float64Array, basis: readonly Float64Array[], count: number): number {
  for (let k = 0; k < count; k++) {
    const earlier = basis[k];
    const overlap = dot(earlier, vector);
    for (let i = 0; i < vector.length; i++) vector[i] -= overlap * earlier[i];
  }
  const norm = Math.sqrt(dot(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= norm;
  return norm;
}

export class RestrictedSampler {
  candidateCount = 0;
  /** Rotations that met every restriction, including those that only raised a draw's weight. */
  acceptedCount = 0;
  #drawCount = 0;
  #coefficientDrawCount = 0;
  readonly #set: RestrictionSet;
  readonly #proposals: ProposalSource;
  readonly #residuals: ResidualSource;
  readonly #random: Random;
  readonly #order: readonly { shock: number; zeros: ResponseRestriction[]; impactSigns: ResponseRestriction[] }[];
  readonly #laterSigns: readonly ResponseRestriction[];
  readonly #episodes: readonly Episode[];
  readonly #maxHorizon: number;
  /** Q′: a row for each shock. */
  readonly #rotation: Matrix;
  readonly #directions: readonly Float64Array[];
  readonly #constraints: readonly Float64Array[];
  readonly #basis: Float64Array[] = [];
  /** By shock: whether one of its signs has been checked, after which it can no longer be negated. */
  readonly #isOriented: Uint8Array;
  /** By source. */
  readonly #rejections: Float64Array;
  #logProjectedVolume = 0;
  #deepestRejection = { depth: -1, source: 0 };
  #depth = 0;

  /** @param set No shock may have more zeros than `orderShocksByZeros` allows. */
  constructor(
    set: RestrictionSet,
    seriesCount: number,
    proposals: ProposalSource,
    residuals: ResidualSource,
    random: Random,
  ) {
    const signs = set.responses.filter(({ sign }) => sign !== 0);
    this.#set = set;
    this.#proposals = proposals;
    this.#residuals = residuals;
    this.#random = random;
    this.#order = orderShocksByZeros(set).map((each) => ({
      ...each,
      impactSigns: signs.filter(({ shock, horizon }) => shock === each.shock && horizon === 0),
    }));
    this.#laterSigns = signs.filter(({ horizon }) => horizon > 0);
    this.#episodes = groupIntoEpisodes(set.contributions);
    this.#maxHorizon = [
      ...set.responses.map(({ horizon }) => horizon).filter(Number.isFinite),
      ...set.contributions.map(({ firstRow, lastRow }) => lastRow - firstRow),
    ].reduce((a, b) => Math.max(a, b), 0);
    this.#rotation = zeros(seriesCount, seriesCount);
    this.#directions = range(0, seriesCount - 1).map((shock) => row(this.#rotation, shock));
    this.#constraints = this.#directions.map(() => new Float64Array(seriesCount));
    this.#isOriented = new Uint8Array(set.shockCount);
    this.#rejections = new Float64Array(set.sourceCount);
  }

  /** By source, the share of the candidates that it was the first to reject. */
  get rejectedShares(): Float64Array {
    return this.#rejections.map((count) => count / this.candidateCount);
  }

  /** The source that rejected the candidate that passed the most checks. */
  get bindingSource(): number {
    return this.#deepestRejection.source;
  }

  /** Undefined if draws are accepted too rarely to go on. */
  drawNext(): RestrictedDraw | undefined {
    const allowance = this.#drawCount + 1;
    while (
      this.candidateCount < allowance * searchLimits.candidates &&
      this.#coefficientDrawCount < allowance * searchLimits.coefficientDraws
    ) {
      const form = new ReducedForm(this.#proposals.drawProposal(), this.#maxHorizon);
      let draw: RestrictedDraw | undefined;
      let count = 0;
      for (let i = 0; i < this.#proposals.rotationCount; i++) {
        this.candidateCount++;
        if (!this.#tryRotation(form)) continue;
        count++;
        draw ??= this.#buildDraw(form);
      }
      if (form.hasParameters) this.#coefficientDrawCount++;
      if (!draw || draw.logWeight === -Infinity) continue;
      this.acceptedCount += count;
      this.#drawCount++;
      return { ...draw, logWeight: draw.logWeight + Math.log(count) };
    }
    return undefined;
  }

  #recordCheck(isMet: boolean, source: number): boolean {
    if (isMet) this.#depth++;
    else {
      this.#rejections[source]++;
      if (this.#depth > this.#deepestRejection.depth) this.#deepestRejection = { depth: this.#depth, source };
    }
    return isMet;
  }

  #checkSign(value: number, { shock, sign, source }: { shock: number; sign: number; source: number }): boolean {
    const isNegated = !this.#isOriented[shock] && value * sign < 0;
    this.#isOriented[shock] = 1;
    const direction = this.#directions[shock];
    if (isNegated) for (let i = 0; i < direction.length; i++) direction[i] = -direction[i];
    return this.#recordCheck(isNegated || value * sign > 0, source);
  }

  #checkResponses(form: ReducedForm, restrictions: readonly ResponseRestriction[]): boolean {
    for (const each of restrictions)
      if (!this.#checkSign(form.evaluateResponse(each, this.#directions[each.shock]), each)) return false;
    return true;
  }

  /** Draws the shock at `index` in the order of drawing, orthogonal to the earlier ones and to its zeros' responses. */
  #drawDirection(form: ReducedForm, shock: number, index: number, zeros: readonly ResponseRestriction[]): void {
    const basis = this.#basis;
    for (let k = 0; k < zeros.length; k++) {
      const constraint = (basis[index + k] = this.#constraints[k]);
      constraint.set(row(form.getResponses(zeros[k].horizon), zeros[k].series));
      const size = Math.sqrt(dot(constraint, constraint));
      const norm = orthonormaliseInPlace(constraint, basis, index + k);
      if (!(norm > 1e-12 * size)) throw createRedundantZeroError(zeros[k]);
      this.#logProjectedVolume += Math.log(norm);
    }
    const direction = this.#directions[shock];
    for (let i = 0; i < direction.length; i++) direction[i] = this.#random.normal();
    orthonormaliseInPlace(direction, basis, index + zeros.length);
    basis[index] = direction;
  }

  #tryRotation(form: ReducedForm): boolean {
    const { shockCount, shockSigns, contributions } = this.#set;
    this.#isOriented.fill(0);
    this.#logProjectedVolume = 0;
    this.#depth = 0;
    for (let index = 0; index < shockCount; index++) {
      const { shock, zeros, impactSigns } = this.#order[index];
      this.#drawDirection(form, shock, index, zeros);
      if (!this.#checkResponses(form, impactSigns)) return false;
    }
    if (!this.#checkResponses(form, this.#laterSigns)) return false;
    for (const each of shockSigns) {
      const residuals = row(form.getOrthogonalResiduals(this.#residuals), each.row);
      if (!this.#checkSign(dot(residuals, this.#directions[each.shock]), each)) return false;
    }
    if (contributions.length === 0) return true;
    for (let shock = shockCount; shock < this.#rotation.rows; shock++) this.#drawDirection(form, shock, shock, []);
    const rotation = transpose(this.#rotation);
    const responses = multiply(form.responses, rotation);
    return contributions.every((each) => {
      const { firstRow, lastRow, source } = each;
      const shocks = multiply(sliceRows(form.getOrthogonalResiduals(this.#residuals), firstRow, lastRow + 1), rotation);
      return this.#recordCheck(meetsContribution(each, responses, shocks.data, firstRow), source);
    });
  }

  #buildDraw(form: ReducedForm): RestrictedDraw {
    const { shockCount, shockSigns } = this.#set;
    const { parameters, factor } = form;
    const zeros = this.#order.flatMap((each) => each.zeros);
    let logWeight = -this.#logProjectedVolume;
    if (zeros.length > 0) {
      const lagCount = countLags(parameters.coefficients);
      logWeight += computeLogZeroVolume(zeros, (horizon) => form.getResponses(horizon), this.#rotation, lagCount);
    }
    for (const episode of this.#episodes) {
      const responses = multiply(form.responses, transpose(this.#rotation));
      const { scales } = this.#residuals;
      logWeight += Math.log(estimateEpisodeWeight(episode, { shockSigns, scales }, responses, this.#random));
    }
    return { parameters, impact: multiply(factor, transpose(sliceRows(this.#rotation, 0, shockCount))), logWeight };
  }
}

function createRedundantZeroError({ source }: ResponseRestriction): AnalysisError {
  return new AnalysisError({
    code: 'redundant-zero-restriction',
    message: `Restriction ${source + 1} sets a response to zero that the model or the other zero restrictions already set to zero.`,
    remedy: 'Remove it, or restrict fewer periods.',
  });
}
