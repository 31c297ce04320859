import { drawBootstrapErrors } from '../../src-main/econometrics/evaluation/nested/direct-models.ts';
import {
  estimateGains,
  computeJointStatistics,
} from '../../src-main/econometrics/evaluation/nested/joint-statistics.ts';
import {
  createFixedRegressorBootstrap,
  createRestrictedVarBootstrap,
} from '../../src-main/econometrics/evaluation/nested/system-bootstrap.ts';
import { Random } from '../../src-main/numerics/random/random.ts';
import { chain, simulateNestedComparison } from '../econometrics/evaluation/nested/several-designs.ts';
import { simulateVarComparison, type VarExperiment } from '../econometrics/evaluation/nested/var-designs.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';

const draws = 999;
const random = new Random(1);

/** Three series from 216 origins, at horizons 1, 2, 4 and 8 by default. */
function measureVarTime(bootstrap: typeof createRestrictedVarBootstrap, experiment: Partial<VarExperiment>) {
  const draw = bootstrap(simulateVarComparison({ dgp: 1, R: 80, P: 216, ...experiment }, random));
  return draws * measureCpuMilliseconds(() => draw(random), 150);
}

function measureSeveralModelsTime() {
  const comparison = simulateNestedComparison({ T: 80, P: 220, horizon: 4 }, random);
  const settings = { horizon: 4, adjusted: true, kernel: 'bartlett' } as const;
  return measureCpuMilliseconds(() =>
    drawBootstrapErrors(comparison, draws, random).map((errors) =>
      computeJointStatistics(estimateGains(errors, settings), chain),
    ),
  );
}

const benchmark: Benchmark = () =>
  Object.entries({
    'VAR(4), restricted VAR bootstrap': measureVarTime(createRestrictedVarBootstrap, {}),
    'VAR(4), fixed-regressor bootstrap': measureVarTime(createFixedRegressorBootstrap, {}),
    'Direct VAR(4) at horizon 4, restricted VAR bootstrap': measureVarTime(createRestrictedVarBootstrap, {
      method: 'direct',
      horizons: [4],
    }),
    'BVAR(4), restricted VAR bootstrap': measureVarTime(createRestrictedVarBootstrap, { bayesian: true }),
    'Three nesting models, wild bootstrap': measureSeveralModelsTime(),
  }).map(([name, elapsedTime]) => ({
    name: `${name}, ${draws} draws on 300 quarters`,
    unit: 'ms',
    actual: elapsedTime,
    target: { max: 2000 },
  }));

export default benchmark;
