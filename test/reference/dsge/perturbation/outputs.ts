/** The numbers that are compared with Dynare, from Dynare and from Hindcast. */
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { computeSolutionMoments } from '../../../../src-main/analyses/dsge/dsge-solve/moments.ts';
import type { Model } from '../../../../src-main/econometrics/dsge/model/model.ts';
import { calibrateSimulation } from '../../../../src-main/econometrics/dsge/optimal-policy/simple-rule.ts';
import { compileWelfare } from '../../../../src-main/econometrics/dsge/optimal-policy/welfare.ts';
import { createPrunedModel } from '../../../../src-main/econometrics/dsge/perturbation/pruned-model.ts';
import { chooseOrder, solvePerturbation } from '../../../../src-main/econometrics/dsge/perturbation/solve.ts';
import { simulateNonlinearPath } from '../../../../src-main/econometrics/dynamics/nonlinear.ts';
import { at, buildMatrix, column } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { runPeer } from '../../../bench/peers.ts';

/** Flat arrays by name. null or NaN marks a moment that does not exist. */
export type Outputs = Record<string, (number | null)[]>;

const periodCount = 12;

/**
 * Octave that saves the outputs of the model that has just run. Shock j in period t is 2 sd(j) sin(1.7 t j + j).
 * Dynare 5.3's autocorrelations at order 3 differ from their closed forms, so they are left out.
 */
const saveOutputs = (name: string) => `
  n = M_.orig_endo_nbr; out = struct(); out.steadyState = oo_.dr.ys(1:n);
  if options_.discretionary_policy, options_.order = 1; end
  order = 1 + isfield(oo_.dr, 'ghxx') + isfield(oo_.dr, 'ghxxx'); options_.pruning = true;
  [j, t] = meshgrid(1:M_.exo_nbr, 1:${periodCount});
  path = simult_(M_, options_, oo_.dr.ys, oo_.dr, 2 * sin(1.7 * t .* j + j) .* sqrt(diag(M_.Sigma_e))', order);
  out.path = reshape(path(1:n, end - ${periodCount - 1}:end), [], 1);
  if ~options_.nomoments
    out.mean = oo_.mean; out.sd = sqrt(diag(oo_.var)); out.correlation = oo_.var(:, 1) ./ (out.sd * out.sd(1));
    if order < 3, out.autocorrelation = [diag(oo_.autocorr{1}); diag(oo_.autocorr{5})]; end
  end
  if isfield(oo_, 'planner_objective_value')
    w = oo_.planner_objective_value;
    out.welfare = [w.unconditional, w.conditional.steady_initial_multiplier, w.conditional.zero_initial_multiplier];
  end
  if isfield(oo_, 'osr'), out.rule = cell2mat(struct2cell(oo_.osr.optim_params)); out.loss = oo_.osr.objective_function; end
  file = fopen('${name}.txt', 'w'); 
  for key = fieldnames(out)', fprintf(file, '%s%s\\n', key{1}, sprintf(' %.17g', out.(key{1}))); end
  fclose(file);`;

/**
 * Runs the model files in one Octave process. A model that fails has no entry.
 * @param searchPath A directory with the files' MATLAB companions.
 */
export function runDynareModels(texts: Record<string, string>, searchPath = '.'): Record<string, Outputs> {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-dynare-'));
  const getFileName = (name: string) => name.replaceAll('-', '_');
  const settings =
    'options_.nograph = 1; options_.solve_tolf = 1e-13; options_.dynatol.x = 1e-13; options_.solve_tolx = 1e-14;';
  const steps = Object.entries(texts).map(([name, text]) => {
    writeFileSync(join(directory, `${getFileName(name)}.mod`), `${settings}\n${text}`, 'latin1');
    return `try, clear -global; dynare ${getFileName(name)} nolog; ${saveOutputs(name)}
      catch, file = fopen('${name}.error', 'w'); fputs(file, lasterr); fclose(file); end`;
  });
  const program = `addpath /usr/lib/dynare/matlab; addpath ${searchPath};\n${steps.join('\n')}\nprintf('\\n{}\\n');`;
  try {
    runPeer('octave', ['--no-gui', '--quiet', '--eval', program], directory);
    // Plain text, because Octave 7's jsonencode writes a number just above −1 as 0.
    const readOutputs = (name: string) =>
      readFileSync(join(directory, `${name}.txt`), 'utf8')
        .trim()
        .split('\n')
        .map((line) => line.split(' '))
        .map(([key, ...values]) => [key, values.map((value) => (/NaN|Inf/.test(value) ? null : Number(value)))]);
    for (const file of readdirSync(directory).filter((name) => name.endsWith('.error')))
      console.error(`Dynare failed (${file}): ${readFileSync(join(directory, file), 'utf8')}`);
    const finished = Object.keys(texts).filter((name) => existsSync(join(directory, `${name}.txt`)));
    return Object.fromEntries(finished.map((name) => [name, Object.fromEntries(readOutputs(name))]));
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

export function computeOutputs(model: Model, order?: number): Outputs {
  const { calibration, rule } = calibrateSimulation(model);
  const rules = solvePerturbation(model, calibration, chooseOrder(model, order));
  const shocks = buildMatrix(periodCount, model.shocks.length, (t, j) => {
    return 2 * Math.sin(1.7 * (t + 1) * (j + 1) + j + 1) * Math.sqrt(at(rules.shockCovariance, j, j));
  });
  const theoretical = { ...model, simulation: { ...model.simulation, periods: 0 } };
  const { mean, sd, correlation, autocorrelation } = computeSolutionMoments(
    theoretical,
    rules,
    [...model.variables.keys()],
    new Random(1),
  ).moments!;
  const { planner } = model.compiled;
  const welfare = planner && compileWelfare(model, planner)(calibration).welfare;
  return {
    steadyState: [...rules.steadyState.subarray(0, model.variables.length)],
    path: [...simulateNonlinearPath(createPrunedModel(rules), shocks).data],
    mean: [...mean],
    sd: [...sd.data],
    correlation: [...column(correlation, 0)],
    autocorrelation: [...column(autocorrelation, 0), ...column(autocorrelation, 4)],
    ...(welfare && { welfare: [welfare.unconditional, welfare.conditional, welfare.conditionalWithoutPromises] }),
    ...(rule && { rule: rule.parameters.map(({ value }) => value), loss: [rule.loss] }),
  };
}

/** For each of Dynare's outputs, the largest difference, relative where a value exceeds 1. Undefined values are skipped. */
export function computeGaps(actual: Outputs, expected: Outputs): Record<string, number> {
  const computeGap = (key: string) =>
    actual[key].length !== expected[key].length
      ? Infinity
      : Math.max(
          0,
          ...expected[key].map((value, i) =>
            value === null ? 0 : Math.abs((actual[key][i] ?? NaN) - value) / Math.max(1, Math.abs(value)),
          ),
        );
  return Object.fromEntries(Object.keys(expected).map((key) => [key, computeGap(key)]));
}
