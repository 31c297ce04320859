/** Writes dynare.json and models/estimates.mat with Dynare 5.3 on Octave: `node test/reference/dsge/matlab/make.ts`. */
import { copyFileSync, cpSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPeer } from '../../../bench/peers.ts';
import { kernelCall } from '../dynare.ts';
import { demeanedText, modelDirectory, snippets, solvedModels } from './cases.ts';

const directory = mkdtempSync(join(tmpdir(), 'hindcast-matlab-'));
const getPath = (name: string) => join(directory, name);
cpSync(modelDirectory, directory, { recursive: true });

// Dynare 5.3 no longer calls the signature with two outputs, so an adapter does.
renameSync(getPath('two_outputs_steadystate.m'), getPath('adapted.m'));
writeFileSync(
  getPath('two_outputs_steadystate.m'),
  `function [ys, params, check] = two_outputs_steadystate(ys, exo, M, options)
  global M_; saved = M_; M_ = M; M_.param_names = char(M.param_names); M_.endo_names = char(M.endo_names);
  [ys, check] = adapted(ys, exo); params = M_.params; M_ = saved;`,
);
writeFileSync(getPath('demeaned.mod'), demeanedText);
snippets.forEach((code, i) => writeFileSync(getPath(`snippet${i}.m`), `function x = snippet${i}()\n${code};\n`));

const runModel = (name: string, fields: string) =>
  `clear -global M_ oo_ options_ estim_params_ bayestopt_; try, dynare ${name} nolog noclearall; options_.qz_criterium = 1 + 1e-6; options_.prior_restrictions.routine = @trends_prior_restrictions; out.${name} = struct(${fields});
  catch failure, out.${name} = failure.message; end`;
const estimationFields =
  `'logKernel', ${kernelCall.replace('start', '[0.6; 0.25]').replace('bounds', 'prior_bounds(bayestopt_, 1e-10)')},
  'smoothed', oo_.SmoothedVariables, 'shocks', oo_.SmoothedShocks, 'forecast', oo_.forecast.Mean`.replace('\n', '');
const program = `addpath /usr/lib/dynare/matlab; set(0, 'defaultfigurevisible', 'off');
  stored = struct('roots', [0.9 0.5 0.4], 'settings', struct('damping', 0.95)); save -v7 estimates.mat -struct stored;
  ${solvedModels.map((name) => runModel(name, "'steadyState', oo_.dr.ys, 'irf', oo_.irfs")).join('\n')}
  ${['trends', 'demeaned'].map((name) => runModel(name, estimationFields)).join('\n')}
  for i = 1:${snippets.length}, try, x = double(feval(sprintf('snippet%d', i - 1))); out.snippets{i} = [size(x), x(:)']; catch failure, out.snippets{i} = failure.message; end; end
  printf('\\n%s\\n', jsonencode(out));`;
try {
  const results = runPeer('octave', ['--no-gui', '--quiet', '--eval', program], directory);
  writeFileSync(join(import.meta.dirname, 'dynare.json'), `${JSON.stringify(results)}\n`);
  copyFileSync(getPath('estimates.mat'), join(modelDirectory, 'estimates.mat'));
} finally {
  rmSync(directory, { recursive: true, force: true });
}
