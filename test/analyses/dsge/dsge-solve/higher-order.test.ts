import { describe, expect, test } from 'vitest';
import { readModel } from '../../../../src-main/econometrics/dsge/model/read-model.ts';
import { createPrunedModel } from '../../../../src-main/econometrics/dsge/perturbation/pruned-model.ts';
import { computePerturbationResponses } from '../../../../src-main/econometrics/dsge/perturbation/responses.ts';
import { solvePerturbation } from '../../../../src-main/econometrics/dsge/perturbation/solve.ts';
import { computeImpulses } from '../../../../src-main/econometrics/dsge/solution/solve.ts';
import { computeGeneralisedResponses } from '../../../../src-main/econometrics/dynamics/nonlinear.ts';
import { drawNormalRows } from '../../../../src-main/econometrics/dynamics/simulation.ts';
import { scaleMatrix, transpose } from '../../../../src-main/numerics/linear-algebra/matrix.ts';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { range, sum } from '../../../../src-main/numerics/statistics.ts';
import { models } from '../../../reference/dsge/perturbation/cases.ts';
import { writeMultiCountryModel } from '../../../reference/dsge/perturbation/multi-country.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';

const solveText = (modelText: string, options = {}) => runAnalysis('dsge-solve', { modelText, options });
const replaceCommand = (text: string, command: string) => text.replace(/^stoch_simul.*$/m, command);
const listCodes = ({ warnings }: { warnings: readonly { code: string }[] }) => warnings.map(({ code }) => code);
const writeModel = (equations: string, command = 'stoch_simul;') =>
  `var a y; varexo e; model; ${equations} end; shocks; var e = 0.04; end;\n${command}`;

describe('Brock–Mirman, where k = k̄ exp(l) and l is a normal AR(2)', () => {
  const [alpha, rho, sd] = [0.35, 0.8, 0.1];
  const level = (alpha * 0.96) ** (1 / (1 - alpha));
  const computeAutocovariance = (lag: number) =>
    (sd ** 2 / ((alpha - rho) * (1 - alpha * rho))) *
    (alpha ** (lag + 1) / (1 - alpha ** 2) - rho ** (lag + 1) / (1 - rho ** 2));
  const variance = computeAutocovariance(0);
  const logResponses = range(1, 6).map((t) => (sd * (rho ** t - alpha ** t)) / (rho - alpha));

  test('the generalised responses at order 3 are the expected change in the cubic expansion', async () => {
    const { values } = await solveText(models['brock-mirman'], { periods: 6 });
    const expected = logResponses.map((d) => level * (d + d ** 2 / 2 + d ** 3 / 6 + (d * variance) / 2));
    expectClose(values.irf.e.k, expected, 1e-12);
    expectClose(values.stochasticSteadyState.k, level, 1e-12);
  });

  test('the moments at order 3 are those of its Hermite polynomials', async () => {
    const { values } = await solveText(models['brock-mirman']);
    const [first, ...rest] = range(0, 5)
      .map(computeAutocovariance)
      .map((g) => (1 + variance / 2) ** 2 * g + g ** 2 / 2 + g ** 3 / 6);
    expectClose(
      [values.moments.k.mean, values.moments.k.sd],
      [level * (1 + variance / 2), level * Math.sqrt(first)],
      1e-12,
    );
    expectClose(
      values.moments.k.autocorrelation,
      rest.map((value) => value / first),
      1e-12,
    );
  });

  test('the option order overrides the file, whose default is 2', async () => {
    const text = replaceCommand(models['brock-mirman'], 'stoch_simul;');
    const [first, second] = [await solveText(text, { order: 1, periods: 6 }), await solveText(text, { periods: 6 })];
    expect([first.values.order, second.values.order]).toEqual([1, 2]);
    expectClose(
      first.values.irf.e.k,
      logResponses.map((d) => level * d),
      1e-12,
    );
    expectClose(
      second.values.irf.e.k,
      logResponses.map((d) => level * (d + d ** 2 / 2)),
      1e-12,
    );
  });

  test('simulated moments are near the theoretical ones, and skewed as a lognormal is', async () => {
    const { values } = await solveText(
      replaceCommand(models['brock-mirman'], 'stoch_simul(order=3, periods=40000, drop=50);'),
    );
    expect(values.momentMethod).toBe('simulated');
    // The tolerances are about four standard errors of the simulation.
    expectClose(values.moments.k.sd, level * Math.sqrt(Math.exp(variance) * Math.expm1(variance)), { relative: 0.05 });
    expectClose(values.moments.k.skewness, (Math.exp(variance) + 2) * Math.sqrt(Math.expm1(variance)), 0.15);
  });

  test('HP-filtered moments agree between simulation and theory', async () => {
    const [theoretical, simulated] = await Promise.all(
      [0, 20000].map((periods) =>
        solveText(replaceCommand(models['brock-mirman'], `stoch_simul(order=1, hp_filter=100, periods=${periods});`)),
      ),
    );
    expectClose(simulated.values.moments.k.sd, theoretical.values.moments.k.sd, { relative: 0.03 });
    expect(theoretical.values.moments.k.sd).toBeLessThan(0.7 * level * Math.sqrt(variance));
  });
});

test("the decision rule of the price-dividend ratio is the expansion of Burnside's solution", async () => {
  const [beta, theta, rho, mu, sd] = [0.95, -1.5, 0.6, 0.018, 0.03];
  const terms = range(1, 1000).map((i) => ({
    weight: (beta * Math.exp(theta * mu)) ** i,
    slope: (theta * rho * (1 - rho ** i)) / (1 - rho),
    risk:
      ((theta * sd) / (1 - rho)) ** 2 *
      (i / 2 - (rho * (1 - rho ** i)) / (1 - rho) + (rho ** 2 * (1 - rho ** (2 * i))) / (2 * (1 - rho ** 2))),
  }));
  const expected = [1, 1, 2, 6].map((factorial, k) =>
    sum(terms.map(({ weight, slope, risk }) => (weight * slope ** k * (k < 2 ? 1 + risk : 1)) / factorial)),
  );
  const { decisionRules, stochasticSteadyState } = (await solveText(models['asset-price'])).values;
  const getCoefficient = (term: string) => decisionRules.coefficients.y[decisionRules.terms.indexOf(term)];
  expectClose(['constant', 'e', 'e*e', 'e*e*e'].map(getCoefficient), expected, 1e-10);
  expectClose([getCoefficient('x(-1)*e'), stochasticSteadyState.y], [2 * rho * expected[2], expected[0]], 1e-10);
});

test('the exact responses at order 2 equal the average over an antithetic pair of histories', () => {
  const model = readModel({ name: 'm.mod', text: models['correlated-shocks'] }, 'solution');
  const rules = solvePerturbation(model, model.simulation.calibration, 2);
  const history = drawNormalRows(transpose(computeImpulses(rules)), 30, new Random(1));
  const simulated = computeGeneralisedResponses(createPrunedModel(rules), computeImpulses(rules), 8, [
    history,
    scaleMatrix(history, -1),
  ]);
  expectClose(
    computePerturbationResponses(rules, 8).map(({ data }) => data),
    simulated.map(({ data }) => data),
    1e-12,
  );
});

test('a model without states is solved, and has the moments of a cubic in a normal', async () => {
  const { values } = await solveText(writeModel('a = e; y = exp(a) + a(+1)^2;'), { order: 3 });
  expectClose(
    [values.moments.y.mean, values.moments.y.sd ** 2],
    [1.06, 1.02 ** 2 * 0.04 + 0.04 ** 2 / 2 + 0.04 ** 3 / 6],
    1e-12,
  );
});

test.for([2, 3])('at order %i a unit root leaves the moments of the other variables unchanged', async (order) => {
  const text = replaceCommand(models['price-level'], 'stoch_simul;');
  const stationary = text.replace('p = p(-1) + log(pi)', 'p = log(pi)');
  const inLevels = text.replace('p = p(-1) + log(pi)', 'p = p(-1)*pi').replace('p = 0;', 'p = 1;');
  const expected = (await solveText(stationary, { order })).values;
  for (const variant of [text, inLevels]) {
    const { values } = await solveText(variant, { order });
    expect([values.moments.p.sd, values.stochasticSteadyState.p]).toEqual([null, null]);
    const listNumbers = ({ moments, stochasticSteadyState, irf }: typeof values) => [
      moments.c.mean,
      moments.c.sd,
      stochasticSteadyState.c,
      irf.e.c,
    ];
    expectClose(listNumbers(values), listNumbers(expected), 1e-9);
  }
});

test('a rescaled variable of 1e-30 gives the same responses', async () => {
  const scaled = models['recursive-utility']
    .replaceAll('v(+1)^(1 - gamma)', '1e-30*v(+1)^(1 - gamma)')
    .replace('ev = v^', 'ev = 1e-30*v^')
    .replaceAll('ev^', '(1e30*ev)^');
  const [actual, expected] = [await solveText(scaled), await solveText(models['recursive-utility'])];
  expectClose(actual.values.irf.u.c, expected.values.irf.u.c, { absolute: 1e-12 });
});

describe('what cannot be computed names its cause', () => {
  test('a derivative that is not finite', async () => {
    const failure = await captureFailure(solveText(writeModel('a = e;\ny = a^1.5;')));
    expect(failure).toMatchObject({ code: 'bad-model', place: { line: 2 }, message: expect.stringMatching(/order 2/) });
  });

  test('an explosive root', async () => {
    const modelText = writeModel('a = 1.5*a(-1) + e; y = exp(a);', 'stoch_simul(qz_criterium=2, periods=5000);');
    const result = await solveText(modelText);
    expect([result.values.moments, listCodes(result)]).toEqual([null, ['explosive-simulation']]);
    const failure = await captureFailure(
      runAnalysis('dsge-simulate', { modelText, options: { periods: 2000, shocks: { e: [1] } } }),
    );
    expect(failure).toMatchObject({ code: 'explosive-simulation', message: expect.stringMatching(/qz_criterium/) });
  });

  test.for([
    [writeMultiCountryModel(30, 'stoch_simul(order=3);'), /order=3 is too large/],
    [writeModel('a = e; y = exp(a);', 'stoch_simul(periods=1000000000);'), /periods=1000000000/],
  ] as const)('%#: a size beyond the limits', async ([text, message]) => {
    expect(await captureFailure(solveText(text))).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(message),
    });
  });

  test('an order above 3, or above 1 with loglinear', async () => {
    const lowered = await solveText(writeModel('a = e; y = exp(a);', 'stoch_simul(order=5);'));
    expect([lowered.values.order, listCodes(lowered)]).toEqual([3, ['order-lowered']]);
    const loglinear = writeModel('a = exp(e); y = a^2;', 'initval; a = 1; y = 1; end; stoch_simul(loglinear);');
    expect(listCodes(await solveText(loglinear))).toEqual(['first-order-only']);
    expect((await captureFailure(solveText(loglinear, { order: 2 }))).code).toBe('first-order-only');
  });
});

test('analyses that stay at first order say so', async () => {
  const modelText = writeModel('a = 0.5*a(-1) + e; y = exp(a);', 'varobs y; stoch_simul;');
  const data = createTestFrame({ y: [1.1, 0.9, 1.2, 0.8, 1, 1.1, 0.7, 1.2] });
  for (const analysis of ['dsge-responses', 'dsge-likelihood', 'dsge-history'])
    expect(
      listCodes(await runAnalysis(analysis, { modelText, ...(analysis !== 'dsge-responses' && { data }) })),
    ).toContain('first-order-only');
});
