// A model file gives Dynare's number or is refused by name. Unless a comment says otherwise, the expected values are
// those that Dynare 5.3 on Octave prints, to four decimals, for estimation(mode_compute=0, mh_replic=0).
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../../src-main/econometrics/dsge/model/read-model.ts';
import { readDatafile } from '../../../src-main/formats/model-companions.ts';
import { readModel as readModelSource } from '../../../src-main/formats/read-model.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';

const getFixturePath = (name: string) => resolve(import.meta.dirname, '../../fixtures/models', name);
const readFixture = (name: string) => readFileSync(getFixturePath(name), 'utf8');
const data = await readDatafile({ name: 'd2.m', bytes: readFileSync(getFixturePath('d2.m')) }, {});

/** Its next line is the sixth. */
const baseModel = `var y z x; varexo e u; parameters rho; rho = 0.5;
  model(linear); x = rho*x(-1) + e; y = x + 0.5*x(-1); z = 0.3*x + u; end;
  shocks; var e; stderr 1; var u; stderr 1; end;
  varobs y z;
  estimated_params; rho, 0.5; end;
`;

async function computeLogKernel(call: Parameters<typeof runAnalysis>[1]) {
  const { values } = await runAnalysis('dsge-likelihood', call);
  return values.logLikelihood + (values.logPrior ?? 0);
}

describe('the log posterior kernel', () => {
  test.for([
    ['percent_cells.mod', 78.3122],
    ['option_in_matlab.mod', -114.2345],
    ['use_calibration.mod', -48.6185],
    ['start_prior_mean.mod', -47.5476],
    ['corr_then_variance.mod', -85.1463],
  ] as const)('of %s is %d', async ([name, expected]) => {
    expect(await computeLogKernel({ model: getFixturePath(name) })).toBeCloseTo(expected, 4);
  });

  test.for([
    ['estimation;', -106.4228],
    ['estimation(first_obs=5);', -77.7191],
    ['estimation(nobs=12);', -68.4175],
    ['estimation(presample=4);', -90.0229],
    ['estimation(prefilter=1);', -105.5676],
    ['estimation(lik_init=2);', -107.7649],
    ['options_.first_obs = 5;\nestimation;', -77.7191],
    ['options_.nobs = 12;\nestimation;', -68.4175],
    ['options_.presample = 4;\nestimation;', -90.0229],
    ['options_.prefilter = 1;\nestimation;', -105.5676],
    ['options_.lik_init = 2;\nestimation;', -107.7649],
    ['options_.presample = 2;\nestimation(presample=4);', -90.0229],
    // The next two are equivalent to commands above, by the manual.
    ['calib_smoother(first_obs=5);', -77.7191],
    ['estimated_params(overwrite); rho, 0.9; end; estimated_params_remove; rho; end; estimation;', -106.4228],
  ] as const)('under %j is %d', async ([commands, expected]) => {
    expect(await computeLogKernel({ modelText: baseModel + commands, data })).toBeCloseTo(expected, 4);
  });

  test.for(['diffuse_filter', 'kalman_algo=3'])('under %s allows a unit root', async (option) => {
    const modelText = `${baseModel.replace('rho*x(-1)', 'x(-1) + 0*rho*z(-1)')}estimation(${option});`;
    expect(await computeLogKernel({ modelText, data })).toBeCloseTo(-138.6759, 4);
  });

  test('under use_calibration is at the values in force at estimation', async () => {
    const modelText = `${baseModel.replace('rho, 0.5;', 'rho, beta_pdf, 0.3, 0.1;')}
      estimated_params_init(use_calibration); end; rho = 0.8; estimation;`;
    expect(await computeLogKernel({ modelText, data })).toBeCloseTo(-134.9268, 4);
  });

  test('keeps the covariance of an earlier shocks block if no shock size is estimated', async () => {
    const modelText = readFixture('corr_then_variance.mod').replace('stderr u, 1.5', 'rho, 0.5');
    expect(await computeLogKernel({ modelText, data })).toBeCloseTo(-88.5505, 4);
  });
});

test('the third and fourth fields of a normal prior bound the mode, as in Dynare 6', async () => {
  // The unconstrained mode is 0.763, so the constrained one is the upper bound.
  const model = getFixturePath('normal_truncated.mod');
  const { values } = await runAnalysis('dsge-estimate', { model, options: { draws: 20, restarts: 0 } });
  expect(values.mode.parameters.rho).toBeCloseTo(0.3, 3);
  expect(values.mode.parameters.rho).toBeLessThanOrEqual(0.3);
});

test('a prior with unbounded density gets a warning', async () => {
  const { warnings } = await runAnalysis('dsge-likelihood', { model: getFixturePath('unbounded-prior.mod') });
  expect(warnings).toContainEqual({ code: 'unbounded-prior', message: expect.stringContaining('rho (line 6)') });
});

test.for([
  ['first_line_options.mod', 'y', [1, 0.9, 0.81]],
  ['norminv.mod', 'y', [1.959964, 0.979982, 0.489991]],
  ['leftover-expression.mod', 'y', [1, 0.8, 0.64]],
  ['log-of-two-negatives.mod', 'lgap', [-0.5, -0.25, -0.125]],
] as const)('%s gives the responses of stoch_simul', async ([name, variable, expected]) => {
  const { values } = await runAnalysis('dsge-solve', { model: getFixturePath(name), options: { periods: 3 } });
  expectClose(Object.values<any>(values.irf)[0][variable], expected, 1e-6);
});

// stoch_simul(order=1, OPTIONS) y z: both standard deviations, their correlation, oo_.autocorr{2}(1,1), and e's share in z.
test.for([
  ['hp_filter=1600', [1.7883741479, 1.0908226116, 0.4101043545, 0.5202287072, 0.2888985681]],
  ['bandpass_filter', [1.7239678236, 0.6681181148, 0.5914627907, 0.6460444559, 0.442566618]],
  [
    'bandpass_filter=[5 21], filtered_theoretical_moments_grid=100',
    [1.4005589728, 0.6711049973, 0.4939994395, 0.4266969819, 0.3534376299],
  ],
] as const)('%s filters the moments', async ([options, expected]) => {
  const modelText = `${baseModel}rho = 0.9; shocks; corr e, u = 0.3; end; stoch_simul(order=1, ${options}) y z;`;
  const { values, tables } = await runAnalysis('dsge-responses', { modelText });
  const { y, z } = values.moments;
  const actual = [
    y.sd.mean,
    z.sd.mean,
    y.correlation.z.mean,
    y.autocorrelation.mean[1],
    values.varianceShares.z.e.mean,
  ];
  expectClose(actual, expected, 1e-9);
  expect(tables.find(({ id }) => id === 'moments')?.note).toContain(options.split(/[=,]/)[0]);
});

test('one_sided_hp_filter is refused where moments are computed', async () => {
  const modelText = `${baseModel}stoch_simul(one_sided_hp_filter=1600, periods=200);`;
  expect((await captureFailure(runAnalysis('dsge-responses', { modelText }))).message).toContain('one_sided_hp_filter');
  expect((await runAnalysis('dsge-solve', { modelText })).values.irf.e.y[0]).toBeCloseTo(1, 10);
});

test('norminv is differentiated exactly', async () => {
  // d/dp [1 + 2 Φ⁻¹(p)] at p = 1/2 is 2√(2π).
  const modelText = 'var y; varexo e; model; y = norminv(0.5 + e, 1, 2); end; shocks; var e = 1; end;';
  const { values } = await runAnalysis('dsge-solve', { modelText, options: { periods: 1 } });
  expectClose([values.steadyState.y, values.irf.e.y[0]], [1, 2 * Math.sqrt(2 * Math.PI)], 1e-10);
});

test('the first-line option -I adds a directory of included files', () => {
  const text = '\r\n// --+ options: nograph, -Iparts +--\r\n@#include "base.inc"';
  expect(readModel({ name: 'm.mod', text, includes: { 'parts/base.inc': baseModel } }).variables).toHaveLength(3);
});

test("stoch_simul's qz_criterium holds for a later estimation", () => {
  const { estimation } = readModel({ name: 'm.mod', text: `${baseModel}stoch_simul(qz_criterium=0.9); estimation;` });
  expect(estimation.dividingModulus).toBe(0.9);
});

test.for([
  ['outside.mod', [4, 2, 1]],
  ['load-parameters.mod', [1, 0.75, 0.5625]],
  ['mean-of-a-list.mod', [1, 0.7, 0.49]],
] as const)('the MATLAB code of %s is run', async ([name, expected]) => {
  const { values } = await runAnalysis('dsge-solve', { model: getFixturePath(name) });
  expectClose(values.irf.u.y.slice(0, 3), [...expected], 1e-10);
});

test('the prior restrictions are added to the log prior', async () => {
  expect(await computeLogKernel({ model: getFixturePath('penalised.mod') })).toBeCloseTo(-71.7, 2);
});

describe('what could change a number is refused by name, with its line', () => {
  const estimationOptions = `dsge_var dsge_varlag=4 endogenous_prior conditional_likelihood relative_irf noconstant
    partial_information last_obs=9 estimate_initial_states_endogenous_prior dataseries=d order=2 lik_init=4 lik_init=5`;
  test.for([
    ...estimationOptions.split(/\s+/).map((option) => [`estimation(${option});`, option.split('=')[0]]),
    ...['relative_irf', 'partial_information', 'irf_in_percent'].map((option) => [`stoch_simul(${option});`, option]),
    ['steady(unknown_option);', 'unknown_option'],
    ['options_.endogenous_prior = 1;', 'options_.endogenous_prior'],
    ['options_.initialize_estimated_parameters_with_the_prior_mode = 1;', 'options_.initialize_estimated'],
    ['options_.occbin.likelihood.status = true;', 'options_.occbin'],
    ['options_.field_of_a_later_release = 1;', 'options_.field_of_a_later_release'],
    ['options_.presample = randi(4);', 'randi'],
    ['if rand > 0.5, options_.presample = 4; end', 'rand'],
    ["options_.('noconstant') = 1;", 'options_.noconstant'],
    ["options_ = setfield(options_, 'noconstant', 1);", 'options_.noconstant'],
  ])('in %s', async ([statement, name]) => {
    expect(await captureFailure(() => readModel({ name: 'm.mod', text: baseModel + statement }))).toMatchObject({
      code: 'unsupported-model-feature',
      message: expect.stringContaining(name),
      place: { line: 6 },
    });
  });

  test('in the first line', async () => {
    const text = `// --+ options: exclude_eqs=supply +--\n${baseModel}`;
    expect(await captureFailure(() => readModel({ name: 'm.mod', text }))).toMatchObject({
      message: expect.stringContaining('exclude_eqs'),
      place: { line: 1 },
    });
  });

  test.for(['m/hooks/priorprocessing.m', 'm/hooks/postprocessing.m'])('in the hook %s', async (path) => {
    const file = { name: 'm.mod', bytes: Buffer.from(baseModel) };
    const source = await readModelSource(file, (name) => (name === path ? Buffer.from('x = 1;') : undefined));
    expect((await captureFailure(() => readModel(source, 'solution'))).message).toContain(path);
  });
});

test('what changes only an estimation does not stop a solution', async () => {
  const { values } = await runAnalysis('dsge-solve', { model: getFixturePath('penalised.mod') });
  expectClose(values.irf.e.y.slice(0, 2), [1, 0.9], 1e-10);
  const { ignoredStatements: passedOver } = readModel(
    { name: 'm.mod', text: `${baseModel}options_.dsge_var = 1;` },
    'solution',
  );
  expect(passedOver[0].what).toContain('options_.dsge_var');
});

test("options that only steer Dynare's algorithms are listed and change nothing", async () => {
  const modelText = `${baseModel}options_.solve_tolf = 1e-12; options_.TeX = 1; options_.mh_replic = 0;
    estimation(mh_init_scale_factor=2, additional_optimizer_steps=[4, 5], mh_initialize_from_previous_mcmc,
      updated_covariance, consider_all_endogenous_and_auxiliary);`;
  expect(await computeLogKernel({ modelText, data })).toBeCloseTo(-106.4228, 4);
  expect(readModel({ name: 'm.mod', text: modelText }).ignoredStatements).toHaveLength(8);
});

describe('a Blanchard–Kahn error gives the counts and the responsible equation', () => {
  const modelText = readFixture('process-written-with-a-lead.mod');

  test('for a process that is written with a lead', async () => {
    expect(await captureFailure(runAnalysis('dsge-solve', { modelText }))).toMatchObject({
      code: 'indeterminate',
      message:
        'Blanchard–Kahn condition fails (indeterminacy): 2 unstable roots for 3 forward-looking variables. ' +
        'Excess stable roots, by modulus: 0.90000, from a in line 6.',
      place: { line: 6 },
    });
  });

  test("for an explosive process whose root is beyond the model's saddle-path root", async () => {
    const explosive = modelText.replace('a(+1) = rho*a+u(+1)', 'a = 1.2*a(-1)+u');
    expect(await captureFailure(runAnalysis('dsge-solve', { modelText: explosive }))).toMatchObject({
      code: 'no-stable-solution',
      message:
        'Blanchard–Kahn condition fails (no stable solution): 3 unstable roots for 2 forward-looking variables. ' +
        'Excess unstable roots, by modulus: 1.2000, from a in line 6.',
      place: { line: 6 },
    });
  });
});

test.for(['data-rich-dsge', 'release-dsge'])('%s refuses heteroskedastic_shocks by name', async (analysis) => {
  const modelText = `${baseModel}heteroskedastic_shocks; var e; periods 3; scales 2; end;`;
  expect(await captureFailure(runAnalysis(analysis, { modelText, data }))).toMatchObject({
    message: expect.stringContaining('heteroskedastic_shocks'),
    place: { line: 6 },
  });
});

test('a failure of the rank condition names the explosive and the indeterminate equation', async () => {
  const modelText = 'var a p; varexo e;\nmodel;\na = 1.5*a(-1) + e;\np(+1) = 0.5*p;\nend;';
  expect(await captureFailure(runAnalysis('dsge-solve', { modelText }))).toMatchObject({
    code: 'rank-failure',
    message: expect.stringMatching(/unstable.*1.5000, from a in line 3.*stable.*0.50000, from p in line 4/),
    place: { line: 3 },
  });
});
