import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { planExperiment } from '../../src-main/econometrics/dsge/simulation/experiment.ts';
import { simulateExperiment } from '../../src-main/econometrics/dsge/simulation/simulate.ts';
import { column } from '../../src-main/numerics/linear-algebra/matrix.ts';
import { measurePathGap, runDynarePaths } from '../reference/dsge/paths/dynare.ts';
import { writeMultiCountryModel } from '../reference/dsge/perturbation/multi-country.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';

const countryCount = 4;

const foreseen = writeMultiCountryModel(
  countryCount,
  `steady;
shocks; var ea1; periods 1 9; values 0.05 -0.03; var er2; periods 4:6; values 0.005; end;
perfect_foresight_setup(periods=200);
perfect_foresight_solver(noprint);`,
);

/** The first country's rule sets a shadow rate, and its policy rate has a floor. */
const bounded = writeMultiCountryModel(
  countryCount,
  `occbin_constraints; name 'floor'; bind shadow < 1.004; end;
steady;
shocks(surprise); var ea1; periods 1 3 6; values 0.05 0.005 0.01; end;
occbin_setup;
occbin_solver(simul_periods=200);`,
)
  .replace('var yw;', 'var yw shadow;')
  .replace('yw = capital^alpha;', '$& shadow = 1/beta;')
  .replace(
    /^r@\{i\} = (r@\{i\}\(-1\).*)$/m,
    `@#if i == 1
shadow = $1
[name='rate', relax='floor'] r1 = shadow;
[name='rate', bind='floor'] r1 = 1.004;
@#else
$&
@#endif`,
  );

/** Each time includes the steady state and, for OccBin, the first-order solution. Neither includes reading the file. */
const benchmark: Benchmark = () => {
  const peers = runDynarePaths({ foreseen, bounded }, true);
  const cases = [
    { text: foreseen, peer: peers?.foreseen, name: 'Perfect foresight', ratio: 50 },
    { text: bounded, peer: peers?.bounded, name: 'OccBin', ratio: 100 },
  ];
  return cases.map(({ text, peer, name, ratio }) => {
    const model = readModel({ name: 'countries.mod', text }, 'solution');
    const simulate = () => simulateExperiment(model, planExperiment(model));
    const { path, binding } = simulate();
    if (binding.some(({ periods }) => periods.length === 0)) throw new Error(`${name}: the floor never binds.`);
    const paths = Object.fromEntries(model.variables.map((variable, j) => [variable.name, column(path, j)]));
    const gap = peer ? measurePathGap(paths, peer.paths) : 0;
    if (!(gap < 1e-5)) throw new Error(`${name}: Dynare's path differs by ${gap}.`);
    return {
      name: `${name}, 200 periods of ${model.variables.length} variables`,
      unit: 'ms',
      actual: measureCpuMilliseconds(simulate, 200),
      peer: { name: 'Dynare on Octave', value: peer?.milliseconds },
      target: { ratio },
    };
  });
};

export default benchmark;
