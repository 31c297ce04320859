/** The exact posterior of a VAR under the conjugate Minnesota prior, given its hyperparameters. */
import type { Random } from '../../numerics/random/random.ts';
import { sum } from '../../numerics/statistics.ts';
import { createBlockPosterior } from './conjugate-block.ts';
import { combineBlocks, toVarParametersInPlace, type BlockParameters, type VarDesign } from './design.ts';
import type { Hyperparameters } from './minnesota-prior.ts';
import type { VarParameters } from './parameters.ts';

export interface ConjugatePosterior {
  /** Of the data given their first lags, with all constants and no hyperprior. */
  readonly computeLogMarginalLikelihood: (hyperparameters: Hyperparameters) => number;
  readonly computeMean: (hyperparameters: Hyperparameters) => VarParameters;
  /** An antithetic pair. */
  readonly drawPair: (hyperparameters: Hyperparameters, random: Random) => VarParameters[];
}

export function createConjugatePosterior(design: VarDesign): ConjugatePosterior {
  const blocks = design.blocks.map((block) => createBlockPosterior(design, block));
  const combine = (parts: BlockParameters[]): VarParameters =>
    toVarParametersInPlace(design, combineBlocks(design, parts));
  return {
    computeLogMarginalLikelihood: (hyperparameters) =>
      sum(blocks.map((block) => block.computeLogMarginalLikelihood(hyperparameters))),
    computeMean: (hyperparameters) => combine(blocks.map((block) => block.computeMean(hyperparameters))),
    drawPair(hyperparameters, random) {
      const pairs = blocks.map((block) => block.drawPair(hyperparameters, random));
      return [0, 1].map((side) => combine(pairs.map((pair) => pair[side])));
    },
  };
}
