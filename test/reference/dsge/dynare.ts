/** Runs model files through Dynare on Octave, on the bundled data. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPeer } from '../../bench/peers.ts';
import { readBundledRows, observables } from './cases.ts';

/** Octave for the log posterior kernel at the initial values, once `estimation` has run. */
export const kernelCall =
  '-dsge_likelihood(start, dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, bounds, oo_)';

/** Octave for the kernel's value, and the CPU milliseconds of one evaluation. */
export const kernelTiming = `out.value = ${kernelCall}; times = zeros(1, 5);
  for batch = 1:5, before = cputime; for call = 1:6, ${kernelCall}; end; times(batch) = (cputime - before) / 6; end
  out.milliseconds = 1000 * median(times);`;

/** @param script Octave that leaves its results in the structure `out`. */
export function runDynare(text: string, script: string, rows = readBundledRows()) {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-dynare-'));
  const lines = rows.map((row, t) => [`${t + 1}Y`, ...row].join(','));
  writeFileSync(join(directory, 'sw_observables.csv'), [['', ...observables].join(','), ...lines, ''].join('\n'));
  writeFileSync(join(directory, 'peer.mod'), text);
  const program = `addpath /usr/lib/dynare/matlab; dynare peer nolog;
    start = set_prior(estim_params_, M_, options_);
    if any(bayestopt_.pshape), bounds = prior_bounds(bayestopt_, options_.prior_trunc); end
    if isempty(options_.qz_criterium), options_.qz_criterium = 1 + 1e-6; end
    ${script}
    printf('\\n%s\\n', jsonencode(out));`;
  try {
    return runPeer('octave', ['--no-gui', '--quiet', '--eval', program], directory);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
