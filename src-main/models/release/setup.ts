/** Resolves the options of release-based estimation, and builds its posterior for a sample. */
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { ParameterSpace } from '../../econometrics/dsge/estimation/parameter-space.ts';
import type { SampleVolatility } from '../../econometrics/dsge/estimation/shock-volatility.ts';
import { rejectLikelihoodExtensions } from '../../econometrics/dsge/model/likelihood-extensions.ts';
import { getObservedNames, type Model } from '../../econometrics/dsge/model/model.ts';
import { countChainSteps, type ChainLengths } from '../../econometrics/mcmc/adaptive/settings.ts';
import { planSweeps } from '../../econometrics/mcmc/gibbs/lengths.ts';
import { ReleasePosterior, countUnscoredPeriods } from '../../econometrics/revisions/release/posterior.ts';
import { listCoefficientIndices } from '../../econometrics/revisions/release/prior.ts';
import {
  arrangeReleases,
  computeReleaseErrors,
  type RevisedSeries,
} from '../../econometrics/revisions/release/releases.ts';
import type { SamplerSettings } from '../../econometrics/revisions/release/sampler.ts';
import { getSubchainLength } from '../../econometrics/revisions/release/surrogate.ts';
import { correlation, mean, dropMissing } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findColumn, formatFrameSpan } from '../../series/frame.ts';
import { requireObserved, type Sample } from '../dsge/sample.ts';
import type { ReleaseOptions } from './options.ts';

/** The first `count` releases of a series, on the sample's rows. */
type ReleaseSource = (name: string, count: number) => Float64Array[];

export interface ReleaseSetup {
  readonly model: Model;
  readonly space: ParameterSpace;
  /** The column of each observed variable. */
  readonly columns: readonly string[];
  /** Indices in `varobs`. */
  readonly revised: readonly number[];
  readonly options: ReleaseOptions;
  readonly settings: SamplerSettings;
}

/** The minimum residual degrees of freedom of a release's revision equation. */
const minDegreesOfFreedom = 4;
/** A step costs more than a plain evaluation, so convergence is first checked after this share of the usual draws. */
const firstCheckShare = 0.5;

function resolveRevisedIndices(
  model: Model,
  columns: readonly string[],
  data: Frame,
  names?: readonly string[],
): number[] {
  const hasVintages = (index: number): boolean => findColumn(data, columns[index]).vintages !== undefined;
  const requestedIndices = names?.map((name) => requireObserved(model, name, 'revised')).sort((a, b) => a - b);
  const indices = requestedIndices ?? [...columns.keys()].filter(hasVintages);
  const indicesWithoutVintages =
    requestedIndices?.filter((index) => !hasVintages(index)) ?? (indices.length > 0 ? [] : [...columns.keys()]);
  if (indicesWithoutVintages.length === 0) return indices;
  throw new AnalysisError({
    code: 'no-vintages',
    message: `The data have no vintages of ${formatList(indicesWithoutVintages.map((index) => columns[index]))}, so there are no revisions to model.`,
    remedy: requestedIndices
      ? 'Import those vintages, or leave the series out of the revised variables.'
      : 'Import real-time data, such as a Philadelphia Fed workbook or an ALFRED file, or try example:simulated-vintages.',
    place: { option: 'revised' },
  });
}

function countStepsPerProposal(dimension: number, { step }: Pick<SamplerSettings, 'step'>): number {
  return step === 'exact' ? getSubchainLength(dimension) : 1;
}

/** @param purpose What the chains must converge for. */
export function planReleaseLengths(
  purpose: Parameters<typeof planSweeps>[0],
  { parameters }: ParameterSpace,
  options: ReleaseOptions,
): ChainLengths {
  const proposalsPerSweep =
    options.sampler === 'gibbs' ? options.proposals * countStepsPerProposal(parameters.length, options) : 1;
  const lengths = planSweeps(purpose, parameters.length, proposalsPerSweep, options);
  if (purpose === 'forecasts' || lengths.draws === lengths.maxDraws) return lengths;
  return { ...lengths, draws: Math.ceil(firstCheckShare * lengths.draws) };
}

export function createReleaseSetup(
  model: Model,
  { data, columns }: { readonly data: Frame; readonly columns: readonly string[] },
  options: ReleaseOptions,
  purpose: Parameters<typeof planSweeps>[0],
): ReleaseSetup {
  rejectLikelihoodExtensions(model.estimation, 'a release model');
  const { sampler, step, proposals } = options;
  const revised = resolveRevisedIndices(model, columns, data, options.revised);
  const given = new Map(Object.entries(options.priors));
  for (const name of given.keys()) {
    if (revised.includes(requireObserved(model, name, 'priors'))) continue;
    throw new AnalysisError({
      code: 'not-revised',
      message: `The option priors has an entry for "${name}", which is not among the revised variables.`,
      remedy: 'Add it to the option revised, or remove its entry from priors.',
      place: { option: 'priors' },
    });
  }
  const priors = getObservedNames(model).map((name) => given.get(name));
  const space = new ParameterSpace(model);
  const settings = { sampler, step, proposals, priors, lengths: planReleaseLengths(purpose, space, options) };
  return { model, space, columns, revised, options, settings };
}

function createTooFewReleasesError(message: string, alternative = ''): AnalysisError {
  const remedy = `Choose an earlier final release${alternative}, or use more vintages.`;
  return new AnalysisError({ code: 'too-few-releases', message, remedy, place: { option: 'finalRelease' } });
}

/**
 * A release in the units of the model's observed variable, as `createDsgeSample` gives the latest vintage.
 * @throws {AnalysisError} If the model takes logarithms and a value has none.
 */
export function convertToModelUnits({ estimation }: Model, name: string, values: Float64Array): Float64Array {
  if (!estimation.takesLogs) return values;
  if (!values.some((value) => value <= 0)) return values.map(Math.log);
  throw new AnalysisError({
    code: 'not-positive',
    message: `The option loglinear takes the data's logarithms, but a release of ${name} is ${values.find((value) => value <= 0)}.`,
    remedy: 'If the data are in logarithms already, add the option logdata.',
    place: estimation.location,
  });
}

/**
 * Every release of the revised series, on the frame's rows.
 * @throws {AnalysisError} If no period has had its final release.
 */
export function listRevisedSeries(
  { columns, revised, options }: ReleaseSetup,
  frame: Frame,
  source: ReleaseSource,
): RevisedSeries[] {
  return revised.map((series) => {
    const releases = source(columns[series], options.finalRelease);
    const latest = releases.findLastIndex((values) => dropMissing(values).length > 0) + 1;
    if (latest === options.finalRelease) return { series, releases };
    const reach = latest === 0 ? 'none of its releases' : `its releases up to number ${latest} only`;
    throw createTooFewReleasesError(
      `finalRelease=${options.finalRelease} is not available: from ${formatFrameSpan(frame)}, the vintages of ${columns[series]} hold ${reach}.`,
    );
  });
}

/** @throws {AnalysisError} If the vintages are too few for the final release. */
export function createReleasePosterior(
  design: ReleaseSetup,
  { frame, data }: Sample,
  source: ReleaseSource,
  volatility: SampleVolatility,
): ReleasePosterior {
  const { model, space, columns, options } = design;
  const arrangement = { unscored: countUnscoredPeriods(model), newestOnly: options.backcastFrom === 'newest-release' };
  const getConvertedReleases: ReleaseSource = (name, count) =>
    source(name, count).map((values) => convertToModelUnits(model, name, values));
  const arranged = arrangeReleases(data, listRevisedSeries(design, frame, getConvertedReleases), arrangement);
  const posterior = new ReleasePosterior(model, arranged, options, space, volatility);
  for (const process of posterior.problem.processes) {
    const count = dropMissing(computeReleaseErrors(process, arranged.truths)).length;
    const minCount = listCoefficientIndices(process).length + minDegreesOfFreedom;
    if (count >= minCount) continue;
    throw createTooFewReleasesError(
      `From ${formatFrameSpan(frame)}, ${columns[process.series]} has both release ${process.release} and release ${options.finalRelease} for ${formatCount(count, 'period')}, but its revision equation requires at least ${minCount}.`,
      process.news.length > 0 ? ', set news to false' : '',
    );
  }
  return posterior;
}

/** The mean correlation between the errors of one release and of the next; NaN if there is just one early release. */
function computeSuccessiveCorrelation({ data: { early, truths } }: ReleasePosterior, series: number): number {
  const errors = early.filter((each) => each.series === series).map((each) => computeReleaseErrors(each, truths));
  const correlations = errors.slice(1).map((later, v) => {
    const isPaired = (_: number, t: number): boolean => !Number.isNaN(later[t] + errors[v][t]);
    return correlation(later.filter(isPaired), errors[v].filter(isPaired));
  });
  return mean(correlations.filter(Number.isFinite));
}

export function listReleaseWarnings(
  { columns, revised, options }: ReleaseSetup,
  posterior: ReleasePosterior,
): Warning[] {
  const correlatedSeries = revised.flatMap((series) => {
    const meanCorrelation = computeSuccessiveCorrelation(posterior, series);
    return meanCorrelation > 0.5 ? [`${columns[series]} (${meanCorrelation.toFixed(2)})`] : [];
  });
  const warnings: Warning[] = [];
  if (correlatedSeries.length > 0 && options.backcastFrom === 'all-releases') {
    warnings.push({
      code: 'release-errors-correlated',
      message: `The errors of successive releases are correlated for ${formatList(correlatedSeries)}, but the model takes them to be independent. The bands are too narrow for periods with several releases: backcast from the newest release instead.`,
    });
  }
  if (options.sampler === 'gibbs' && options.step === 'paper' && options.news) {
    warnings.push({
      code: 'approximate-step',
      message:
        "The paper's Metropolis step ignores what the revisions say of the shocks, so the draws are not exactly from the posterior.",
    });
  }
  return warnings;
}

/** For example `release 8 as the truth for dy and dc`. */
export function describeFinalRelease({ columns, revised, options }: ReleaseSetup): string {
  const names = formatList(revised.map((series) => columns[series]));
  return revised.length > 0 ? `release ${options.finalRelease} as the truth for ${names}` : 'no revisions modelled';
}

/** For example `Metropolis-in-Gibbs with 2 chains of 500 draws, after a burn-in of 125`. */
export function describeReleaseSampler(
  { sampler, step, proposals, lengths }: SamplerSettings,
  plan: Pick<ChainLengths, 'burnIn' | 'draws'> = lengths,
): string {
  const details = [
    ...(step === 'paper' ? ["the paper's step"] : []),
    ...(proposals > 1 ? [`${proposals} proposals a sweep`] : []),
  ];
  const gibbs = `Metropolis-in-Gibbs${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
  return `${sampler === 'gibbs' ? gibbs : 'joint random-walk Metropolis'} with ${formatCount(lengths.chainCount, 'chain')} of ${formatCount(plan.draws, 'draw')}, after a burn-in of ${plan.burnIn.toLocaleString('en')}`;
}

/** The names of θ and then β, such as `dy release 1: news of eta_a`. */
export function listReleaseParameterNames({ model, space, parameters, solver }: ReleasePosterior): string[] {
  const names = getObservedNames(model);
  return [
    ...space.parameters.map(({ name }) => name),
    ...parameters.map(({ series, release, term, shock }) => {
      const source = shock === undefined ? '' : ` of ${model.shocks[solver.shocks[shock]].name}`;
      return `${names[series]} release ${release}: ${term}${source}`;
    }),
  ];
}

/** In evaluations of the ordinary posterior. */
export function estimateReleaseCosts({ space, settings, revised, options }: ReleaseSetup): {
  setupCost: number;
  step: number;
} {
  const count = space.parameters.length;
  const proposalCost = settings.step === 'exact' ? 6 + getSubchainLength(count) : 3;
  if (settings.sampler === 'gibbs') return { setupCost: 1 + 100 * count, step: 5 + proposalCost * settings.proposals };
  const joint = count + revised.length * (options.finalRelease + 7);
  return { setupCost: 100 * count + 3 * joint * (joint + 50), step: 3 };
}

/** The cost of the shortest chains that the settings allow, in evaluations of the conventional posterior. */
export function estimateReleaseSamplingCost(design: ReleaseSetup, { lengths }: ReleaseSetup['settings']): number {
  const { setupCost, step } = estimateReleaseCosts(design);
  return setupCost + step * countChainSteps(lengths);
}
