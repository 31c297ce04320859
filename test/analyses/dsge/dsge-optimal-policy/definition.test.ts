import { describe, expect, test } from 'vitest';
import { range, sum } from '../../../../src-main/numerics/statistics.ts';
import { models } from '../../../reference/dsge/perturbation/cases.ts';
import dynare from '../../../reference/dsge/perturbation/dynare.json' with { type: 'json' };
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

// Clarida, Galí and Gertler (1999), with a cost-push shock u.
const [beta, kappa, lambda, rho] = [0.99, 0.1, 0.25, 0.5];
const writeModel = (rule: string, commands: string) => `var pi x r u; varexo e; parameters beta phi;
  beta = ${beta}; phi = 1.5;
  model(linear);
  pi = beta*pi(+1) + ${kappa}*x + u; x = x(+1) - (r - pi(+1)); u = ${rho}*u(-1) + e; ${rule}
  end;
  shocks; var e = 1; end;
  ${commands}`;
const loss = `pi^2 + ${lambda}*x^2`;
const withRule = writeModel("[name='Taylor rule'] r = phi*pi;", '');
const writePlanner = (command: string, objective = loss, options = '') =>
  writeModel('', `planner_objective ${objective}; ${command}(instruments=(r), planner_discount=beta${options});`);

const periods = range(0, 4);
const discretionSlope = lambda / (kappa ** 2 + lambda * (1 - beta * rho));
const discretionLoss = (discretionSlope ** 2 * (1 + kappa ** 2 / lambda)) / (1 - rho ** 2);
const share = lambda / (lambda * (1 + beta) + kappa ** 2);
const root = (1 - Math.sqrt(1 - 4 * beta * share ** 2)) / (2 * share * beta);
const commitmentGap = periods.map(
  (t) =>
    ((-kappa * root) / (lambda * (1 - root * beta * rho))) * sum(range(0, t).map((s) => root ** s * rho ** (t - s))),
);
/** The rule r = φ π gives the discretionary equilibrium at this φ. */
const equivalentCoefficient = rho + ((1 - rho) * kappa) / lambda;

describe('a file with a policy command', () => {
  const solveText = async (modelText: string) =>
    (await runAnalysis('dsge-solve', { modelText, options: { periods: 5 } })).values;

  test('discretion leans against the wind', async () => {
    const { irf, welfare } = await solveText(writePlanner('discretionary_policy'));
    expectClose(
      irf.e.pi,
      periods.map((t) => discretionSlope * rho ** t),
      1e-9,
    );
    expectClose([welfare.meanObjective, welfare.unconditional], [discretionLoss, discretionLoss / (1 - beta)], 1e-9);
  });

  test('an output target above potential gives an inflation bias under discretion only', async () => {
    const objective = `pi^2 + ${lambda}*(x - 2)^2`;
    const [discretion, commitment] = [
      await solveText(writePlanner('discretionary_policy', objective)),
      await solveText(writePlanner('ramsey_policy', objective)),
    ];
    expectClose(
      [discretion.steadyState.pi, commitment.steadyState.pi],
      [(2 * lambda * kappa) / (kappa ** 2 + lambda * (1 - beta)), 0],
      1e-8,
    );
  });

  test('discretion with an instrument that acts after two periods targets the forecast', async () => {
    // Svensson (1997): under strict targeting, inflation is back at its target after the control lag.
    const { irf } = await solveText(`var pi y r; varexo e;
      model(linear); pi = pi(-1) + 0.3*y(-1) + e; y = 0.8*y(-1) - 0.5*(r(-1) - pi(-1)); end; shocks; var e = 1; end;
      planner_objective pi^2; discretionary_policy(instruments=(r), planner_discount=0.95);`);
    expectClose(irf.e.pi, [1, 1, 0, 0, 0], 1e-8);
  });

  test('commitment is history-dependent, in responses and under perfect foresight', async () => {
    expectClose((await solveText(writePlanner('ramsey_policy'))).irf.e.x, commitmentGap, 1e-9);
    const modelText = `${writePlanner('ramsey_model')} shocks; var e; periods 1; values 1; end;
      perfect_foresight_setup(periods=200); perfect_foresight_solver;`;
    expectClose((await runAnalysis('dsge-simulate', { modelText })).values.paths.x.slice(0, 5), commitmentGap, 1e-8);
  });

  test('the likelihood is that of the reduced form', async () => {
    const data = createTestFrame({ pi: [1, -0.5, 2, 0.3, -1, 0.4] });
    const reduced = `var pi; varexo e; model(linear); pi = ${rho}*pi(-1) + ${discretionSlope}*e; end; shocks; var e = 1; end;`;
    const computeLikelihood = async (text: string) =>
      (await runAnalysis('dsge-likelihood', { modelText: `${text} varobs pi;`, data })).values.logLikelihood;
    expectClose(await computeLikelihood(writePlanner('discretionary_policy')), await computeLikelihood(reduced), 1e-9);
  });

  test('osr respects its bounds, and the responses are those of the optimal rule', async () => {
    const commands = 'optim_weights; pi 1; end; osr_params phi; osr_params_bounds; phi, 1.1, 3; end; osr;';
    const { optimalRule, irf } = await solveText(withRule + commands);
    const slope = 1 / (1 - beta * rho + (kappa * (3 - rho)) / (1 - rho));
    expectClose(
      [optimalRule.parameters.phi, optimalRule.loss, irf.e.pi[0]],
      [3, slope ** 2 / (1 - rho ** 2), slope],
      1e-7,
    );
  });

  test('osr warns if the optimum is at infinity', async () => {
    const { warnings } = await runAnalysis('dsge-solve', {
      modelText: `${withRule}optim_weights; pi 1; end; osr_params phi; osr;`,
    });
    expect(warnings.map(({ code }) => code)).toEqual(['rule-unbounded']);
  });

  test.for([
    [writeModel('', 'ramsey_policy;'), 'bad-model', /requires a planner_objective/],
    [
      writePlanner('ramsey_policy').replace('(r)', '(r, x)'),
      'bad-model',
      /3 equations, 4 endogenous variables and 2 instruments/,
    ],
    [writePlanner('ramsey_policy').replace('=beta', '=2'), 'bad-model', /planner_discount/],
    [writePlanner('ramsey_policy', 'pi(+1)^2'), 'unsupported-model-feature', /a lead/],
    [writePlanner('discretionary_policy', 'exp(x) + pi^2'), 'not-linear-quadratic', /quadratic/],
    [writePlanner('discretionary_policy', 'u^2'), 'no-convergence', /not unique/],
    [`${withRule}osr_params phi; osr;`, 'bad-model', /optim_weights/],
  ] as const)('%#: is refused with $2', async ([modelText, code, message]) => {
    expect(await captureFailure(solveText(modelText))).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe('the comparison of policies', () => {
  const compareText = (modelText: string, options = {}) =>
    runAnalysis('dsge-optimal-policy', { modelText, options: { periods: 5, ...options } });

  test('replaces the rule by each regime, and finds the best coefficient', async () => {
    const { values } = await compareText(withRule, {
      objective: 'pi^2 + 0.02*x^2',
      ruleParameters: [{ name: 'phi', lower: 1.01 }],
    });
    // The best rule that responds to u alone has x = −κ π / (λ (1 − β ρ)).
    expectClose(values.ruleParameters.phi, rho + ((1 - rho) * kappa) / (0.02 * (1 - beta * rho)), 1e-6);
    const { policies } = (await compareText(withRule, { objective: loss })).values;
    expect(Object.keys(policies)).toEqual(['rule', 'discretion', 'commitment']);
    expectClose(policies.commitment.irf.e.x, commitmentGap, 1e-9);
    expectClose(policies.discretion.welfare.meanObjective, discretionLoss, 1e-9);
    expectClose(policies.discretion.irf.e.r[0], equivalentCoefficient * discretionSlope, 1e-9);
  });

  test("takes the objective from optim_weights, and finds Dynare's rule", async () => {
    const { values } = await compareText(models['simple-rule']);
    expectClose(Object.values(values.ruleParameters), dynare['simple-rule'].rule, 1e-6);
    expectClose([values.policies.optimalRule.welfare.meanObjective], dynare['simple-rule'].loss, 1e-9);
  });

  test("sets a file's discretion against commitment", async () => {
    const { policies } = (await compareText(models.discretion)).values;
    expectClose(policies.commitment.welfare.unconditional, dynare.commitment.welfare[0], 1e-8);
  });

  test("has Dynare's Ramsey welfare for a nonlinear model with a rule, and the rule's own recursive welfare", async () => {
    const text = models['ramsey-prices']
      .replace('var c n', 'var w c n')
      .replace('u = 0.6', "[name='rule'] r = target/beta*(pi/target)^2; w = -1/c - n^2/2 + beta*w(+1);\nu = 0.6")
      .replace('pi = beta*r;', 'pi = target; r = pi/beta;')
      .replace('c = n*left;', 'c = n*left; w = (-1/c - n^2/2)/(1 - beta);')
      .replace(/^ramsey_model.*$/m, '');
    const { values, warnings } = await compareText(text);
    const { unconditional, conditional, conditionalWithoutPromises } = values.policies.commitment.welfare;
    expectClose([unconditional, conditional, conditionalWithoutPromises], dynare['ramsey-prices'].welfare, 1e-8);
    const { moments, decisionRules } = (await runAnalysis('dsge-solve', { modelText: text })).values;
    const { rule } = values.policies;
    expectClose(
      [rule.welfare.unconditional, rule.welfare.conditional],
      [moments.w.mean, decisionRules.coefficients.w[0]],
      1e-10,
    );
    expect([values.goal, warnings.map(({ code }) => code)]).toEqual(['maximise', ['policy-not-solved']]);
  });

  test.for([
    [{}, 'no-objective'],
    [{ objective: 'pi^2 +' }, 'model-syntax'],
    [{ objective: 'pi^2 + z^2' }, 'bad-model'],
    [{ objective: 'log(pi)' }, 'bad-objective'],
    [{ objective: loss, ruleEquations: ['Tailor rule'] }, 'no-such-equation'],
    [{ objective: loss, ruleParameters: [{ name: 'psi' }] }, 'no-such-parameter'],
  ] as const)('%#: refuses options with $1', async ([options, code]) => {
    expect((await captureFailure(compareText(withRule, options))).code).toBe(code);
  });
});
