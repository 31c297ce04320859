/** The description and convergence assessment of each sampler's run. */
import type { FollowUp, Table, Warning } from '../../../contract/result.ts';
import { computeMultivariateScaleReduction } from '../../../econometrics/mcmc/brooks-gelman.ts';
import { classifyConvergence, getWorstDiagnostics, type Diagnostics } from '../../../econometrics/mcmc/convergence.ts';
import type { DrawsWithDensities } from '../../../econometrics/mcmc/marginal-likelihood.ts';
import { mean, range } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { OutputSection } from '../../definition.ts';
import { sumTimings, type Timing } from '../../tasks/timing.ts';
import { buildTraceChart } from '../charts.ts';
import { describeConvergence, formatDiagnostics } from '../convergence.ts';
import type { AdaptiveChainRun } from './adaptive-tasks.ts';
import { createChainsRecord, type ChainsRecord } from './chains-record.ts';
import { buildBrooksGelmanChart, buildTemperingChart } from './charts.ts';
import {
  listEstimatedParameterNames,
  type BestMode,
  type ChainProgress,
  type DsgeEstimation,
  type ChainRun,
} from './estimation.ts';
import type { FinalPopulation } from './particle-tasks.ts';
import { buildMetropolisChainsTable, buildAdaptiveChainsTable, buildPopulationsTable } from './tables.ts';

interface ConvergenceAssessment {
  readonly sentence: string;
  readonly warnings: readonly Warning[];
  readonly section: OutputSection;
}

/** A sampler's output, in the form that the result is built from. */
export interface Sampling {
  /** Chains or populations, of equal size. */
  readonly runs: readonly DrawsWithDensities[];
  /** Completes "Estimated … by …". */
  readonly method: string;
  /** The table note on how R-hat and the effective sample sizes are computed for this sampler. */
  readonly diagnosticsNote: string;
  readonly timing: Timing;
  readonly acceptanceRate: number;
  /** Each population's estimate of the log marginal likelihood. */
  readonly evidence?: readonly number[];
  readonly record?: ChainsRecord;
  readonly followUps: readonly FollowUp[];
  /** @param diagnostics By parameter, with the smaller of the bulk and tail effective sample sizes. */
  assessConvergence(diagnostics: readonly Diagnostics[]): ConvergenceAssessment;
}

const maxTraceCharts = 6;

function assessChains(
  estimation: DsgeEstimation,
  chainRun: ChainRun<unknown, ChainProgress>,
  table: Table,
  diagnostics: readonly Diagnostics[],
): ConvergenceAssessment {
  const { draws } = chainRun.plan;
  const names = listEstimatedParameterNames(estimation.posterior);
  const drawsByChain = chainRun.chains.map((chain) => chain.draws);
  const convergence = describeConvergence(names, diagnostics);
  const slowest = range(0, names.length - 1)
    .sort((a, b) => diagnostics[a].ess - diagnostics[b].ess)
    .slice(0, maxTraceCharts);
  const joint = computeMultivariateScaleReduction(drawsByChain);
  const multivariateNote =
    joint === null
      ? ''
      : ` Brooks and Gelman's scale reduction for the worst combination of the parameters is ${joint.toFixed(3)}, ${joint < 1.2 ? 'within' : 'above'} their limit of 1.2.`;
  const singleRunNote =
    drawsByChain.length === 1
      ? ' A single chain is compared only with itself, so a peak that it missed cannot show.'
      : '';
  const text = `${convergence.sentence}${multivariateNote}${singleRunNote} The charts are of the parameters with the smallest effective samples.`;
  const items = [
    table,
    ...slowest.map((j) => buildTraceChart(names[j], j, drawsByChain, draws)),
    ...(drawsByChain.length > 1 ? [buildBrooksGelmanChart(names, slowest, drawsByChain, draws)] : []),
  ];
  return { ...convergence, section: { title: 'Convergence', text, items } };
}

function describeChains(
  estimation: DsgeEstimation,
  chainRun: ChainRun<unknown, ChainProgress>,
  { name, table, mode }: { readonly name: string; readonly table: Table; readonly mode?: BestMode },
): Sampling {
  const { horizon, sampleOptions } = estimation;
  const { chains, plan, timing } = chainRun;
  const options = { ...sampleOptions, horizon, extend: 'run:this/draws', draws: Math.min(plan.draws, 1e8) };
  return {
    runs: chains,
    method: `${name} with ${formatCount(chains.length, 'chain')} of ${formatCount(plan.draws, 'draw')}, after a burn-in of ${plan.burnIn.toLocaleString('en')}`,
    diagnosticsNote: 'R-hat is rank-normalised and split, and the effective samples (ESS) are of all chains together.',
    timing,
    acceptanceRate: mean(chains.map(({ state }) => state.accepted / plan.draws)),
    record: createChainsRecord(estimation, chainRun, mode),
    followUps: [{ title: 'Run the chains as long again', analysis: 'dsge-estimate', options }],
    assessConvergence: (diagnostics) => assessChains(estimation, chainRun, table, diagnostics),
  };
}

export function describeMetropolisSampling(estimation: DsgeEstimation, chainRun: ChainRun, mode?: BestMode): Sampling {
  const kind = chainRun.chains[0].state.learning?.move === 'crank-nicolson' ? 'Crank–Nicolson' : 'random-walk';
  return describeChains(estimation, chainRun, {
    name: `${kind} Metropolis`,
    table: buildMetropolisChainsTable(chainRun),
    mode,
  });
}

export function describeAdaptiveSampling(
  estimation: DsgeEstimation,
  chainRun: AdaptiveChainRun,
  mode?: BestMode,
): Sampling {
  return describeChains(estimation, chainRun, {
    name: 'the adaptive mixture sampler',
    table: buildAdaptiveChainsTable(chainRun),
    mode,
  });
}

function assessPopulations(
  estimation: DsgeEstimation,
  populations: readonly FinalPopulation[],
  diagnostics: readonly Diagnostics[],
): ConvergenceAssessment {
  const worst = getWorstDiagnostics(diagnostics);
  const convergence = classifyConvergence(worst);
  const extent = { converged: 'have', rough: 'have only roughly', 'not-converged': 'have not' }[convergence];
  const diagnosticsText = formatDiagnostics(worst) ?? 'many are copies of one another';
  const sentence = `The particles ${extent} converged: ${diagnosticsText}.`;
  const unconvergedNames = listEstimatedParameterNames(estimation.posterior).filter(
    (_, i) => classifyConvergence(diagnostics[i]) === convergence,
  );
  const message = `${sentence} The least reliable estimates are for ${formatList(unconvergedNames, 4)}. Raise draws, which is the number of particles, or mutations.`;
  const singleRunNote =
    populations.length === 1
      ? ' A single population is compared only with itself, so a peak that it lost cannot show.'
      : '';
  return {
    sentence,
    warnings:
      convergence === 'converged'
        ? []
        : [{ code: convergence === 'rough' ? 'particles-few' : 'particles-not-converged', message }],
    section: {
      title: 'Convergence',
      text: sentence + singleRunNote,
      items: [buildPopulationsTable(estimation, populations), buildTemperingChart(populations)],
    },
  };
}

export function describeParticleSampling(
  estimation: DsgeEstimation,
  populations: readonly FinalPopulation[],
): Sampling {
  return {
    runs: populations,
    method: `sequential Monte Carlo with ${formatCount(populations.length, 'population')} of ${formatCount(estimation.plan.draws, 'particle')}`,
    diagnosticsNote:
      'Each independent population is treated as one chain. Particles are ordered by ancestor, so the effective sample sizes (ESS) reflect resampling; R-hat compares populations and their halves.',
    timing: sumTimings(populations),
    acceptanceRate: mean(populations.map(({ stages }) => stages[stages.length - 1].acceptanceRate)),
    evidence: populations.map(({ logMarginalLikelihood }) => logMarginalLikelihood),
    followUps: [],
    assessConvergence: (diagnostics) => assessPopulations(estimation, populations, diagnostics),
  };
}
