import { expect, test } from 'vitest';
import { checkModel, runParameterExperiment } from '../../../src-main/application/editor/solving.ts';
import { writeMultiCountryModel } from '../../reference/dsge/perturbation/multi-country.ts';
import { expectClose } from '../../support/close.ts';

const createSource = (text: string) => ({ name: 'm.mod', text, files: {} });
const writeModel = (equation: string, commands: string) =>
  `var a y; varexo e; parameters rho; rho = 0.5; model; a = rho*a(-1) + e; ${equation}; end; ${commands}`;
const drawResponses = (text: string, shock: string, variable = 'y') =>
  runParameterExperiment(createSource(text), text.includes('rho = 0.5') ? { rho: 0.8 } : {}, {
    shocks: [shock],
    variables: [variable],
    periods: 3,
  });

test("a slider redraws the responses at the file's order", () => {
  const { baseline, changed } = drawResponses(writeModel('y = a + a^2', 'shocks; var e = 1; end; stoch_simul;'), 'e');
  const computeExpected = (rho: number) => [0, 1, 2].map((t) => rho ** t + rho ** (2 * t));
  expectClose([baseline.paths![0][0], changed!.paths![0][0]], [0.5, 0.8].map(computeExpected), 1e-10);
  expect(baseline.caption).toContain('order 2');
});

test('a bound holds in the responses to a shock, and in the simulation of an OccBin file', () => {
  const commands =
    'shocks; var e = 1; end; shocks(surprise); var e; periods 1; values 2; end; occbin_setup; occbin_solver;';
  const text = writeModel('y = min(a, 0.7)', commands);
  expect(checkModel(createSource(text)).outline?.impulses.map(({ name }) => name)).toEqual(['(simulation)', 'e']);
  expectClose(drawResponses(text, 'e').changed!.paths!, [0.7, 0.7, 0.64], 1e-10);
  expectClose(drawResponses(text, '(simulation)').baseline.paths!, [0.7, 0.7, 0.5], 1e-10);
});

test('an announced shock of a perfect-foresight file moves a variable before it occurs', () => {
  const commands =
    'shocks; var e; periods 2; values 1; end; perfect_foresight_setup(periods=80); perfect_foresight_solver;';
  const { changed } = drawResponses(writeModel('y = exp(a(+1)) - 1', commands), '(simulation)');
  expectClose(changed!.paths!, [1, 0.8, 0.64].map(Math.expm1), 1e-8);
  expect(changed!.caption).toContain('perfect-foresight');
});

test('an order that would exceed the timeout is lowered, and the caption says so', () => {
  const { baseline } = drawResponses(writeMultiCountryModel(6, 'stoch_simul(order=3);'), 'ea1', 'y1');
  expect(baseline.caption).toMatch(/at order 2.*Order 3 takes too long/);
});
