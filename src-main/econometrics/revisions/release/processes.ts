/**
 * How each early release differs from the truth (Galvão 2017, eq. 6):
 *
 *     release(t) = truth(t) + M + rev(t),   rev(t) = K rev(t−1) + A η(t) + ξ(t),   ξ ~ N(0, σ²),
 *
 * where η are the model's shocks. rev is zero in the sample's first period, whose early releases are not used. The M,
 * K, A and σ of all the releases make up one vector, β.
 */
import type { EarlyRelease } from './releases.ts';

export interface RevisionSpecification {
  /** How many of the first releases have the terms below. The later ones are the truth plus noise. */
  readonly modelledReleases: number;
  readonly bias: boolean;
  readonly persistence: boolean;
  readonly news: boolean;
}

/** An early release with the indices of its parameters in β. One that is absent is zero. */
export interface RevisionProcess extends EarlyRelease {
  /** M */
  readonly bias?: number;
  /** K */
  readonly persistence?: number;
  /** A, by shock; or empty. */
  readonly news: readonly number[];
  /** σ */
  readonly noise: number;
}

type Term = 'bias' | 'persistence' | 'news' | 'noise';

/** One element of β. */
export interface RevisionParameter {
  readonly term: Term;
  readonly series: number;
  readonly release: number;
  /** For news: the index among the shocks that have a variance. */
  readonly shock?: number;
}

export function layOutProcesses(
  early: readonly EarlyRelease[],
  specification: RevisionSpecification,
  shocks: number,
): { processes: RevisionProcess[]; parameters: RevisionParameter[] } {
  const parameters: RevisionParameter[] = [];
  const processes = early.map((each) => {
    const { series, release } = each;
    const hasTerm = (term: Exclude<Term, 'noise'>): boolean =>
      specification[term] && release <= specification.modelledReleases;
    const addParameter = (term: Term, shock?: number): number => parameters.push({ term, series, release, shock }) - 1;
    return {
      ...each,
      bias: hasTerm('bias') ? addParameter('bias') : undefined,
      persistence: hasTerm('persistence') ? addParameter('persistence') : undefined,
      news: Array.from({ length: hasTerm('news') ? shocks : 0 }, (_, shock) => addParameter('news', shock)),
      noise: addParameter('noise'),
    };
  });
  return { processes, parameters };
}

export const getCoefficient = (beta: Float64Array, index: number | undefined): number =>
  index === undefined ? 0 : beta[index];

/** Whether its revision is correlated with the model's shocks or across periods, and so must be filtered. */
export const isLinked = ({ persistence, news }: RevisionProcess): boolean =>
  persistence !== undefined || news.length > 0;
