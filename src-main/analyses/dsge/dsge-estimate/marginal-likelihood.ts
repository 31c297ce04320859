/** The log marginal likelihood, by each method that a run allows. */
import type { Cell, Table } from '../../../contract/result.ts';
import { convertDrawsToFree } from '../../../econometrics/dsge/estimation/draws.ts';
import {
  computeLaplaceApproximation,
  logMeanExp,
  computeModifiedHarmonicMean,
} from '../../../econometrics/mcmc/marginal-likelihood.ts';
import { standardDeviation } from '../../../numerics/statistics.ts';
import type { Sampling } from './sampler-summary.ts';
import type { BestMode, DsgeEstimation } from './estimation.ts';

/** Null where a method does not apply. */
interface MarginalLikelihoods {
  readonly laplace: number | null;
  readonly modifiedHarmonicMean: number | null;
  readonly smc: number | null;
  readonly smcStandardError: number | null;
}

function describeHarmonicMeanAccuracy(truncationRange: number | undefined): string {
  if (truncationRange === undefined) return 'Too few draws';
  return `${truncationRange > 1 ? 'Unreliable: it varies' : 'Varies'} by ${truncationRange.toFixed(2)} over truncations from 10% to 90%`;
}

export function estimateMarginalLikelihoods(
  { posterior }: DsgeEstimation,
  { runs, evidence }: Sampling,
  mode: BestMode | undefined,
): { values: MarginalLikelihoods; table: Table } {
  const hasRegularMode = mode?.sds.every((sd) => sd !== null);
  const harmonic = computeModifiedHarmonicMean(
    runs.map(({ draws, logDensities }) => ({ draws: convertDrawsToFree(posterior.space, draws), logDensities })),
  );
  const values = {
    laplace: (mode && hasRegularMode ? computeLaplaceApproximation(mode.logKernel, mode.hessian) : null) ?? null,
    modifiedHarmonicMean: harmonic?.value ?? null,
    smc: evidence ? logMeanExp(Float64Array.from(evidence)) : null,
    smcStandardError: evidence && evidence.length > 1 ? standardDeviation(evidence) / Math.sqrt(evidence.length) : null,
  };
  const error = values.smcStandardError;
  const rows: Cell[][] = [
    ['Modified harmonic mean', values.modifiedHarmonicMean, describeHarmonicMeanAccuracy(harmonic?.spread)],
  ];
  if (mode)
    rows.unshift([
      'Laplace',
      values.laplace,
      hasRegularMode
        ? 'Exact only for a normal posterior'
        : 'Needs a peak inside the bounds, with a positive definite Hessian',
    ]);
  if (evidence)
    rows.unshift([
      'Sequential Monte Carlo',
      values.smc,
      error === null
        ? 'A standard error needs two populations'
        : `Standard error ${error.toFixed(2)}, from ${evidence.length} populations`,
    ]);
  const table = {
    id: 'marginal-likelihood',
    title: 'Log marginal likelihood',
    columns: [{ label: 'Method' }, { label: 'Value', decimals: 2 }, { label: 'Accuracy' }],
    rows,
    note: 'On the same data and presample, the difference between two models is their log Bayes factor. As in Dynare, the prior is not rescaled for its bounds, nor for the region without a unique stable solution.',
  };
  return { values, table };
}
