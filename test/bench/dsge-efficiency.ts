/** The cost of an effective draw of Smets–Wouters, 1966Q1 to 2004Q4, by the default sampler and by Dynare's. */
import { computeModeCurvature } from '../../src-main/econometrics/dsge/estimation/curvature.ts';
import { Posterior } from '../../src-main/econometrics/dsge/estimation/posterior.ts';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import {
  summariseMarginal,
  getConservativeDiagnostics,
  type Marginal,
} from '../../src-main/econometrics/mcmc/marginal.ts';
import { advanceChain, planChain, startChain } from '../../src-main/econometrics/mcmc/metropolis.ts';
import { cholesky, choleskySolve } from '../../src-main/numerics/linear-algebra/cholesky.ts';
import { getCpuSeconds } from '../../src-main/numerics/cpu-time.ts';
import { column, fromRows } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { readBundledRows, smetsWoutersSample } from '../reference/dsge/cases.ts';
import { kernelTiming, runDynare } from '../reference/dsge/dynare.ts';
import { runAnalysis } from '../support/analysis.ts';
import { measureCpuMilliseconds, type Measurement } from './harness.ts';

const findMinEffectiveSize = (marginals: readonly Marginal[]) =>
  Math.min(...marginals.map((each) => getConservativeDiagnostics(each).ess));

/**
 * A Dynare run long enough to measure an effective sample takes hours. So its algorithm is run here: a random walk in
 * the parameters' own values, with the inverse Hessian at the mode and a tuned scale. Dynare itself is timed on the
 * posterior alone. Its mode search, burn-in and bookkeeping are left out, in its favour.
 */
function measureDynareRate(posterior: Posterior, mode: Float64Array) {
  const dynare = runDynare(smetsWoutersSample, kernelTiming);
  if (!dynare) return undefined;
  const factor = cholesky(choleskySolve(cholesky(computeModeCurvature(posterior, mode).hessian)!))!;
  const random = new Random(1);
  const start = startChain(posterior.logKernel, { centre: mode, factor }, 1, random);
  const chain = { factor, plan: planChain(200_000, 5000, 10_000) };
  const { state } = advanceChain(posterior.logKernel, { ...chain, state: start }, chain.plan.burnIn, random);
  const before = posterior.likelihood.evaluations;
  const { draws } = advanceChain(posterior.logKernel, { ...chain, state }, Infinity, random);
  const seconds = ((posterior.likelihood.evaluations - before) * dynare.milliseconds) / 1000;
  return findMinEffectiveSize(Array.from(mode, (_, j) => summariseMarginal([column(draws, j)]))) / seconds;
}

/** The whole analysis is timed, with its search for the mode and its tables. The effective sample is the worst, bulk or tail. */
export async function measureEfficiency(): Promise<Measurement[]> {
  const call = {
    model: 'example:smets-wouters',
    data: 'example:sw-observables',
    options: { from: '1965Q1', to: '2004Q4' },
  };
  const start = getCpuSeconds();
  const { values } = await runAnalysis('dsge-estimate', call);
  const rate = findMinEffectiveSize(Object.values(values.posterior)) / (getCpuSeconds() - start);
  const posterior = new Posterior(
    readModel({ name: 'smets-wouters.mod', text: smetsWoutersSample }),
    fromRows(readBundledRows().slice(42, 202)),
  );
  const mode = Float64Array.from(Object.values<number>(values.mode.parameters));
  return [
    {
      name: 'Smets–Wouters, CPU time of an effective draw',
      unit: 'evaluations',
      actual: 1000 / rate / measureCpuMilliseconds(() => posterior.logKernel(mode)),
      target: { max: 100 },
    },
    {
      name: 'Smets–Wouters, effective draws',
      unit: 'per CPU s',
      actual: rate,
      isRate: true,
      peer: { name: "Dynare's random walk, at its time for a posterior", value: measureDynareRate(posterior, mode) },
    },
  ];
}
