import { describe, expect, test } from 'vitest';
import {
  floorConstraint,
  floorTags,
  pathCases,
  surprises,
  writeNewKeynesian,
} from '../../../reference/dsge/paths/cases.ts';
import dynare from '../../../reference/dsge/paths/dynare.json' with { type: 'json' };
import { measurePathGap } from '../../../reference/dsge/paths/dynare.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';

const simulate = (modelText: string, options = {}) => runAnalysis('dsge-simulate', { modelText, options });
const listCodes = ({ warnings }: { warnings: readonly { code: string }[] }) => warnings.map(({ code }) => code);

describe('agreement with Dynare 5.3', () => {
  test.for(Object.keys(pathCases))('%s', async (name) => {
    const { values } = await simulate(pathCases[name]);

    expect(measurePathGap(values.paths, dynare[name as keyof typeof dynare].paths)).toBeLessThan(1e-6);
  });

  test.for([
    ['r = max(1, s);', surprises, 'occbin-floor'],
    ['r = -min(-s, -1);', surprises, 'occbin-floor'],
    ['r = min(1.02, max(s, 1));', 'shocks(surprise); var e; periods 1 8; values 0.02 -0.025; end;', 'occbin-corridor'],
  ] as const)('%s gives the path of the declared constraints', async ([rule, shocks, name]) => {
    const { values } = await simulate(writeNewKeynesian(rule, shocks), { periods: 30 });

    expect(values.method).toBe('occbin');
    expect(measurePathGap(values.paths, dynare[name].paths)).toBeLessThan(1e-6);
  });
});

describe('closed forms', () => {
  test.for([0.05, 1e-12])('with log utility and full depreciation, k = αβ a k(−1)^α from k = %d', async (start) => {
    const technology = [1, 1, 0.01, 3];
    const { values } = await simulate(
      `var c k; varexo a; model; c + k = a*k(-1)^0.3; 1/c = 0.95*0.3*a(+1)*k^(-0.7)/c(+1); end;
       initval; a = 1; k = 0.2; c = 0.4; end; steady; histval; k(0) = ${start}; end;`,
      { periods: 40, shocks: { a: technology } },
    );

    let capital = start;
    const expected = Array.from({ length: 10 }, (_, t) => (capital = 0.285 * (technology[t] ?? 1) * capital ** 0.3));
    expectClose(values.paths.k.slice(0, 10), expected, 1e-9);
  });

  test('a price is the discounted sum of an announced varexo_det, given as a MATLAB vector', async () => {
    const { values } = await simulate(`var p; varexo_det d; model; p = 0.5*p(+1) + d; end;
      amounts = [1; 2];
      shocks; var d; periods 3:4; values (2*amounts); end; simul(periods=6);`);

    expectClose(values.paths.p, [1, 2, 4, 4, 0, 0], 1e-12);
  });

  test('an assignment to the first column of oo_.endo_simul sets the initial condition', async () => {
    const { values } = await simulate(`var x; varexo e; model; x = 0.5*x(-1) + e; end;
      perfect_foresight_setup(periods=3);
      oo_.endo_simul(:, 1) = 8;
      perfect_foresight_solver;`);

    expectClose(values.paths.x, [4, 2, 1], 1e-12);
  });

  test.for(['occbin', 'perfect-foresight'])('%s discounts a truncated process', async (method) => {
    const text = 'var p x; varexo e; model; x = 0.5*x(-1) + e; p = 0.5*p(+1) + max(x, -1); end;';
    const { values } = await simulate(text, { method, periods: 50, shocks: { e: [-6] } });

    // x is −6, −3, −1.5 and −0.75, from when p = x / (1 − 0.25).
    expectClose(values.paths.p.slice(0, 4), [-1.875, -1.75, -1.5, -1], 1e-10);
    expect(values.binding).toEqual({ 'max in line 1': [1, 2, 3] });
  });

  test('a second-order perturbation is exact for a quadratic model', async () => {
    const text = `var x y; varexo e; model; x = 0.5*x(-1) + e; y = x(+1)^2; end;
      shocks; var e; stderr 0.1; end; stoch_simul;`;
    const { values } = await simulate(text, { periods: 3, shocks: { e: [2] } });

    expect(values).toMatchObject({ method: 'perturbation', order: 2 });
    expectClose(values.paths.y, [1.01, 0.26, 0.0725], 1e-12);
  });
});

describe('a path that is not valid gets its cause', () => {
  const createModel = (equations: string) => `var x y; varexo e; model; ${equations} end;`;

  test('a converged path that ends at a bound is returned with warnings', async () => {
    const modelText = createModel('x = 0.99*x(-1) + e; y = 0.5*y(+1) + max(x, -1);');
    const options = { method: 'perfect-foresight', periods: 10, shocks: { e: [0, -4] } };
    const { values, warnings } = await simulate(modelText, options);

    // The terminal value of y is 0.
    expectClose(values.paths.y.slice(-3), [-1.75, -1.5, -1], 1e-10);
    expect(warnings.map(({ code }) => code)).toEqual(['constraint-binds-at-horizon', 'terminal-condition-not-reached']);
  });

  test.for([
    [
      'no-convergence',
      /Homotopy solved 25.0%.*period 2/,
      'x^2 = 1 + e; y = 0.5*y(+1) + x; end; initval; x = 1; y = 2;',
      'perfect-foresight',
    ],
    ['explosive-simulation', /Blanchard–Kahn/, 'x = 1.2*x(-1) + e; y = 0.5*y(+1) + x;', 'perfect-foresight'],
    ['constraint-binds-at-horizon', /800 periods/, 'x = x(-1) + e; y = 0.5*y(+1) + max(x, -1);', 'occbin'],
    ['regime-cycle', /period 2: .*cycle between/, 'x = 2*y - e; y = max(x, -1) + 0*y(+1);', 'occbin'],
    ['kink-crossed', /"abs"/, 'x = e; y = abs(x + 1);', 'occbin'],
  ] as const)('%s: %s', async ([code, message, equations, method]) => {
    const failure = await captureFailure(
      simulate(createModel(equations), { method, periods: 10, shocks: { e: [0, -4] } }),
    );

    expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.for([
    ['terminal-condition-not-reached', 'x = 0.95*x(-1) + e; y = 0.5*y(+1) + x;'],
    ['path-depends-on-horizon', 'x = e; y = 1.1*y(+1) + x;'],
    ['explosive-path', 'x = 1.1*x(-1) + e; y = x;'],
  ])('%s is a warning', async ([code, equations]) => {
    const result = await simulate(createModel(equations), {
      method: 'perfect-foresight',
      periods: 10,
      shocks: { e: [1] },
    });

    expect(listCodes(result)).toEqual([code]);
  });

  test('an mcp tag without lmmcp is not enforced, and a warning says so', async () => {
    const result = await simulate(pathCases['lower-complementarity'].replace('(lmmcp)', ''));

    expect(listCodes(result)).toContain('bound-not-enforced');
  });

  test.for([
    [/no occbin_constraints block declares/, floorTags, ''],
    [/0 versions for the regime in which floor binds/, "[name='policy', relax='floor'] r = s;", floorConstraint],
    [/holds in the steady state/, floorTags, floorConstraint.replace('<', '>')],
    [/beyond the simulation's periods=3/, 'r = s;', 'shocks; var e; periods 5; values 1; end; simul(periods=3);'],
    [
      /2 items under periods and 1 under values/,
      'r = s;',
      'shocks; var e; periods 1 2; values 1; end; simul(periods=3);',
    ],
    [/must compare an endogenous variable/, "[mcp='q > 1'] r = s;", 'simul(periods=3, lmmcp);'],
  ] as const)('a file is rejected with its line: %s', async ([message, policy, commands]) => {
    const failure = await captureFailure(simulate(writeNewKeynesian(policy, commands)));

    expect(failure).toMatchObject({ message: expect.stringMatching(message), place: { line: expect.any(Number) } });
  });
});

test('dsge-solve runs the simulation of a file that asks for nothing else', async () => {
  for (const name of ['permanent-change', 'occbin-floor', 'backward'] as const) {
    const { values, followUps } = await runAnalysis('dsge-solve', { modelText: pathCases[name] });

    expect(measurePathGap(values.paths, dynare[name].paths)).toBeLessThan(1e-6);
    expect(followUps.map(({ analysis }) => analysis)).toContain('dsge-simulate');
  }
});
