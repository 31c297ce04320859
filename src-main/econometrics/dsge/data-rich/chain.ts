/**
 * Metropolis-within-Gibbs for the model's parameters θ, the states and the indicators' equations Ξ. One sweep draws
 *
 *     1. θ given Ξ, by a Hamiltonian step with the states integrated out;
 *     2. parts of Ξ and θ, by the Metropolis steps of marginal-moves.ts, also with the states integrated out;
 *     3. the states given θ and Ξ, and then Ξ given the states.
 *
 * Steps 1 and 2 invalidate the earlier states, so the states must be drawn before anything conditions on them.
 */
import type { IndicatorEquations, IndicatorPriors } from '../../../numerics/state-space/indicator-panel.ts';
import { maximise } from '../../../numerics/optimization/maximise.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import type { Gradient } from '../../mcmc/gibbs/proposer.ts';
import type { GibbsStart } from '../../mcmc/gibbs/schedule.ts';
import type { ChainFactory } from '../../mcmc/gibbs/segment.ts';
import { startChain } from '../../mcmc/metropolis.ts';
import { buildHessianProposal } from '../../mcmc/proposal.ts';
import { EquationLayout, listTrackedParameters } from './layout.ts';
import { buildIndicatorPriors, createInitialEquations } from './indicator-priors.ts';
import { chooseMoveCount, listMarginalMoves } from './marginal-moves.ts';
import type { DataRichDraw, DataRichSampler } from './sampler.ts';

/** What all chains start from. A point is θ in free coordinates, and then Ξ as `EquationLayout` has it. */
export interface DataRichStart extends GibbsStart {
  readonly priors: IndicatorPriors;
}

/** For choosing chain lengths: a sweep moves θ about as far as this many steps of the adaptive sampler. */
export const equivalentStepsPerSweep = 8;
/** The errors of two close indicators mix slowly given the states, and an update costs a fifth of a gradient. */
const equationUpdatesPerSweep = 2;
const burnInSweepCount = 100;

/** The names of the leading elements of a point, which are the reported ones. */
export function listDrawNames({ space, design }: DataRichSampler): string[] {
  return [
    ...space.parameters.map(({ name }) => name),
    ...listTrackedParameters(design).map(({ indicator, kind }) => `${kind} of ${design.indicators[indicator].name}`),
  ];
}

/** @throws {Error} If the model has no solution at `point`. */
export function decodePoint(
  { structure, space }: DataRichSampler,
  layout: EquationLayout,
  point: Float64Array,
): DataRichDraw {
  const solved = structure.solve(point.slice(0, space.parameters.length));
  if (!solved)
    throw new Error(
      `The model has no unique stable solution at the chain's draw [${point.subarray(0, space.parameters.length).join(', ')}] (free coordinates).`,
    );
  return { solved, equations: layout.decode(point.subarray(space.parameters.length)) };
}

/** @param movesPerSweep How many of `listMarginalMoves` each sweep chooses at random. */
export function createChainFactory(
  sampler: DataRichSampler,
  priors: IndicatorPriors,
  movesPerSweep = chooseMoveCount(sampler.design),
): ChainFactory {
  const { design, structure, panel } = sampler;
  const layout = new EquationLayout(design, priors);
  const moves = listMarginalMoves(sampler, priors);
  return (firstPoint) => {
    let { solved, equations } = decodePoint(sampler, layout, firstPoint);
    let dynamicsBuffer = structure.allocateDynamics();
    const computeGradient: Gradient = (point) => sampler.computeGradient(point, equations);
    /** @param logDensity At the current θ and Ξ. */
    const applyMarginalMoves = (logDensity: number, random: Random): void => {
      for (const move of random.shuffled(moves).slice(0, movesPerSweep)) {
        const proposed = move({ solved, equations }, random);
        const candidate = proposed?.point ? structure.solve(proposed.point, dynamicsBuffer) : solved;
        if (!proposed || !candidate) continue;
        const candidateDensity = sampler.evaluate(candidate, proposed.equations);
        if (!(Math.log(random.uniform()) < candidateDensity - logDensity + proposed.logCorrection)) continue;
        if (candidate !== solved) [solved, dynamicsBuffer] = [candidate, solved.dynamics];
        [equations, logDensity] = [proposed.equations, candidateDensity];
      }
    };
    return {
      getPoint: () => concatenate([solved.point, layout.encode(equations)]),
      sweep(proposer, random) {
        const { point, logCorrection } = proposer.propose(solved.point, random, computeGradient);
        const candidate = structure.solve(point, dynamicsBuffer);
        const [before, after] = [sampler.evaluate(solved, equations), sampler.evaluate(candidate, equations)];
        const isAccepted = proposer.accept(after - before + logCorrection, random);
        if (candidate && isAccepted) [solved, dynamicsBuffer] = [candidate, solved.dynamics];
        applyMarginalMoves(isAccepted ? after : before, random);
        for (let i = 0; i < equationUpdatesPerSweep; i++) {
          panel.drawPath(equations, solved.dynamics, random);
          panel.drawEquations(equations, priors, random);
        }
        return Number(isAccepted);
      },
    };
  };
}

/**
 * Regresses the indicators on the states of the standard (not data-rich) model, and burns in the states and equations
 * with θ fixed at `centre`. The first proposal is the Laplace approximation to θ's density given those equations.
 * @param centre The maximum of the standard model's posterior density, in free coordinates.
 * @param dispersion Multiplies that approximation's standard deviations for each chain's first θ.
 */
export function findDataRichStart(
  sampler: DataRichSampler,
  centre: Float64Array,
  { chainCount, dispersion }: { readonly chainCount: number; readonly dispersion: number },
  random: Random,
): DataRichStart {
  const { design, structure, panel } = sampler;
  const dynamics = structure.solve(centre)?.dynamics;
  if (!dynamics)
    throw new Error(`The model has no unique stable solution at centre=[${centre.join(', ')}] (free coordinates).`);
  const priors = buildIndicatorPriors(design, sampler.getUnscaledSeries(), dynamics);
  const equations: IndicatorEquations = createInitialEquations(priors);
  for (let sweep = 0; sweep < burnInSweepCount; sweep++) {
    if (sweep === 0 || sweep >= 10) panel.drawPath(equations, dynamics, random);
    panel.drawEquations(equations, priors, random);
  }
  const logDensity = (point: Float64Array): number => sampler.logDensity(point, equations);
  const shape = buildHessianProposal(logDensity, maximise(logDensity, centre, { tolerance: 0.1 }).point);
  const encoded = new EquationLayout(design, priors).encode(equations);
  const points = range(1, chainCount).map(() =>
    concatenate([startChain(logDensity, shape, dispersion, random).point, encoded]),
  );
  return { priors, shape, points, move: 'hamiltonian' };
}
