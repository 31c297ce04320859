/** Runs the first solver command of several model files in one session of Dynare on Octave. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runPeer } from '../../../bench/peers.ts';

export interface DynarePaths {
  /** By declared variable, from period 1. */
  readonly paths: Record<string, number[]>;
  /** The CPU time of a repetition of the solver command, if it was asked for. */
  readonly milliseconds?: number;
}

/** A model without `steady` may have no steady state, which a tight tolerance would have `check` seek for minutes. */
const writeTolerances = (text: string) =>
  `options_.dynatol.f = 1e-10; options_.dynatol.x = 1e-10; ${/\bsteady\s*[;(]/.test(text) ? 'options_.solve_tolf = 1e-12;' : ''}`;

/** Octave that writes the declared variables' paths to NAME.json, unless the solver failed. */
const writeExport = (name: string) => `
  if isfield(oo_, 'occbin'), levels = oo_.occbin.simul.piecewise';
  else assert(oo_.deterministic_simulation.status == 1); levels = oo_.endo_simul(:, M_.maximum_lag + (1:options_.periods)); end
  for k = 1:M_.orig_endo_nbr, result.paths.(M_.endo_names{k}) = levels(k, :); end
  file = fopen('${name}.json', 'w'); fputs(file, jsonencode(result)); fclose(file);`;

/** Dynare caches the OccBin solution while the parameters are equal, so one is moved by a rounding error. */
const timing = `
  times = zeros(1, 2);
  for k = 1:2
    if isfield(oo_, 'occbin')
      options_.occbin.simul.waitbar = false; M_.params(1) *= 1 + 1e-14;
      before = cputime; oo_ = occbin.solver(M_, oo_, options_);
    else before = cputime; perfect_foresight_setup; perfect_foresight_solver; end
    times(k) = cputime - before;
  end
  result.milliseconds = 1000 * min(times);`;

/**
 * @param isTimed Uses Dynare's default tolerances, and times the solver. Otherwise the tolerances are tightened.
 * @returns By name; a model that Dynare fails on is missing. Undefined if Octave is not installed.
 */
export function runDynarePaths(models: Readonly<Record<string, string>>, isTimed = false) {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-dynare-'));
  const names = Object.keys(models);
  const runs = names.map((name, i) => {
    const text = models[name].replace(/\/\*[^]*?\*\//g, '').replace(/^\s*(\/\/|%).*$/gm, '');
    const [head] = /^[^]*?\b(perfect_foresight_solver|occbin_solver|simul)\b[^;]*;/.exec(text)!;
    const openCount = head.split(/^\s*@#\s*if/m).length - head.split(/^\s*@#\s*endif/m).length;
    const firstSolve = head + '\n@#endif'.repeat(openCount);
    const withTolerances = firstSolve.replace(
      /^\s*model\b/m,
      (block) => `\n${isTimed ? '' : writeTolerances(firstSolve)}\n${block}`,
    );
    writeFileSync(join(directory, `peer${i}.mod`), `${withTolerances}\n`);
    return `try, dynare peer${i} nolog nograph; result = struct(); ${isTimed ? timing : ''} ${writeExport(`peer${i}`)}
      catch failure, fputs(stderr, ['peer${i}: ' failure.message "\\n"]); end
      clear all;`;
  });
  const program = `addpath /usr/lib/dynare/matlab; ${runs.join('\n')}
    parts = cellfun(@(file) ['"' file '":' fileread(file)], glob('peer*.json'), 'UniformOutput', false);
    printf('\\n{%s}\\n', strjoin(parts', ','));`;
  try {
    const byFile = runPeer(
      'timeout',
      ['--signal=KILL', '600', 'octave', '--no-gui', '--quiet', '--eval', program],
      directory,
    );
    const entries = names.map((name, i) => [name, byFile?.[`peer${i}.json`]]).filter(([, result]) => result);
    return byFile && (Object.fromEntries(entries) as Record<string, DynarePaths | undefined>);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** The largest difference, relative to the larger of 1 and the expected value. */
export function measurePathGap(actual: Record<string, ArrayLike<number>>, expected: Record<string, number[]>) {
  const gaps = Object.entries(expected).flatMap(([name, values]) =>
    actual[name].length === values.length
      ? values.map((value, t) => Math.abs(actual[name][t] - value) / Math.max(1, Math.abs(value)))
      : [Infinity],
  );
  return gaps.reduce((a, b) => Math.max(a, b));
}
