import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { solvePerturbation } from '../../src-main/econometrics/dsge/perturbation/solve.ts';
import { countMonomials } from '../../src-main/numerics/polynomials/monomials.ts';
import { writeMultiCountryModel } from '../reference/dsge/perturbation/multi-country.ts';
import { measureCpuMilliseconds, type Benchmark } from './harness.ts';
import { runPeer } from './peers.ts';
import { watchCommand } from './processes.ts';

/**
 * Dynare's `resol` finds the steady state, evaluates the derivatives and solves; at order 3 it calls the compiled
 * k_order_perturbation. Neither program's time includes reading the file or symbolic differentiation.
 */
const dynareTiming = `addpath /usr/lib/dynare/matlab; dynare countries nolog; options_.qz_criterium = 1 + 1e-6;
  for order = [2, 3]
    options_.order = order; options_.k_order_solver = order == 3; times = [];
    for call = 1:(13 - 4 * order), before = cputime; dr = resol(0, M_, options_, oo_); times(end + 1) = cputime - before; end
    out.milliseconds(order - 1) = 1000 * median(times);
    if order == 2, out.values(1) = dr.ghs2(dr.inv_order_var(1)) / 2; else, out.values(2) = dr.ghuuu(dr.inv_order_var(1), 1) / 6; end
  end
  printf('\\n%s\\n', jsonencode(out));`;

export default (async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const text = writeMultiCountryModel(6, 'stoch_simul(order=3, pruning);');
  writeFileSync(join(directory, 'third-order.mod'), text);
  // The unreached command makes the preprocessor write the third derivatives.
  const unreached = 'stoch_simul(order=1, irf=0, noprint, nomoments);\nif false\nstoch_simul(order=3, pruning);\nend';
  writeFileSync(join(directory, 'countries.mod'), writeMultiCountryModel(6, unreached));
  try {
    const dynare = runPeer('octave', ['--no-gui', '--quiet', '--eval', dynareTiming], directory);
    const model = readModel({ name: 'countries.mod', text }, 'solution');
    const solveAtOrder = (order: number) => solvePerturbation(model, model.simulation.calibration, order);
    const { second, third, states } = solveAtOrder(3);
    // The risk correction of the first variable, and its coefficient on the cube of the first shock.
    const values = [second!.constant.data[0], third!.cubic.data[countMonomials(states.length + 1, 3) - 1]];
    if (dynare && !values.every((value, i) => Math.abs(value / dynare.values[i] - 1) < 1e-6))
      throw new Error(`Dynare found ${dynare.values}, and Hindcast ${values}.`);
    const { megabytes } = await watchCommand(
      ['run', 'dsge-solve', '--model', join(directory, 'third-order.mod'), '--json'],
      { every: 100 },
    );
    return [
      ...[15, 10].map((ratio, i) => ({
        name: `Order ${i + 2}, 79 variables, 30 states and 12 shocks`,
        unit: 'ms',
        actual: measureCpuMilliseconds(() => solveAtOrder(i + 2)),
        peer: { name: 'Dynare on Octave', value: dynare?.milliseconds[i] },
        target: { ratio },
      })),
      {
        name: 'dsge-solve at order 3 with 30 states, peak memory',
        unit: 'MB',
        actual: megabytes,
        target: { max: 1000 },
      },
    ];
  } finally {
    rmSync(directory, { recursive: true });
  }
}) satisfies Benchmark;
