/**
 * Metropolis proposals for the indicators' equations Ξ, to be accepted with the states integrated out. Each follows a
 * direction in which the posterior is wide but Ξ given the states is narrow, so that Gibbs steps alone mix slowly.
 * A proposal's step size and shock depend only on numbers that it leaves unchanged.
 */
import { at, column, dot, row } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { IndicatorEquations, IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import { range } from '../../../numerics/statistics.ts';
import { computeTransformSlope, mapFromFree, mapToFree } from '../../mcmc/coordinates.ts';
import { computeEquationLogPrior } from './indicator-priors.ts';
import type { DataRichDraw, DataRichSampler } from './sampler.ts';
import type { DataRichSpecification } from './specification.ts';

interface MarginalCandidate {
  /** θ in free coordinates, if the move changes it. */
  readonly point?: Float64Array;
  /** The log of the Hastings ratio, plus the gain in the log prior of Ξ. */
  readonly logCorrection: number;
  readonly equations: IndicatorEquations;
}

/** Undefined if the candidate is outside the prior's support. */
export type MarginalMove = (current: DataRichDraw, random: Random) => MarginalCandidate | undefined;

interface MoveContext {
  readonly sampler: DataRichSampler;
  readonly priors: IndicatorPriors;
  /** The index of the anchor, and of its concept. */
  readonly anchor: number;
  /** The index of the concept in the state vector. */
  readonly state: number;
  /** The concept's other core indicators. */
  readonly coreIndicators: readonly number[];
}

/** Modifies `equations`, which are a copy of the current ones. */
type Proposal = (
  context: MoveContext,
  draw: DataRichDraw,
  random: Random,
) => { readonly point?: Float64Array; readonly logJacobian: number } | undefined;

/** Of random sign, and of a size between 0.5 and 2.5: very small steps would waste an evaluation. */
function drawStep(random: Random): number {
  const value = 4 * random.uniform() - 2;
  return value + Math.sign(value) / 2;
}

/** Precise core indicators fix the concept's path, but only its anchor identifies the path's level. */
const shiftIntercepts: Proposal = ({ sampler, anchor, state, coreIndicators }, { equations }, random) => {
  const { coefficients, persistence, variance } = equations;
  const psi = persistence[anchor];
  const meanPrecision = (1 - psi ** 2 + (sampler.series.columns - 1) * (1 - psi) ** 2) / variance[anchor];
  const shift = drawStep(random) / Math.sqrt(meanPrecision);
  for (const i of coreIndicators) row(coefficients, i)[coefficients.columns - 1] += shift * at(coefficients, i, state);
  return { logJacobian: 0 };
};

/** Likewise, only the anchor and the model identify the path's amplitude. */
const scaleLoadings: Proposal = ({ sampler, state, coreIndicators }, { equations }, random) => {
  const logFactor = drawStep(random) / Math.sqrt(sampler.series.columns);
  for (const i of coreIndicators) row(equations.coefficients, i)[state] *= Math.exp(logFactor);
  return { logJacobian: coreIndicators.length * logFactor };
};

/** An anchor has no intercept, so an error with a persistence near 1 can stand for one: often a second mode. */
const shiftPersistence: Proposal = ({ anchor }, { equations: { persistence } }, random) => {
  const previous = persistence[anchor];
  persistence[anchor] = Math.tanh(Math.atanh(previous) + drawStep(random));
  if (!(Math.abs(persistence[anchor]) < 1)) return undefined;
  return { logJacobian: Math.log((1 - persistence[anchor] ** 2) / (1 - previous ** 2)) };
};

/** Of the shocks with an estimated standard deviation, the one whose impact is most concentrated on the anchor's concept. */
function findSpecificShock(
  { sampler, priors, anchor }: MoveContext,
  { solved: { conceptImpacts } }: DataRichDraw,
): { index: number; impact: number } | undefined {
  let [best, maxShare]: [{ index: number; impact: number } | undefined, number] = [undefined, 1e-6];
  sampler.space.parameters.forEach(({ slot }, index) => {
    if (slot.kind !== 'stderr' || slot.of !== 'shocks') return;
    const impacts = column(conceptImpacts, slot.index);
    const scaled = impacts.map((impact, i) => impact / Math.sqrt(priors.varianceScales[i]));
    const share = scaled[anchor] ** 2 / dot(scaled, scaled);
    if (share > maxShare) [best, maxShare] = [{ index, impact: Math.abs(impacts[anchor]) }, share];
  });
  return best;
}

/**
 * The data identify the sum of the variances that a shock and the anchor's error add to the anchor far better than
 * either. Their standard deviations therefore lie near a quarter circle, along which this rotates them.
 */
const exchangeVariance: Proposal = (context, draw, random) => {
  const shock = findSpecificShock(context, draw);
  if (!shock) return undefined;
  const [{ anchor, sampler }, { solved, equations }] = [context, draw];
  const parameter = sampler.space.parameters[shock.index];
  const [shockSd, errorSd] = [mapFromFree(solved.point[shock.index], parameter), Math.sqrt(equations.variance[anchor])];
  if (!(shockSd > 0)) return undefined;
  const radius = Math.hypot(shock.impact * shockSd, errorSd);
  const angle = Math.atan2(errorSd, shock.impact * shockSd) + 0.4 * drawStep(random);
  // The absolute values reflect the angle at 0 and π/2.
  const newShockSd = Math.abs(radius * Math.cos(angle)) / shock.impact;
  const newErrorSd = Math.abs(radius * Math.sin(angle));
  if (!(newShockSd > parameter.lower && newShockSd < parameter.upper)) return undefined;
  equations.variance[anchor] = newErrorSd ** 2;
  const slopeRatio = computeTransformSlope(shockSd, parameter) / computeTransformSlope(newShockSd, parameter);
  return {
    point: solved.point.with(shock.index, mapToFree(newShockSd, parameter)),
    logJacobian: Math.log((slopeRatio * newErrorSd) / errorSd),
  };
};

function createMove(propose: Proposal, context: MoveContext): MarginalMove {
  const computeLogPrior = (equations: IndicatorEquations): number =>
    computeEquationLogPrior(context.priors, equations, [context.anchor, ...context.coreIndicators]);
  return ({ solved, equations: current }, random) => {
    const equations = {
      coefficients: { ...current.coefficients, data: current.coefficients.data.slice() },
      persistence: current.persistence.slice(),
      variance: current.variance.slice(),
    };
    const proposed = propose(context, { solved, equations }, random);
    if (!proposed) return undefined;
    const logCorrection = proposed.logJacobian + computeLogPrior(equations) - computeLogPrior(current);
    return { point: proposed.point, equations, logCorrection };
  };
}

/** Two moves for each concept, and two more if it has core indicators besides its anchor. */
export function listMarginalMoves(sampler: DataRichSampler, priors: IndicatorPriors): MarginalMove[] {
  const { concepts, indicators, states } = sampler.design;
  return concepts.flatMap((concept, anchor) => {
    const coreIndicators = range(0, indicators.length - 1).filter(
      (i) => i !== anchor && indicators[i].concept === concept,
    );
    const context = { sampler, priors, anchor, state: states.indexOf(concept), coreIndicators };
    const coreProposals = coreIndicators.length > 0 ? [shiftIntercepts, scaleLoadings] : [];
    return [shiftPersistence, exchangeVariance, ...coreProposals].map((propose) => createMove(propose, context));
  });
}

const maxMovesPerSweep = 4;

/** Each move costs a likelihood, and those of an anchor's error gain little if other indicators also measure its concept. */
export function chooseMoveCount({ concepts, indicators }: DataRichSpecification): number {
  const anchorOnlyCount = concepts.filter(
    (concept) => indicators.filter((each) => each.concept === concept).length === 1,
  ).length;
  return Math.min(maxMovesPerSweep, 1 + anchorOnlyCount);
}
