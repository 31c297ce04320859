import { getFileValues } from '../../src-main/econometrics/dsge/estimation/parameter-space.ts';
import { Posterior } from '../../src-main/econometrics/dsge/estimation/posterior.ts';
import type { Model } from '../../src-main/econometrics/dsge/model/model.ts';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { solveModel } from '../../src-main/econometrics/dsge/solution/solve.ts';
import { fromRows, selectRows, toRows } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { estimateShockScales } from '../../src-main/models/dsge/shock-scales.ts';
import { createTestFrame } from '../support/frames.ts';
import { readBundledRows, observables, smetsWoutersSample } from '../reference/dsge/cases.ts';
import { kernelTiming, runDynare } from '../reference/dsge/dynare.ts';
import { buildRingModel } from '../reference/dsge/large-model.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';
import { python, runPeer } from './peers.ts';

const statsmodelsTiming = `
import json, sys, time, numpy as np
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter
given = {key: np.array(value) for key, value in json.loads(sys.argv[1]).items()}
size, shocks = given['impact'].shape
transition = np.zeros((size, size)); transition[:, :given['transition'].shape[1]] = given['transition']
series = given['data'].shape[1]
kalman = KalmanFilter(series, size, shocks, loglikelihood_burn=4)
kalman.bind(given['data'])
kalman['design'], kalman['obs_intercept'], kalman['transition'] = np.eye(size)[-series:], given['mean'], transition
kalman['selection'], kalman['state_cov'] = given['impact'], given['covariance']
kalman.initialize_stationary()
value, times = kalman.loglike(), []
for batch in range(5):
    before = time.process_time()
    for call in range(20): kalman.loglike()
    times.append((time.process_time() - before) / 20)
print(json.dumps({'value': value, 'milliseconds': 1000 * float(np.median(times))}))`;

/**
 * statsmodels is given the solved model with Dynare's 27 states: the 20 lagged variables and the 7 observed ones. Its
 * shortcut for a filter that has converged is left on, since ours has one too.
 */
function runStatsmodels(model: Model, data: number[][]) {
  const solution = solveModel(model, model.estimation.calibration);
  const rows = [...solution.states, ...model.observed];
  const system = {
    transition: toRows(selectRows(solution.transition, rows)),
    impact: toRows(selectRows(solution.impact, rows)),
    covariance: toRows(solution.shockCovariance),
    mean: model.observed.map((index) => solution.steadyState[index]),
    data,
  };
  return runPeer(python, ['-c', statsmodelsTiming, JSON.stringify(system)]);
}

/** A peer's time counts only if it computed the same number. */
function buildTiming(peer: { value: number; milliseconds: number } | undefined, actual: number) {
  if (peer && !(Math.abs(peer.value - actual) < 1e-5))
    throw new Error(`The peer found ${peer.value}, and we ${actual}.`);
  return peer?.milliseconds;
}

/** The time of one evaluation on 1965Q1 to 2022Q2 with the default scales, over that without them. */
function measureScalingCost(model: Model, values: Float64Array) {
  const rows = readBundledRows().slice(42);
  const frame = createTestFrame(
    Object.fromEntries(observables.map((name, j) => [name, rows.map((row) => row[j])])),
    '1965Q1',
  );
  const [scaled, unscaled] = (['auto', 'constant'] as const).map((volatility) => {
    const options = { volatility, addExtremePeriods: [], excludeExtremePeriods: [] };
    const scales = estimateShockScales(model, { frame, firstObservation: 43 }, options);
    const posterior = new Posterior(model, fromRows(rows), undefined, scales);
    return measureCpuMilliseconds(() => posterior.logKernel(values));
  });
  return scaled / unscaled;
}

const benchmark: Benchmark = () => {
  const model = readModel({ name: 'smets-wouters.mod', text: smetsWoutersSample });
  const data = readBundledRows().slice(42, 202);
  const posterior = new Posterior(model, fromRows(data));
  const values = getFileValues(model.estimation);
  const kernel = posterior.logKernel(values);
  const dynare = buildTiming(runDynare(smetsWoutersSample, kernelTiming), kernel);
  const actual = measureCpuMilliseconds(() => posterior.logKernel(values));
  const statsmodels = buildTiming(runStatsmodels(model, data), kernel - posterior.space.logPrior(values));
  const large = readModel({ name: 'ring.mod', text: buildRingModel(40) });
  const evaluation = { name: 'Smets–Wouters posterior, 160 quarters', unit: 'ms', actual };
  return [
    { ...evaluation, peer: { name: 'Dynare on Octave', value: dynare }, target: { ratio: 100 } },
    { ...evaluation, peer: { name: "statsmodels' filter alone", value: statsmodels }, target: { ratio: 10 } },
    {
      name: 'Smets–Wouters posterior to 2022Q2, with extreme periods scaled',
      unit: '× unscaled',
      actual: measureScalingCost(model, values),
      target: { max: 1.5 },
    },
    {
      name: 'Solving a model of 200 variables',
      unit: 'ms',
      actual: measureCpuMilliseconds(() => solveModel(large, large.simulation.calibration)),
      target: { max: 50 },
    },
  ];
};

export default benchmark;
