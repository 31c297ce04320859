// The expected values are from Dynare 5.3 and Octave (test/reference/dsge/matlab/make.ts), or are closed forms.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkModel, runParameterExperiment } from '../../../../src-main/application/editor/solving.ts';
import { readModelFromFiles, readModelFromPath } from '../../../../src-main/application/import/files.ts';
import { Posterior } from '../../../../src-main/econometrics/dsge/estimation/posterior.ts';
import { runDataScript } from '../../../../src-main/econometrics/dsge/matlab/data-script.ts';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { serializeModelStructure } from '../../../../src-main/econometrics/dsge/model/structure-text.ts';
import { solvePerturbation } from '../../../../src-main/econometrics/dsge/perturbation/solve.ts';
import { planExperiment } from '../../../../src-main/econometrics/dsge/simulation/experiment.ts';
import { simulateExperiment } from '../../../../src-main/econometrics/dsge/simulation/simulate.ts';
import { solveModel } from '../../../../src-main/econometrics/dsge/solution/solve.ts';
import { column, fromColumns, sliceRows, transpose } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { demeanedText, modelDirectory, snippets, solvedModels } from '../../../reference/dsge/matlab/cases.ts';
import reference from '../../../reference/dsge/matlab/dynare.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';

const dynare = reference as Record<string, any>;
const getPath = (name: string) => join(modelDirectory, name);
const readText = (name: string) => readFileSync(getPath(name), 'utf8');

/** As the window imports files that are dropped together. The first is the model. */
async function importTexts(texts: Record<string, string>) {
  return (await readModelFromFiles(Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }))))
    .source;
}

async function solveTexts(texts: Record<string, string>) {
  const model = readModel(await importTexts(texts), 'solution');
  return { model, ...solveModel(model, model.simulation.calibration) };
}

test.for(snippets.map((code, index) => [code, index] as const))('%s agrees with Octave', ([code, index]) => {
  const x = runDataScript('s.m', { files: { 's.m': Buffer.from(`${code};\nx = double(x);`) } }).get('x')!;
  expectClose([x.rows, x.columns, ...transpose(x).data], dynare.snippets[index], 1e-9);
});

test.for(solvedModels)("%s.mod has Dynare's steady state and responses", async (name) => {
  const { values } = await runAnalysis('dsge-solve', { model: getPath(`${name}.mod`), options: { periods: 6 } });
  expectClose(Object.values(values.steadyState), dynare[name].steadyState, 1e-8);
  expect(Object.keys(dynare[name].irf).length).toBeGreaterThan(4);
  for (const [key, expected] of Object.entries<number[]>(dynare[name].irf)) {
    const [variable, shock] = key.split('_');
    expectClose(values.irf[shock][variable], expected, 1e-8);
  }
});

describe('observation_trends', () => {
  test.for(['trends', 'demeaned'])("in %s give Dynare's posterior, smoother and forecast", async (name) => {
    const { source } = await readModelFromPath(getPath('trends.mod'));
    const data = source.datafile!.content!;
    const call =
      name === 'trends' ? { model: getPath('trends.mod') } : { modelText: demeanedText, data, options: { from: '3' } };
    const expected = dynare[name];
    const { values: fit } = await runAnalysis('dsge-likelihood', call);
    expectClose(fit.logLikelihood + fit.logPrior, expected.logKernel, 1e-8);
    const { values: history, warnings } = await runAnalysis('dsge-history', call);
    expectClose([history.shocks.u.mean, history.shocks.v.mean], [expected.shocks.u, expected.shocks.v], 1e-8);
    expectClose([history.smoothed.x.mean, history.smoothed.p.mean], [expected.smoothed.x, expected.smoothed.p], 1e-8);
    expect(warnings.map(({ code }) => code)).toEqual(['no-parameter-uncertainty']);
    const { values } = await runAnalysis('dsge-forecast', { ...call, options: { ...call.options, horizon: 4 } });
    expectClose([values.forecast.x.mean, values.forecast.p.mean], [expected.forecast.x, expected.forecast.p], 1e-8);
  });

  test('follow the parameters at each draw, as do the steady-state file and the prior restrictions', async () => {
    const { source } = await readModelFromPath(getPath('trends.mod'));
    const data = sliceRows(
      fromColumns(
        ['x', 'p'].map((name) => source.datafile!.content!.columns.find((each) => each.name === name)!.values),
      ),
      2,
    );
    const posterior = new Posterior(readModel(source), data);
    const values = Float64Array.of(0.6, 0.25);
    expect(posterior.logKernel(Float64Array.of(0.3, 0.1))).toBeLessThan(dynare.trends.logKernel - 10);
    expectClose(posterior.logKernel(values), dynare.trends.logKernel, 1e-8);
    const { means } = posterior.likelihood.forecast(posterior.getCalibration(values), 4);
    expectClose([column(means, 0), column(means, 1)], [dynare.trends.forecast.x, dynare.trends.forecast.p], 1e-8);
  });
});

describe('an external function', () => {
  const createModel = (output: string, curvature: number) =>
    readText('external.mod').replace('produce(a, k(-1), alpha, curvature)', output).replace('-0.2', `${curvature}`);
  const listCoefficients = async (text: string) => {
    const programs = { 'produce.m': readText('produce.m'), 'normcdf_of_log.m': readText('normcdf_of_log.m') };
    const model = readModel(await importTexts({ 'm.mod': text, ...programs }), 'solution');
    const { linear, second, third } = solvePerturbation(model, model.simulation.calibration, 3);
    return [linear, second!.constant, second!.quadratic, third!.linear, third!.cubic].map(({ data }) => data);
  };

  test.for([
    [-0.2, 'exp(a)*(alpha*k(-1)^curvature + 1 - alpha)^(1/curvature)'],
    // The branch that is not taken divides by zero.
    [0, 'exp(a)*k(-1)^alpha'],
  ] as const)('with curvature %f has the third-order solution of its formula', async ([curvature, formula]) => {
    const actual = await listCoefficients(createModel('produce(a, k(-1), alpha, curvature)', curvature));
    expectClose(actual, await listCoefficients(createModel(formula, curvature)), 1e-9);
  });

  describe('that cannot be traced', () => {
    const createText = (term: string) => `var y; varexo e; parameters p; p = 2; external_function(name=f, nargs=3);
      model; y = ${term}/2 + 0.5 + e; end; initval; y = 1; end; steady; shocks; var e = 0.01; var e; periods 2; values 0.3; end;`;
    const formula = 'sqrt(y(-1))*y(+1)^0.2';
    const programs = {
      solver: 'function z = f(a, b, p)\nz = fzero(@(x) x^p - a, [0 9])*b^0.2;',
      loop: 'function z = f(a, b, p)\nz = 1; while abs(z^p - a) > 1e-15, z = (z + a/z)/2; end\nz = z*b^0.2;',
    };
    const readBoth = async (program: string) =>
      [
        await importTexts({ 'm.mod': createText('f(y(-1), y(+1), p)'), 'f.m': program }),
        { name: 'm.mod', text: createText(formula) },
      ].map((source) => readModel(source, 'solution'));

    test.for(Object.entries(programs))(
      'because of a %s has the second-order solution of its formula',
      async ([, program]) => {
        const [actual, expected] = (await readBoth(program)).map((model) => {
          const { linear, second } = solvePerturbation(model, model.simulation.calibration, 2);
          return [linear, second!.constant, second!.quadratic].map(({ data }) => data);
        });
        expectClose(actual, expected, 1e-6);
      },
    );

    test('has the perfect-foresight path of its formula', async () => {
      const [actual, expected] = (await readBoth(programs.solver)).map((model) => {
        return simulateExperiment(model, planExperiment(model)).path.data;
      });
      expectClose(actual, expected, 1e-10);
    });
  });
});

test.for([
  ['fmincon(@(x) 1, [1 1], [], [], [1 -1], 1, [0 0], [], @(x) deal([], x(1)*x(2) - 6))', [3, 2]],
  ['fmincon(@(x) sum((x - [3 2]).^2), [1 1], [1 1], 9)', [3, 2]],
  ['fminsearch(@(x) 7 + 100*(x(2) - x(1)^2)^2 + (1 - x(1))^2, [-1.2 1])', [1, 1]],
] as const)('%s finds the solution', ([call, expected]) => {
  expectClose(runDataScript('s.m', { files: { 's.m': Buffer.from(`x = ${call};`) } }).get('x')!.data, expected, 1e-6);
});

test('fmincon is refused where an inequality binds', async () => {
  const files = { 's.m': Buffer.from('x = fmincon(@(x) (x - 3)^2, 1, 1, 2);') };
  expect((await captureFailure(() => runDataScript('s.m', { files }))).message).toMatch(/inequality/);
});

test("set_all_parameters follows Dynare's order, and M_ has the lengths of leads and lags", async () => {
  const { parameters, shockCovariance } = await solveTexts({
    'm.mod': `var y; varexo e u; parameters a b; model; y = a*y(-2) + b*e + u; end; shocks; var e = 1; var u = 4; end;
      estimated_params; a, 0.1; corr e, u, 0; stderr e, 1; end;
      M_ = set_all_parameters([3 0.5 0.25], estim_params_, M_);
      b = 10*M_.maximum_lag + M_.maximum_lead;
      stoch_simul(order=1);`,
  });
  expectClose(
    [parameters, shockCovariance.data],
    [
      [0.25, 10],
      [9, 3, 3, 4],
    ],
    1e-12,
  );
});

test('a program in UTF-16 is read', async () => {
  const files = [
    { name: 'm.mod', bytes: Buffer.from('var y; model; y^2 = 4; end;') },
    {
      name: 'm_steadystate.m',
      bytes: Buffer.from('\ufefffunction [ys, check] = f(ys, exo)\r\nys = -2; check = 0;', 'utf16le'),
    },
  ];
  const model = readModel((await readModelFromFiles(files)).source, 'solution');
  expect([...solveModel(model, model.simulation.calibration).steadyState]).toEqual([-2]);
});

describe('a steady-state file', () => {
  const text = `var y; varexo e; parameters rho level; rho = 0.5;
    model; log(y) = (1 - rho)*log(level) + rho*log(y(-1)) + e; end;
    shocks; var e = 1; end; varobs y; estimated_params; rho, 0.5; end;`;
  const createFiles = (body: string, modelText = text) => ({
    'm.mod': modelText,
    'm_steadystate.m': `function [ys, params, check] = m_steadystate(ys, exo, M_, options_)\nparams = M_.params; check = 0;\n${body}`,
  });

  test.for([
    ['check = 2;', 'no-steady-state', 1, /check = 2/],
    ["error('rho is %g', params(1));", 'no-steady-state', 3, /rho is 0.5/],
    ['params(2) = 1; ys = sqrt(-1);', 'no-steady-state', 1, /"y" is not a finite real number/],
    ['ys = [];', 'bad-model', 1, /0 values in ys/],
    ['\nys = levl;', 'bad-model', 4, /"levl" is not defined/],
    ['try, ys = linprog(1); catch, ys = 1; end', 'unsupported-model-feature', 3, /"linprog"/],
    ['if 1', 'model-syntax', 3, /no matching end/],
  ] as const)('with %s fails at its line', async ([body, code, line, message]) => {
    expect(await captureFailure(solveTexts(createFiles(body)))).toMatchObject({
      code,
      message: expect.stringMatching(message),
      place: { file: 'm_steadystate.m', line },
    });
  });

  test('must solve the model', async () => {
    const { message } = await captureFailure(solveTexts(createFiles('params(2) = 2; ys = 3;')));
    expect(message).toMatch(/m_steadystate.m do not solve .* in line 2/);
  });

  test('rejects only the draws at which it fails, and keeps no state between draws', async () => {
    const body = `persistent count; global total; if ~isempty(count) || ~isempty(total), error('stale'); end
      count = 1; total = 1; if params(1) > 0.7, error('too large'); end; params(2) = 2; ys = 2;`;
    const source = await importTexts(createFiles(body, text.replace('rho, 0.5;', 'rho, beta_pdf, 0.5, 0.2;')));
    const { logKernel } = new Posterior(readModel(source), fromColumns([[2, 2.5, 1.5]]));
    const [first, rejected, again] = [0.5, 0.8, 0.5].map((rho) => logKernel(Float64Array.of(rho)));
    expect([Number.isFinite(first), rejected, again]).toEqual([true, -Infinity, first]);
  });

  test('may not overwrite an estimated parameter, even with its initial value', async () => {
    const source = await importTexts(createFiles('params = [0.5; 2]; ys = 2;'));
    expect((await captureFailure(() => readModel(source))).message).toMatch(/"rho" .* m_steadystate.m overwrites it/);
  });

  test('loads what the model file saved, and sees its globals as of the solver command', async () => {
    const script = `${text}\nglobal extra; extra = 1; base = 3; save values base\nstoch_simul;\nextra = 9;\nstoch_simul;`;
    const { steadyState } = await solveTexts(
      createFiles('global extra; load values; ys = base + extra; params(2) = ys;', script),
    );
    expect(steadyState[0]).toBe(4);
  });

  test('is part of what posterior draws depend on, apart from its comments', async () => {
    const serialize = async (body: string) => serializeModelStructure(readModel(await importTexts(createFiles(body))));
    const original = await serialize('params(2) = 2; ys = 2;');
    expect(await serialize('params(2) = 2; % Level\nys = 2;')).toBe(original);
    expect(await serialize('params(2) = 3; ys = 3;')).not.toBe(original);
  });

  test("follows the editor's sliders, and its own parameters have none", async () => {
    const source = await importTexts(createFiles('params(2) = 4*params(1); ys = params(2);'));
    expect(checkModel(source).outline?.sliders.map(({ name }) => name)).toEqual(['rho']);
    const { changed } = runParameterExperiment(source, { rho: 0.75 }, { shocks: ['e'], variables: ['y'], periods: 2 });
    expectClose(changed!.paths![0][0], [3, 2.25], 1e-10);
  });
});

describe("the model file's own MATLAB", () => {
  const ar = 'var y; varexo e; parameters a;\na = 0.5;\nmodel; y = a*y(-1) + e; end;\n';

  test.for([
    ['M_.params(1) = 0.9;', 0.9],
    ['x = 0.1; x(2) = 0.3;\na = sum(x) + x(2);', 0.7],
    ['while true\nprior_function(function=f);\nx = oo_.prior_function_results;\nend', 0.5],
    ['x = rcond([2 0; 0 8]);\na = x;', 0.25],
    ['if false\na = 0.9;\nend', 0.5],
    ['for r = [0.2 0.4]\na = r;\nstoch_simul;\nplot(oo_.irfs.y_e);\nend', 0.2],
    ['x = unknown_function(1); h = figure; plot(x)\na = 0.6;', 0.6],
    ["load_params_and_steady_state('values.txt');", 0.25],
    ['load table.txt\na = table(2, 1);', 0.3],
  ] as const)('%s gives a root of %f', async ([code, root]) => {
    const files = { 'm.mod': ar + code, 'values.txt': 'a 0.25\ny 0\nother 1', 'table.txt': '0.1 0.2\n0.3 0.4\n' };
    expect((await solveTexts(files)).transition.data[0]).toBeCloseTo(root, 14);
  });

  test('after the last solver command is listed, and neither it nor its files are read', async () => {
    const files = { 'm.mod': `${ar}stoch_simul;\nreport\nwhile 1, end`, 'report.m': "error('stop');" };
    const { model } = await solveTexts(files);
    expect(model.ignoredStatements.map(({ what }) => what)).toEqual([
      'MATLAB: report',
      'MATLAB: while 1',
      'MATLAB: end',
    ]);
    expect((await importTexts(files)).files).toEqual({});
  });
});

test('auxiliary lags do not count towards the limit of 2,000 variables', () => {
  const { compiled } = readModel(
    { name: 'm.mod', text: 'var y; varexo e; model; y = 0.5*y(-2100) + e; end;' },
    'solution',
  );
  expect(compiled.size).toBe(2100);
});
