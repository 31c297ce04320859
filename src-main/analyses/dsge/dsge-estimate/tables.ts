import type { Table } from '../../../contract/result.ts';
import { classifyConvergence } from '../../../econometrics/mcmc/convergence.ts';
import { getConservativeDiagnostics, type Marginal } from '../../../econometrics/mcmc/marginal.ts';
import { targetEssShare } from '../../../econometrics/mcmc/smc.ts';
import { chooseDecimals, formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import type { OutputSection } from '../../definition.ts';
import { buildModelMeansTable } from '../tables.ts';
import type { AdaptiveChainRun } from './adaptive-tasks.ts';
import { type BestMode, type DsgeEstimation, sameModeTolerance, type ChainRun } from './estimation.ts';
import type { FinalPopulation } from './particle-tasks.ts';

export function buildModeSearchTable({ posterior }: DsgeEstimation, { searches, logKernel: best }: BestMode): Table {
  const { hasPriors } = posterior.space;
  return {
    id: 'mode-searches',
    title: 'Searches for the maximum',
    columns: [{ label: 'Start' }, { label: hasPriors ? 'Log posterior kernel' : 'Log likelihood', decimals: 3 }],
    rows: searches.map(({ start, logKernel }) => [
      start,
      { value: logKernel, bold: best - logKernel <= sameModeTolerance },
    ]),
    note: `Each is a local climb by BFGS; those in bold reached the highest peak. ${hasPriors ? 'A search that ends far below it is not refined. ' : ''}Random starts are drawn ${hasPriors ? 'from the prior' : "around the file's values"}.`,
  };
}

export function buildDiagnosticsTable(names: readonly string[], marginals: readonly Marginal[], note: string): Table {
  const statusLabels = { converged: 'Yes', rough: 'Roughly', 'not-converged': 'No' };
  return {
    id: 'convergence-diagnostics',
    title: 'Diagnostics',
    columns: [
      { label: 'Parameter' },
      { label: 'R-hat', decimals: 3 },
      { label: 'Brooks–Gelman', decimals: 3 },
      { label: 'Bulk ESS', format: 'integer' },
      { label: 'Tail ESS', format: 'integer' },
      { label: 'Error of the mean' },
      { label: 'Converged' },
    ],
    rows: marginals.map((marginal, i) => {
      const { rHat, brooksGelman, ess, tailEss, sd } = marginal;
      const error = ess > 0 ? sd / Math.sqrt(ess) : null;
      return [
        names[i],
        rHat < Infinity ? rHat : '∞',
        brooksGelman,
        Math.round(ess),
        Math.round(tailEss),
        error,
        statusLabels[classifyConvergence(getConservativeDiagnostics(marginal))],
      ];
    }),
    note: `${note} The tails are the 5% and 95% quantiles. Brooks–Gelman is the length of the pooled 80% interval over its mean length in the separate runs. The error is the Monte Carlo standard error.`,
  };
}

export function buildEstimatesTable(
  { posterior }: DsgeEstimation,
  { values, sds, atBound }: BestMode,
  span: string,
): Table {
  return {
    id: 'maximum-likelihood-estimates',
    title: 'Maximum likelihood estimates',
    columns: [
      { label: 'Parameter' },
      { label: 'Start' },
      { label: 'Estimate' },
      { label: 'Standard error' },
      { label: 'z', decimals: 2 },
    ],
    rows: posterior.space.parameters.map(({ name, prior }, i) => {
      const [value, sd] = [values[i], sds[i]];
      const decimals = Math.max(4, chooseDecimals([value, prior.mean]));
      const estimate = { value, decimals, ...(atBound.includes(i) && { mark: '†' }) };
      return [
        name,
        { value: prior.mean, decimals },
        estimate,
        { value: sd, decimals },
        sd === null ? null : value / sd,
      ];
    }),
    note: `${span}. Standard errors are from the inverse Hessian, and assume that the model is right.${atBound.length > 0 ? ' † On a bound, and held there for the standard errors of the others.' : ''}`,
  };
}

export function buildMetropolisChainsTable({ plan, chains, proposal }: ChainRun): Table {
  const first = proposal.repaired
    ? 'the inverse Hessian, repaired because it was indefinite or nearly flat,'
    : 'the inverse Hessian';
  return {
    id: 'chains',
    title: 'Chains',
    columns: [
      { label: 'Chain' },
      { label: 'Acceptance rate', format: 'percent' },
      { label: 'Scale', decimals: 3 },
      { label: 'Draws stored', format: 'integer' },
    ],
    rows: chains.map(({ state, draws }, i) => [String(i + 1), state.accepted / plan.draws, state.scale, draws.rows]),
    note: `The steps are in the logit of each parameter between its bounds. Their covariance starts as ${first} and is learnt, with the scale, in the burn-in only.`,
  };
}

export function buildAdaptiveChainsTable({ plan, chains, proposal }: AdaptiveChainRun): Table {
  const weights = proposal.components.map(({ weight }) => formatNumber(weight, 'percent'));
  const mixture =
    weights.length > 1
      ? `a mixture of ${weights.length} transformed t distributions, with weights of ${formatList(weights)},`
      : 'one transformed t distribution,';
  return {
    id: 'chains',
    title: 'Chains',
    columns: [
      { label: 'Chain' },
      { label: 'Acceptance rate', format: 'percent' },
      { label: 'Draws stored', format: 'integer' },
    ],
    rows: chains.map(({ state, draws }, i) => [String(i + 1), state.accepted / plan.draws, draws.rows]),
    note: `The proposal is ${mixture} fitted to the burn-in and then fixed. It starts from every peak that the search found.`,
  };
}

export function buildPopulationsTable({ mutations }: DsgeEstimation, populations: readonly FinalPopulation[]): Table {
  return {
    id: 'populations',
    title: 'Populations',
    columns: [
      { label: 'Population' },
      { label: 'Prior with a likelihood', format: 'percent' },
      { label: 'Stages', format: 'integer' },
      { label: 'Last acceptance rate', format: 'percent' },
      { label: 'Log marginal likelihood', decimals: 2 },
    ],
    rows: populations.map(({ solvableShare, stages, logMarginalLikelihood }, i) => [
      String(i + 1),
      solvableShare,
      stages.length,
      stages[stages.length - 1].acceptanceRate,
      logMarginalLikelihood,
    ]),
    note: `Each stage raises the likelihood's power until the weights' effective sample is ${100 * targetEssShare}% of the particles, resamples them, and gives each ${formatCount(mutations, 'Metropolis step')}; the last stage gives more.`,
  };
}

export function buildDataSection(
  { model, sample }: DsgeEstimation,
  at: string,
  fitted?: Float64Array,
  expected?: Float64Array,
): OutputSection {
  if (!fitted) return { title: 'Data', items: [] };
  const table = buildModelMeansTable(model, sample, fitted, `${at}, and before estimating at the file's values`);
  const columns = [...table.columns, { label: 'Before estimating' }];
  const rows = table.rows.map((cells, j) => [...cells, expected?.[j] ?? null]);
  return { title: 'Data', items: [{ ...table, columns, rows }] };
}
