/** Writes dynare.json and the mode file with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/language/make.ts`. */
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { runPeer } from '../../../bench/peers.ts';
import { setFirstOrder, estimationDirectory, examples, examplesDirectory, ownModels } from './cases.ts';

const directory = mkdtempSync(join(tmpdir(), 'hindcast-dynare-'));
cpSync(join(import.meta.dirname, 'models'), directory, { recursive: true });
cpSync(estimationDirectory, directory, { recursive: true });
copyFileSync(join(examplesDirectory, 'fsdat_simul.m'), join(directory, 'fsdat_simul.m'));

function attempt(name: string, text: string, results: string) {
  const file = `m_${name.replace('-', '_')}`;
  writeFileSync(join(directory, `${file}.mod`), text, 'latin1');
  return `try, clearvars -except out; clear -global; dynare ${file} noclearall nolog; found = struct(); ${results}
    catch fault, found = struct('fault', fault.message); end; out.('${name}') = found;`;
}

const solution = `found.irf = struct(); if isfield(oo_, 'irfs'), found.irf = oo_.irfs; end
  for j = 1:M_.orig_endo_nbr, found.steadyState.(M_.endo_names{j}) = oo_.dr.ys(j); end`;
const posterior = (
  start: string,
) => `found.values = ${start}; options_.riccati_tol = 0; options_.qz_criterium = 1 - 1e-6;
  found.logPrior = priordens(found.values, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, bayestopt_.p3, bayestopt_.p4);
  found.logLikelihood = -dsge_likelihood(found.values, dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, ...
    prior_bounds(bayestopt_, options_.prior_trunc), oo_) - found.logPrior;`;

const growth = readFileSync(join(directory, 'growth.mod'), 'latin1').replace(
  'mode_file=saved_mode, mode_compute=0',
  'mode_compute=4',
);
const fs2000 = readFileSync(join(examplesDirectory, 'fs2000.mod'), 'latin1').replace(
  /mh_replic=\d+([^;]*;)[^]*/,
  'mode_compute=0, plot_priors=0, nograph, mh_replic=0$1',
);
const steps = [
  ...[...ownModels, ...examples].map((path) => attempt(parse(path).name, setFirstOrder(path), solution)),
  attempt(
    'fs2000-likelihood',
    fs2000.replace(/^estimation/m, 'estimated_params_init(use_calibration); end;\n$&'),
    posterior('set_prior(estim_params_, M_, options_)'),
  ),
  attempt(
    'growth',
    growth,
    `saved = 'm_growth/Output/m_growth_mode.mat'; copyfile(saved, 'saved_mode.mat'); ${posterior('load(saved).xparam1')}`,
  ),
];
const program = `addpath /usr/lib/dynare/matlab; out = struct();\n${steps.join('\n')}\nprintf('\\n%s\\n', jsonencode(out));`;
writeFileSync(join(directory, 'everything.m'), program);
const results = runPeer('octave', ['--no-gui', '--quiet', 'everything.m'], directory);
const roundNumber = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(11)) : value);
writeFileSync(join(import.meta.dirname, 'dynare.json'), JSON.stringify(results, roundNumber));
copyFileSync(join(directory, 'saved_mode.mat'), join(estimationDirectory, 'saved_mode.mat'));
rmSync(directory, { recursive: true, force: true });
