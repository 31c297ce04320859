/** Posterior summaries of the parameters, backcasts, forecasts and variance shares. */
import type { Frame } from '../../../contract/data.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { getObservedNames } from '../../../econometrics/dsge/model/model.ts';
import { stackDraws } from '../../../econometrics/mcmc/draws.ts';
import { summariseMarginal, type Marginal } from '../../../econometrics/mcmc/marginal.ts';
import { column, type Matrix, at } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { buildDrawsFrame } from '../../dsge/draws-frame.ts';
import type { ReleaseEstimation } from './inputs.ts';
import type { ReleaseSample, ReleasePredictions } from './tasks.ts';

export interface ReleaseParameterEstimate extends Marginal {
  /** Draws divided by the effective sample size. Values below the thinning interval cannot be measured. */
  readonly inefficiency: number;
}

/** Summarises the model's parameters θ, and then the revision parameters β. */
export function summariseReleaseParameters({ chains, plan }: ReleaseSample): ReleaseParameterEstimate[] {
  return range(0, chains[0].columns - 1).map((j) => {
    const marginal = summariseMarginal(chains.map((chain) => column(chain, j)));
    return { ...marginal, inefficiency: (chains.length * plan.draws) / Math.max(1, marginal.ess) };
  });
}

/** What identifies each element of β in the results. */
export function listRevisionKeys({ design, posterior }: ReleaseEstimation): {
  variable: string;
  release: number;
  term: string;
  shock?: string;
}[] {
  const { model } = design;
  return posterior.parameters.map(({ series, release, term, shock }) => ({
    variable: getObservedNames(model)[series],
    release,
    term,
    shock: shock === undefined ? undefined : model.shocks[posterior.solver.shocks[shock]].name,
  }));
}

export function buildReleaseDrawsFrame(names: readonly string[], chains: readonly Matrix[]): Frame {
  return buildDrawsFrame(names, stackDraws(chains), chains[0].rows);
}

/** A backcast or forecast of an unpublished final release. `lower` and `upper` are its 5% and 95% quantiles. */
export interface ReleasePrediction {
  readonly variable: string;
  readonly period: string;
  /** 0 is the sample's last period. */
  readonly horizon: number;
  /** In the latest vintage of the sample. */
  readonly published: number | null;
  readonly mean: number;
  readonly sd: number;
  readonly lower: number;
  readonly upper: number;
}

/** The backcasts, including those of missing values within the sample, and the forecasts. */
export function listReleasePredictions(
  { design, sample, posterior }: ReleaseEstimation,
  { summaries }: ReleasePredictions,
): ReleasePrediction[] {
  const { periods, frequency } = sample.frame;
  return getObservedNames(design.model).flatMap((variable, j) =>
    summaries[j].flatMap(({ mean, sd, quantiles }, t) => {
      const isInSample = t < periods.length;
      if (isInSample && !Number.isNaN(at(posterior.data.truths, t, j))) return [];
      const published = isInSample ? at(sample.data, t, j) : NaN;
      return {
        variable,
        period: formatPeriod(periods[0] + t, frequency),
        horizon: t + 1 - periods.length,
        published: Number.isNaN(published) ? null : published,
        mean,
        sd,
        lower: quantiles[0],
        upper: quantiles[quantiles.length - 1],
      };
    }),
  );
}

export interface ReleaseVarianceShares {
  readonly variable: string;
  /** The release itself, or that release less the truth. */
  readonly of: 'release' | 'revision';
  readonly release: number;
  /** By shock, then `measurement error` if the model has any, and `revision noise`. */
  readonly shares: Readonly<Record<string, number>>;
}

export function listReleaseVarianceShares(
  { design, posterior }: ReleaseEstimation,
  { decomposition }: ReleasePredictions,
): ReleaseVarianceShares[] {
  const { model, options } = design;
  const { solver, problem } = posterior;
  const names = getObservedNames(model);
  const sources = [...solver.shocks.map((shock) => model.shocks[shock].name), 'measurement error', 'revision noise'];
  const isPresent = (_: unknown, i: number): boolean => i !== solver.shocks.length || solver.disturbances > i;
  const keyBySource = (shares: Float64Array): ReleaseVarianceShares['shares'] =>
    Object.fromEntries(sources.map((source, i) => [source, shares[i]] as const).filter(isPresent));
  return names.flatMap((variable, series) => {
    const q = options.finalRelease;
    const maturities = problem.processes.some((each) => each.series === series) ? range(1, q) : [q];
    return maturities.flatMap((release): ReleaseVarianceShares[] => {
      const i = problem.processes.findIndex((each) => each.series === series && each.release === release);
      if (i < 0) return [{ variable, of: 'release', release, shares: keyBySource(decomposition.truths[series]) }];
      return [
        { variable, of: 'release', release, shares: keyBySource(decomposition.releases[i]) },
        { variable, of: 'revision', release, shares: keyBySource(decomposition.revisions[i]) },
      ];
    });
  });
}
