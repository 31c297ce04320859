/** The initial mixture proposal, from the modes of the target, and its refit to the draws of each burn-in round. */
import { choleskyLogDeterminant } from '../../../numerics/linear-algebra/cholesky.ts';
import { normalQuantile } from '../../../numerics/distributions/distributions.ts';
import { column, fromRows, row, selectRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, range, sum } from '../../../numerics/statistics.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { computeEffectiveSize } from '../convergence.ts';
import { selectSpacedDraws, stackDraws } from '../draws.ts';
import type { Shape } from '../kernel.ts';
import type { Peak } from '../peaks.ts';
import { fitTransportMap } from './fit-transport-map.ts';
import { computeLogRatios, type MixtureProposal, type MixtureSegment, type MoveCounts } from './mixture-kernel.ts';
import { createLinearMap, recentreMap, Transport, type TransportMap } from './transport-map.ts';

/** The draws that one round gave one component. */
interface TrainingBatch {
  readonly draws: Matrix;
  readonly effectiveSize: number;
}

interface Component {
  readonly weight: number;
  readonly map: TransportMap;
  /** Each fit is shrunk towards its correlations. */
  readonly prior: Shape;
  readonly batches: readonly TrainingBatch[];
}

export interface Adaptation extends MixtureProposal {
  readonly components: readonly Component[];
}

/** A peak whose Laplace mass is lower than the largest by more than this, in logs, gets no component. */
const maxLogMassGap = 9;
/** This much weight is spread evenly, so that a peak whose mass was underestimated is still proposed. */
const uniformWeight = 0.1;
const targetLocalRate = 0.3;
/** Local steps take over at this quantile of log p/q. */
const switchQuantile = 0.85;
const minEffectiveSize = 25;
/** Draws whose log p/q exceeds its lower quartile by this much lie where the proposal density is too low. */
const minLogRatioExcess = 5.5;
/** They get a component of their own if they are this share of a chain. */
const minUncoveredShare = 0.04;
const maxComponentCount = 6;
/** More rows than these add to a fit's cost, and hardly to its accuracy. */
const rowsPerEffectiveDraw = 4;
const maxTrainingRows = 6000;

function computeWeights(masses: readonly number[]): number[] {
  return masses.map((mass) => ((1 - uniformWeight) * mass) / sum(masses) + uniformWeight / masses.length);
}

export function startAdaptation(candidates: readonly Peak[]): Adaptation {
  const getLogMass = ({ logDensity, factor }: Peak): number => logDensity + choleskyLogDeterminant(factor) / 2;
  const largest = Math.max(...candidates.map(getLogMass));
  const peaks = candidates.filter((peak) => getLogMass(peak) >= largest - maxLogMassGap);
  const weights = computeWeights(peaks.map((peak) => Math.exp(getLogMass(peak) - largest)));
  const components = peaks.map((prior, k) => ({ weight: weights[k], map: createLinearMap(prior), prior, batches: [] }));
  return { components, independenceShare: 0.3, switchLogRatio: Infinity, localScale: 0.8 };
}

/** The proposal without the training data of its components. */
export function extractProposal({ components, ...tuning }: Adaptation): MixtureProposal {
  return { components: components.map(({ weight, map }) => ({ weight, map })), ...tuning };
}

function computeAcceptanceRate(counts: readonly MoveCounts[]): number {
  return sum(counts.map(({ accepted }) => accepted)) / Math.max(1, sum(counts.map(({ proposed }) => proposed)));
}

/** An acceptance rate is about 2Φ(−c · scale) for some c. */
function tuneLocalScale(scale: number, rate: number): number {
  const bounded = Math.min(0.9, Math.max(0.005, rate));
  return Math.min(1, scale * (normalQuantile(targetLocalRate / 2) / normalQuantile(bounded / 2)) ** 1.5);
}

/** Undefined if there are fewer than `minEffectiveSize` draws, or their effective sample size is below 2. */
function extractBatch(draws: Matrix): TrainingBatch | undefined {
  if (draws.rows < minEffectiveSize) return undefined;
  const half = Math.floor(draws.rows / 2);
  const sizes = range(0, draws.columns - 1).map((j) => {
    const values = column(draws, j);
    return computeEffectiveSize([values.subarray(0, half), values.subarray(half, 2 * half)]);
  });
  const size = Math.min(draws.rows, mean(sizes));
  if (!(size >= 2)) return undefined;
  return { draws: fromRows(selectSpacedDraws(draws, Math.ceil(rowsPerEffectiveDraw * size))), effectiveSize: size };
}

function refitComponent(component: Component, draws: Matrix): Component {
  const batch = extractBatch(draws);
  if (!batch) return component;
  const batches = [...component.batches, batch];
  const size = sum(batches.map(({ effectiveSize }) => effectiveSize));
  if (size < minEffectiveSize) return { ...component, batches };
  const pooled = fromRows(selectSpacedDraws(stackDraws(batches.map(({ draws }) => draws)), maxTrainingRows));
  const map = fitTransportMap(pooled, Math.min(size, pooled.rows), component.prior);
  return { ...component, batches, map: map ?? component.map };
}

/** A copy of `parent`, centred on the mean of `draws` in its latent coordinates. */
function spawnComponent(parent: Component, draws: Matrix): Component {
  const transport = new Transport(parent.map);
  const [latent, centre] = [new Float64Array(draws.columns), new Float64Array(draws.columns)];
  for (let t = 0; t < draws.rows; t++) {
    transport.apply(latent, row(draws, t), false);
    for (let i = 0; i < latent.length; i++) centre[i] += latent[i] / draws.rows;
  }
  return { ...parent, weight: 0, map: recentreMap(parent.map, centre), batches: [] };
}

/** The rows of a chain's longest run with log p/q above `threshold`; empty if that run is short. */
function findUncoveredRows({ logRatios }: MixtureSegment, threshold: number): number[] {
  let [longestEnd, longestLength] = [0, 0];
  for (let t = 0, length = 0; t < logRatios.length; t++) {
    length = logRatios[t] > threshold ? length + 1 : 0;
    if (length > longestLength) [longestEnd, longestLength] = [t, length];
  }
  const isLong = longestLength >= Math.max(minEffectiveSize, minUncoveredShare * logRatios.length);
  return isLong ? range(longestEnd - longestLength + 1, longestEnd) : [];
}

/**
 * Refits each component to all the draws that were labelled with it, which is a step of stochastic EM, and adds a
 * component wherever a chain was stuck in a region that the mixture covers poorly.
 * @param chains The latest round of each chain.
 */
export function adaptProposal(adaptation: Adaptation, chains: readonly MixtureSegment[]): Adaptation {
  const components = [...adaptation.components];
  const [lowerQuartile] = quantiles(concatenate(chains.map(({ logRatios }) => logRatios)), [0.25]);
  // No component is added before the first fit, which usually corrects the poor coverage of the normal approximations.
  const isFitted = adaptation.switchLogRatio < Infinity;
  const labels = chains.map((chain) => {
    const rows = findUncoveredRows(chain, lowerQuartile + minLogRatioExcess);
    if (rows.length === 0 || !isFitted || components.length >= maxComponentCount) return chain.labels;
    components.push(spawnComponent(components[chain.labels[rows[0]]], selectRows(chain.draws, rows)));
    return chain.labels.slice().fill(components.length - 1, rows[0], rows[0] + rows.length);
  });
  const drawsByComponent = components.map((_, k) =>
    stackDraws(
      chains.map(({ draws }, i) =>
        selectRows(
          draws,
          range(0, draws.rows - 1).filter((t) => labels[i][t] === k),
        ),
      ),
    ),
  );
  const weights = computeWeights(drawsByComponent.map(({ rows }) => rows));
  const independenceRate = computeAcceptanceRate(chains.map((chain) => chain.independent));
  const refitted = components.map((component, k) => ({
    ...refitComponent(component, drawsByComponent[k]),
    weight: (component.weight + weights[k]) / 2,
  }));
  return {
    components: refitted,
    independenceShare: Math.min(0.95, Math.max(0.2, 6 * independenceRate)),
    switchLogRatio: quantiles(concatenate(chains.map((chain) => computeLogRatios(refitted, chain))), [
      switchQuantile,
    ])[0],
    localScale: tuneLocalScale(adaptation.localScale, computeAcceptanceRate(chains.map((chain) => chain.local))),
  };
}
